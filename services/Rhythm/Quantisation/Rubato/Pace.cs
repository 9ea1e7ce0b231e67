namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>
/// A Kalman filter's belief about the tempo, as the logarithm of a beat's seconds. It has three parts: a base that drifts slowly,
/// a rubato that is soon given back, and the seconds by which the last chord was off, which the next interval makes up for.
/// </summary>
internal record struct Pace(double Base, double Rubato, double Slip, double BaseBase, double BaseRubato, double RubatoRubato, double BaseSlip, double RubatoSlip, double SlipSlip)
{
    /// <summary>Standard deviations, in logarithms: of the rubato, of the base's drift in a second, and of one interval.</summary>
    private const double RubatoSpread = 0.15, Drift = 0.014, Noise = 0.04;
    private const double RubatoSeconds = 1.5;

    /// <summary>A chord is off by about so many seconds, and by this share of the interval before it.</summary>
    private const double Jitter = 0.012, JitterShare = 0.04;

    public readonly double LogBeatSeconds => Base + Rubato;

    public static Pace Around(double beatSeconds, double spread, double looseness) =>
        new(Math.Log(beatSeconds), 0, 0, spread * spread, 0, Square(looseness * RubatoSpread), 0, 0, Jitter * Jitter);

    /// <summary>What is expected of an interval of this length, whatever its written value.</summary>
    /// <param name="seconds">From the last chord to the next.</param>
    /// <param name="looseness">How freely the player treats time: 1 is usual.</param>
    public readonly Forecast Over(double seconds, double looseness)
    {
        var kept = Math.Exp(-Math.Min(seconds, 1) / RubatoSeconds);
        var ahead = this with
        {
            Rubato = Rubato * kept,
            BaseBase = BaseBase + (Drift * Drift * Math.Min(seconds, 1)),
            BaseRubato = BaseRubato * kept,
            RubatoRubato = (RubatoRubato * kept * kept) + (Square(looseness * RubatoSpread) * (1 - (kept * kept))),
            RubatoSlip = RubatoSlip * kept,
        };
        var jitter = (Jitter * Jitter) + Square(looseness * JitterShare * Math.Min(seconds, 0.4));
        var toBase = ahead.BaseBase + ahead.BaseRubato - (ahead.BaseSlip / seconds);
        var toRubato = ahead.BaseRubato + ahead.RubatoRubato - (ahead.RubatoSlip / seconds);
        var toLastSlip = ahead.BaseSlip + ahead.RubatoSlip - (ahead.SlipSlip / seconds);
        var variance = toBase + toRubato - (toLastSlip / seconds) + (jitter / (seconds * seconds)) + Square(looseness * Noise);
        return new Forecast(ahead with { SlipSlip = jitter }, Math.Log(seconds) - ahead.LogBeatSeconds + (Slip / seconds), variance, toBase, toRubato, jitter / seconds);
    }

    private static double Square(double value) => value * value;
}

/// <param name="LogBeats">The logarithm of the beats that the interval seems to last.</param>
internal readonly record struct Forecast(Pace Ahead, double LogBeats, double Variance, double ToBase, double ToRubato, double ToSlip)
{
    /// <summary>Degrees of freedom of Student's distributions: the fewer, the heavier the tail.</summary>
    private const double LingeringFreedom = 3, RushingFreedom = 10, UpdateFreedom = 6;

    /// <summary>In nats, of an interval so much longer, in logarithms, than its written value. Players linger far more often than they rush.</summary>
    public double CostOf(double error)
    {
        var tail = error > 0 ? LingeringFreedom : RushingFreedom;
        return (tail + 1) / 2 * Math.Log(1 + (error * error / (Variance * tail)));
    }

    /// <summary>The belief once the written value is chosen. A large error is more likely a pause than a new tempo, and moves it less.</summary>
    public Pace After(double error)
    {
        var variance = Variance * Math.Max(1, (UpdateFreedom + (error * error / Variance)) / (UpdateFreedom + 1));
        return new Pace(
            Ahead.Base + (ToBase * error / variance),
            Ahead.Rubato + (ToRubato * error / variance),
            ToSlip * error / variance,
            Ahead.BaseBase - (ToBase * ToBase / variance),
            Ahead.BaseRubato - (ToBase * ToRubato / variance),
            Ahead.RubatoRubato - (ToRubato * ToRubato / variance),
            -ToBase * ToSlip / variance,
            -ToRubato * ToSlip / variance,
            Ahead.SlipSlip - (ToSlip * ToSlip / variance));
    }
}

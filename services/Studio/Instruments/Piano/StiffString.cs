namespace Incipit.Studio.Instruments.Piano;

/// <summary>
/// The filters of a digital waveguide whose resonances are given partials: a delay, a one-pole loss, and a chain of allpass
/// sections that lets high partials go round faster. The chain starts as Abel and Smith lay one out ("Robust Design of Very
/// High-Order Allpass Dispersion Filters", 2006), and is then fitted by damped least squares.
/// </summary>
internal sealed class StiffString
{
    private const int MostSections = 24;
    private const int MostIterations = 100;
    private const double CloseCents = 0.15;

    private readonly double[] partials;

    /// <summary>The fractional delay, and then each section's angle and the logarithm of its width.</summary>
    private double[] values;
    private bool isFiltered;

    /// <param name="hertz">Of each partial from the first on, rising.</param>
    /// <param name="damping">Of a frequency in hertz: how fast the logarithm of its amplitude falls.</param>
    /// <param name="spare">Sections beyond the fewest that will do. Measured partials, which stray from the law, need more.</param>
    public StiffString(double[] hertz, Func<double, double> damping, int spare)
    {
        partials = Array.ConvertAll(hertz, each => 2 * Math.PI * each / Sounder.SampleRate);
        var probe = Math.Min(hertz.Length, 16) - 1;
        var (first, later) = (Math.Exp(-damping(hertz[0]) / hertz[0]), Math.Exp(-damping(hertz[probe]) / (hertz[probe] - hertz.ElementAtOrDefault(probe - 1))));
        Pole = Lowpass.PoleFor(partials[0], partials[probe], later / first);
        Gain = Math.Min(first / Lowpass.Magnitude(Pole, partials[0]), 0.99995);
        values = LayOut(spare);
        Fit();

        // The delay is first fitted as any number of samples, and then again as the filter that gives its fraction.
        var whole = Math.Max((int)Math.Round(Delay + values[0]) - 1, 1);
        (values[0], Delay, isFiltered) = (Math.Clamp(Delay + values[0] - whole, 0.3, 3), whole, true);
        Fit();
    }

    /// <summary>Whole samples.</summary>
    public int Delay { get; private set; }

    /// <summary>The samples that a first-order allpass adds.</summary>
    public double Fraction => values[0];

    public double Pole { get; }

    public double Gain { get; }

    /// <summary>The denominators of the sections, two numbers each.</summary>
    public double[] Sections => [.. Enumerable.Range(0, values.Length / 2).SelectMany(k =>
        (double[])[-2 * RadiusOf(values[(2 * k) + 2]) * Math.Cos(values[(2 * k) + 1]), Math.Pow(RadiusOf(values[(2 * k) + 2]), 2)])];

    private static double RadiusOf(double logWidth) => Math.Exp(-Math.Exp(logWidth));

    private static double PoleLag(double radius, double angle) => Math.Atan2(radius * Math.Sin(angle), 1 - (radius * Math.Cos(angle)));

    /// <summary>The phase lag of the filter that a value belongs to.</summary>
    private double LagOf(double[] values, int index, double omega)
    {
        if (index == 0)
        {
            return isFiltered ? omega + (2 * PoleLag((values[0] - 1) / (values[0] + 1), omega)) : values[0] * omega;
        }

        var (angle, radius) = (values[index - 1 + (index % 2)], RadiusOf(values[index + (index % 2)]));
        return 2 * (omega + PoleLag(radius, omega - angle) + PoleLag(radius, omega + angle));
    }

    /// <summary>Each section takes one turn of the phase that a plain delay leaves over, up to a little beyond the last partial.</summary>
    private double[] LayOut(int spare)
    {
        var spacing = partials.Length > 1 ? partials[^1] - partials[^2] : partials[0];
        double[] edges = [0, .. partials, .. Enumerable.Range(1, 1 + (partials.Length / 10)).Select(more => partials[^1] + (more * spacing * (1 + (0.01 * more))))];
        var turns = edges.Length - 1;
        var count = Math.Min((int)Math.Ceiling(turns - (edges[^1] / (edges[^1] - edges[^2]))) + spare, Math.Min(MostSections, turns - 1));
        Delay = Math.Max((int)Math.Round(2 * Math.PI * (turns - count) / edges[^1]) - 1, 1);
        var left = edges.Select((omega, n) => n - ((Delay + 1) * omega / (2 * Math.PI))).ToArray();
        var found = new List<double> { 1 };
        for (var k = 0; k < count; k++)
        {
            var (from, to) = (Reaching(k), Reaching(k + 1));
            found.AddRange([(from + to) / 2, Math.Log(Math.Max(0.9 * (to - from), 1e-4))]);
        }

        return [.. found];

        double Reaching(int turn) => turn == 0 ? 0
            : Array.FindIndex(left, each => each >= turn) is var n and > 0 ? edges[n] - ((left[n] - turn) / (left[n] - left[n - 1]) * (edges[n] - edges[n - 1]))
            : edges[^1];
    }

    /// <summary>How far each partial is off, in about cents. The first ten count most.</summary>
    private double[] ErrorsOf(double[] tried) => [.. partials.Select((omega, n) =>
        WeightOf(n) * ((Delay * omega) + PoleLag(Pole, omega) + Enumerable.Range(0, (tried.Length + 1) / 2).Sum(k => LagOf(tried, 2 * k, omega)) - (2 * Math.PI * (n + 1))))];

    private static double WeightOf(int partial) => 1731 / (2 * Math.PI * (partial + 1)) * (partial < 10 ? 1 : 0.4);

    private void Fit()
    {
        var (errors, caution) = (ErrorsOf(values), 1e-3);
        for (var iteration = 0; iteration < MostIterations && errors.Max(Math.Abs) > CloseCents; iteration++)
        {
            var slopes = values.Select((_, index) => SlopesOf(index)).ToArray();
            for (var attempt = 0; attempt < 6; attempt++, caution *= 5)
            {
                var tried = values.Zip(LeastSquares.Step(slopes, errors, caution), (value, step) => value - step).ToArray();
                tried = [.. tried.Select((value, i) => i == 0 ? (isFiltered ? Math.Clamp(value, 0.3, 3) : Math.Max(value, 1.5 - Delay)) : i % 2 == 0 ? Math.Clamp(value, Math.Log(partials[0] / 16), 1.5) : value)];
                var after = ErrorsOf(tried);
                if (after.Sum(error => error * error) < errors.Sum(error => error * error))
                {
                    (values, errors, caution) = (tried, after, caution / 5);
                    break;
                }
            }
        }
    }

    private double[] SlopesOf(int index)
    {
        const double Nudge = 1e-7;
        var nudged = values.ToArray();
        nudged[index] += Nudge;
        return [.. partials.Select((omega, n) => WeightOf(n) * (LagOf(nudged, index, omega) - LagOf(values, index, omega)) / Nudge)];
    }
}

namespace Incipit.Rhythm.Quantisation.Kant;

/// <summary>Finds the events at which archi-measures and measures should start.</summary>
internal sealed class Segmentation(IReadOnlyList<Strike> strikes)
{
    private const double DensitySeconds = 1;
    private const double RestSeconds = 0.15;
    private const int SmoothingEvents = 12;

    /// <summary>By how much, in logarithms, the smoothed durations must differ from one archi-measure to the next.</summary>
    private const double ArchiChange = 0.55;

    private readonly double[] durations = Strikes.DurationsOf(strikes);
    private readonly double[] onsets = [.. strikes.Select(strike => strike.Seconds)];

    public static IReadOnlyList<string> Criteria { get; } = ["maxima", "minima", "chords", "rests", "manual"];

    /// <summary>For each event, whether the criterion puts a border before it.</summary>
    public bool[] By(string criterion, IReadOnlyList<double> manual) => criterion switch
    {
        "maxima" => Peaks(durations, 1.2),
        "minima" => Peaks(Densities(), 1.2),
        "chords" => Peaks([.. strikes.Select(strike => (double)strike.Size)], 1),
        "rests" => [.. strikes.Select((strike, i) => i > 0 && strike.Seconds - strikes[i - 1].SoundsUntil > Math.Max(RestSeconds, 0.4 * durations[i - 1]))],
        _ => At(manual),
    };

    public bool[] At(IReadOnlyList<double> seconds)
    {
        var chosen = new bool[strikes.Count];
        foreach (var time in seconds)
        {
            var found = Array.BinarySearch(onsets, time);
            var after = Math.Min(found >= 0 ? found : ~found, onsets.Length - 1);
            chosen[after > 0 && time - onsets[after - 1] < onsets[after] - time ? after - 1 : after] = true;
        }

        return chosen;
    }

    /// <summary>Where the smoothed curve of durations is steepest, so that its second derivative passes zero, if it moves far enough there.</summary>
    public bool[] ArchiBorders()
    {
        var logs = Array.ConvertAll(durations, seconds => Math.Log(Math.Min(seconds, 4)));
        var slopes = new double[logs.Length];
        for (var i = SmoothingEvents; i + SmoothingEvents <= logs.Length; i++)
        {
            slopes[i] = Math.Abs(Enumerable.Range(0, SmoothingEvents).Average(k => logs[i + k] - logs[i - 1 - k]));
        }

        return [.. slopes.Select((slope, i) => slope > ArchiChange && IsHighest(slopes, i, 2 * SmoothingEvents))];
    }

    /// <summary>The summed inverse durations of the events that follow within a window, which peaks at the left edge of a dense group.</summary>
    private double[] Densities()
    {
        var densities = new double[durations.Length];
        for (var i = 0; i < densities.Length; i++)
        {
            for (var next = i; next < densities.Length && onsets[next] - onsets[i] < DensitySeconds; next++)
            {
                densities[i] += (1 - ((onsets[next] - onsets[i]) / DensitySeconds)) / durations[next];
            }
        }

        return densities;
    }

    private static bool[] Peaks(double[] values, double rise) =>
        [.. values.Select((value, i) => i > 0 && IsHighest(values, i, 2) && value > rise * values[Math.Max(i - 3, 0)..i].Min())];

    private static bool IsHighest(double[] values, int at, int reach) =>
        Enumerable.Range(at - reach, (2 * reach) + 1).All(i => i < 0 || i >= values.Length || (i < at ? values[i] < values[at] : values[i] <= values[at]));
}

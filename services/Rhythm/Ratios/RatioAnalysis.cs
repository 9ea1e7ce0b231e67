using Incipit.Notation;

namespace Incipit.Rhythm.Ratios;

/// <summary>What one onset says of the rhythm.</summary>
/// <param name="Ratio">The interval that it ends over the one before, as the nearest in the table.</param>
/// <param name="Consonance">From 0 to 1: how simple the last three ratios are.</param>
/// <param name="Irregularity">From 0 to 1: how far they are from 1/1.</param>
/// <param name="Deviation">From the table's ratio to the played one, as a share of the way to the next in the table.</param>
internal readonly record struct RatioReading(double Seconds, Fraction Ratio, double Consonance, double Irregularity, double Deviation);

/// <summary>Describes a rhythm by the ratios of neighbouring intervals, without pulse or metre, an onset at a time (Brandtsegg, "Rhythm analysis, part 1").</summary>
internal sealed class RatioAnalysis
{
    private const int Context = 3;

    /// <summary>Onsets nearer than this are one.</summary>
    private const double ShortestSeconds = 0.025;

    /// <summary>Keeps the height of 1/1 from being zero, which would hide the two other ratios.</summary>
    private const double HeightOffset = 0.05;
    private const double Smoothing = 0.5;

    private readonly Queue<Fraction> recent = [];
    private double last = double.NegativeInfinity;
    private double lastInterval = double.PositiveInfinity;
    private double irregularity;

    public static IReadOnlyList<Fraction> Table { get; } =
    [
        new(1, 16), new(1, 8), new(1, 7), new(1, 6), new(1, 5), new(1, 4), new(1, 3), new(1, 2), new(3, 5), new(2, 3), new(3, 4), 1,
        new(5, 4), new(4, 3), new(3, 2), new(5, 3), new(7, 4), 2, 3, 4, 5, 6, 7, 8, 12, 16,
    ];

    public static List<RatioReading> Of(IEnumerable<double> onsets) => [.. onsets.Select(new RatioAnalysis().Hear).OfType<RatioReading>()];

    /// <summary>A ratio beyond the table is taken as its end.</summary>
    public static (Fraction Ratio, double Deviation) Nearest(double observed)
    {
        var index = Enumerable.Range(0, Table.Count).MinBy(i => Math.Abs((double)Table[i] - observed));
        var error = observed - (double)Table[index];
        var neighbour = index + (error < 0 ? -1 : 1);
        return (Table[index], neighbour < 0 || neighbour == Table.Count ? 0.5 * Math.Sign(error) : error / Math.Abs((double)(Table[neighbour] - Table[index])));
    }

    /// <returns>Null until there are two intervals.</returns>
    /// <exception cref="InvalidDataException">The onset is before the last one.</exception>
    public RatioReading? Hear(double seconds)
    {
        if (!(seconds >= last && Math.Abs(seconds) < 1e12))
        {
            throw new InvalidDataException("Each onset must be a number of seconds, and none may be before the last.");
        }

        if (seconds - last < ShortestSeconds)
        {
            return null;
        }

        var (interval, before) = (seconds - last, lastInterval);
        (last, lastInterval) = (seconds, interval);
        if (double.IsInfinity(before))
        {
            return null;
        }

        var (ratio, deviation) = Nearest(interval / before);
        recent.Enqueue(ratio);
        if (recent.Count > Context)
        {
            recent.Dequeue();
        }

        // Each product is taken to its root, so that it keeps the scale of its factors.
        var inharmonicity = Math.Pow(recent.Aggregate(1.0, (product, each) => product * HeightOf(each)), 1.0 / recent.Count);
        var largest = recent.Select(each => Math.Abs(Math.Log2((double)each)) / 4).OrderDescending().Take(2).ToList();
        irregularity += Smoothing * (Math.Sqrt(largest[0] * largest.ElementAtOrDefault(1)) - irregularity);
        return new RatioReading(seconds, ratio, (1 - inharmonicity) / (1 - HeightOf(1)), irregularity, deviation);
    }

    /// <summary>Tenney's height, over that of 7/4, the table's highest.</summary>
    private static double HeightOf(Fraction ratio) => (HeightOffset + (Math.Log(ratio.Numerator * ratio.Denominator) / Math.Log(28))) / (1 + HeightOffset);
}

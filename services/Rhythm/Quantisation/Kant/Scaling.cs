using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation.Kant;

/// <summary>A stretch between two borders, stretched or shrunk to a countable number of beats.</summary>
internal readonly record struct Segment(double Start, double End, Fraction Beats)
{
    public double BeatAt(double seconds) => (seconds - Start) / (End - Start) * (double)Beats;
}

/// <summary>Fits segments to a tempo, so that errors never add up from one to the next, and cuts them into bars.</summary>
internal static class Scaling
{
    /// <summary>A segment gets a fraction of a beat only where whole beats would stretch it by more than this.</summary>
    private const double Bearable = 0.08;
    private const int LongestBar = 7;

    /// <param name="borders">In seconds, with the end of the last segment.</param>
    public static Segment[] Of(double[] borders, double tempo, BarFractions fractions) =>
        [.. borders.Zip(borders.Skip(1), (start, end) => new Segment(start, end, BeatsOf((end - start) * tempo / 60, fractions)))];

    /// <summary>The lengths of a segment's bars: a long one is divided.</summary>
    public static IEnumerable<Fraction> BarsOf(Fraction beats)
    {
        for (; beats > LongestBar; beats -= 4)
        {
            yield return 4;
        }

        yield return beats;
    }

    /// <summary>A bar with a third of a beat has the metre of its whole beats, and is longer than that.</summary>
    public static Metre MetreOf(Fraction beats) => beats.Denominator == 2 ? new Metre((int)beats.Numerator, 8) : new Metre((int)beats.Floor(), 4);

    private static Fraction BeatsOf(double beats, BarFractions fractions)
    {
        var choices = Enumerable.Range(1, (int)fractions + 1).Select(parts => Fraction.Max(Fraction.Near(beats, parts), 1)).ToList();
        return choices.Where(choice => Strain(choice) <= Bearable).DefaultIfEmpty(choices.MinBy(Strain)).First();

        double Strain(Fraction choice) => Math.Abs(((double)choice / beats) - 1);
    }
}

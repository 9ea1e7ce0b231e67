namespace Incipit.Rhythm.Quantisation.Kant;

/// <summary>Proposes tempi whose beat goes a whole number of times, or nearly, into every segment.</summary>
internal static class TempoCandidates
{
    private const double SmallestDivisor = 0.1;
    private const int MostTries = 20_000;

    /// <summary>So many segments share a divisor. More seldom share any but a tiny one.</summary>
    private const int Together = 6;

    /// <summary>Whole quarter notes a minute, from 40 to 200.</summary>
    public static IEnumerable<int> Of(double[] segmentSeconds, BarFractions fractions) =>
        segmentSeconds.Where(seconds => seconds < 30).Chunk(Together).Take(4).SelectMany(some => BeatsOf(some, fractions)).Select(TempoOf).Distinct();

    /// <summary>The largest number of which each value is a multiple, give or take its share <paramref name="tolerance"/>; null if there is none.</summary>
    public static double? ApproximateDivisor(double[] values, double tolerance)
    {
        var tries = 0;
        return Narrow(0, SmallestDivisor, values[0] * (1 + tolerance));

        double? Narrow(int next, double least, double most)
        {
            if (next == values.Length)
            {
                return (least + most) / 2;
            }

            var (below, above) = (values[next] * (1 - tolerance), values[next] * (1 + tolerance));
            for (var times = Math.Ceiling(below / most); times <= above / least && tries++ < MostTries; times++)
            {
                if (Narrow(next + 1, Math.Max(least, below / times), Math.Min(most, above / times)) is { } found)
                {
                    return found;
                }
            }

            return null;
        }
    }

    private static IEnumerable<double> BeatsOf(double[] segments, BarFractions fractions)
    {
        for (var narrow = 3; narrow <= 15; narrow += 2)
        {
            if (ApproximateDivisor(segments, narrow / 100.0) is not { } first)
            {
                continue;
            }

            var counts = Array.ConvertAll(segments, seconds => seconds / first);
            for (var wide = 10; wide <= 20; wide += 5)
            {
                yield return first * Math.Max(Math.Round(ApproximateDivisor(counts, wide / 100.0) ?? 1), 1);
            }

            // The divisor may be a half or a third of the beat, if most segments hold whole beats all the same.
            for (var parts = 1; parts <= (int)fractions + 1; parts++)
            {
                if (2 * counts.Count(count => Math.Round(count) % parts == 0) >= counts.Length)
                {
                    yield return first * parts;
                }
            }

            // When all segments are alike their divisor is a bar, and the beat is a part of it.
            for (var beats = 2; beats <= 5 && first / beats > 0.3; beats++)
            {
                yield return first / beats;
            }
        }
    }

    private static int TempoOf(double beatSeconds)
    {
        var tempo = 60 / beatSeconds;
        return (int)Math.Round(tempo * Math.Pow(2, tempo < 40 ? Math.Ceiling(Math.Log2(40 / tempo)) : tempo > 200 ? -Math.Ceiling(Math.Log2(tempo / 200)) : 0));
    }
}

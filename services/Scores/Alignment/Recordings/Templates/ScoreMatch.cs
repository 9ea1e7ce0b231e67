using System.Numerics;

namespace Incipit.Scores.Alignment.Recordings.Templates;

/// <summary>The pitch classes, a bit each, that start at one written time: plain notes, and those of an ornament, of which any one will do.</summary>
internal readonly record struct WrittenEvent(double Onset, int Explicit, int Fuzzy);

/// <summary>The pitch classes that were extracted at one time.</summary>
internal readonly record struct HeardEvent(double Seconds, int Pitches);

/// <summary>The cheapest partial, rising map from written events to heard ones, with the weights α to δ all 1.</summary>
internal static class ScoreMatch
{
    private const long MostCells = 50_000_000;

    /// <param name="lengthRatio">The score's length over the recording's.</param>
    /// <param name="drift">The paper's ζ.</param>
    public static List<(int Written, int Heard)> Find(WrittenEvent[] written, HeardEvent[] heard, double lengthRatio, double drift, CancellationToken cancel)
    {
        var costs = (written.Length + 1L) * (heard.Length + 1) <= MostCells
            ? new float[written.Length + 1, heard.Length + 1]
            : throw new InvalidDataException("The piece has too many notes for the method templates. The default method takes more.");
        for (var i = 1; i <= written.Length; i++)
        {
            cancel.ThrowIfCancellationRequested();
            for (var j = 1; j <= heard.Length; j++)
            {
                var offDiagonal = Math.Abs(written[i - 1].Onset - (heard[j - 1].Seconds * lengthRatio));
                var matched = costs[i - 1, j - 1] + (float)(Change(written[i - 1], heard[j - 1].Pitches) + (drift * offDiagonal));
                costs[i, j] = Math.Min(matched, Math.Min(costs[i - 1, j], costs[i, j - 1]));
            }
        }

        var matches = new List<(int, int)>();
        for (var (i, j) = (written.Length, heard.Length); i > 0 && j > 0;)
        {
            var (left, up) = (costs[i, j] == costs[i, j - 1], costs[i, j] == costs[i - 1, j]);
            matches.AddRange(left || up ? [] : [(i - 1, j - 1)]);
            (i, j) = left ? (i, j - 1) : up ? (i - 1, j) : (i - 1, j - 1);
        }

        matches.Reverse();
        return matches;
    }

    /// <summary>What a match costs, less what the two events cost unmatched.</summary>
    private static int Change(WrittenEvent written, int heard)
    {
        var (plain, fuzzy) = (written.Explicit, written.Fuzzy);
        var missed = Count(plain & ~heard) + (fuzzy != 0 && (fuzzy & heard) == 0 ? 1 : 0);
        var extra = Count(heard & ~(plain | fuzzy)) + Math.Max(Count(heard & fuzzy) - 1, 0);
        return ((plain | fuzzy) & heard) == 0 ? 0 : missed + extra - Count(plain) - Math.Sign(fuzzy) - Count(heard);
    }

    private static int Count(int pitches) => BitOperations.PopCount((uint)pitches);
}

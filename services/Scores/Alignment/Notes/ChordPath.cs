using Incipit.Notation;

namespace Incipit.Scores.Alignment.Notes;

/// <summary>Finds the chord of the score that each played note belongs to, never going back.</summary>
internal static class ChordPath
{
    /// <summary>In a long piece only the chords near the best so far are tried, so that the choices fit in this many.</summary>
    private const int MostChoices = 40_000_000;
    private const int LongestSkip = 4;

    /// <summary>Costs: a note that its chord lacks or has had, a chord passed over, and any longer cut.</summary>
    private const float Stranger = 1, Repeated = 0.8f, Skipped = 0.6f, Cut = 8;

    public static int[] Of(ScoreChord[] chords, IReadOnlyList<Note> played, CancellationToken cancel)
    {
        var width = Math.Min(chords.Length, MostChoices / played.Count);
        var (lows, steps) = (new int[played.Count], new ushort[played.Count * width]);
        var (costs, next) = (new float[chords.Length], new float[chords.Length]);
        var (heard, nextHeard) = (new UInt128[chords.Length], new UInt128[chords.Length]);
        var best = 0;
        for (var i = 0; i < played.Count; i++)
        {
            cancel.ThrowIfCancellationRequested();
            var (lastLow, bit) = (i > 0 ? lows[i - 1] : 0, ScoreChord.Bit((int)played[i].Pitch));
            var low = lows[i] = Math.Clamp(best - (width / 2), lastLow, chords.Length - width);
            var gap = i > 0 ? played[i].OnsetSeconds - played[i - 1].OnsetSeconds : 0;
            var (staying, moving) = ((float)Math.Clamp((gap - 0.04) * 3, 0, 0.5), (float)Math.Clamp((0.05 - gap) * 10, 0, 0.4));
            var cheapest = lastLow;
            for (var j = lastLow; j < low + width; j++)
            {
                var isHeld = j < lastLow + width;
                if (j >= low)
                {
                    var fresh = (chords[j].Pitches & bit) != 0 ? 0 : Stranger;
                    var (cost, from) = i == 0 ? (fresh + Math.Min(Cut, Skipped * j), j)
                        : isHeld ? (costs[j] + (fresh > 0 ? Stranger : (heard[j] & bit) != 0 ? Repeated : staying), j)
                        : (float.MaxValue, j);
                    for (var before = Math.Min(j, lastLow + width) - 1; i > 0 && before >= Math.Max(j - LongestSkip, lastLow); before--)
                    {
                        var moved = costs[before] + moving + (1.3f * fresh) + (Skipped * (j - before - 1));
                        (cost, from) = moved < cost ? (moved, before) : (cost, from);
                    }

                    (cost, from) = i > 0 && cheapest < j && costs[cheapest] + Cut + fresh < cost ? (costs[cheapest] + Cut + fresh, cheapest) : (cost, from);
                    (next[j], nextHeard[j], steps[(i * width) + j - low]) = (cost, from == j ? heard[j] | bit : bit, (ushort)(j - from));
                    best = j == low || cost < next[best] ? j : best;
                }

                cheapest = isHeld && costs[j] < costs[cheapest] ? j : cheapest;
            }

            (costs, next, heard, nextHeard) = (next, costs, nextHeard, heard);
        }

        var path = new int[played.Count];
        path[^1] = Enumerable.Range(lows[^1], width).MinBy(j => costs[j] + Math.Min(Cut, Skipped * (chords.Length - 1 - j)));
        for (var i = played.Count - 1; i > 0; i--)
        {
            path[i - 1] = path[i] - steps[(i * width) + path[i] - lows[i]];
        }

        return path;
    }
}

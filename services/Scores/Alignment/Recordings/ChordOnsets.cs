using Incipit.Notation;

namespace Incipit.Scores.Alignment.Recordings;

/// <summary>Moves each chord from where the warp put it to where its own partials rise, keeping the tempo as even as that allows.</summary>
internal static class ChordOnsets
{
    private const int Reach = 25;
    private const int Width = (2 * Reach) + 1;

    /// <summary>What a change of an interval's length costs, and a move away from the warp, beside a clear onset's gain of 1.</summary>
    private const double Stiffness = 0.5, Loyalty = 0.012;

    /// <param name="chords">For each, its pitches, its written seconds and the frame that the warp gives it.</param>
    /// <returns>Fractional frames.</returns>
    public static double[] Refine(PitchFrames frames, IReadOnlyList<(int[] Pitches, double Written, int Frame)> chords)
    {
        var gains = chords.Select(chord => GainsOf(frames, chord.Pitches, chord.Frame)).ToArray();
        var (totals, steps) = (gains[0].ToArray(), new byte[chords.Count][]);
        for (var i = 1; i < chords.Count; i++)
        {
            var (from, to) = (chords[Math.Max(i - 4, 0)], chords[Math.Min(i + 3, chords.Count - 1)]);
            var expected = ((to.Frame - from.Frame) * (chords[i].Written - chords[i - 1].Written) / Math.Max(to.Written - from.Written, 1e-6)) + 2;
            var prices = Enumerable.Range(chords[i].Frame - chords[i - 1].Frame - Width, 2 * Width)
                .Select(interval => interval < 0 ? 10 - interval : Stiffness * Math.Log(1 + Math.Pow(Math.Log((interval + 2) / expected) / 0.3, 2))).ToArray();
            var next = new double[Width];
            steps[i] = new byte[Width];
            for (var here = 0; here < Width; here++)
            {
                next[here] = double.MinValue;
                for (var before = 0; before < Width; before++)
                {
                    var total = totals[before] - prices[Width + here - before] + gains[i][here];
                    (next[here], steps[i][here]) = total > next[here] ? (total, (byte)before) : (next[here], steps[i][here]);
                }
            }

            totals = next;
        }

        var onsets = new double[chords.Count];
        for (var (i, at) = (chords.Count - 1, Array.IndexOf(totals, totals.Max())); i >= 0; at = i > 0 ? steps[i][at] : 0, i--)
        {
            var (left, top, right) = (gains[i][Math.Max(at - 1, 0)], gains[i][at], gains[i][Math.Min(at + 1, Width - 1)]);
            onsets[i] = Math.Max(chords[i].Frame + at - Reach + (top > left && top > right ? (right - left) / (2 * ((2 * top) - left - right)) : 0), 0);
        }

        return onsets;
    }

    private static double[] GainsOf(PitchFrames frames, int[] pitches, int frame)
    {
        var template = new float[PitchFrames.Pitches];
        foreach (var (pitch, weight) in pitches.SelectMany(pitch => Chromagram.Partials, (pitch, partial) => (pitch + partial.Semitones - PitchFrames.Lowest, partial.Weight)))
        {
            if (pitch is >= 0 and < PitchFrames.Pitches)
            {
                template[pitch] = Math.Max(template[pitch], weight);
            }
        }

        // Other pitches that rise count against it, so that a louder chord nearby does not draw it.
        var mean = template.Average();
        var rises = Enumerable.Range(frame - Reach, Width).Select(i => frames.Rises.ElementAtOrDefault(i) is { } rise
            ? System.Numerics.Tensors.TensorPrimitives.Dot<float>(template, rise) - (mean * rise.Sum())
            : 0.0).ToArray();
        var strongest = Math.Max(rises.Max(), 0) + 0.2;
        return [.. rises.Select((rise, i) => (2 * rise / strongest) - (Loyalty * Math.Abs(i - Reach)))];
    }
}

using System.Numerics.Tensors;
using Incipit.Notation;

namespace Incipit.Scores.Alignment.Recordings;

/// <summary>
/// What a score and a recording are compared by: for each frame, twelve pitch classes that sound and twelve that have just begun
/// (after Ewert, Müller and Grosche, "High Resolution Audio Synchronization Using Chroma Onset Features", 2009).
/// </summary>
internal sealed class Chromagram(float[] values)
{
    public const int Width = 24;

    private const float Silence = 0.15f;
    private const float OnsetWeight = 0.8f;
    private const int OnsetFrames = 6;

    /// <summary>A note's first partials, in semitones above it, and how strong they usually are.</summary>
    public static readonly (int Semitones, float Weight)[] Partials = [(0, 1), (12, 0.7f), (19, 0.45f), (24, 0.3f), (28, 0.2f)];

    public int Count => values.Length / Width;

    public ReadOnlySpan<float> this[int frame] => values.AsSpan(frame * Width, Width);

    public static Chromagram Of(PitchFrames frames, int first, int count)
    {
        var values = new float[count * Width];
        for (var i = 0; i < count; i++)
        {
            var (levels, rises) = (frames.Levels[first + i], frames.Rises[first + i]);
            for (var pitch = 0; pitch < PitchFrames.Pitches; pitch++)
            {
                var at = (i * Width) + ((pitch + PitchFrames.Lowest) % 12);
                values[at] += levels[pitch] * levels[pitch];
                values[at + 12] += rises[pitch] * rises[pitch];
            }
        }

        return Finished(values, keepsOnlyPeaks: true);
    }

    /// <param name="notes">Timed in frames.</param>
    public static Chromagram Of(IEnumerable<Note> notes, int count)
    {
        var values = new float[count * Width];
        foreach (var note in notes)
        {
            var first = Math.Min((int)Math.Round(note.OnsetSeconds), count - 1);
            foreach (var (semitones, weight) in Partials)
            {
                var at = ((int)note.Pitch + semitones) % 12;
                values[(first * Width) + at + 12] += weight * weight;

                // A note rings on a little after its written end.
                for (var i = first; i < Math.Min(note.OffsetSeconds + 15, Math.Min(count, first + 500)); i++)
                {
                    values[(i * Width) + at] += 4 * weight * weight * (i < note.OffsetSeconds ? 0.4f + (0.6f / (1 + ((i - first) / 20f))) : 0.12f);
                }
            }
        }

        return Finished(values, keepsOnlyPeaks: false);
    }

    /// <summary>The mean of every so many frames, without the onsets, moved up by some semitones.</summary>
    public Chromagram Coarser(int factor, int semitones = 0)
    {
        var coarse = new float[(Count + factor - 1) / factor * Width];
        for (var i = 0; i < Count; i++)
        {
            for (var pitch = 0; pitch < 12; pitch++)
            {
                coarse[(i / factor * Width) + ((pitch + semitones + 12) % 12)] += this[i][pitch];
            }
        }

        for (var at = 0; at < coarse.Length; at += Width)
        {
            var chroma = coarse.AsSpan(at, 12);
            TensorPrimitives.Subtract(chroma, 0.7f * TensorPrimitives.Sum<float>(chroma) / 12, chroma);
            TensorPrimitives.Divide(chroma, TensorPrimitives.Norm<float>(chroma) + 1e-6f, chroma);
        }

        return new Chromagram(coarse);
    }

    /// <summary>Gives each frame's chroma the length 1, and its onsets at most that of the strongest nearby, with a short tail.</summary>
    private static Chromagram Finished(float[] values, bool keepsOnlyPeaks)
    {
        const int Reach = 40;
        var count = values.Length / Width;
        TensorPrimitives.Sqrt<float>(values, values);
        var strengths = Enumerable.Range(0, count).Select(i => TensorPrimitives.Norm<float>(values.AsSpan((i * Width) + 12, 12))).ToArray();
        var onsets = new float[12];
        for (var i = count - 1; i >= 0; i--)
        {
            var chroma = values.AsSpan(i * Width, 12);
            TensorPrimitives.Add(chroma, Silence, chroma);
            TensorPrimitives.Divide(chroma, TensorPrimitives.Norm<float>(chroma), chroma);

            var isPeak = !keepsOnlyPeaks || (strengths[i] > strengths.ElementAtOrDefault(i - 1) && strengths[i] >= strengths.ElementAtOrDefault(i + 1));
            var strongest = TensorPrimitives.Max<float>(strengths.AsSpan(Math.Max(i - Reach, 0)..Math.Min(i + Reach, count))) + 0.3f;
            TensorPrimitives.Multiply(values.AsSpan((i * Width) + 12, 12), isPeak ? OnsetWeight / strongest : 0, onsets);
            values.AsSpan((i * Width) + 12, 12).Clear();
            for (var later = i; later < Math.Min(i + OnsetFrames, count); later++)
            {
                var tail = values.AsSpan((later * Width) + 12, 12);
                for (var pitch = 0; pitch < 12; pitch++)
                {
                    tail[pitch] = Math.Max(tail[pitch], onsets[pitch] * MathF.Sqrt(1 - ((float)(later - i) / OnsetFrames)));
                }
            }
        }

        return new Chromagram(values);
    }
}

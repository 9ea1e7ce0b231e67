using Incipit.Audio;
using Incipit.Audio.Spectra;

namespace Incipit.Scores.Alignment.Recordings;

/// <summary>How strongly each semitone sounds in a recording, 50 times a second, and how sharply it rises. An hour takes 120 MB.</summary>
internal sealed class PitchFrames
{
    public const int SampleRate = 22050;
    public const double HopSeconds = (double)Hop / SampleRate;
    public const int Lowest = 28, Pitches = 84;

    private const int Hop = 441;
    private const int Long = 4096, Short = 2048;

    /// <summary>Below it, semitones are too close for the short window.</summary>
    private const int LowestShort = 52;

    private PitchFrames()
    {
    }

    /// <summary>For each frame, a compressed level for each pitch from <see cref="Lowest"/> on.</summary>
    public List<float[]> Levels { get; } = [];

    /// <summary>The same, for the rise of the level at that frame.</summary>
    public List<float[]> Rises { get; } = [];

    /// <param name="open">Gives the recording from its start, twice. What it gives is disposed here.</param>
    public static PitchFrames Of(Func<AudioSource> open)
    {
        var (tuning, loudness) = Survey(open);
        using var audio = open().ToCentredMono(SampleRate);
        var (frames, framer) = (new PitchFrames(), new Framer(audio, Long, Hop));
        var (low, high) = (new Bands(Long, tuning), new Bands(Short, tuning));
        while (framer.TryNext(out var frame))
        {
            var levels = new float[Pitches];
            low.Measure(frame, levels, 0, LowestShort - Lowest);
            high.Measure(frame.Slice((Long - Short) / 2, Short), levels, LowestShort - Lowest, Pitches);
            for (var pitch = 0; pitch < Pitches; pitch++)
            {
                levels[pitch] = MathF.Log(1 + (30 * levels[pitch] / loudness));
            }

            frames.Levels.Add(levels);
        }

        for (var i = 0; i < frames.Levels.Count; i++)
        {
            // Compressed levels climb as soon as a note enters the window, so the rise at an onset is that which ends there.
            var (after, before) = (frames.Levels[i], frames.Levels.ElementAtOrDefault(i - 2));
            frames.Rises.Add([.. after.Select((level, pitch) => Math.Max(level - (before?[pitch] ?? 0), 0))]);
        }

        return frames;
    }

    /// <summary>The semitones by which the recording is off A = 440 Hz, and its usual amplitude, from its first minutes.</summary>
    private static (double Tuning, float Loudness) Survey(Func<AudioSource> open)
    {
        const int MostFrames = 1500;
        using var audio = open().ToCentredMono(SampleRate);
        var (framer, fft, window, spectrum) = (new Framer(audio, Long, Long), new RealFft(Long), Audio.Spectra.Windows.Hann(Long), new float[(Long / 2) + 1]);
        var (turn, peaks) = (System.Numerics.Complex.Zero, new List<float>());
        while (peaks.Count < MostFrames && framer.TryNext(out var frame))
        {
            fft.Magnitudes(frame, window, spectrum);
            peaks.AddRange(spectrum.Max() is var peak and > 1e-2f ? [peak * 4 / Long] : []);
            for (var bin = 40; bin < 400; bin++)
            {
                var (left, top, right) = (spectrum[bin - 1], spectrum[bin], spectrum[bin + 1]);
                if (top > left && top >= right)
                {
                    var hertz = (bin + (2 * (right - left) / (left + (2 * top) + right))) * SampleRate / Long;
                    turn += System.Numerics.Complex.FromPolarCoordinates(top, 2 * Math.PI * 12 * Math.Log2(hertz / 440));
                }
            }
        }

        return (turn.Phase / (2 * Math.PI), peaks.Count > 0 ? peaks.Order().ElementAt(peaks.Count * 3 / 4) : 1);
    }

    /// <summary>Gathers a spectrum into semitones.</summary>
    private sealed class Bands(int size, double tuning)
    {
        private readonly RealFft fft = new(size);
        private readonly float[] window = Audio.Spectra.Windows.Hann(size);
        private readonly float[] power = new float[(size / 2) + 1];
        private readonly double[] edges = [.. Enumerable.Range(Lowest, Pitches + 1).Select(pitch => (440 * Math.Pow(2, (pitch - 69.5 + tuning) / 12) * size / SampleRate) + 0.5)];

        public void Measure(ReadOnlySpan<float> frame, float[] amplitudes, int from, int to)
        {
            fft.Power(frame, window, power);
            for (var pitch = from; pitch < to; pitch++)
            {
                var sum = 0.0;
                for (var bin = (int)edges[pitch]; bin < edges[pitch + 1]; bin++)
                {
                    sum += power[bin] * (Math.Min(bin + 1, edges[pitch + 1]) - Math.Max(bin, edges[pitch]));
                }

                amplitudes[pitch] = (float)Math.Sqrt(sum) * 4 / size;
            }
        }
    }
}

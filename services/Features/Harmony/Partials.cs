using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Incipit.Audio;
using Incipit.Features.Spectrum;

namespace Incipit.Features.Harmony;

/// <param name="Pitch">A fractional MIDI number.</param>
/// <param name="Strength">The square root of its height above the surrounding spectrum, which keeps one loud note from drowning the rest.</param>
internal readonly record struct Partial(float Pitch, float Strength);

/// <summary>Finds the spectral peaks that stand out of their surroundings, from E1 to C8, in frames long enough to part the semitones of a bass.</summary>
internal sealed class Partials
{
    public const double HopSeconds = (double)Hop / SpectrumFrames.SampleRate;

    private const int Size = 8192;
    private const int Hop = 2048;
    private const float BinHertz = (float)SpectrumFrames.SampleRate / Size;
    private const int LowestBin = 15;
    private const int HighestBin = 1555;
    private const int Reach = 20;
    private const float Prominent = 1.5f;
    private const float Depth = 1e-3f;

    // Noise has a peak this far above its surroundings in about one frame of a thousand.
    private const float Tonal = 4;

    private readonly List<Partial> found = [];
    private readonly double[] sums = new double[HighestBin + Reach + 2];

    public static SpectrumFrames FramesOf(AudioSource? audio) => new(Size, Hop, audio);

    /// <summary>Empty for a frame of silence or noise. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Partial> In(SpectrumFrames frame)
    {
        var magnitudes = frame.Magnitudes;
        var loudest = 0f;
        for (var bin = 1; bin < sums.Length; bin++)
        {
            sums[bin] = sums[bin - 1] + magnitudes[bin - 1];
            loudest = magnitudes[bin] > loudest ? magnitudes[bin] : loudest;
        }

        found.Clear();
        var isTonal = false;
        for (var bin = LowestBin; bin <= HighestBin; bin++)
        {
            var reach = Math.Min(Reach, bin);
            var surroundings = (float)(sums[bin + reach + 1] - sums[bin - reach]) / (2 * reach + 1);
            var height = magnitudes[bin];
            if (height > Prominent * surroundings && height > Depth * loudest && height > magnitudes[bin - 1] && height >= magnitudes[bin + 1])
            {
                var hertz = (bin + Audio.Spectra.Parabola.PeakOffset(magnitudes[bin - 1], height, magnitudes[bin + 1])) * BinHertz;
                found.Add(new Partial(69 + 12 * MathF.Log2(hertz / 440), MathF.Sqrt(height - Prominent * surroundings)));
                isTonal |= height > Tonal * surroundings;
            }
        }

        return isTonal && !frame.IsSilent ? CollectionsMarshal.AsSpan(found) : [];
    }
}

using System.Numerics.Tensors;
using Incipit.Audio.Spectra;

namespace Incipit.Audio.Timbre;

internal readonly record struct SpectralPeak(double Hertz, double Amplitude);

/// <summary>The peaks of a whole note's spectrum, fine enough to part the partials of a piano's lowest string.</summary>
internal static class NoteSpectrum
{
    public const int SampleRate = 22050;

    private const int FrameSize = 16384;
    private const int FftSize = 2 * FrameSize;
    private const double BinHertz = (double)SampleRate / FftSize;
    private const int LowestBin = 30;

    // A peak is the highest point within 12 Hz, 60 dB at most under the highest of all, and 15 dB above the usual level within 100 Hz.
    private const int OwnReach = 18;
    private const int SurroundingsReach = 150;
    private const float Depth = 1e-6f;
    private const float Prominence = 30;

    // A groove on one root also has its peaks in a harmonic series. But much of its power lies between them, and its frames differ.
    private const double LeastShareInPeaks = 0.75;
    private const double LeastSteadiness = 0.7;

    /// <summary>In order of frequency. Empty when the sound is too noisy or too changeable to be one note.</summary>
    public static List<SpectralPeak> PeaksOf(ReadOnlySpan<float> samples)
    {
        var sound = samples.ToArray();
        var power = new float[FftSize / 2 + 1];
        foreach (var magnitudes in FramesOf(sound))
        {
            TensorPrimitives.MultiplyAdd<float>(magnitudes, magnitudes, power, power);
        }

        var peaks = PeaksIn(power);
        var total = TensorPrimitives.Sum(power.AsSpan(LowestBin));
        var isNote = peaks.Sum(peak => peak.Amplitude * peak.Amplitude) > LeastShareInPeaks * total && Steadiness(sound, power) >= LeastSteadiness;
        return isNote ? peaks : [];
    }

    /// <summary>The share of the power that one spectrum, merely growing and fading, accounts for.</summary>
    private static double Steadiness(float[] sound, float[] power)
    {
        var shape = Array.ConvertAll(power, MathF.Sqrt);
        double total = TensorPrimitives.Sum<float>(power);
        return FramesOf(sound).Sum(magnitudes => Math.Pow(TensorPrimitives.Dot<float>(magnitudes, shape) / total, 2));
    }

    private static List<SpectralPeak> PeaksIn(float[] power)
    {
        var faintest = Math.Max(Depth * TensorPrimitives.Max<float>(power), 1e-4f);
        var peaks = new List<SpectralPeak>();
        for (var bin = LowestBin; bin < power.Length - SurroundingsReach; bin++)
        {
            var own = power.AsSpan(bin - OwnReach, 2 * OwnReach + 1);
            if (power[bin] > faintest && TensorPrimitives.IndexOfMax(own) == OwnReach && power[bin] > Prominence * Surroundings(power, bin))
            {
                var hertz = (bin + Parabola.PeakOffset(power[bin - 1], power[bin], power[bin + 1])) * BinHertz;
                peaks.Add(new SpectralPeak(hertz, Math.Sqrt(TensorPrimitives.Sum(own))));
            }
        }

        return peaks;
    }

    private static float Surroundings(float[] power, int bin)
    {
        var near = power[Math.Max(0, bin - SurroundingsReach)..(bin + SurroundingsReach)];
        Array.Sort(near);
        return near[near.Length / 4];
    }

    /// <summary>The magnitudes of each frame, in one array that is used again.</summary>
    private static IEnumerable<float[]> FramesOf(float[] sound)
    {
        var fft = new RealFft(FftSize);
        var window = Spectra.Windows.BlackmanHarris(FrameSize);
        var frames = new Framer(new MemoryAudio(sound, SampleRate), FrameSize, FrameSize / 4);
        var magnitudes = new float[fft.Bins];
        while (frames.TryNext(out var frame))
        {
            fft.Magnitudes(frame, window, magnitudes);
            yield return magnitudes;
        }
    }
}

using System.Numerics.Tensors;
using Incipit.Audio.Spectra;

namespace Incipit.Studio.OpenForms;

/// <summary>How well each pitch explains a frame of sound.</summary>
internal sealed class Salience
{
    public const int SampleRate = 22050, Size = 2048, Hop = 441;
    public const int Lowest = 40, Highest = 96;

    private const int Harmonics = 6;
    private const int Bins = 512;

    private static readonly float[][] Templates = [.. Enumerable.Range(Lowest, Highest - Lowest + 1).Select(TemplateOf)];

    private readonly RealFft fft = new(Size);
    private readonly float[] window = Audio.Spectra.Windows.Hann(Size);
    private readonly float[] spectrum = new float[(Size / 2) + 1];
    private readonly float[] fits = new float[Templates.Length];
    private float loudest = 1e-3f;

    /// <summary>The frame's amplitude.</summary>
    public float Level { get; private set; }

    /// <summary>Far below the loudest of the last seconds.</summary>
    public bool IsQuiet => Level < 0.03f * loudest || Level < 2e-4f;

    /// <summary>From 0, when the lowest partial has all the weight, towards 1.</summary>
    public float Brightness { get; private set; }

    /// <summary>At most 1, for a clear pitch that fits best.</summary>
    public float this[int pitch] => fits[pitch - Lowest];

    public int Best => Lowest + TensorPrimitives.IndexOfMax<float>(fits);

    public void Hear(ReadOnlySpan<float> frame)
    {
        fft.Magnitudes(frame, window, spectrum);
        var heard = spectrum.AsSpan(0, Bins);
        Level = TensorPrimitives.Norm<float>(heard) * 2 / Size;
        loudest = Math.Max(0.998f * loudest, Level);
        for (var i = 0; i < fits.Length; i++)
        {
            fits[i] = TensorPrimitives.Dot<float>(heard, Templates[i]);
        }

        TensorPrimitives.Divide(fits, Math.Max(fits.Max(), 0.7f * TensorPrimitives.Norm<float>(heard)) + 1e-9f, fits);
        Brightness = Math.Clamp(1 - (TensorPrimitives.Sum<float>(heard[..(int)(1.5 * BinOf(Best))]) / (TensorPrimitives.Sum<float>(heard) + 1e-9f)), 0, 1);
    }

    private static double BinOf(int pitch) => Instruments.Tone.HertzOf(pitch) * Size / SampleRate;

    /// <summary>Its mean is zero, so that noise fits no pitch.</summary>
    private static float[] TemplateOf(int pitch)
    {
        var comb = Enumerable.Range(0, Bins).Select(bin => (float)Enumerable.Range(1, Harmonics).Sum(n =>
            Math.Exp(-Math.Pow((bin - (n * BinOf(pitch))) / Math.Max(0.02 * n * BinOf(pitch), 1), 2)) / Math.Pow(n, 0.7))).ToArray();
        TensorPrimitives.Subtract(comb, comb.Average(), comb);
        return comb;
    }
}

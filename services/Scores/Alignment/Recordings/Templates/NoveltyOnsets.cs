using System.Numerics.Tensors;
using Incipit.Audio;
using Incipit.Audio.Spectra;

namespace Incipit.Scores.Alignment.Recordings.Templates;

/// <summary>Finds onsets roughly by the change of the spectrum, and then to 10 ms by where linear prediction breaks down.</summary>
internal static class NoveltyOnsets
{
    private const int Size = 1024, Hop = 512;
    private const int Segment = 220, Order = 12;

    /// <summary>Onsets nearer than this are pooled: the paper's Δ.</summary>
    private const double TogetherSeconds = 0.05;

    /// <param name="samples">At <see cref="PitchFrames.SampleRate"/>.</param>
    public static List<double> Find(float[] samples)
    {
        var novelty = NoveltyOf(samples);
        var onsets = new List<double>();
        for (var i = 0; i < novelty.Length; i++)
        {
            var around = novelty[Math.Max(i - 8, 0)..Math.Min(i + 9, novelty.Length)];
            if (novelty[i] > novelty.ElementAtOrDefault(i - 1) && novelty[i] >= novelty.ElementAtOrDefault(i + 1) && novelty[i] > 1.1 * around.Average())
            {
                var seconds = (double)Enumerable.Range(-2, 5).Select(k => Math.Max((i * Hop) + (k * Segment), 0)).MaxBy(at => Break(samples, at)) / PitchFrames.SampleRate;
                onsets.AddRange(onsets.Count == 0 || seconds - onsets[^1] >= TogetherSeconds ? [seconds] : []);
            }
        }

        return onsets;
    }

    private static float[] NoveltyOf(float[] samples)
    {
        var (framer, fft, window) = (new Framer(new MemoryAudio(samples, PitchFrames.SampleRate), Size, Hop), new RealFft(Size), Audio.Spectra.Windows.Hann(Size));
        var (last, spectrum, novelty) = (new float[fft.Bins], new float[fft.Bins], new List<float>());
        while (framer.TryNext(out var frame))
        {
            fft.Magnitudes(frame, window, spectrum);
            TensorPrimitives.Subtract(spectrum, last, last);
            novelty.Add(TensorPrimitives.SumOfMagnitudes<float>(last));
            (last, spectrum) = (spectrum, last);
        }

        return [.. novelty];
    }

    /// <summary>How much worse the predictor of the sound before a sample does after it.</summary>
    private static double Break(float[] samples, int at)
    {
        if (at < (2 * Segment) + Order || at + Segment > samples.Length)
        {
            return 1;
        }

        var predictor = PredictorOf(samples.AsSpan(at - (2 * Segment), 2 * Segment));
        return ErrorFrom(at) / ErrorFrom(at - Segment);

        double ErrorFrom(int first) => 1e-9 + Enumerable.Range(first, Segment).Sum(i => Math.Pow(samples[i] - Enumerable.Range(0, Order).Sum(k => predictor[k] * samples[i - 1 - k]), 2));
    }

    /// <summary>By the recursion of Levinson and Durbin.</summary>
    private static double[] PredictorOf(ReadOnlySpan<float> samples)
    {
        var tapered = Audio.Spectra.Windows.Hann(samples.Length);
        TensorPrimitives.Multiply(samples, tapered, tapered);
        var products = Enumerable.Range(0, Order + 1).Select(lag => (double)TensorPrimitives.Dot<float>(tapered.AsSpan(lag), tapered.AsSpan(0, tapered.Length - lag))).ToArray();
        var (weights, error) = (Array.Empty<double>(), (products[0] * 1.0001) + 1e-12);
        for (var order = 1; order <= Order; order++)
        {
            var reflection = (products[order] - weights.Select((weight, k) => weight * products[order - 1 - k]).Sum()) / error;
            weights = [.. weights.Select((weight, k) => weight - (reflection * weights[order - 2 - k])), reflection];
            error *= 1 - (reflection * reflection);
        }

        return weights;
    }
}

using System.Numerics.Tensors;

namespace Incipit.Audio.Timbre;

/// <summary>
/// The timbre of a single note. Attack time, centroid and irregularity follow Guillemain et al., "The Clarinet Timbre as an
/// Attribute of Expressiveness"; inharmonicity follows Bensa et al., "Perceptive and Cognitive Evaluation of a Piano Synthesis Model".
/// The centroid weights by frequency and not by index, or it could not rise with inharmonicity as they report.
/// </summary>
/// <param name="Inharmonicity">B in fₙ = n f₀ √(1 + B n²); null with fewer than three partials.</param>
internal sealed record NoteTimbre(double FundamentalHertz, double AttackSeconds, double CentroidHertz, double Irregularity, double? Inharmonicity)
{
    public const double LongestSeconds = 60;

    private const double ShortestSeconds = 0.05;

    /// <summary>Null unless the sound, one channel at 22,050 Hz, is one pitched note.</summary>
    public static NoteTimbre? Of(ReadOnlySpan<float> samples)
    {
        if (samples.Length < ShortestSeconds * NoteSpectrum.SampleRate || PartialSeries.Find(NoteSpectrum.PeaksOf(samples)) is not { } series)
        {
            return null;
        }

        var amplitudes = series.Amplitudes();
        var centroid = series.Partials.Sum(partial => partial.Peak.Hertz * partial.Peak.Amplitude) / amplitudes.Sum();
        var inharmonicity = series.Partials.Count >= 3 ? series.Inharmonicity : (double?)null;
        return new NoteTimbre(series.HertzOf(1), AttackOf(samples), centroid, IrregularityOf(amplitudes), inharmonicity);
    }

    /// <summary>Σ(Aₖ − Aₖ₊₁)² / ΣAₖ², where the partial after the last is 0.</summary>
    public static double IrregularityOf(double[] amplitudes) =>
        amplitudes.Zip([.. amplitudes.Skip(1), 0], (a, next) => (a - next) * (a - next)).Sum() / amplitudes.Sum(a => a * a);

    /// <summary>The time that the wave takes from 10% to 90% of its largest absolute value, and so exact to about a period.</summary>
    private static double AttackOf(ReadOnlySpan<float> samples)
    {
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude(samples));
        return (double)(FirstReaching(samples, 0.9f * largest) - FirstReaching(samples, 0.1f * largest)) / NoteSpectrum.SampleRate;
    }

    private static int FirstReaching(ReadOnlySpan<float> samples, float level)
    {
        var first = 0;
        while (Math.Abs(samples[first]) < level)
        {
            first++;
        }

        return first;
    }
}

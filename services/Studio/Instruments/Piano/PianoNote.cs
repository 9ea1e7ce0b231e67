using Incipit.Audio;
using Incipit.Audio.Spectra;
using Incipit.Audio.Timbre;

namespace Incipit.Studio.Instruments.Piano;

/// <param name="Damping">How fast the logarithm of its amplitude falls, a second.</param>
internal readonly record struct Partial(double Hertz, double Amplitude, double Damping);

/// <summary>What a piano's note is made of: measured from a recording, or as is usual for its pitch.</summary>
/// <param name="Hertz">f₀ in fₙ = n f₀ √(1 + B n²).</param>
/// <param name="Inharmonicity">B.</param>
internal sealed record PianoNote(double Hertz, double Inharmonicity, Partial[] Partials)
{
    public const int MostPartials = 48;

    /// <summary>B of the note B1 in Bensa et al.</summary>
    public const double PaperInharmonicity = 2.4176e-4;

    private const int FineSize = 1 << 20;

    /// <summary>A partial that is lost in the recording's noise is still given this amplitude.</summary>
    private const double Faintest = 0.002;

    /// <summary>A peak that is 90 dB under the highest is noise, as where an MP3 has dropped a partial. The string's law places that one.</summary>
    private const double NoiseLevel = 3e-5;
    private const int PaperPitch = 35;
    private const double HighestHertz = 10_500;

    public static double HertzOf(int number, double hertz, double inharmonicity) => number * hertz * Math.Sqrt(1 + (inharmonicity * number * number));

    /// <summary>The wound strings get stiffer downwards, and the plain ones, far faster, upwards.</summary>
    public static double InharmonicityAt(double pitch) => PaperInharmonicity * ((0.85 * Math.Exp(-0.04 * (pitch - PaperPitch))) + (0.15 * Math.Exp(0.085 * (pitch - PaperPitch))));

    public static PianoNote Usual(double pitch)
    {
        var (inharmonicity, first) = (InharmonicityAt(pitch), Tone.HertzOf(pitch));
        var hertz = first / Math.Sqrt(1 + inharmonicity);

        // The hammer strikes an eighth of the way along, and the soundboard hardly radiates the lowest frequencies.
        var partials = Enumerable.Range(1, MostPartials).Select(n => (Number: n, Hertz: HertzOf(n, hertz, inharmonicity)))
            .TakeWhile(each => each.Number == 1 || (each.Hertz < (each.Number <= 10 ? HighestHertz : 6000) && inharmonicity * each.Number * each.Number < 0.4))
            .Select(each => new Partial(
                each.Hertz,
                (0.1 + Math.Abs(Math.Sin(Math.PI * each.Number / 8.2))) / each.Number / (1 + Math.Pow(each.Hertz / (1400 + (2 * first)), 2)) * each.Hertz / (each.Hertz + 120),
                0.3 + (first / 450) + (each.Hertz * each.Hertz / 2.5e6)));
        return new PianoNote(hertz, inharmonicity, [.. partials]);
    }

    /// <exception cref="InvalidDataException">The audio is not one pitched note.</exception>
    public static PianoNote Measure(AudioSource audio)
    {
        var samples = audio.ToCentredMono(NoteSpectrum.SampleRate).ReadAll(NoteTimbre.LongestSeconds);
        var series = (samples.Length > NoteSpectrum.SampleRate / 4 ? PartialSeries.Find(NoteSpectrum.PeaksOf(samples)) : null)
            ?? throw new InvalidDataException("The recording is not one steady, pitched note of a quarter of a second or more.");
        var found = series.Partials.ToDictionary(partial => partial.Number, partial => partial.Peak.Hertz);
        var loudest = samples.Max(Math.Abs);
        var start = Array.FindIndex(samples, sample => Math.Abs(sample) > 0.2f * loudest);
        var fine = FineSpectrumOf(samples.AsSpan(start));
        var partials = Enumerable.Range(1, Math.Min(MostPartials, Math.Max(found.Keys.Max(), 10))).Select(n => found.GetValueOrDefault(n, series.HertzOf(n)))
            .TakeWhile(hertz => hertz < HighestHertz).Select(hertz => Follow(samples.AsMemory(start), Sharpened(fine, hertz, series.HertzOf(1)), series.HertzOf(1))).ToList();
        var strongest = partials.Max(partial => partial.Amplitude);
        return new PianoNote(series.HertzOf(1) / Math.Sqrt(1 + series.Inharmonicity), series.Inharmonicity, [.. partials.Select(partial => partial with { Amplitude = Math.Max(partial.Amplitude / strongest, Faintest) })]);
    }

    /// <summary>Another key of the same piano, which keeps this note's tuning, timbre and share of the usual stiffness.</summary>
    public PianoNote At(double pitch)
    {
        var own = Math.Round(Tone.PitchOf(Partials[0].Hertz));
        if (pitch == own)
        {
            return this;
        }

        var (here, there) = (Usual(own), Usual(pitch));
        var (hertz, inharmonicity) = (Hertz * there.Hertz / here.Hertz, Math.Min(Inharmonicity * there.Inharmonicity / here.Inharmonicity, 3 * there.Inharmonicity));
        var nearness = Math.Exp(-Math.Abs(pitch - own) / 18);
        return new PianoNote(hertz, inharmonicity, [.. there.Partials.Select((usual, i) => i < Partials.Length && i < here.Partials.Length
            ? new Partial(
                HertzOf(i + 1, hertz, inharmonicity),
                usual.Amplitude * Math.Pow((Partials[i].Amplitude + 1e-3) / here.Partials[i].Amplitude, nearness),
                usual.Damping * Partials[i].Damping / here.Partials[i].Damping)
            : usual with { Hertz = HertzOf(i + 1, hertz, inharmonicity) })]);
    }

    /// <summary>With its inharmonicity multiplied, and its first partial where it was. The force on the bridge grows with 1 + B n² too.</summary>
    public PianoNote Stiffened(double factor)
    {
        var hertz = Hertz * Math.Sqrt((1 + Inharmonicity) / (1 + (factor * Inharmonicity)));
        var stretches = Partials.Select((_, i) => HertzOf(i + 1, hertz, factor * Inharmonicity) / HertzOf(i + 1, Hertz, Inharmonicity));
        var moved = Partials.Zip(stretches, (partial, stretch) => partial with { Hertz = partial.Hertz * stretch, Amplitude = partial.Amplitude * stretch * stretch });
        return new PianoNote(hertz, factor * Inharmonicity, [.. moved.TakeWhile(partial => partial.Hertz < 0.35 * Sounder.SampleRate)]);
    }

    /// <summary>Of the first seconds at once, which parts what short frames blur: the strings of a unison, and the body's own resonances.</summary>
    private static float[] FineSpectrumOf(ReadOnlySpan<float> samples)
    {
        var (length, spectrum) = (Math.Min(samples.Length, 5 * NoteSpectrum.SampleRate / 2), new float[(FineSize / 2) + 1]);
        new RealFft(FineSize).Magnitudes(samples[..length], Audio.Spectra.Windows.Hann(length), spectrum);
        return spectrum;
    }

    /// <summary>The top of the peak near a frequency, or the frequency itself if there is only noise.</summary>
    private static double Sharpened(float[] fine, double hertz, double fundamental)
    {
        var (reach, binsPerHertz) = (Math.Min(0.012 * hertz, 0.1 * fundamental), (double)FineSize / NoteSpectrum.SampleRate);
        var top = Enumerable.Range((int)((hertz - reach) * binsPerHertz), (int)(2 * reach * binsPerHertz) + 1).MaxBy(bin => fine[bin]);
        return fine[top] > NoiseLevel * fine.Max() ? top / binsPerHertz : hertz;
    }

    /// <summary>A partial's first amplitude, and its fall over the next second and a half.</summary>
    private static Partial Follow(ReadOnlyMemory<float> samples, double hertz, double fundamental)
    {
        var size = Math.Max(Math.Min((int)(NoteSpectrum.SampleRate * Math.Max(6 / fundamental, 0.1)), samples.Length / 2), 1);
        var later = Math.Max(Math.Min(samples.Length - size, 3 * NoteSpectrum.SampleRate / 2), 1);
        var (early, late) = (AmplitudeAt(0), Math.Max(AmplitudeAt(later), AmplitudeAt(later * 3 / 4) * 0.7));
        return new Partial(hertz, early, Math.Clamp(Math.Log(early / late) * NoteSpectrum.SampleRate / later, 0.2, 6));

        double AmplitudeAt(int first) => 1e-9 + Enumerable.Range(0, Math.Min(size, samples.Length - first)).Aggregate(System.Numerics.Complex.Zero, (sum, i) =>
            sum + System.Numerics.Complex.FromPolarCoordinates(samples.Span[first + i] * Math.Pow(Math.Sin(Math.PI * i / size), 2), 2 * Math.PI * hertz * i / NoteSpectrum.SampleRate)).Magnitude;
    }
}

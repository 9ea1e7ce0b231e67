using Incipit.Audio;
using Incipit.Audio.Spectra;
using Incipit.Audio.Timbre;

namespace Incipit.Studio.Instruments;

/// <summary>A sound's timbre, by the descriptors of Guillemain et al. Frequencies are in hertz.</summary>
/// <param name="Bandwidth">The spread of the energy about 0 Hz, which unlike that about the centroid says something new.</param>
internal sealed record Descriptors(double Centroid, double Bandwidth, double AttackSeconds, double Irregularity)
{
    private const int Size = 16384;
    private const int Lobe = 3;
    private const int Bands = 48;

    /// <summary>Of a second of one note. The spectrum is that of its start or, for a clarinet, of its second half, when it has settled.</summary>
    public static Descriptors Of(Sounder instrument, double pitch)
    {
        using var note = new Rendering([new Tone(0, 1, pitch)], instrument);
        var samples = note.ReadAll(2)[..Sounder.SampleRate];
        var spectrum = SpectrumOf(samples.AsSpan(instrument is Clarinet.ReedClarinet ? Sounder.SampleRate / 2 : 0));
        var energy = spectrum.Sum(level => level * level) + 1e-18;

        // A component's amplitude is taken from the bins around its peak, so it does not depend on where between two it lies.
        var components = Enumerable.Range(Lobe, spectrum.Length - (2 * Lobe)).Select(bin => (Hertz: HertzOf(bin), Level: spectrum[bin], Near: spectrum[(bin - Lobe)..(bin + Lobe + 1)]))
            .Where(bin => bin.Level == bin.Near.Max()).Select(bin => (bin.Hertz, Amplitude: Math.Sqrt(bin.Near.Sum(level => level * level)))).ToList();
        var centroid = components.Sum(each => each.Hertz * each.Amplitude) / (components.Sum(each => each.Amplitude) + 1e-9);
        var bandwidth = Math.Sqrt(spectrum.Select((level, bin) => Math.Pow(level * HertzOf(bin), 2)).Sum() / energy);
        var measured = NoteTimbre.Of(new MemoryAudio(samples, Sounder.SampleRate).ToMono(NoteSpectrum.SampleRate).ReadAll(2));
        return new Descriptors(centroid, bandwidth, measured?.AttackSeconds ?? 0, measured?.Irregularity ?? 0);
    }

    /// <summary>The decibels, from -80 up, of bands that are evenly spaced in pitch from 60 Hz to 10 kHz.</summary>
    public static float[] Outline(AudioSource audio)
    {
        var samples = new float[Sounder.SampleRate];
        audio.ToMono(Sounder.SampleRate).Fill(samples);
        var spectrum = SpectrumOf(samples.AsSpan(Sounder.SampleRate / 10));
        var edges = Enumerable.Range(0, Bands + 1).Select(band => (int)(60 * Math.Pow(10_000 / 60.0, (double)band / Bands) / HertzOf(1))).ToList();
        return [.. edges.Zip(edges.Skip(1), (from, to) => MathF.Round(Math.Max(20 * MathF.Log10(spectrum[from..(to + 1)].Max() * 4 / Size), -80)))];
    }

    private static double HertzOf(int bin) => (double)bin * Sounder.SampleRate / Size;

    private static float[] SpectrumOf(ReadOnlySpan<float> samples)
    {
        var spectrum = new float[(Size / 2) + 1];
        new RealFft(Size).Magnitudes(samples[..Size], Audio.Spectra.Windows.Hann(Size), spectrum);
        return spectrum;
    }
}

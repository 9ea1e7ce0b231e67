using Incipit.Audio;
using Incipit.Audio.Timbre;
using Incipit.Studio.Instruments;
using Incipit.Studio.Instruments.Loops;
using Incipit.Studio.Instruments.Piano;
using Incipit.Studio.Recipes;
using Incipit.V1;

namespace Incipit.Studio.Tests;

public class InstrumentTests
{
    [Theory]
    [InlineData(35, 0.5)]
    [InlineData(35, 1)]
    [InlineData(35, 1.6)]
    [InlineData(48, 1)]
    [InlineData(60, 3)]
    [InlineData(76, 1)]
    public void The_pianos_inharmonicity_is_recovered_within_five_percent(int pitch, double stiffness)
    {
        var heard = TimbreOf(new() { Stiffness = stiffness }, pitch);

        Assert.Equal(2.4176e-4, PianoNote.InharmonicityAt(35), 9);
        Assert.Equal(1, heard.Inharmonicity!.Value / (stiffness * PianoNote.InharmonicityAt(pitch)), 0.05);
        Assert.Equal(pitch, Tone.PitchOf(heard.FundamentalHertz), 0.03);
    }

    [Fact]
    public void The_pianos_centroid_rises_with_stiffness_and_with_phantoms()
    {
        var rows = ((double[])[0, 0.6, 1.1, 1.5]).Select(g => ((double[])[0.5, 1, 1.3, 1.6]).Select(b => Descriptors.Of(Sounders.Of(new() { Stiffness = b, Phantoms = g }), 35).Centroid).ToList()).ToList();

        Assert.All(rows, AssertRising);
        Assert.All(Enumerable.Range(0, 4), column => AssertRising(rows.Select(row => row[column])));
    }

    [Theory]
    [InlineData(55.2, 1e-4)]
    [InlineData(262.5, 3e-4)]
    [InlineData(659, 9e-4)]
    public void A_fit_puts_the_first_ten_partials_of_a_note_within_five_cents(double hertz, double inharmonicity)
    {
        double[] partials = [.. Enumerable.Range(1, 14).Select(n => PianoNote.HertzOf(n, hertz, inharmonicity) * Math.Pow(2, 3 * Math.Sin(n * n) / 1200))];
        var recorded = Enumerable.Range(0, 3 * 44100).Select(i => (float)partials.Select((each, n) => 0.2 / (n + 1) * Math.Exp(-(1 + (0.1 * n)) * i / 44100) * Math.Sin(2 * Math.PI * each * i / 44100)).Sum());

        var fit = Sounders.FitOf(PianoNote.Measure(new MemoryAudio(recorded.ToArray(), 44100)));
        var heard = PartialSeries.Find(NoteSpectrum.PeaksOf(SoundOf(new() { Fit = fit, Phantoms = 0 }, Math.Round(Tone.PitchOf(hertz)))))!.Partials;

        Assert.All(Enumerable.Range(0, 10), n => Assert.Equal(0, 1200 * Math.Log2(heard[n].Peak.Hertz / partials[n]), 5.0));
        Assert.Equal(0.5, heard[1].Peak.Amplitude / heard[0].Peak.Amplitude, 0.15);
        Assert.Equal(Tone.PitchOf(partials[0]) + 7, Tone.PitchOf(TimbreOf(new() { Fit = fit }, Math.Round(Tone.PitchOf(hertz)) + 7).FundamentalHertz), 0.1);
    }

    [Fact]
    public void Partials_that_a_recording_lacks_follow_the_law_and_not_the_noise()
    {
        var chance = new Random(1);
        double[] partials = [.. Enumerable.Range(1, 10).Select(n => PianoNote.HertzOf(n, 880, 2e-3))];
        var recorded = Enumerable.Range(0, 3 * 44100).Select(i =>
            (float)((1e-5 * (chance.NextDouble() - 0.5)) + partials.Take(6).Select((each, n) => 0.2 / (n + 1) * Math.Exp(-1.0 * i / 44100) * Math.Sin(2 * Math.PI * each * i / 44100)).Sum()));

        var measured = PianoNote.Measure(new MemoryAudio(recorded.ToArray(), 44100)).Partials;

        Assert.All(Enumerable.Range(6, 4), n => Assert.Equal(0, 1200 * Math.Log2(measured[n].Hertz / partials[n]), 1.0));
    }

    [Fact]
    public void Half_a_metre_of_clarinet_sounds_at_171_hertz_and_is_silent_below_a_third()
    {
        float[] Blown(double pressure) => SoundOf(new() { Name = "clarinet", Pressure = pressure }, 60, metres: 0.5);

        Assert.Equal(171, NoteTimbre.Of(Blown(0.45))!.FundamentalHertz, 0.03 * 171);
        Assert.All((double[])[0.30, 0.33], pressure => Assert.InRange(Blown(pressure)[11025..].Max(Math.Abs), 0, 1e-4));
    }

    [Fact]
    public void On_the_clarinets_timbre_map_the_centroid_rises_with_pressure_and_the_attack_shortens()
    {
        var rows = Sounders.MapOf(new() { Name = "clarinet" }, default).Points.GroupBy(point => point.Y).ToList();

        Assert.All(rows, row => AssertRising(row.Select(point => point.Centroid)));
        Assert.All(rows, row => Assert.True(row.Last().Attack < row.ElementAt(2).Attack));
        AssertRising(rows.Select(row => row.Last().Bandwidth));
    }

    [Theory]
    [InlineData("clarinet", "", 40, 40)]
    [InlineData("clarinet", "", 81, 81)]
    [InlineData("clarinet", "", 100, 88)]
    [InlineData("string", "fixed", 57, 57)]
    [InlineData("string", "free", 57, 57)]
    [InlineData("string", "mixed", 57, 45)]
    [InlineData("pipe", "mixed", 69, 57)]
    public void Notes_are_in_tune_and_mixed_ends_halve_the_fundamental(string name, string ends, int pitch, int sounding)
    {
        var track = Audio.Pitch.VoicePitch.Track(new MemoryAudio(SoundOf(new() { Name = name, Ends = ends }, pitch), NoteSpectrum.SampleRate));

        Assert.Equal(sounding, track.Frames[20..80].Select(frame => frame.Semitones).Order().ElementAt(30), 0.15);
    }

    [Fact]
    public void A_string_plucked_in_the_middle_lacks_its_even_partials_and_with_free_ends_its_odd_ones()
    {
        double SecondOverFirst(string ends) => NoteSpectrum.PeaksOf(SoundOf(new() { Name = "string", Ends = ends, Position = 0.5 }, 45)) is var peaks
            ? (peaks.Find(peak => Math.Abs(peak.Hertz - 220) < 3).Amplitude + 1e-9) / (peaks.Find(peak => Math.Abs(peak.Hertz - 110) < 3).Amplitude + 1e-9)
            : 0;

        Assert.InRange(SecondOverFirst("fixed"), 0, 0.05);
        Assert.InRange(SecondOverFirst("free"), 20, double.MaxValue);
    }

    [Theory]
    [InlineData(0.5, 0.5, 2)]
    [InlineData(0.2, 0.3, 4)]
    public void A_stroke_on_a_membrane_runs_on_two_loops_or_four_and_each_closes(double x, double y, int loops)
    {
        var parts = LoopTopology.OnSquare(Ends.Mixed, x, y, 1, 1);

        Assert.Equal(loops, parts.DistinctBy(part => part.Loop).Count());
        Assert.All(parts, part => Assert.Equal((2, x, y, 1), (part.Path[^1].Time, Math.Round(part.Path[^1].X, 9), Math.Round(part.Path[^1].Y, 9), part.Path[^1].Sign)));
        Assert.All(LoopTopology.OnLine(Ends.Mixed, x), path => Assert.Equal(-1, path.Last(corner => corner.Time < 1).Sign));
    }

    [Fact]
    public void At_any_setting_the_sound_is_finite_never_clips_and_is_the_same_from_any_sample_on()
    {
        foreach (var chance in Enumerable.Range(0, 40).Select(seed => new Random(seed)))
        {
            double Edge(double least, double most) => chance.Next(3) switch { 0 => least, 1 => most, _ => double.Lerp(least, most, chance.NextDouble()) };
            var instrument = new Instrument
            {
                Name = Sounders.Names[chance.Next(5)],
                Stiffness = Edge(0, 4),
                Phantoms = Edge(0, 3),
                Brightness = Edge(0, 1),
                Pressure = Edge(0.2, 0.7),
                Aperture = Edge(0.2, 0.6),
                Ends = ((string[])["fixed", "free", "mixed"])[chance.Next(3)],
                Position = Edge(0.02, 0.98),
                Across = Edge(0.02, 0.98),
            };
            var tones = Enumerable.Range(0, 6).Select(_ => new Tone(Edge(0, 0.3), Edge(0.3, 0.6), Edge(0, 127), 1)).ToList();
            using var whole = new Rendering(tones, Sounders.Of(instrument));
            using var later = new Rendering(tones, Sounders.Of(instrument));
            var raw = new float[44100];

            var samples = whole.ReadAll(10);
            later.SkipTo(12_345, default);
            Sounders.Of(instrument).Start(tones[0]).Fill(raw);

            Assert.True(samples.All(sample => Math.Abs(sample) < 0.99) && raw.All(sample => Math.Abs(sample) < 20), $"{instrument} {tones[0]}");
            Assert.Equal(samples[12_345..], later.ReadAll(10));
        }
    }

    [Fact]
    public void A_control_out_of_range_is_refused_with_its_range()
    {
        Assert.Equal("pressure must be from 0.2 to 0.7, not 0.9.", Assert.Throws<InvalidDataException>(() => Sounders.Of(new() { Pressure = 0.9 })).Message);
        Assert.Contains("from 0 to 4", Assert.Throws<InvalidDataException>(() => Sounders.Of(new() { Stiffness = double.NaN })).Message);
        Assert.Contains("Fit the note again", Assert.Throws<InvalidDataException>(() => Sounders.Of(new() { Fit = new() { Version = 2 } })).Message);
    }

    private static void AssertRising(IEnumerable<double> values) => Assert.Equal(values.Distinct().Order(), values);

    private static NoteTimbre TimbreOf(Instrument instrument, double pitch) => NoteTimbre.Of(SoundOf(instrument, pitch))!;

    private static float[] SoundOf(Instrument instrument, double pitch, double? metres = null) =>
        new Rendering([new Tone(0, 2, pitch)], Sounders.Of(instrument, metres)).ToMono(NoteSpectrum.SampleRate).ReadAll(5);
}

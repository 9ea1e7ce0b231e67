using Incipit.Audio.Timbre;

namespace Incipit.Features.Tests;

public class TimbreTests
{
    // The piano study's note, B1, and its inharmonicity.
    private const double B1 = 61.735;
    private const double PianoB = 2.4176e-4;

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(1.6)]
    public void The_inharmonicity_of_a_stiff_string_is_found_within_a_percent(double factor)
    {
        var note = NoteTimbre.Of(Tone(B1, factor * PianoB, n => 1.0 / n))!;

        Assert.Equal(factor * PianoB, note.Inharmonicity!.Value, 0.01 * factor * PianoB);
        Assert.Equal(B1, note.FundamentalHertz, 0.05);
    }

    [Fact]
    public void The_centroid_rises_with_inharmonicity()
    {
        var centroids = new[] { 0.5, 1, 1.3, 1.6 }.Select(factor => NoteTimbre.Of(Tone(B1, factor * PianoB, n => 1.0 / n))!.CentroidHertz).ToList();

        Assert.All(centroids.Zip(centroids.Skip(1)), pair => Assert.True(pair.Second > pair.First + 1));
    }

    [Fact]
    public void A_clarinet_with_only_odd_partials_is_irregular_and_a_sawtooth_is_not()
    {
        var clarinet = NoteTimbre.Of(Tone(171, 0, n => n % 2 / (double)n))!;
        var sawtooth = NoteTimbre.Of(Tone(171, 0, n => 1.0 / n))!;

        // Each odd partial but the first differs from both its neighbours; the sums are the series of π² / 8 and π² / 6.
        Assert.Equal(171, clarinet.FundamentalHertz, 0.1);
        Assert.Equal(2 - 8 / (Math.PI * Math.PI), clarinet.Irregularity, 0.02);
        Assert.Equal(2 - 18 / (Math.PI * Math.PI), sawtooth.Irregularity, 0.02);
    }

    [Fact]
    public void A_missing_fundamental_is_still_the_fundamental() =>
        Assert.Equal(110, NoteTimbre.Of(Tone(110, 0, n => n == 1 ? 0 : 1.0 / n))!.FundamentalHertz, 0.1);

    [Fact]
    public void The_attack_of_a_straight_rise_is_eight_tenths_of_it()
    {
        var note = NoteTimbre.Of([.. Signals.Sine(440, 1, Music.Rate).Select((sample, i) => sample * Math.Min(1, i / (0.1f * Music.Rate)))])!;

        Assert.Equal(0.08, note.AttackSeconds, 0.002);
        Assert.Null(note.Inharmonicity);
    }

    [Fact]
    public void A_chord_a_tune_and_noise_are_no_single_note()
    {
        Assert.Null(NoteTimbre.Of(Music.Chords([[60, 64, 67]], secondsEach: 1)));
        Assert.Null(NoteTimbre.Of(Music.Chords([[60], [62], [65]], secondsEach: 0.5)));
        Assert.Null(NoteTimbre.Of(Signals.Noise(Music.Rate, seed: 1)));
    }

    [Fact]
    public void A_drone_under_drums_and_a_tune_on_one_harmonic_series_are_no_single_note()
    {
        var drone = Signals.Sine(110, 2, Music.Rate, amplitude: 0.2).Zip(Signals.Noise(2 * Music.Rate, seed: 1), (tone, noise) => tone + noise);

        Assert.Null(NoteTimbre.Of([.. drone]));
        Assert.Null(NoteTimbre.Of([.. Enumerable.Range(1, 4).SelectMany(number => Signals.Sine(110 * number, 1, Music.Rate))]));
    }

    private static float[] Tone(double hertz, double inharmonicity, Func<int, double> amplitude)
    {
        var samples = new float[2 * Music.Rate];
        for (var n = 1; n <= 30; n++)
        {
            var step = 2 * Math.PI * n * hertz * Math.Sqrt(1 + inharmonicity * n * n) / Music.Rate;
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] += (float)(0.2 * amplitude(n) * Math.Sin(step * i) * (1 - (double)i / samples.Length));
            }
        }

        return samples;
    }
}

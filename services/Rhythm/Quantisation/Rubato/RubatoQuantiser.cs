using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>The default quantiser: finds the likeliest rhythm and tempo curve together, and then the bars.</summary>
internal static class RubatoQuantiser
{
    /// <summary>Of the eighth note that is counted in a metre such as 7/8.</summary>
    private const double QuickBeatSeconds = 0.28;

    public static Quantised Quantise(IReadOnlyList<PlayedNote> notes, RhythmHints hints, CancellationToken cancel)
    {
        var reading = Read(notes, hints, cancel);
        var beat = hints.Metre is { } given ? BeatOf(given) : BeatOf(reading);
        var (metre, bars) = BarLines.Find(notes, reading, beat, hints.Metre);
        var origin = bars[0].Start;
        var chords = reading.Chords.ConvertAll(chord =>
            new PlacedChord(chord.Before?.End ?? 0, chord.End, chord.Seconds, (new Fraction(chord.Tick, reading.Grid.Ticks) * beat) - origin));
        var tempo = (double)beat * 60 / reading.BeatSeconds;
        var times = NoteEnds.TimesOf(notes, chords, beat.Numerator == 3 ? beat / 3 : Fraction.Min(beat, new Fraction(1, 2)), tempo);
        return Quantised.InBars(times, bars.ConvertAll(bar => bar with { Start = bar.Start - origin }), metre, TempoMap.Steady(Math.Round(tempo)));
    }

    private static Interpretation Read(IReadOnlyList<PlayedNote> notes, RhythmHints hints, CancellationToken cancel)
    {
        if (hints.Metre is not { } metre)
        {
            return Readings.Best(notes, [BeatGrid.Simple, BeatGrid.Compound], 60 / hints.Tempo, cancel);
        }

        var beat = BeatOf(metre);
        var seconds = (60 * (double)beat / hints.Tempo) ?? (beat < 1 && beat.Numerator == 1 ? QuickBeatSeconds : null);
        return Readings.Best(notes, [beat.Numerator == 3 ? BeatGrid.Compound : BeatGrid.Simple], seconds, cancel);
    }

    /// <summary>Thirds that are too quick for a dotted quarter's are written as triplet sixteenths.</summary>
    private static Fraction BeatOf(Interpretation reading) => reading.Grid == BeatGrid.Simple ? 1 : new Fraction(reading.BeatSeconds < 0.36 ? 1 : 3, 2);

    private static Fraction BeatOf(Metre metre) => metre is { Beats: 3, Unit: >= 8 } ? metre.Length : metre.Pulse;
}

namespace Incipit.Notation;

/// <summary>An instrument or singer.</summary>
/// <param name="Name">May be empty.</param>
/// <param name="Program">The General MIDI instrument, counted from 0 (piano).</param>
/// <param name="Transposition">Semitones from the written pitch to the sounding one: -2 for a clarinet in B flat.</param>
internal sealed record ScorePart(string Name, int Program = 0, int Transposition = 0);

/// <summary>A piece in exact time and at sounding pitch, in the order in which it is played.</summary>
/// <param name="Parts">At least one.</param>
/// <param name="Notes">As <see cref="InOrder"/> leaves them. A note is known everywhere by its index here.</param>
/// <param name="Bars">At least one, without gaps, from zero to the end of the last note or beyond.</param>
/// <param name="Tempo">From quarter notes to seconds.</param>
internal sealed record Score(IReadOnlyList<ScorePart> Parts, IReadOnlyList<ScoreNote> Notes, IReadOnlyList<Bar> Bars, TempoMap Tempo)
{
    private const double GraceSeconds = 0.06;

    /// <summary>Null when the file has no real title.</summary>
    public string? Title { get; init; }

    public string? Composer { get; init; }

    /// <summary>Its times are written ones, however intricate, so that nothing may take them for played ones and round them.</summary>
    public bool HasExactTimes { get; init; }

    /// <summary>When the last note ends.</summary>
    public double Seconds => Notes.Count == 0 ? 0 : Tempo.Seconds(Notes.Max(note => (double)note.Onset + (double)note.Duration));

    /// <summary>Makes a score of notes in any order, with unnamed parts and bars of one metre: 4/4 unless told.</summary>
    public static Score Of(IEnumerable<ScoreNote> notes, Metre? metre = null, KeySignature? key = null, TempoMap? tempo = null, Fraction pickup = default)
    {
        var ordered = InOrder(notes);
        var parts = Enumerable.Repeat(new ScorePart(""), ordered.Select(note => note.Part).DefaultIfEmpty().Max() + 1);
        var bars = Bar.Regular(ordered.Select(note => note.End).DefaultIfEmpty().Max(), metre ?? Metre.Common, key, pickup);
        return new Score([.. parts], ordered, bars, tempo ?? TempoMap.Steady());
    }

    /// <summary>By onset. At one onset the grace notes come first, in the order given, and then the others from low to high.</summary>
    public static ScoreNote[] InOrder(IEnumerable<ScoreNote> notes)
    {
        var all = notes.ToArray();
        var isOrdered = true;
        for (var i = 1; i < all.Length && isOrdered; i++)
        {
            isOrdered = Compare(all[i - 1], all[i]) <= 0;
        }

        return isOrdered ? all : [.. all.Order(Comparer<ScoreNote>.Create(Compare))];

        static int Compare(ScoreNote a, ScoreNote b) => a.Onset.CompareTo(b.Onset) is var order and not 0
            ? order
            : (a.IsGrace ? -1 : a.Pitch).CompareTo(b.IsGrace ? -1 : b.Pitch);
    }

    /// <summary>The index of the bar that holds a time; the first or the last for a time outside the score.</summary>
    public int BarAt(Fraction time)
    {
        var (low, high) = (0, Bars.Count - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = Bars[middle].Start <= time ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>A note in seconds. A grace note sounds briefly before its onset.</summary>
    public Note Sounding(ScoreNote note)
    {
        var onset = Tempo.Seconds(note.Onset);
        return note.IsGrace
            ? new Note(Math.Max(onset - GraceSeconds, 0), Math.Max(onset, GraceSeconds), note.Pitch)
            : new Note(onset, Tempo.Seconds(note.End), note.Pitch);
    }

    /// <summary>The parts that have notes, in seconds, without grace notes.</summary>
    public Performance ToPerformance()
    {
        var parts = Notes.Where(note => !note.IsGrace).GroupBy(note => note.Part).OrderBy(part => part.Key)
            .Select(part => new Part(Parts[part.Key].Name, [.. part.Select(Sounding)], Parts[part.Key].Program));
        var seconds = Seconds;
        return new Performance(Title, seconds, [.. parts], Tempo.Prevailing(seconds));
    }
}

using Incipit.Notation;

namespace Incipit.Studio.Counterpoint;

/// <param name="Tonic">A pitch class.</param>
internal readonly record struct Tonality(int Tonic, bool IsMinor)
{
    private static readonly int[] Major = [0, 2, 4, 5, 7, 9, 11], Minor = [0, 2, 3, 5, 7, 8, 10, 11];

    public string Name => KeyNames.Of(Tonic + (IsMinor ? 12 : 0));

    public Tonality Dominant => this with { Tonic = (Tonic + 7) % 12 };

    /// <summary>Semitones above the tonic.</summary>
    public int DegreeOf(int pitch) => (pitch - Tonic + 120) % 12;

    public bool Has(int pitch) => (IsMinor ? Minor : Major).Contains(DegreeOf(pitch));

    public static Tonality? Of(Score score) => KeyOfNotes.Find(score.ToPerformance()) is { } name && Enumerable.Range(0, KeyNames.Count).First(key => KeyNames.Of(key) == name) is var key
        ? new Tonality(key % 12, key >= 12)
        : null;
}

/// <summary>A fugue's subject: one line in the soprano's range, timed from the start of its first bar.</summary>
/// <param name="Length">Whole bars, from one entry to the next.</param>
internal sealed record Subject(ScoreNote[] Notes, Metre Metre, Fraction Length, Tonality Key, double Tempo)
{
    public const int MostNotes = 64, MostBars = 8;

    private const int UsualQuarters = 12;
    private const int SopranoCentre = 70;

    /// <summary>The answer lies a fourth lower, and is tonal if the subject opens on the dominant or leaps to it from the tonic chord: that note is then answered by the tonic.</summary>
    public int[] AnswerSteps => [.. Notes.Select((note, i) =>
        i < 5 && Key.DegreeOf(note.Pitch) == 7 && Notes.Take(i).All(before => Key.DegreeOf(before.Pitch) is 0 or 3 or 4 or 7 or 11) ? -7 : -5)];

    /// <param name="chosen">Indexes of the score's notes. With none, the opening of its top line is taken.</param>
    /// <exception cref="InvalidDataException">The notes make no subject.</exception>
    public static Subject Of(Score score, IReadOnlyList<int> chosen)
    {
        if (chosen.Count > MostNotes || chosen.Any(index => index < 0 || index >= score.Notes.Count))
        {
            throw new InvalidDataException($"notes must be at most {MostNotes} of the score's, each from 0 to {score.Notes.Count - 1}.");
        }

        // Played notes are put on sixteenths; triplets stay.
        var line = (chosen.Count > 0 ? chosen.Select(index => score.Notes[index]) : score.Notes.Take(50 * MostNotes)).Where(note => !note.IsGrace)
            .Select(note => note with { Onset = OnGrid(note.Onset), Duration = Fraction.Max(OnGrid(note.End) - OnGrid(note.Onset), new Fraction(1, 6)) })
            .GroupBy(note => note.Onset).OrderBy(chord => chord.Key).Select(chord => chord.MaxBy(note => note.Pitch)).ToList();
        line = chosen.Count > 0 ? line : OpeningOf(line, score);
        if (line.Count < 3)
        {
            throw new InvalidDataException("A subject needs at least three notes.");
        }

        var bar = score.Bars[score.BarAt(line[0].Onset)];
        var metre = (bar.Metre.Length * 2).IsWhole && bar.Metre.Length <= 8 ? bar.Metre : Metre.Common;
        var origin = line[0].Onset - OnGrid(bar.SinceDownbeat(line[0].Onset) % metre.Length);
        var bars = Math.Max((long)Math.Ceiling((double)((line[^1].Onset + Fraction.Min(line[^1].Duration, new Fraction(1, 2)) - line[0].Onset) / metre.Length)), 1);
        var (octaves, end) = ((int)Math.Round((SopranoCentre - line.Average(note => note.Pitch)) / 12), line[0].Onset + (metre.Length * bars));
        if (bars > MostBars || line.Max(note => note.Pitch) - line.Min(note => note.Pitch) > 36)
        {
            throw new InvalidDataException($"A subject may last at most {MostBars} bars, and span at most three octaves.");
        }

        ScoreNote[] notes = [.. line.Select((note, i) =>
            new ScoreNote(note.Onset - origin, Fraction.Min(note.End, i + 1 < line.Count ? line[i + 1].Onset : end) - note.Onset, note.Pitch + (12 * octaves)))];
        var whole = Tonality.Of(score);
        var key = whole is { } usual && 8 * notes.Count(note => !usual.Has(note.Pitch)) <= notes.Length ? whole : Tonality.Of(Score.Of(notes)) ?? whole;
        return new Subject(notes, metre, metre.Length * bars, key ?? new Tonality(notes[0].Pitch % 12, false), Math.Clamp(Math.Round(score.Tempo.Prevailing(score.Seconds)), 50, 160));
    }

    private static Fraction OnGrid(Fraction time) => 6 % time.Denominator == 0 ? time : Fraction.Near((double)time, 4);

    /// <summary>Two to four bars of the line that stays on top.</summary>
    private static List<ScoreNote> OpeningOf(List<ScoreNote> tops, Score score)
    {
        var line = new List<ScoreNote>();
        foreach (var note in tops.Where(note => line.Count == 0 || note.Onset >= line[^1].End || note.Pitch > line[^1].Pitch))
        {
            var bar = score.Bars[score.BarAt(tops[0].Onset)].Metre.Length;
            var isPast = note.Onset - tops[0].Onset >= bar * (bar * 4 <= UsualQuarters || line.Count < 6 ? 4 : 2);
            if (isPast || line.Count == MostNotes / 2)
            {
                break;
            }

            line.Add(note);
        }

        return line;
    }
}

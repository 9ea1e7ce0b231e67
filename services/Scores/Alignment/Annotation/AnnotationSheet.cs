using System.Globalization;
using Incipit.Notation;
using Incipit.Scores.Alignment.Notes;
using Incipit.Sheets;

namespace Incipit.Scores.Alignment.Annotation;

/// <summary>Reads the table that <c>score align</c> wrote for one line, after somebody has corrected its labels.</summary>
internal static class AnnotationSheet
{
    private static readonly string[] Columns = ["onset", "offset", "pitch", "score_onset", "score_duration", "score_pitch", "label"];

    /// <exception cref="InvalidDataException">A column is missing, a cell is wrong, or there are too many notes.</exception>
    public static AnnotatedPhrase Read(Stream file)
    {
        var keys = Array.ConvertAll(Columns, Sheet.Key);
        var sheet = Sheet.Open(file, keys.Contains) ?? throw new InvalidDataException($"The table needs the columns {string.Join(", ", Columns)}.");
        var places = Array.ConvertAll(Columns, name => sheet.Column(Sheet.Key(name)) is var place and >= 0 ? place : throw new InvalidDataException($"The column {name} is missing."));
        var (written, played, labels) = (new List<ScoreNote>(), new List<Note>(), new List<NoteLabel>());
        var before = NoteLabel.Match;
        foreach (var row in sheet.Rows)
        {
            var cells = Array.ConvertAll(places, place => row[place]);
            var label = Enum.GetValues<NoteLabel>().Cast<NoteLabel?>().FirstOrDefault(known => cells[6].Equals(known.ToString(), StringComparison.OrdinalIgnoreCase))
                ?? throw new InvalidDataException($"Row {row.Number}: the label must be one of {string.Join(", ", Enum.GetValues<NoteLabel>().Select(AlignmentMessages.NameOf))}.");
            played.AddRange(cells[0] == "" ? [] : [new Note((double)Number(0, 1e6), (double)Number(1, 1e6), Number(2, 127).Floor())]);
            written.AddRange(cells[3] == "" ? [] : [new ScoreNote(Number(3, 1e4), Number(4, 1e4), (int)Number(5, 127).Floor())]);

            // A group counts once: by its row with both times, or for an ornament by its first.
            var isPart = label is NoteLabel.Consolidation or NoteLabel.Fragmentation ? cells[0] == "" || cells[3] == "" : label == NoteLabel.Ornament && before == label;
            labels.AddRange(isPart ? [] : [label == NoteLabel.Match ? NoteLabel.Transformation : label]);
            before = label;
            if (Math.Max(written.Count, played.Count) > CostTuning.MostNotes)
            {
                throw new InvalidDataException($"A phrase may have at most {CostTuning.MostNotes} notes.");
            }

            Fraction Number(int column, double most) => ValueOf(cells[column].Replace(',', '.')) is var value and >= 0 && value <= most
                ? Fraction.Near(value, 960_000)
                : throw new InvalidDataException(string.Create(CultureInfo.InvariantCulture, $"Row {row.Number}: {Columns[column]} must be a number from 0 to {most:N0}."));
        }

        ScoreChords.Check(written.Count, "score");
        var (score, notes) = (Score.Of(written), played.OrderBy(note => note.OnsetSeconds).ToList());
        return new AnnotatedPhrase(Phrase.Of(score, notes, NoteMatcher.Match(score, notes, CancellationToken.None).Seconds), [.. labels]);
    }

    /// <summary>A fraction, or a decimal, which a spreadsheet may have given an exponent. Otherwise NaN.</summary>
    private static double ValueOf(string text) => Fraction.TryParse(text, out var fraction) ? (double)fraction
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : double.NaN;
}

using Incipit.Notation;
using Incipit.Scores.Following;
using Incipit.V1;

namespace Incipit.Scores.Alignment;

/// <summary>Puts alignments and cues into the API's messages.</summary>
internal static class AlignmentMessages
{
    public static string NameOf(NoteLabel label) => label.ToString().ToLowerInvariant();

    public static ScoreAlignment Of(Score score, Aligned aligned) => new()
    {
        IsSamePiece = aligned.IsOfPiece,
        Confidence = Math.Round(aligned.Confidence, 3),
        Transposition = aligned.Transposition,
        Bars = { aligned.Bars(score).Select(bar => new AlignedBar { Bar = bar.Bar, Start = Math.Round(bar.Start, 3), End = Math.Round(bar.End, 3) }) },
        Notes = { aligned.Pairs.Select(Of) },
        Tempo = { aligned.TempoCurve(score).Select(point => new TempoPoint { ScoreOnset = point.Onset.ToString(), Seconds = Math.Round(point.Seconds, 3), Tempo = Math.Round(point.Tempo, 1) }) },
    };

    public static ScorePlace Of(Score score, Cue cue) => new()
    {
        ScoreOnset = cue.Chord.Onset.ToString(),
        Bar = score.BarAt(cue.Chord.Onset),
        Notes = { cue.Chord.Notes },
        IsWritten = cue.IsWritten,
        Confidence = Math.Round(cue.Confidence, 3),
        IsLost = cue.IsLost,
        Tempo = Math.Round(cue.Tempo, 1),
        Accompaniment = { cue.Accompaniment.Select(Of) },
    };

    private static TimedNote Of(Note note) => new() { Onset = Math.Round(note.OnsetSeconds, 4), Offset = Math.Round(note.OffsetSeconds, 4), Pitch = note.Pitch };

    private static AlignedNote Of(NotePair pair)
    {
        var message = new AlignedNote { Played = pair.Played is { } played ? Of(played) : null, Label = NameOf(pair.Label) };
        if (pair.Written is { } note)
        {
            message.Note = note;
        }

        return message;
    }
}

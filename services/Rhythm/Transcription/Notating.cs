using Incipit.Notation;
using Incipit.Notation.Spelling;
using Incipit.Rhythm.Quantisation;

namespace Incipit.Rhythm.Transcription;

/// <summary>Makes a score to read out of quantised notes.</summary>
internal static class Notating
{
    public static Score ScoreOf(IReadOnlyList<PlayedNote> notes, Quantised rhythm)
    {
        var written = notes.Zip(rhythm.Times, (note, time) => new ScoreNote(time.Onset, time.End - time.Onset, note.Pitch) { Velocity = note.Velocity });
        return new Score([new ScorePart("")], Score.InOrder(written), rhythm.Bars, rhythm.Tempo).WithNames();
    }
}

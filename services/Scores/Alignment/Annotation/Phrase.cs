using Incipit.Notation;

namespace Incipit.Scores.Alignment.Annotation;

/// <summary>A note in the score's quarter notes.</summary>
internal readonly record struct PhraseNote(double Onset, double Duration, int Pitch);

/// <summary>Written notes and played ones on one clock, so that the tempo is no difference between them.</summary>
internal sealed record Phrase(PhraseNote[] Written, PhraseNote[] Played)
{
    public static Phrase Of(Score score, IReadOnlyList<Note> played, TimeMap seconds) => new(
        [.. score.Notes.Select(note => new PhraseNote((double)note.Onset, (double)note.Duration, note.Pitch))],
        [.. played.Select(note => new PhraseNote(seconds.Back(note.OnsetSeconds), seconds.Back(note.OffsetSeconds) - seconds.Back(note.OnsetSeconds), (int)note.Pitch))]);
}

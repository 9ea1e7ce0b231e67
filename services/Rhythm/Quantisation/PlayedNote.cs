using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation;

/// <summary>A note as it was played or sung, in seconds. <paramref name="Part"/> counts the instruments from 0.</summary>
internal readonly record struct PlayedNote(double Onset, double Offset, int Pitch, int Velocity = 80, int Part = 0)
{
    public double Seconds => Offset - Onset;

    /// <summary>A score's notes as they sound, without regard to its bars, in order of onset.</summary>
    public static PlayedNote[] Of(Score score) =>
    [
        .. score.Notes.Select(note => (Written: note, Heard: score.Sounding(note)))
            .Select(note => new PlayedNote(note.Heard.OnsetSeconds, note.Heard.OffsetSeconds, note.Written.Pitch, note.Written.Velocity, note.Written.Part))
            .OrderBy(note => note.Onset),
    ];
}

using Incipit.Audio;
using Incipit.Audio.Pitch;
using Incipit.Notation;
using Incipit.Rhythm.Quantisation;

namespace Incipit.Rhythm.Transcription;

/// <summary>Notes in played time, with what is known about them.</summary>
internal sealed record Take(PlayedNote[] Notes, string? Title = null, IReadOnlyList<ScorePart>? Parts = null)
{
    /// <summary>A clear voice is at least so periodic, on average over its energy. Accompanied music is not.</summary>
    private const double LeastPeriodicity = 0.9;

    /// <summary>How audio is heard. The first is the default.</summary>
    public static IReadOnlyList<string> Sources { get; } = ["auto", "voice", "mix"];

    public static Take Of(Score played) => new(PlayedNote.Of(played), played.Title, played.Parts);

    /// <exception cref="InvalidDataException">There are no notes.</exception>
    public static Take Of(IEnumerable<Note> heard, string? title = null) => SungPitches.Of(heard) is { Length: > 0 } notes
        ? new Take(notes, title, [new ScorePart("Melody")])
        : throw new InvalidDataException("No melody is heard in the recording, so there is nothing to write down.");

    /// <returns>Null if the audio is to be heard as a mix, which is Melody's work.</returns>
    /// <exception cref="InvalidDataException">There is no such source, or the audio cannot be read.</exception>
    public static IReadOnlyList<Note>? SingleVoice(Func<AudioSource> open, string source)
    {
        source = Sources.FirstOrDefault(known => source == "" || known.Equals(source, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidDataException($"source must be one of {string.Join(", ", Sources)}.");
        if (source == "mix")
        {
            return null;
        }

        using var audio = open();
        var track = VoicePitch.Track(audio);
        var periodic = track.Frames.Where(frame => frame.Voiced).Sum(frame => (double)frame.Confidence * frame.Level * frame.Level);
        return source == "voice" || periodic >= LeastPeriodicity * track.Frames.Sum(frame => (double)frame.Level * frame.Level)
            ? [.. SungNotes.Of(track).Select(note => new Note(note.OnsetSeconds, note.OffsetSeconds, note.Pitch))]
            : null;
    }

    public Score Written(Quantised rhythm) => Notating.ScoreOf(Notes, rhythm, Parts) with { Title = Title };
}

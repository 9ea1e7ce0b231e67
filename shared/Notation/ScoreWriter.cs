using Incipit.Notation.Midi;
using Incipit.Notation.MusicXml;

namespace Incipit.Notation;

/// <summary>Writes a score in a format that a user names.</summary>
internal static class ScoreWriter
{
    /// <exception cref="InvalidDataException">No such format is written.</exception>
    public static ScoreFormat FormatOf(string name) => name.ToLowerInvariant() switch
    {
        "" or "musicxml" => ScoreFormat.MusicXml,
        "midi" => ScoreFormat.Midi,
        _ => throw new InvalidDataException("format must be musicxml or midi."),
    };

    public static byte[] Write(Score score, ScoreFormat format) => format == ScoreFormat.Midi ? MidiWriter.Write(score) : MusicXmlWriter.Write(score);
}

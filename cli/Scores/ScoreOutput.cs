using System.CommandLine;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Notation.MusicXml;

namespace Incipit.Cli.Scores;

/// <summary>What a subcommand makes of one score: a file, and figures for its line of the report.</summary>
/// <param name="Extension">Without the dot.</param>
/// <param name="Bytes">The file.</param>
internal sealed record ScoreOutput(string Extension, byte[] Bytes)
{
    public IReadOnlyList<(string Name, double Value)> Figures { get; init; } = [];

    public static Option<string> FormatOption(string usual) =>
        new Option<string>("--format") { Description = "What to write.", DefaultValueFactory = _ => usual }.AcceptOnlyFromAmong("csv", "musicxml", "midi");

    /// <summary>The score in one of <see cref="FormatOption"/>'s formats. In CSV, the named column follows onset and pitch.</summary>
    public static ScoreOutput Of(Score score, string format, string thirdColumn = "voice") => format switch
    {
        "musicxml" => new("musicxml", MusicXmlWriter.Write(score)),
        "midi" => new("mid", MidiWriter.Write(score)),
        _ => new("csv", Table(score, thirdColumn)),
    };

    private static byte[] Table(Score score, string thirdColumn)
    {
        (string Name, Func<ScoreNote, object?> Of)[] columns =
        [
            ("onset", note => score.Tempo.Seconds(note.Onset)),
            ("pitch", note => note.Pitch),
            ("voice", note => note.Voice > 0 ? note.Voice : null),
            ("name", note => note.Name?.WithOctave(note.Pitch)),
            ("offset", note => score.Tempo.Seconds(note.End)),
            ("score_onset", note => note.Onset),
            ("score_duration", note => note.Duration),
            ("bar", note => score.Bars[score.BarAt(note.Onset)].Number),
            ("part", note => note.Part + 1),
        ];
        return CsvTable.Of(score.Notes, [.. columns[..2], .. columns[2..].OrderBy(column => column.Name != thirdColumn)]);
    }
}

using System.CommandLine;
using Incipit.Cli.Tunes;

namespace Incipit.Cli.Scores;

/// <summary><c>incipit score ...</c>: work on score files, without an archive or a server. Each subcommand has a file of its own.</summary>
internal static class ScoreCommand
{
    public static Command Create() => new("score", "Analyse and convert scores, without an archive.")
    {
        ConvertCommand.Create(),
        VoicesCommand.Create(),
        SpellCommand.Create(),
        QuantizeCommand.Create(),
        AlignCommand.Create(),
        FollowCommand.Create(),
        TuneCommand.Create(),
        ThemesCommand.Create(),
        SurpriseCommand.Create(),
        EntropyCommand.Create(),
    };
}

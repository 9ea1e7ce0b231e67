using System.CommandLine;
using Incipit.Cli.Analyze;
using Incipit.Cli.Artists;
using Incipit.Cli.Commands;
using Incipit.Cli.Scores;
using Incipit.Cli.Studio;
using Incipit.Cli.Tunes;

namespace Incipit.Cli;

internal static class CommandTree
{
    public static RootCommand Create() => new("Incipit: a music archive that you can search by humming.")
    {
        DemoCommand.Create(),
        ServeCommand.Create(),
        ImportCommand.Create(),
        ListCommand.Create(),
        ItemsCommand.Create(),
        EntriesCommand.Create(),
        ExploreCommand.Create(),
        FacetsCommand.Create(),
        SearchCommand.Create(),
        SearchNotesCommand.Create(),
        RelatedCommand.Create(),
        AnalyzeCommand.Create(),
        ArtistsCommand.Create(),
        VerifyCommand.Create(),
        ExportCommand.Create(),
        ScoreCommand.Create(),
        QuantizeCommand.CreateTranscribe(),
        RhythmCommand.Create(),
        StudioCommand.Create(),
        JobsCommand.Create(),
        KeysCommand.Create(),
        MigrateCommand.Create(),
    };
}

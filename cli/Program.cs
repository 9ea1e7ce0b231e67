using System.CommandLine;
using Incipit.Cli;
using Incipit.Cli.Analyze;
using Incipit.Cli.Artists;
using Incipit.Cli.Commands;
using Incipit.Cli.Scores;
using Incipit.Cli.Studio;
using Incipit.Cli.Tunes;
using Incipit.Hosting;

Platform.PrepareProcess();
Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var root = new RootCommand("Incipit: a music archive that you can search by humming.")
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

// A file's name may begin with @.
var call = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
try
{
    var code = await call.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(25) });
    return call.Errors.Count > 0 ? ExitCode.WrongCall : code;
}
catch (Exception error) when (Failure.Of(error) is { } failure)
{
    Printer.Warn(failure.Message);
    return failure.ExitCode;
}

using System.CommandLine;
using Google.Protobuf;
using Incipit.Audio;
using Incipit.Cli.Archives;
using Incipit.Cli.Scores;
using Incipit.Contracts;
using Incipit.Hosting;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Notation.Page;
using Incipit.Rhythm.Quantisation;
using Incipit.Studio.Recipes;
using Incipit.V1;

namespace Incipit.Cli.Studio;

/// <summary>What the studio's tools share: an instrument and a seed, and a result that is described, written or kept.</summary>
internal static class RecipeCommand
{
    public static readonly RequestFlags Controls = new(
        ("stiffness", "0..4", "Piano: its inharmonicity, as a multiple of the usual."),
        ("phantoms", "0..3", "Piano: the level of its phantom partials."),
        ("brightness", "0..1", "All but the clarinet."),
        ("pressure", "0.2..0.7", "Clarinet: the blowing pressure."),
        ("aperture", "0.2..0.6", "Clarinet: the reed's aperture."),
        ("ends", "fixed|free|mixed", "String and pipe. Mixed ends sound an octave lower."),
        ("position", "0.02..0.98", "String, pipe and membrane: where it is excited."),
        ("across", "0.02..0.98", "Membrane: the same in the other direction."));

    private static readonly Option<string> Name = new Option<string>("--instrument") { DefaultValueFactory = _ => Sounders.Names[0] }.AcceptOnlyFromAmong(Sounders.Names);
    private static readonly Option<string> Fit = new("--fit") { Description = "Piano: what \"studio fit\" wrote.", HelpName = "FILE" };
    private static readonly Option<int> Seed = new("--seed") { Description = "The same seed gives the same result." };
    private static readonly Option<string> Out = OutFile.Option("A .wav, .mid or .musicxml file.", isRequired: false);
    private static readonly Option<string> Keep = new Option<string>("--keep") { Description = "Save it in the archive, in this format." }.AcceptOnlyFromAmong(Work.Formats);

    private static readonly RequestFlags Keeping = new(
        ("title", "TEXT", "With --keep."), ("collection", "NAME", "With --keep; Studio by default."), ("access", "public|members|restricted", "With --keep."));

    public static Command WithInstrument(this Command command)
    {
        command.Add(Name);
        command.Add(Fit);
        return Controls.AddTo(command);
    }

    public static Instrument InstrumentOf(ParseResult call)
    {
        var instrument = Controls.Fill(new Instrument { Name = call.GetRequiredValue(Name) }, call);
        instrument.Fit = call.GetValue(Fit) is { } path ? ReadJson<PianoFit>(path) : null;
        RequestFlags.Checked(() => Sounders.Of(instrument));
        return instrument;
    }

    public static string ReadText(string path) => Failure.Naming(path, () => ScoreText.Decode(ScoreFile.Load(path)));

    public static T ReadJson<T>(string path)
        where T : IMessage, new()
    {
        try
        {
            return JsonParser.Default.Parse<T>(ReadText(path));
        }
        catch (Exception error) when (error is InvalidJsonException or InvalidProtocolBufferException)
        {
            throw new InvalidDataException($"{path}: This is not the JSON of a {typeof(T).Name}: {error.Message}");
        }
    }

    /// <param name="source">A file, or with --data or --server an item's id.</param>
    /// <param name="setTool">Fills in the recipe's tool.</param>
    public static Command Create(string name, string description, Argument<string>? source, Option[] options, Action<Recipe, ParseResult> setTool)
    {
        var command = Keeping.AddTo(new Command(name, description) { Out, Seed, Keep }.WithInstrument()).OnArchive();
        Array.ForEach(options, command.Add);
        if (source is not null)
        {
            command.Add(source);
        }

        command.SetAction(async (call, cancel) =>
        {
            var recipe = new Recipe { Instrument = InstrumentOf(call), Seed = call.GetValue(Seed) };
            setTool(recipe, call);
            var (given, path) = (source is null ? null : call.GetValue(source), call.GetValue(Out));
            var isItem = recipe.Id != "" || (given is not null && !Path.Exists(given) && (call.GetValue(ArchiveOptions.Data) ?? call.GetValue(ArchiveOptions.Server)) is not null);
            if (isItem || call.GetValue(Keep) is not null)
            {
                (recipe.Id, recipe.File) = given is null ? (recipe.Id, recipe.File) : isItem ? (given, recipe.File) : ("", ByteString.CopyFrom(FileFor(recipe, given)));
                return await InArchiveAsync(recipe, path, call, cancel);
            }

            var material = given is not null ? MaterialOf(recipe, given) : recipe.File.IsEmpty ? null : Material.Of(recipe.File.ToByteArray());
            var work = RequestFlags.Checked(new Tools(recipe, material, cancel).Make);
            if (path is not null)
            {
                OutFile.Write(path, file => work.Write(file, FormatOf(path), ScoreLimits.Hours * 3600 + 60, cancel), given);
            }

            Report(work.Describe(), path, Printer.Of(call));
            return ExitCode.Done;
        });
        return command;
    }

    private static string FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".mid" or ".midi" => "midi",
        ".musicxml" or ".xml" => "musicxml",
        ".wav" or "" => "wav",
        _ => throw new SettingException("--out must end in .wav, .mid or .musicxml."),
    };

    /// <summary>Audio that is to be a fugue's subject is written down first.</summary>
    private static byte[] FileFor(Recipe recipe, string path) => Failure.Naming(path, () =>
        recipe.Fugue is not null && ScoreBatch.IsAudio(path) && QuantizeCommand.Hear(path, "") is var take
            ? MidiWriter.Write(take.Written(Quantisers.Quantise(take.Notes, "", new RhythmHints(), CancellationToken.None)))
            : ScoreFile.Load(path));

    /// <summary>The file is read here, so that a fault in it is not taken for a wrong call.</summary>
    private static Material MaterialOf(Recipe recipe, string path)
    {
        var score = recipe.OpenForm is null ? Failure.Naming(path, () => ScoreFile.Read(FileFor(recipe, path))) : null;
        return new Material(score?.Title ?? Path.GetFileNameWithoutExtension(path), () => score!, () => Failure.Naming(path, () => AudioFile.Open(path)));
    }

    private static async Task<int> InArchiveAsync(Recipe recipe, string? path, ParseResult call, CancellationToken cancel)
    {
        var (format, printer) = (call.GetValue(Keep), Printer.Of(call));
        await using var connection = await Connection.OpenAsync(call, format is null ? Purpose.Ask : Purpose.Work);
        var studio = new StudioService.StudioServiceClient(connection.Invoker);
        if (path is not null)
        {
            OutFile.Write(path, (await studio.ExportWorkAsync(new() { Recipe = recipe, Format = FormatOf(path) }, cancellationToken: cancel)).Data.ToByteArray());
        }

        if (format is null)
        {
            Report(await studio.DescribeWorkAsync(recipe, cancellationToken: cancel), path, printer);
            return ExitCode.Done;
        }

        var kept = await studio.KeepWorkAsync(new() { Recipe = recipe, Format = format, Keeping = Keeping.Fill(new Keeping(), call) }, cancellationToken: cancel);
        var items = new ArchiveService.ArchiveServiceClient(connection.Invoker);
        while (kept.Id != "" && (await items.GetItemAsync(new() { Id = kept.Id }, cancellationToken: cancel)).Status == ItemStatus.Analysing)
        {
            await Task.Delay(100, cancel);
        }

        printer.Write(kept, $"{kept.Status} {kept.Id} {kept.Reason}".TrimEnd());
        return kept.Status is "imported" or "duplicate" ? ExitCode.Done : ExitCode.InputFailed;
    }

    private static void Report(StudioWork work, string? path, Printer printer)
    {
        IEnumerable<string> details = work switch
        {
            { Fugue: { } fugue } => [$"{fugue.Key}, {fugue.Answer} answer, {fugue.Parallels} parallels, {fugue.Dissonances} dissonances"],
            { Aperiodic: { } rhythm } => [rhythm.Word, $"Hz: {string.Join(' ', rhythm.Peaks.Select(peak => Math.Round(peak.Hertz)))}"],
            { OpenForm: { } form } =>
            [
                .. form.Route.Select(heard => $"{Printer.Clock(heard.Start)}  {heard.Name}{(heard.IsInOrder ? "" : "  out of order")}"),
                form.Next.Count > 0 ? $"Next: {string.Join(" or ", form.Next)}" : "The route is complete.",
            ],
            _ => [],
        };
        printer.Write(work, details.Prepend(path is null ? $"{work.Title} (give --out FILE to write it)" : $"{path}  {work.Title}"));
    }
}

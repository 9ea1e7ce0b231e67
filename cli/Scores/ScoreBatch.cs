using System.CommandLine;
using Incipit.Notation;
using Incipit.Notation.Abc;

namespace Incipit.Cli.Scores;

/// <summary>Runs <c>incipit score VERB FILE... --out DIR</c> on all cores. Each tune of a book is a score, and one that fails fails alone.</summary>
internal static class ScoreBatch
{
    /// <param name="name">The verb.</param>
    /// <param name="description">For the help.</param>
    /// <param name="options">Beside --out, --repeats and --json.</param>
    /// <param name="work">Called on several threads. It throws <see cref="InvalidDataException"/> for a score that it cannot take.</param>
    /// <param name="check">Refuses a wrong call before any file is read.</param>
    /// <param name="hear">Does the work for the path of a recording. Without it, only scores are taken.</param>
    public static Command Command(
        string name, string description, Option[] options, Func<Score, ParseResult, ScoreOutput> work, Action<ParseResult>? check = null, Func<string, ParseResult, ScoreOutput>? hear = null)
    {
        var files = new Argument<string[]>("FILE") { Description = hear is null ? "MusicXML, ABC, Humdrum kern or MIDI." : "Audio or MIDI.", Arity = ArgumentArity.OneOrMore }.RefuseUnknownOptions();
        var folder = new Option<string>("--out") { Description = "The folder for the results, named for their files.", HelpName = "DIR", Required = true };
        var repeats = new Option<string>("--repeats") { Description = "Follow repeats and jumps, or take each bar once.", DefaultValueFactory = _ => "played" }
            .AcceptOnlyFromAmong("played", "printed");
        var command = new Command(name, description) { files, folder, repeats, Printer.JsonOption };
        Array.ForEach(options, command.Add);
        command.SetAction(call =>
        {
            var order = call.GetValue(repeats) == "printed" ? Repeats.AsPrinted : Repeats.AsPlayed;
            check?.Invoke(call);
            return Run(call.GetRequiredValue(files), call.GetRequiredValue(folder), JobsOf, Printer.Of(call));

            IEnumerable<Job> JobsOf(string path) => hear is not null && IsAudio(path)
                ? [new Job(path, null, Path.GetFileNameWithoutExtension(path), () => hear(path, call))]
                : PiecesOrFailure(path, order).Select(piece => new Job(path, piece.Tune, piece.Stem, () => work(piece.Read(), call)));
        });
        return command;
    }

    /// <summary>Reads one file for a subcommand that takes its files singly. The error names it.</summary>
    public static Score Read(string path, Repeats repeats = Repeats.AsPlayed) => Failure.Naming(path, () => PiecesOf(path, repeats)[0].Read());

    /// <summary>False also for a file that cannot be read, so that reading it as a score tells why.</summary>
    public static bool IsAudio(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return file.CanSeek && file.Length > 0 && ScoreFile.Recognise(file, path) is null;
        }
        catch (Exception error) when (Failure.IsOfFile(error))
        {
            return false;
        }
    }

    private static int Run(string[] paths, string folder, Func<string, IEnumerable<Job>> jobsOf, Printer printer)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Printer.Warn($"The folder '{folder}' for --out cannot be made: {error.Message}");
            return ExitCode.WrongCall;
        }

        var inputs = paths.Where(path => path != "").Select(Path.GetFullPath).ToHashSet();
        var stems = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var pieces = paths.SelectMany(jobsOf).Select(piece => (Piece: piece, Stem: Unused(piece.Stem, stems)));
        var hasFailed = false;
        foreach (var outcome in pieces.AsParallel().AsOrdered().Select(job => Do(job.Piece, Path.Combine(folder, job.Stem), inputs)))
        {
            hasFailed |= outcome.Failure is not null;
            Report(outcome, printer);
        }

        return hasFailed ? ExitCode.InputFailed : ExitCode.Done;
    }

    private static string Unused(string stem, HashSet<string> taken) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : $"{stem}-{number}").First(taken.Add);

    private static List<Piece> PiecesOrFailure(string path, Repeats repeats)
    {
        try
        {
            return PiecesOf(path, repeats);
        }
        catch (Exception error) when (Failure.IsOfFile(error))
        {
            var reason = Directory.Exists(path) ? "It is a folder." : Failure.OfFile(error, path);
            return [new Piece(null, "", () => throw new InvalidDataException(reason))];
        }
    }

    private static List<Piece> PiecesOf(string path, Repeats repeats)
    {
        var bytes = ScoreFile.Load(path);
        var stem = Path.GetFileNameWithoutExtension(path);
        return ScoreFile.Recognise(new MemoryStream(bytes), path) == ScoreFormat.Abc && AbcBook.Split(bytes) is { Count: > 1 } tunes
            ? [.. tunes.Select(tune => new Piece(tune.Number, $"{stem}-{tune.Number}", () => tune.Read(repeats)))]
            : [new Piece(null, stem, () => ScoreFile.Read(bytes, repeats))];
    }

    private static Outcome Do(Job piece, string stem, HashSet<string> inputs)
    {
        try
        {
            var output = piece.Work();
            var path = $"{stem}.{output.Extension}";
            if (inputs.Contains(Path.GetFullPath(path)))
            {
                return new Outcome(piece, null, [], $"The result would overwrite {path}. Give another folder for --out.");
            }

            File.WriteAllBytes(path, output.Bytes);
            return new Outcome(piece, path, output.Figures, null);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return new Outcome(piece, null, [], error.Message);
        }
    }

    private static void Report(Outcome outcome, Printer printer)
    {
        var (piece, path, figures, failure) = outcome;
        if (failure is not null)
        {
            Printer.Warn($"{piece.File}{(piece.Tune is null ? "" : $", tune {piece.Tune}")}: {failure}");
        }

        printer.Write(
            json =>
            {
                json.WriteString("file", piece.File);
                json.WriteString("tune", piece.Tune);
                json.WriteString("status", failure is null ? "written" : "failed");
                json.WriteString("reason", failure);
                json.WriteString("result", path);
                foreach (var (name, value) in figures)
                {
                    json.WriteNumber(name, Math.Round(value, 5));
                }
            },
            path is null ? [] : [string.Join("  ", figures.Select(figure => FormattableString.Invariant($"{figure.Name} {figure.Value:0.####}")).Prepend(path))]);
    }

    private sealed record Piece(string? Tune, string Stem, Func<Score> Read);

    private sealed record Job(string File, string? Tune, string Stem, Func<ScoreOutput> Work);

    private sealed record Outcome(Job Piece, string? Path, IReadOnlyList<(string Name, double Value)> Figures, string? Failure);
}

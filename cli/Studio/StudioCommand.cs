using System.CommandLine;
using Incipit.Audio;
using Incipit.Cli.Scores;
using Incipit.Hosting;
using Incipit.Notation;
using Incipit.Scores.Themes;
using Incipit.Studio.Instruments.Piano;
using Incipit.Studio.Recipes;
using Incipit.V1;

namespace Incipit.Cli.Studio;

/// <summary><c>incipit studio ...</c>: synthesis and generation.</summary>
internal static class StudioCommand
{
    private const string OrItem = "With --data or --server it may be an item's id.";

    public static Command Create() => new("studio", "Hear scores on modelled instruments, and make new music.")
    {
        RecipeCommand.Create("render", "Play a score.", new("SCORE") { Description = OrItem }, [], (_, _) => { }),
        Note(),
        Fit(),
        Timbre(),
        Loops(),
        Fugue(),
        Aperiodic(),
        Animation(),
        OpenForm(),
        Gesture(),
        Explore(),
        Make(),
    };

    private static Command Note()
    {
        var flags = new RequestFlags(("pitch", "21..108", "A MIDI number."), ("seconds", "0.05..30", "2 by default."), ("length", "METRES", "Clarinet: the bore, in place of the pitch."));
        return RecipeCommand.Create("note", "Play one note.", null, flags.Options, (recipe, call) => recipe.Note = flags.Fill(new SingleNote(), call));
    }

    private static Command Fugue()
    {
        var source = new Argument<string>("SUBJECT") { Description = $"A score, or a hum. {OrItem}" };
        var theme = new Option<int>("--theme") { Description = "Take a score file's theme of this rank, as \"score themes\" finds them, and not its opening.", HelpName = "N" }.Within(1, 100);
        var flags = new RequestFlags(
            ("notes", "N,N,...", "The subject's notes, counted from 0."),
            ("fitness", "counterpoint|paper", "The first knows parallels and dissonance."),
            ("population", "4..500", "50 by default."),
            ("generations", "1..2000", "400 by default, or 100 with the paper's fitness."));
        return RecipeCommand.Create("fugue", "Write a three-voice exposition.", source, [theme, .. flags.Options], (recipe, call) =>
        {
            recipe.Fugue = flags.Fill(new Fugue(), call);
            if (call.GetValue(theme) is var rank and > 0)
            {
                var themes = ThemeReport.Of(ThemeFinder.Find(ScoreBatch.Read(call.GetRequiredValue(source)))).Themes;
                recipe.Fugue.Notes.AddRange(rank <= themes.Count ? themes[rank - 1].Occurrences[0].Notes : throw new SettingException($"--theme: the score has {themes.Count} themes."));
            }
        });
    }

    private static Command Aperiodic()
    {
        var flags = new RequestFlags(
            ("rules", "TEXT", "escudero, fibonacci, stochastic, pisot, non-pisot, dodecagonal, or your own, such as \"a=ab|ba b=a\"."),
            ("iterations", "0..30", "By default as many as give 100 letters or fewer."),
            ("unit", "SECONDS", "Of the shortest letter; 0.16 by default."),
            ("scale", "HZ", "For one cycle in the shortest letter; 100 by default."),
            ("pitches", "1..64", "How many of the spectrum's peaks are used; 12 by default."));
        return RecipeCommand.Create(
            "aperiodic", "Grow a rhythm by substitution, on pitches from its own spectrum.", null, flags.Options, (recipe, call) => recipe.Aperiodic = flags.Fill(new AperiodicRhythm(), call));
    }

    private static Command Animation()
    {
        var flags = new RequestFlags(
            ("speeds", "N,N,N", "The turns of three curves in one cycle, each 1 to 12."),
            ("seconds", "2..60", "12 by default."),
            ("contraction", "0.3..0.7", "The size of the fractal's copies of itself."),
            ("pulses", "1..12", "Notes for each turn."),
            ("root", "36..72", "The lowest note."));
        return RecipeCommand.Create(
            "animation", "Make the sound of shared curves; --json gives the curves for a picture.", null, flags.Options, (recipe, call) => recipe.Animation = flags.Fill(new Animation(), call));
    }

    private static Command OpenForm()
    {
        var source = new Argument<string>("RECORDING") { Description = $"A performance whose route is to be recognised. {OrItem}", Arity = ArgumentArity.ZeroOrOne };
        var work = new Option<string>("--work") { Description = "The work; by default the sample.", HelpName = "FILE" };
        var flags = new RequestFlags(("route", "TEXT", "Such as \"A1 B1 A2\", to check and play. By default the seed chooses one."), ("dry", "", "Leave out the granular answer."));
        return RecipeCommand.Create("open-form", "Check, play or recognise a route through an open-form work, and answer it.", source, [work, .. flags.Options], (recipe, call) =>
            recipe.OpenForm = flags.Fill(new OpenForm { Work = call.GetValue(work) is { } path ? Failure.Naming(path, () => Incipit.Studio.OpenForms.OpenWork.Read(RecipeCommand.ReadText(path)).Text) : "" }, call));
    }

    private static Command Gesture()
    {
        var points = new Option<string>("--points") { Description = "A gesture that the page has saved.", HelpName = "FILE", Required = true };
        return RecipeCommand.Create(
            "gesture", "Play a hand's movements on the clarinet.", null, [points], (recipe, call) => recipe.Gesture = RecipeCommand.ReadJson<Gesture>(call.GetRequiredValue(points)));
    }

    private static Command Make()
    {
        var file = RecipeOption();
        return RecipeCommand.Create("make", "Make a whole recipe, such as one that an item records or an exploration offers.", null, [file], (recipe, call) =>
            recipe.MergeFrom(RecipeCommand.ReadJson<Recipe>(call.GetRequiredValue(file))));
    }

    private static Option<string> RecipeOption() => new("--recipe") { Description = "As JSON, such as {\"aperiodic\": {}}.", HelpName = "FILE", Required = true };

    private static Command Explore()
    {
        var (file, source) = (RecipeOption(), new Argument<string>("SCORE") { Description = "The material, if the recipe needs any.", Arity = ArgumentArity.ZeroOrOne });
        var picks = new Option<string[]>("--pick") { Description = "The keys of one step's favourites, with commas between. Give it again for each step.", HelpName = "KEYS" };
        var flags = new RequestFlags(("order-by", "NAME", "The parameter to go through in order."), ("page", "N", "Other candidates from the same space."));
        var command = flags.AddTo(new Command("explore", "List variations of a recipe that recombine your favourites.") { source, file, picks, Printer.JsonOption });
        command.SetAction((call, cancel) =>
        {
            var request = flags.Fill(new ExploreRecipesRequest { Recipe = RecipeCommand.ReadJson<Recipe>(call.GetRequiredValue(file)) }, call);
            request.Steps.AddRange((call.GetValue(picks) ?? []).Select(step => new Favourites { Keys = { step.Split(',', StringSplitOptions.TrimEntries) } }));
            var material = call.GetValue(source) is { } path ? Material.Of(Failure.Naming(path, () => ScoreFile.Load(path))) : null;
            var found = RequestFlags.Checked(() => Variations.Explore(request, material, cancel));
            var lines = found.Candidates.Select(each => $"{each.Key}  {string.Join(", ", found.Parameters.Zip(each.Values, (parameter, value) => $"{parameter.Name} {value}"))}");
            Printer.Of(call).Write(found, lines.Append($"{found.Size} combinations are left"));
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static Command Fit()
    {
        var (note, result) = (new Argument<string>("NOTE") { Description = "A recording of one piano note." }, OutFile.Option("The fit, for --fit."));
        var command = new Command("fit", "Measure a recorded note, for the piano to take after.") { note, result, Printer.JsonOption };
        command.SetAction(call =>
        {
            var path = call.GetRequiredValue(note);
            using var audio = Failure.Naming(path, () => AudioFile.Open(path));
            var fit = Sounders.FitOf(Failure.Naming(path, () => PianoNote.Measure(audio)));
            OutFile.Write(call.GetRequiredValue(result), Printer.AsJsonFile(fit), path);
            Printer.Of(call).Write(fit, FormattableString.Invariant($"{fit.Hertz:0.00} Hz, inharmonicity {fit.Inharmonicity:0.00e0}, {fit.Partials.Count} partials"));
        });
        return command;
    }

    private static Command Timbre()
    {
        var command = new Command("timbre", "Measure an instrument's timbre over a grid of its two main controls, as CSV.") { Printer.JsonOption }.WithInstrument();
        command.SetAction((call, cancel) =>
        {
            var map = Sounders.MapOf(RecipeCommand.InstrumentOf(call), cancel);
            var rows = map.Points.Select(point => FormattableString.Invariant($"{point.X},{point.Y},{point.Centroid:0.0},{point.Bandwidth:0.0},{point.Attack:0.0000},{point.Irregularity:0.000}"));
            Printer.Of(call).Write(map, rows.Prepend($"{map.X},{map.Y},centroid,bandwidth,attack,irregularity"));
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static Command Loops()
    {
        var flags = new RequestFlags(
            ("ends", "fixed|free|mixed", "fixed by default."),
            ("position", "0.02..0.98", "Where it is excited."),
            ("across", "0.02..0.98", "The same in the membrane's other direction."),
            ("windings", "1..9", "How often the path crosses the membrane and comes back."),
            ("windings-across", "1..9", "The same in the other direction."));
        var command = flags.AddTo(new Command("loops", "Count the loops of a disturbance on a string and a membrane; --json gives their paths.") { Printer.JsonOption });
        command.SetAction(call =>
        {
            var paths = RequestFlags.Checked(() => Sounders.PathsOf(flags.Fill(new TraceLoopsRequest(), call)));
            Printer.Of(call).Write(paths, FormattableString.Invariant($"string: {paths.StringLoops} loops, fundamental × {paths.Fundamental}; membrane: {paths.MembraneLoops} loops"));
        });
        return command;
    }
}

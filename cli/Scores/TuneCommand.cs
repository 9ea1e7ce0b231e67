using System.CommandLine;
using System.Text;
using Incipit.Hosting;
using Incipit.Notation;
using Incipit.Scores.Alignment.Annotation;

namespace Incipit.Cli.Scores;

internal static class TuneCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE") { Description = "Tables that \"score align\" wrote for single lines, with their labels corrected.", Arity = ArgumentArity.OneOrMore }
            .RefuseUnknownOptions();
        var result = OutFile.Option("The costs, for \"score align --costs\".");
        var generations = new Option<int>("--generations") { DefaultValueFactory = _ => CostTuning.UsualGenerations }.Within(1, CostTuning.MostGenerations);
        var seed = new Option<int>("--seed") { Description = "The same seed gives the same costs.", DefaultValueFactory = _ => 1 };
        var command = new Command("tune", "Evolve the costs by which played notes are labelled.") { files, result, generations, seed, Printer.JsonOption };
        command.SetAction((call, cancel) =>
        {
            var (paths, path) = (call.GetRequiredValue(files), call.GetRequiredValue(result));
            var cases = paths.Length <= CostTuning.MostPhrases
                ? Array.ConvertAll(paths, file => Failure.Naming(file, () => AnnotationSheet.Read(new MemoryStream(ScoreFile.Load(file)))))
                : throw new SettingException($"At most {CostTuning.MostPhrases} phrases can be tuned on.");
            var costs = CostTuning.Evolve(cases, call.GetValue(generations), call.GetValue(seed), cancel);
            OutFile.Write(path, Encoding.UTF8.GetBytes(costs.ToJson() + "\n"), paths);
            var (usual, tuned) = (CostTuning.ErrorRate(EditCosts.Usual, cases), CostTuning.ErrorRate(costs, cases));
            Printer.Of(call).Write(
                json =>
                {
                    json.WriteString("result", path);
                    json.WriteNumber("usualErrors", Math.Round(usual, 4));
                    json.WriteNumber("tunedErrors", Math.Round(tuned, 4));
                },
                FormattableString.Invariant($"{path}  errors on these phrases: {tuned:0.0%}, against {usual:0.0%} with the usual costs"));
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }
}

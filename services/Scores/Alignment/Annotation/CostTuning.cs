namespace Incipit.Scores.Alignment.Annotation;

/// <summary>A performance of one line, and its right annotation.</summary>
internal sealed record AnnotatedPhrase(Phrase Phrase, NoteLabel[] Labels);

/// <summary>Evolves the annotation's costs against phrases whose annotation is known.</summary>
internal static class CostTuning
{
    public const int MostNotes = 200, MostPhrases = 500;
    public const int UsualGenerations = 40, MostGenerations = 1000;
    private const int Population = 20;

    public static EditCosts Random(Random chance) => EditCosts.Of([.. Enumerable.Range(0, EditCosts.Count).Select(_ => chance.NextDouble())]);

    /// <summary>The share of events that come out wrong.</summary>
    public static double ErrorRate(EditCosts costs, IReadOnlyList<AnnotatedPhrase> cases) => (double)Errors(costs, cases) / cases.Sum(known => known.Labels.Length);

    public static EditCosts Evolve(IReadOnlyList<AnnotatedPhrase> cases, int generations, int seed, CancellationToken cancel)
    {
        var chance = new Random(seed);

        // Half of the first generation has been bred on single phrases, which is quick.
        var first = Enumerable.Range(0, Population).Select(i => i % 2 == 0 ? Random(chance) : Breed(Strangers(), [cases[chance.Next(cases.Count)]], 3, chance, cancel));
        return Breed([.. first], cases, generations, chance, cancel);

        List<EditCosts> Strangers() => [.. Enumerable.Range(0, Population).Select(_ => Random(chance))];
    }

    private static EditCosts Breed(List<EditCosts> first, IReadOnlyList<AnnotatedPhrase> cases, int generations, Random chance, CancellationToken cancel)
    {
        var living = Judge(first);
        for (var generation = 0; generation < generations && living[0].Fitness < 1; generation++)
        {
            // Those above the mean live on unchanged, and their children take the other places.
            var mean = living.Average(each => each.Fitness);
            var parents = living[..Math.Clamp(living.Count(each => each.Fitness > mean), 2, Population / 2)];
            var children = Enumerable.Range(0, Population - parents.Count).Select(_ => Child(parents[chance.Next(parents.Count)].Costs, parents[chance.Next(parents.Count)].Costs));
            living = [.. Judge([.. children]).Concat(parents).OrderByDescending(each => each.Fitness)];
        }

        return living[0].Costs;

        List<(EditCosts Costs, double Fitness)> Judge(List<EditCosts> all) =>
            [.. all.AsParallel().AsOrdered().WithCancellation(cancel).Select(costs => (costs, Fitness: 1.0 / (Errors(costs, cases) + 1))).ToList().OrderByDescending(each => each.Fitness)];

        EditCosts Child(EditCosts mother, EditCosts father) =>
            EditCosts.Of([.. mother.Genes.Zip(father.Genes, (a, b) => Math.Clamp((chance.Next(2) == 0 ? a : b) * Math.Exp(0.8 * (chance.NextDouble() - 0.5)), 0.001, 100))]);
    }

    private static int Errors(EditCosts costs, IReadOnlyList<AnnotatedPhrase> cases) =>
        cases.Sum(known => Annotator.Errors(known.Labels, Annotator.Annotate(known.Phrase, costs, []).ConvertAll(edit => edit.Label)));
}

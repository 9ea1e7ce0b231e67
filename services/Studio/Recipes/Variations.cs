using System.Globalization;
using Incipit.Studio.Aperiodic;
using Incipit.Studio.Exploration;
using Incipit.Studio.Instruments;
using Incipit.V1;

namespace Incipit.Studio.Recipes;

/// <summary>The values over which each tool is explored.</summary>
internal static class Variations
{
    private const int Shown = 9, MostSteps = 20, PreviewNotes = 160;

    /// <exception cref="InvalidDataException">A favourite or the order is not of this exploration.</exception>
    public static RecipeExploration Explore(ExploreRecipesRequest request, Material? material, CancellationToken cancel)
    {
        var given = request.Recipe?.Clone() ?? new Recipe();
        given.File = Google.Protobuf.ByteString.Empty;
        given.Instrument ??= new Instrument();
        var parameters = ParametersOf(given);
        var space = request.Steps.Count <= MostSteps
            ? request.Steps.Aggregate(ParameterSpace.Whole(parameters.Select(parameter => parameter.Values.Length)), Narrowed)
            : throw new InvalidDataException($"An exploration may have at most {MostSteps} steps.");
        var orderBy = request.OrderBy == ""
            ? space.Allowed.Index().MaxBy(values => values.Item.Length).Index
            : Control.Choice("order_by", request.OrderBy, [.. parameters.Select(parameter => parameter.Name)]);
        var points = space.Examples(Shown, orderBy, new Random(unchecked((given.Seed * 7919) + (request.Page * 31) + request.Steps.Count)));
        return new RecipeExploration
        {
            Parameters = { parameters.Zip(space.Allowed, (parameter, left) => new ExploredParameter { Name = parameter.Name, Values = { left.Select(value => parameter.Values[value]) } }) },
            Size = space.Size,
            Candidates = { points.Select(CandidateAt) },
        };

        RecipeCandidate CandidateAt(int[] point)
        {
            var recipe = given.Clone();
            foreach (var (parameter, value) in parameters.Zip(point))
            {
                parameter.Set(recipe, value);
            }

            var work = new Tools(recipe, material, cancel).Make();
            using var audio = work.Open();
            return new RecipeCandidate
            {
                Key = string.Join('-', point),
                Values = { parameters.Zip(point, (parameter, value) => parameter.Values[value]) },
                Recipe = recipe,
                Notes = { Work.NotesOf(work.Tones.Take(PreviewNotes)) },
                Spectrum = { Descriptors.Outline(audio) },
            };
        }
    }

    private static ParameterSpace Narrowed(ParameterSpace space, Favourites step)
    {
        var points = step.Keys.Select(key => Array.ConvertAll(key.Split('-'), word => int.TryParse(word, out var value) ? value : -1)).ToList();
        return points.Count > 0 && points.TrueForAll(space.Holds) ? space.Recombining(points) : throw new InvalidDataException("Each step needs the keys of some candidates that were offered at that step.");
    }

    private static Parameter[] ParametersOf(Recipe recipe)
    {
        var player = Of("instrument", Sounders.Names, (each, name) => each.Instrument.Name = name);
        var seed = Of("seed", [1, 2, 3, 4, 5, 6, 7, 8, 9], (each, value) => each.Seed = value);
        var brightness = Of("brightness", [0.1, 0.3, 0.5, 0.7, 0.9], (each, value) => each.Instrument.Brightness = value);
        var position = Of("position", [0.05, 0.12, 0.2, 0.33, 0.5], (each, value) => each.Instrument.Position = value);
        return (recipe.ToolCase, Sounders.NameOf(recipe.Instrument)) switch
        {
            (Recipe.ToolOneofCase.Fugue, _) =>
            [
                seed,
                Of("fitness", ["counterpoint", "paper"], (each, name) => each.Fugue.Fitness = name),
                Of("generations", [20, 60, 200], (each, value) => each.Fugue.Generations = value),
                player,
            ],
            (Recipe.ToolOneofCase.Aperiodic, _) =>
            [
                Of("rules", [.. Substitution.Named.Select(known => known.Name)], (each, name) => each.Aperiodic.Rules = name),
                Of("unit", [0.08, 0.12, 0.16, 0.24], (each, value) => each.Aperiodic.Unit = value),
                Of("scale", [60.0, 100, 150, 220], (each, value) => each.Aperiodic.Scale = value),
                Of("pitches", [3, 5, 8, 12, 20], (each, value) => each.Aperiodic.Pitches = value),
                player,
            ],
            (Recipe.ToolOneofCase.Animation, _) =>
            [
                .. Enumerable.Range(0, 3).Select(curve => Of($"speed {curve + 1}", [1, 2, 3, 4, 5, 7], (each, value) => SetSpeed(each.Animation, curve, value))),
                Of("contraction", [0.4, 0.5, 0.6], (each, value) => each.Animation.Contraction = value),
                Of("pulses", [3, 4, 6, 8], (each, value) => each.Animation.Pulses = value),
                player,
            ],
            (Recipe.ToolOneofCase.OpenForm, _) => [seed, player, brightness],
            (_, "piano") =>
            [
                Of("stiffness", [0, 0.5, 1, 1.6, 2.5, 4], (each, value) => each.Instrument.Stiffness = value),
                Of("phantoms", [0, 0.6, 1.1, 1.5, 3], (each, value) => each.Instrument.Phantoms = value),
                brightness,
            ],
            (_, "clarinet") =>
            [
                Of("pressure", [0.4, 0.42, 0.44, 0.47, 0.5, 0.56], (each, value) => each.Instrument.Pressure = value),
                Of("aperture", [0.2, 0.26, 0.32, 0.38, 0.44, 0.5], (each, value) => each.Instrument.Aperture = value),
            ],
            (_, "membrane") => [position, Of("across", [0.1, 0.25, 0.4, 0.5], (each, value) => each.Instrument.Across = value), brightness],
            _ => [position, Of("ends", ["fixed", "free", "mixed"], (each, name) => each.Instrument.Ends = name), brightness],
        };
    }

    private static void SetSpeed(Animation animation, int curve, int speed)
    {
        animation.Speeds.AddRange(Enumerable.Repeat(1, Math.Max(3 - animation.Speeds.Count, 0)));
        animation.Speeds[curve] = speed;
    }

    private static Parameter Of<T>(string name, T[] values, Action<Recipe, T> set) =>
        new(name, Array.ConvertAll(values, value => string.Create(CultureInfo.InvariantCulture, $"{value}")), (recipe, index) => set(recipe, values[index]));

    private sealed record Parameter(string Name, string[] Values, Action<Recipe, int> Set);
}

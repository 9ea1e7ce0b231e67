namespace Incipit.Studio.Exploration;

/// <summary>
/// All combinations of some parameters' values, narrowed by examples (Hepting and Gerhard, "Collaborative Computer-Aided
/// Parameter Exploration for Music and Animation", 2004). A point is the index of a value for each parameter.
/// </summary>
/// <param name="Allowed">For each parameter, the values that are left.</param>
internal sealed record ParameterSpace(int[][] Allowed)
{
    public double Size => Allowed.Aggregate(1.0, (size, values) => size * values.Length);

    public static ParameterSpace Whole(IEnumerable<int> counts) => new([.. counts.Select(count => Enumerable.Range(0, count).ToArray())]);

    public bool Holds(int[] point) => point.Length == Allowed.Length && point.Zip(Allowed).All(pair => pair.Second.Contains(pair.First));

    /// <summary>Each parameter keeps the values that some favourite has.</summary>
    public ParameterSpace Recombining(IReadOnlyList<int[]> favourites) => new([.. Allowed.Select((_, parameter) => favourites.Select(point => point[parameter]).Distinct().Order().ToArray())]);

    /// <summary>Different points, which go through one parameter's values in order and take the others' by chance.</summary>
    public List<int[]> Examples(int count, int orderBy, Random chance)
    {
        count = (int)Math.Min(count, Size);
        var (found, ordered) = (new List<int[]>(), Allowed[orderBy]);
        for (var tries = 0; found.Count < count; tries++)
        {
            var point = Array.ConvertAll(Allowed, values => values[chance.Next(values.Length)]);
            point[orderBy] = tries < 20 * count ? ordered[found.Count * ordered.Length / count] : point[orderBy];
            found.AddRange(found.Exists(point.SequenceEqual) ? [] : [point]);
        }

        return [.. found.OrderBy(point => point[orderBy])];
    }
}

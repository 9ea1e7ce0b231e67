namespace Incipit.Rhythm.Quantisation.Connectionist;

/// <summary>The two ways in which Desain and Honing look into their network.</summary>
internal static class Studies
{
    private const int Starts = 23;
    private const int ClampPoints = 240;

    /// <summary>The paths of rhythms of three durations that add up to 1, from all over their triangle.</summary>
    public static IEnumerable<List<double[]>> StateSpace(Network network) =>
        from first in Enumerable.Range(2, Starts)
        from second in Enumerable.Range(2, Starts)
        where first + second <= Starts - 2
        select network.Trajectory([(double)first / Starts, (double)second / Starts, (double)(Starts - first - second) / Starts], 60, 1e-3).ToList();

    /// <summary>
    /// The potential of one free duration among fixed ones: the change forced on it, summed against its value.
    /// It comes to rest in the valleys. The lowest point is 0.
    /// </summary>
    public static (double Duration, double Potential)[] Clamping(Network network, double[] durations, int free)
    {
        var others = durations.Where((_, i) => i != free).ToList();
        var (least, most) = (others.Min() / 4, Math.Min(others.Max() * 3.5, others.Min() * 24));
        var (state, potential, step) = (durations.ToArray(), 0.0, (most - least) / ClampPoints);
        var points = new (double Duration, double Potential)[ClampPoints + 1];
        for (var i = 0; i <= ClampPoints; i++)
        {
            points[i] = (least + (i * step), potential);
            state[free] = least + ((i + 0.5) * step);
            potential -= network.Change(state)[free] * step;
        }

        var lowest = points.Min(point => point.Potential);
        return Array.ConvertAll(points, point => (point.Duration, point.Potential - lowest));
    }
}

namespace Incipit.Scores.Alignment;

/// <summary>A line through points that rise in both coordinates, such as from a score's quarter notes to a performance's seconds.</summary>
internal sealed class TimeMap
{
    private readonly double[] from;
    private readonly double[] to;

    /// <param name="points">At least one, in order. Those that do not rise are left out.</param>
    /// <param name="slope">Taken if there is only one.</param>
    public TimeMap(IEnumerable<(double From, double To)> points, double slope = 0.5)
    {
        var rising = new List<(double From, double To)>();
        foreach (var point in points.Where(point => rising.Count == 0 || (point.From > rising[^1].From && point.To > rising[^1].To)))
        {
            rising.Add(point);
        }

        rising.AddRange(rising.Count == 1 ? [(rising[0].From + 1, rising[0].To + slope)] : []);
        (from, to) = ([.. rising.Select(point => point.From)], [.. rising.Select(point => point.To)]);
    }

    public double At(double time) => Along(from, to, time);

    public double Back(double time) => Along(to, from, time);

    /// <summary>Beyond its ends the line goes on as its last few points do.</summary>
    private static double Along(double[] xs, double[] ys, double x)
    {
        const int Reach = 8;
        var found = Array.BinarySearch(xs, x);
        var after = found >= 0 ? found : ~found;
        var (a, b) = after == 0 ? (0, Math.Min(Reach, xs.Length - 1)) : after == xs.Length ? (Math.Max(after - 1 - Reach, 0), after - 1) : (after - 1, after);
        return ys[a] + ((x - xs[a]) * (ys[b] - ys[a]) / (xs[b] - xs[a]));
    }
}

using Incipit.Notation;

namespace Incipit.Studio.Instruments.Loops;

/// <summary>A fixed end inverts what it reflects (Dirichlet), and a free one does not (Neumann). Mixed is fixed at 0 and free at 1.</summary>
internal enum Ends
{
    Fixed,
    Free,
    Mixed,
}

/// <param name="Time">In turns of the loop.</param>
/// <param name="Sign">From here on.</param>
internal readonly record struct Corner(double Time, double X, double Y, int Sign);

/// <summary>Where disturbances go on a line and on a square (Essl, "Aspects of the Topology of Interactions on Loop Dynamics in One and Two Dimensions", 2004).</summary>
internal static class LoopTopology
{
    public static int SignAt(Ends ends, bool isFarEnd) => ends == Ends.Free || (ends == Ends.Mixed && isFarEnd) ? 1 : -1;

    /// <summary>How often a disturbance goes round before it is as it began: the sheets that its loop runs through.</summary>
    public static int Turns(Ends ends) => SignAt(ends, false) == SignAt(ends, true) ? 1 : 2;

    /// <summary>The two halves of a disturbance on a line.</summary>
    public static IEnumerable<Corner[]> OnLine(Ends ends, double position) => ((int[])[1, -1]).Select(way => Path(ends, position, 0.5, way, 0, Turns(ends)));

    /// <summary>
    /// The four parts of a disturbance on a square with fixed sides across, each with the number of its loop. Unfolded, the
    /// square is a torus on which the four are parallel lines, and two share a loop if they lie on one line.
    /// </summary>
    public static (int Loop, Corner[] Path)[] OnSquare(Ends ends, double x, double y, int windings, int windingsAcross)
    {
        var shared = (int)Fraction.Gcd(windings, windingsAcross);
        var (m, n) = (windings / shared, windingsAcross / shared);
        (int X, int Y)[] ways = [(1, 1), (-1, 1), (1, -1), (-1, -1)];
        var lines = Array.ConvertAll(ways, way => ((long)Math.Round(1e6 * ((n * way.X * x) - (m * way.Y * y))) % 2_000_000 + 2_000_000) % 2_000_000);
        var turns = m % 2 == 0 ? 1 : Turns(ends);
        return [.. ways.Select((way, i) => (lines.Distinct().ToList().IndexOf(lines[i]), Path(ends, x, y, way.X * m, way.Y * n, turns)))];
    }

    /// <summary>In one turn the path goes out and back so many times in each direction.</summary>
    private static Corner[] Path(Ends ends, double x, double y, int along, int across, int turns)
    {
        var reflections = WallsMet(x, along, turns).Select(wall => (wall.Time, Sign: SignAt(ends, wall.IsFar)))
            .Concat(WallsMet(y, across, turns).Select(wall => (wall.Time, Sign: -1))).OrderBy(wall => wall.Time);
        var sign = 1;
        return [.. reflections.Prepend((0, 1)).Append((turns, 1)).Select(each => new Corner(each.Time, Folded(x + (2 * along * each.Time)), Folded(y + (2 * across * each.Time)), sign *= each.Sign))];
    }

    private static IEnumerable<(double Time, bool IsFar)> WallsMet(double start, int speed, int turns) =>
        Enumerable.Range(0, 2 * Math.Abs(speed) * turns).Select(count => speed > 0 ? count + 1 : -count).Select(wall => ((wall - start) / (2 * speed), wall % 2 != 0));

    private static double Folded(double unfolded) => Math.Abs(Math.IEEERemainder(unfolded, 2));
}

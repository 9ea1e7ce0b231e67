using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation.Connectionist;

/// <summary>The network's process form: durations pass through a window, and a cubic fitted to those before them foretells the tempo.</summary>
internal static class WindowedQuantiser
{
    /// <summary>The window holds so many written durations, as context, and so many that are still to be written.</summary>
    private const int Context = 2, Ahead = 3;
    private const int FittedPoints = 10;
    private const double LongestQuarters = 8;

    /// <summary>The divisions of a quarter note that a duration may come out in, and the error, in logarithms, that each must save.</summary>
    private static readonly (int Parts, double Price)[] Grids = [(1, 0), (2, 0.02), (4, 0.05), (3, 0.12), (8, 0.14), (6, 0.18), (16, 0.3)];

    public static Quantised Quantise(IReadOnlyList<PlayedNote> notes, RhythmHints hints, CancellationToken cancel)
    {
        var strikes = Strikes.Of(notes);
        var played = Strikes.DurationsOf(strikes)[..^1];
        var usualPace = (hints.Tempo / 60) ?? FirstPace(played);
        var (network, pace) = (new Network(), usualPace);
        var written = new List<Fraction>();
        var points = new List<(double Seconds, double Quarters)> { (0, 0) };
        for (var next = 0; next < played.Length; next++)
        {
            cancel.ThrowIfCancellationRequested();
            var context = written.TakeLast(Context).Select(duration => (double)duration).ToArray();
            double[] window = [.. context, .. played.Skip(next).Take(Ahead).Select(seconds => Math.Min(seconds * pace, LongestQuarters))];
            var calm = network.Trajectory(window, 20, 2e-3).Last();
            var scale = context.Length > 0 ? context.Sum() / calm[..context.Length].Sum() : 1;
            written.Add(Nearest(calm[context.Length] * scale));

            // A pause says nothing of the tempo.
            var seconds = Math.Clamp(played[next], (double)written[^1] / pace / 1.5, (double)written[^1] / pace * 1.5);
            points.Add((points[^1].Seconds + seconds, points[^1].Quarters + (double)written[^1]));
            pace = Math.Clamp(PaceAtEnd([.. points.TakeLast(FittedPoints)], pace), usualPace / 1.7, usualPace * 1.7);
        }

        Fraction onset = 0;
        var chords = strikes.Select((strike, i) => new PlacedChord(strike.First, strike.End, strike.Seconds, onset += i > 0 ? written[i - 1] : 0)).ToList();
        var tempo = 60 * (played.Length > 0 ? points[^1].Quarters / points[^1].Seconds : usualPace);
        return Quantised.InBars(NoteEnds.TimesOf(notes, chords, new Fraction(1, 2), tempo), [], hints.Metre ?? Metre.Common, TempoMap.Steady(Math.Round(tempo)));
    }

    /// <summary>Quarter notes a second, such that the commonest of the first durations is a plain note value.</summary>
    private static double FirstPace(double[] played)
    {
        var opening = played.Take(40).DefaultIfEmpty(0.6).ToList();
        var commonest = opening.MaxBy(seconds => opening.Sum(other => Math.Exp(-Math.Pow(Math.Log(other / seconds) / 0.1, 2))));
        return Math.Pow(2, Math.Round(Math.Log2(commonest / 0.65))) / commonest;
    }

    private static Fraction Nearest(double quarters) => Grids
        .Select(grid => (Value: new Fraction(Math.Max((long)Math.Round(Math.Min(quarters, LongestQuarters) * grid.Parts), 1), grid.Parts), grid.Price))
        .MinBy(choice => Math.Abs(Math.Log((double)choice.Value / quarters)) + choice.Price).Value;

    /// <summary>The slope at the last point of a cubic from played to written time. Its bends are priced, since a free cubic swings wildly at its ends.</summary>
    private static double PaceAtEnd((double Seconds, double Quarters)[] points, double before)
    {
        if (points.Length < 4)
        {
            return before;
        }

        var span = points[^1].Seconds - points[0].Seconds;
        var rows = Enumerable.Range(0, 4).Select(_ => new double[5]).ToArray();
        foreach (var (seconds, quarters) in points)
        {
            var x = (seconds - points[^1].Seconds) / span;
            for (var row = 0; row < 4; row++)
            {
                for (var column = 0; column < 5; column++)
                {
                    rows[row][column] += Math.Pow(x, row) * (column < 4 ? Math.Pow(x, column) : quarters - points[^1].Quarters);
                }
            }
        }

        rows[2][2] += 0.1;
        rows[3][3] += 0.1;
        for (var pivot = 0; pivot < 4; pivot++)
        {
            foreach (var row in rows.Where(row => row != rows[pivot]))
            {
                var factor = row[pivot] / rows[pivot][pivot];
                for (var column = 0; column < 5; column++)
                {
                    row[column] -= factor * rows[pivot][column];
                }
            }
        }

        return rows[1][4] / rows[1][1] / span;
    }
}

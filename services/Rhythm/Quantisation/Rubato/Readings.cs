namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>A reading of a whole performance, and the grid that its ticks count.</summary>
internal sealed record Interpretation(BeatGrid Grid, double Looseness, List<Reading> Path, double Cost)
{
    public List<Reading> Chords { get; } = Path.FindAll(reading => !reading.IsGrace);

    public double BeatSeconds => Math.Exp(Chords.Select(chord => chord.Pace.LogBeatSeconds).Order().ElementAt(Chords.Count / 2));
}

/// <summary>Reads a performance at several tempi, in simple and compound time, and then again with the habits that the best readings show.</summary>
internal static class Readings
{
    /// <summary>The tempo and the kind of beat are chosen by this many notes.</summary>
    private const int OpeningNotes = 1000;

    private const int FirstWidth = 10, LaterWidth = 20, Finalists = 4;
    private const double SharpeningWeight = 3;

    /// <summary>The upper quartile of the surprises, when the looseness is right.</summary>
    private const double UsualSurprise = 1.05;

    /// <param name="beatSeconds">Roughly, if it is known.</param>
    public static Interpretation Best(IReadOnlyList<PlayedNote> notes, BeatGrid[] grids, double? beatSeconds, CancellationToken cancel)
    {
        var opening = Math.Min(notes.Count, OpeningNotes);
        var clusters = Clusters.Of(notes, opening, Touch.Usual);
        double[] tempi = beatSeconds is { } given ? [given] : [0.33, 0.47, 0.66, 0.93, 1.3, 1.85];
        var best = grids.SelectMany(grid => tempi.Select(seconds => Read(clusters, new Habits(grid), Touch.Usual, Pace.Around(seconds, 0.12, 1), 1, opening, FirstWidth)))
            .OrderBy(reading => reading.Cost).Take(Finalists).ToList()
            .Select(reading => Again(reading, opening)).MinBy(reading => reading.Cost)!;
        return opening < notes.Count ? Again(Again(best, notes.Count), notes.Count) : Again(best, opening);

        Interpretation Again(Interpretation last, int count)
        {
            var surprise = last.Chords.Select(chord => Math.Abs(chord.Surprise)).Order().ElementAt(last.Chords.Count * 3 / 4);
            var looseness = last.Chords.Count < 16 ? 1 : Math.Clamp(last.Looseness * surprise / UsualSurprise, 0.6, 1.8);
            var start = last.Chords[Math.Min(last.Chords.Count - 1, 40)].Pace.Base;
            var touch = Touch.Of(notes, last.Path);
            return Read(Clusters.Of(notes, count, touch), Habits.Of(last.Grid, last.Chords), touch, Pace.Around(Math.Exp(start), 0.08, looseness), looseness, count, LaterWidth);
        }

        Interpretation Read(Cluster[][] clusters, Habits habits, Touch touch, Pace start, double looseness, int count, int width)
        {
            var last = new ReadingSearch(clusters, habits, touch, looseness, width).Run(start, count, cancel);
            var found = new Interpretation(habits.Grid, looseness, last.Path(), 0);
            var strangeness = Math.Pow(Math.Log(found.BeatSeconds / (beatSeconds ?? (habits.Grid == BeatGrid.Simple ? 0.65 : 0.85))) / 0.4, 2) / 2;
            var cost = last.Cost - last.RhythmCost + Habits.CostOfLearning(habits.Grid, found.Chords) + (SharpeningWeight * Sharpening(found));
            return found with { Cost = cost + (strangeness * (1 + (found.Chords.Count / 60.0))) + (habits.Grid == BeatGrid.Simple ? 0 : 1) };
        }
    }

    /// <summary>
    /// Players soften a contrast of long and short more often than they sharpen it. So a reading in which one short value
    /// is always played too short has probably written it too long, as a triplet for a dotted rhythm.
    /// </summary>
    private static double Sharpening(Interpretation reading) => reading.Chords.Zip(reading.Chords.Skip(1))
        .Where(pair => pair.Second.Step < pair.First.Step)
        .GroupBy(pair => (pair.First.Step, pair.Second.Step), pair => Math.Clamp(pair.Second.Surprise, -3, 3))
        .Sum(surprises => Math.Pow(Math.Min(surprises.Sum(), 0), 2) / (2 * (surprises.Count() + 5)));
}

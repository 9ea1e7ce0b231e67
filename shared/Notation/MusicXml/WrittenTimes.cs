namespace Incipit.Notation.MusicXml;

/// <summary>
/// Finds where to write notes that were played rather than notated. Each quarter of each part gets the simplest grid that fits
/// its onsets. This makes a MIDI file legible against its own bar lines; it does not look for another beat.
/// </summary>
internal static class WrittenTimes
{
    private static readonly int[] Grids = [1, 2, 4, 3, 8, 6, 12, 16];

    /// <summary>What each grid must gain, in quarter notes an onset, over the plainest.</summary>
    private static readonly double[] Prices = [0, 0.015, 0.03, 0.05, 0.06, 0.07, 0.09, 0.09];

    /// <summary>The score's notes, in the same order. Those of a notated score, which have names, stay as they are.</summary>
    public static ScoreNote[] Of(Score score)
    {
        if (score.HasExactTimes || (score.Notes.All(note => note.Name is not null && note.Voice > 0) && !Voices.Spans.IsPlayed(score.Notes)))
        {
            return [.. score.Notes];
        }

        var grids = score.Notes.GroupBy(note => (note.Part, QuarterOf(score, note.Onset).Start))
            .ToDictionary(quarter => quarter.Key, quarter => GridOf([.. quarter.Select(note => note.Onset - quarter.Key.Start)]));
        var end = score.Bars[^1].End;
        return [.. score.Notes.Select(note =>
        {
            var onset = Snap(note.Part, note.Onset, isEnd: false) is var snapped && snapped < end ? snapped : note.Onset;
            var step = new Fraction(1, grids.GetValueOrDefault((note.Part, QuarterOf(score, onset).Start)) is var grid and > 2 ? grid : 4);
            var until = Snap(note.Part, note.End, isEnd: true) is var written && written > onset ? written : Fraction.Min(onset + step, QuarterOf(score, onset).End);
            return note with { Onset = onset, Duration = note.IsGrace ? 0 : until - onset };
        })];

        Fraction Snap(int part, Fraction time, bool isEnd)
        {
            var (start, next) = QuarterOf(score, time);
            var grid = grids.GetValueOrDefault((part, start), 1);
            if (isEnd && grid <= 4 && grid != 3 && (time - start).Denominator is 1 or 2 or 4 or 8)
            {
                return time;
            }

            // A key is let go early, so an end is mostly rounded up.
            grid = isEnd ? Math.Max(grid, 2) : grid;
            return Fraction.Min(start + new Fraction((long)Math.Floor(((double)(time - start) * grid) + (isEnd ? 0.7 : 0.5)), grid), next);
        }
    }

    private static (Fraction Start, Fraction End) QuarterOf(Score score, Fraction time)
    {
        var bar = score.Bars[score.BarAt(time)];
        var start = bar.Start + (time - bar.Start).Floor();
        return (start, Fraction.Min(start + 1, bar.End));
    }

    private static int GridOf(Fraction[] onsets)
    {
        var exact = Array.Find(Grids, grid => Array.TrueForAll(onsets, onset => grid % onset.Denominator == 0));
        return exact > 0 ? exact : Grids.Zip(Prices).MinBy(grid =>
            grid.Second + onsets.Average(onset => Math.Abs(Math.IEEERemainder((double)onset, 1.0 / grid.First)))).First;
    }
}

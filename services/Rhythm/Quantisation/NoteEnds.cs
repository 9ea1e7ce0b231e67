using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation;

/// <summary>The notes from <paramref name="First"/> up to but not including <paramref name="End"/>, played at one time and written at one.</summary>
internal readonly record struct PlacedChord(int First, int End, double Seconds, Fraction Onset);

/// <summary>Gives written ends to notes whose onsets are settled. Players let go early and overlap, so ends are drawn to later onsets.</summary>
internal static class NoteEnds
{
    private const double LongestOverlapSeconds = 0.25;
    private const double LongestQuarters = 32;

    /// <param name="chords">At rising onsets. Notes that none of them holds are graces to the next.</param>
    /// <param name="shortestRest">In quarter notes. A note that ends in a silence is rounded up to a multiple of it.</param>
    public static WrittenTime[] TimesOf(IReadOnlyList<PlayedNote> notes, IReadOnlyList<PlacedChord> chords, Fraction shortestRest, double quartersPerMinute)
    {
        var seconds = chords.Select(chord => chord.Seconds).ToArray();
        var times = new WrittenTime[notes.Count];
        var own = 0;
        for (var i = 0; i < notes.Count; i++)
        {
            own += i >= chords[own].End && own + 1 < chords.Count ? 1 : 0;
            var onset = chords[own].Onset;
            times[i] = new WrittenTime(onset, i < chords[own].First ? onset : EndOf(notes[i].Offset));
        }

        return times;

        Fraction EndOf(double offset)
        {
            var found = Array.BinarySearch(seconds, offset);
            var last = Math.Max(found >= 0 ? found : ~found - 1, own);
            var (from, past) = (chords[last].Onset, Math.Max(offset - seconds[last], 0));
            if (last + 1 == chords.Count)
            {
                return last > own && past < LongestOverlapSeconds ? from : RoundedUp(from, Math.Min(past * quartersPerMinute / 60, LongestQuarters));
            }

            var (step, gap) = (chords[last + 1].Onset - from, seconds[last + 1] - seconds[last]);
            var quarters = past * Math.Max((double)step / gap, quartersPerMinute / 120);
            return last > own && past < Math.Min(0.4 * gap, LongestOverlapSeconds) ? from
                : step <= shortestRest * 2 || past > 0.65 * gap ? from + step
                : Fraction.Min(RoundedUp(from, Math.Min(quarters, LongestQuarters)), from + step);
        }

        Fraction RoundedUp(Fraction from, double quarters) =>
            shortestRest * Math.Max((long)Math.Ceiling((((double)from + quarters) / (double)shortestRest) - 0.25), (from / shortestRest).Floor() + 1);
    }
}

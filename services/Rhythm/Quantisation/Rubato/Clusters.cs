namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>Notes that may have been meant as one chord, up to but not including <paramref name="End"/>.</summary>
/// <param name="Seconds">Their mean onset.</param>
/// <param name="Cost">Of their spread, in nats.</param>
/// <param name="Accent">Above 0 when they are longer, lower, louder or more than those around.</param>
/// <param name="GraceCost">Of taking them for an ornament.</param>
internal readonly record struct Cluster(int End, double Seconds, double Cost, double Accent, double GraceCost);

/// <summary>Lists the ways in which played notes may group into chords.</summary>
internal static class Clusters
{
    private const double SurelyTogether = 0.012;
    private const double SurelyApart = 0.3;
    private const double WidestSpread = 0.6;
    private const int MostNotes = 64;
    private const double RollSeconds = 0.07, RolledDown = 0.4;

    /// <summary>Notes that are let go together are so many times as likely to be a rolled chord.</summary>
    private const double EndingTogether = 3;

    /// <summary>In nats, for one chord: a note more than a sixth from the last, and so probably the other hand's.</summary>
    private const double OtherHand = 0.5;

    /// <summary>In nats, against one chord: notes a second apart, and a note that is let go as the next comes.</summary>
    private const double Second = 1.5, Released = 0.8;

    /// <summary>In nats: any ornament, and one that leaps.</summary>
    private const double Grace = 2, GraceLeap = 3;

    /// <summary>For each of the first notes, the chords that can start with it.</summary>
    public static Cluster[][] Of(IReadOnlyList<PlayedNote> notes, int count, Touch touch)
    {
        var accents = Accents.OfNotes(notes);
        return [.. Enumerable.Range(0, count).Select(first => From(notes, first, accents, touch))];
    }

    private static Cluster[] From(IReadOnlyList<PlayedNote> notes, int first, double[] accents, Touch touch)
    {
        var clusters = new List<Cluster>();
        var (cost, sum, accent) = (0.0, 0.0, double.MinValue);
        for (var last = first; last < notes.Count; last++)
        {
            sum += notes[last].Onset;
            accent = Math.Max(accent, accents[last]);
            var (count, gap) = (last - first + 1, last + 1 < notes.Count ? notes[last + 1].Onset - notes[last].Onset : double.PositiveInfinity);
            if (gap > SurelyTogether || count == MostNotes)
            {
                clusters.Add(new Cluster(last + 1, sum / count, cost, accent + (0.5 * Math.Log(count)), count == 1 ? GraceCost(notes, last) : double.PositiveInfinity));
                if (gap > SurelyApart || notes[last + 1].Onset - notes[first].Onset > WidestSpread || count == MostNotes || clusters.Count == 6)
                {
                    break;
                }
            }

            cost += JoiningCost(notes, first, last + 1, touch);
        }

        return [.. clusters];
    }

    private static double JoiningCost(IReadOnlyList<PlayedNote> notes, int first, int next, Touch touch)
    {
        var (before, note) = (notes[next - 1], notes[next]);
        var gap = note.Onset - before.Onset;

        // Fingers land nearly together, or the chord is rolled, which is nearly always upwards.
        var rolled = note.Pitch > before.Pitch ? touch.Rolled : touch.Rolled * RolledDown;
        rolled *= Math.Abs(note.Offset - before.Offset) < gap / 2 ? EndingTogether : 1;
        var cost = -Math.Log((Math.Exp(-gap / touch.Asynchrony) / touch.Asynchrony) + (rolled * Math.Exp(-gap / RollSeconds) / RollSeconds));
        cost -= gap > SurelyTogether && Math.Abs(note.Pitch - before.Pitch) > 9 ? OtherHand : 0;
        for (var i = first; i < next && gap > SurelyTogether; i++)
        {
            var leap = notes[i].Part == note.Part ? Math.Abs(notes[i].Pitch - note.Pitch) : 12;
            cost += leap == 0 ? 8 : leap <= 2 ? Second : 0;
            cost += i == next - 1 && notes[i].Offset - note.Onset < 0.7 * gap ? Released : 0;
        }

        return cost;
    }

    /// <summary>An ornament is a short note just before one a step away.</summary>
    private static double GraceCost(IReadOnlyList<PlayedNote> notes, int index)
    {
        var (note, best) = (notes[index], double.PositiveInfinity);
        for (var next = index + 1; next < Math.Min(notes.Count, index + 6) && notes[next].Onset - note.Onset < 0.2 && note.Seconds < 0.3; next++)
        {
            var (leap, gap) = (Math.Abs(notes[next].Pitch - note.Pitch), Math.Max(notes[next].Onset - note.Onset, SurelyTogether));
            best = Math.Min(best, Grace + (leap is 1 or 2 ? 0 : GraceLeap) + (Math.Pow(Math.Log(gap / 0.07) / 0.4, 2) / 2));
        }

        return best;
    }
}

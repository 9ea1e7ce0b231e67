namespace Incipit.Rhythm.Quantisation;

/// <summary>Notes that start almost together, from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
/// <param name="SoundsUntil">When these and all earlier notes have ended.</param>
internal readonly record struct Strike(int First, int End, double Seconds, double SoundsUntil)
{
    public int Size => End - First;
}

/// <summary>Merges voices into one stream of events, for the methods that take a single line of durations.</summary>
internal static class Strikes
{
    private const double TogetherSeconds = 0.04;
    private const double WidestSeconds = 0.12;

    public static List<Strike> Of(IReadOnlyList<PlayedNote> notes)
    {
        var strikes = new List<Strike>();
        var (first, until) = (0, 0.0);
        for (var next = 1; next <= notes.Count; next++)
        {
            until = Math.Max(until, notes[next - 1].Offset);
            if (next == notes.Count || notes[next].Onset - notes[next - 1].Onset > TogetherSeconds || notes[next].Onset - notes[first].Onset > WidestSeconds)
            {
                strikes.Add(new Strike(first, next, notes[first].Onset, until));
                first = next;
            }
        }

        return strikes;
    }

    /// <summary>The seconds from each to the next. The last lasts as long as it sounds.</summary>
    public static double[] DurationsOf(IReadOnlyList<Strike> strikes) =>
        [.. strikes.Select((strike, i) => Math.Max((i + 1 < strikes.Count ? strikes[i + 1].Seconds : strike.SoundsUntil) - strike.Seconds, 0.01))];
}

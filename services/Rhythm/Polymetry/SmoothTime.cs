using Incipit.Notation;

namespace Incipit.Rhythm.Polymetry;

/// <summary>
/// Maps symbolic time to beats of the clock by time patterns. Those of the first row that has any last their ratio in beats.
/// Each later row shares out the time between the streaks that are fixed already, in the proportions of its own.
/// </summary>
internal sealed class SmoothTime
{
    private readonly SortedList<Fraction, Fraction> streaks = new() { [0] = 0 };

    public SmoothTime(List<Symbol> symbols, IReadOnlyDictionary<string, Fraction> patterns)
    {
        var end = symbols.Max(symbol => symbol.End);
        var rows = symbols.Where(symbol => patterns.ContainsKey(symbol.Name)).GroupBy(symbol => symbol.Row).OrderBy(row => row.Key).ToList();
        streaks[end] = end;
        foreach (var (index, row) in rows.Index())
        {
            // The row's own clock: a pattern lasts its ratio, and what lies between patterns its symbolic length.
            var own = new SortedList<Fraction, Fraction> { [0] = 0 };
            foreach (var symbol in row.OrderBy(symbol => symbol.Onset))
            {
                own[symbol.Onset] = own.Values[^1] + symbol.Onset - own.Keys[^1];
                own[symbol.End] = own.Values[^1] + patterns[symbol.Name];
            }

            own[end] = own.Values[^1] + end - own.Keys[^1];
            streaks[end] = index == 0 ? own[end] : streaks[end];
            foreach (var (time, clock) in own.Where(streak => !streaks.ContainsKey(streak.Key)).Select(streak => (streak.Key, Shared(own, streak.Key))).ToList())
            {
                streaks[time] = clock;
            }
        }
    }

    public Fraction BeatsAt(Fraction time) => Along(streaks, time);

    private Fraction Shared(SortedList<Fraction, Fraction> own, Fraction time)
    {
        var after = After(streaks, time);
        var (from, to) = (Along(own, streaks.Keys[after - 1]), Along(own, streaks.Keys[after]));
        return streaks.Values[after - 1] + ((own[time] - from) / (to - from) * (streaks.Values[after] - streaks.Values[after - 1]));
    }

    private static Fraction Along(SortedList<Fraction, Fraction> line, Fraction time)
    {
        var after = After(line, time);
        var share = (time - line.Keys[after - 1]) / (line.Keys[after] - line.Keys[after - 1]);
        return line.Values[after - 1] + (share * (line.Values[after] - line.Values[after - 1]));
    }

    private static int After(SortedList<Fraction, Fraction> line, Fraction time)
    {
        var (low, high) = (1, line.Count - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = line.Keys[middle] < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}

namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>The places in a beat where a note can stand, in ticks, and how likely each step between them is before any music is heard.</summary>
internal sealed class BeatGrid
{
    public const int MostBeatsInStep = 8;

    /// <summary>That a place holds a note: one of a division's finest, one of a level above, and the beat.</summary>
    private const double Finest = 0.6, Above = 0.75, OnBeat = 0.88;

    private const double Upbeat = 0.01;

    /// <summary>Each division is the chain of levels that leads to it, with its weight.</summary>
    private BeatGrid(int ticks, params (double Weight, int[] Levels)[] divisions)
    {
        Ticks = ticks;
        Strengths = [.. Enumerable.Range(0, ticks).Select(place => place == 0 ? 1 : LevelOf(place, divisions) == 0 ? 0 : -0.5)];
        Steps = [.. Enumerable.Range(0, ticks).Select(place => StepsFrom(place, divisions))];
    }

    /// <summary>A beat of two halves, such as a quarter note.</summary>
    public static BeatGrid Simple { get; } = new(
        240,
        (0.1, [1]), (0.3, [2]), (0.35, [2, 4]), (0.06, [2, 4, 8]), (0.004, [2, 4, 8, 16]),
        (0.06, [3]), (0.02, [2, 6]), (0.004, [3, 6]), (0.005, [2, 4, 12]), (0.002, [5]), (0.0005, [2, 10]));

    /// <summary>A beat of three thirds, such as a dotted quarter.</summary>
    public static BeatGrid Compound { get; } = new(
        72,
        (0.1, [1]), (0.45, [3]), (0.3, [3, 6]), (0.04, [3, 6, 12]), (0.003, [3, 6, 12, 24]), (0.015, [3, 9]), (0.002, [3, 6, 18]), (0.004, [2]), (0.002, [2, 4]));

    public int Ticks { get; }

    /// <summary>For each place, how much it draws accented notes.</summary>
    public double[] Strengths { get; }

    /// <summary>For each place, the steps to the next note, shortest first.</summary>
    public (int Ticks, double Chance)[][] Steps { get; }

    private int LevelOf(int place, (double Weight, int[] Levels)[] divisions) => place * divisions[1].Levels[0] % Ticks == 0 ? 0 : 1;

    private (int, double)[] StepsFrom(int place, (double Weight, int[] Levels)[] divisions)
    {
        var chances = new SortedDictionary<int, double>();
        var fitting = divisions.Where(division => place * division.Levels[^1] % Ticks == 0).ToList();
        foreach (var (weight, levels) in fitting)
        {
            var (tatum, stillSilent) = (Ticks / levels[^1], weight);
            for (var step = tatum; step <= MostBeatsInStep * Ticks; step += tatum)
            {
                var at = place + step;
                var holds = step > Ticks ? (at % Ticks == 0 ? 0.5 : 0.1 / levels[^1])
                    : at % Ticks == 0 ? OnBeat
                    : levels.Length > 1 && at * levels[^2] % Ticks == 0 ? Above
                    : Finest;

                // A long note mostly ends in an upbeat, which keeps the late places of a fine division within reach.
                var isUpbeat = (at + tatum) % Ticks == 0 && step <= 2 * Ticks;
                chances[step] = chances.GetValueOrDefault(step) + (stillSilent * holds) + (isUpbeat ? Upbeat * weight : 0);
                stillSilent *= 1 - holds;
            }
        }

        var total = chances.Values.Sum();
        return [.. chances.Where(step => step.Value > 1e-6 * total).Select(step => (step.Key, step.Value / total))];
    }
}

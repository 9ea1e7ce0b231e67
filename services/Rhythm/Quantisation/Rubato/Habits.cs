namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>A step as the search tries it.</summary>
internal readonly record struct Step(int Ticks, double LogBeats, double Cost);

/// <summary>Which step follows which, at each place in the beat: the grid's expectation, moved towards what one piece has been seen to do.</summary>
internal sealed class Habits(BeatGrid grid)
{
    /// <summary>The grid's expectation weighs as much as so many steps of the piece, and keeps this share of its say besides.</summary>
    private const double PriorSteps = 12, Plainness = 0.12;
    private const double Discount = 0.8;

    /// <summary>That an even run goes on.</summary>
    private const double Running = 0.25;

    /// <summary>The share by which players soften the contrast between one value and the next.</summary>
    private const double Softening = 0.03;

    private readonly Dictionary<(int Place, int Before), Tally> tallies = [];
    private readonly Dictionary<(int Place, int Before), Step[]> known = [];

    public BeatGrid Grid => grid;

    /// <summary>Learns from a reading of the piece.</summary>
    public static Habits Of(BeatGrid grid, IEnumerable<Reading> chords)
    {
        var habits = new Habits(grid);
        foreach (var (place, before, step) in StepsOf(grid, chords))
        {
            habits.Count(place, before, step);
        }

        return habits;
    }

    /// <summary>What a reading's rhythm costs, in nats, to one who learns it on the way. So a piece cannot vouch for itself.</summary>
    public static double CostOfLearning(BeatGrid grid, IEnumerable<Reading> chords)
    {
        var habits = new Habits(grid);
        var cost = 0.0;
        foreach (var (place, before, step) in StepsOf(grid, chords))
        {
            var expected = Array.Find(grid.Steps[place], each => each.Ticks == step).Chance;
            cost -= Math.Log(habits.Chance(place, before, step, Math.Max(expected, 1e-6), discount: 0)) + (Plainness * Math.Log(Math.Max(expected, 1e-6)));
            habits.Count(place, before, step);
        }

        return cost;
    }

    public Step[] After(int place, int before)
    {
        if (!known.TryGetValue((place, before), out var steps))
        {
            known[(place, before)] = steps =
            [
                .. grid.Steps[place].Select(step => new Step(
                    step.Ticks,
                    Math.Log((double)step.Ticks / grid.Ticks) - (before > 0 ? Softening * Math.Clamp(Math.Log((double)step.Ticks / before), -1.1, 1.1) : 0),
                    -Math.Log(Chance(place, before, step.Ticks, step.Chance, Discount)) - (Plainness * Math.Log(step.Chance)))),
            ];
        }

        return steps;
    }

    private static IEnumerable<(int Place, int Before, int Step)> StepsOf(BeatGrid grid, IEnumerable<Reading> chords) =>
        chords.Zip(chords.Skip(1), (from, to) => ((int)(from.Tick % grid.Ticks), from.Step, to.Step));

    private double Chance(int place, int before, int step, double expected, double discount)
    {
        var chance = tallies.GetValueOrDefault((place, -1))?.Blend(step, expected, discount) ?? expected;
        if (before > 0 && grid.Ticks % before == 0 && place % before == 0)
        {
            chance = ((1 - Running) * chance) + (step == before ? Running : 0);
        }

        return tallies.GetValueOrDefault((place, before))?.Blend(step, chance, discount) ?? chance;
    }

    private void Count(int place, int before, int step)
    {
        foreach (var context in (ReadOnlySpan<(int, int)>)[(place, -1), (place, before)])
        {
            var tally = tallies[context] = tallies.GetValueOrDefault(context) ?? new Tally();
            tally.Counts[step] = tally.Counts.GetValueOrDefault(step) + 1;
            tally.Total++;
        }
    }

    private sealed class Tally
    {
        public Dictionary<int, int> Counts { get; } = [];

        public int Total { get; set; }

        /// <summary>The discount keeps a step that was seen once, and may be a misreading, from confirming itself.</summary>
        public double Blend(int step, double expected, double discount) =>
            (Math.Max(Counts.GetValueOrDefault(step) - discount, 0) + ((PriorSteps + (discount * Counts.Count)) * expected)) / (Total + PriorSteps);
    }
}

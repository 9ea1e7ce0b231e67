using System.Runtime.InteropServices;

namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>One way to read the notes before <paramref name="End"/>: its last chord, and the reading that led there.</summary>
/// <param name="IsGrace">The last notes are an ornament, and all else is still that of the chord before.</param>
/// <param name="Tick">Where the chord is written.</param>
/// <param name="Step">Ticks since the chord before.</param>
/// <param name="Size">Its notes, up to <see cref="Touch.Thickest"/>.</param>
/// <param name="Seconds">When it was played.</param>
/// <param name="Cost">Of the whole reading, in nats.</param>
/// <param name="RhythmCost">The share of that which its steps cost.</param>
/// <param name="Surprise">How far the step was from the forecast, in standard deviations.</param>
internal sealed record Reading(Reading? Before, int End, bool IsGrace, long Tick, int Step, int Size, double Seconds, Pace Pace, double Cost, double RhythmCost, double Surprise)
{
    /// <summary>Its chords and ornaments from the first on.</summary>
    public List<Reading> Path()
    {
        var path = new List<Reading>();
        for (var reading = this; reading is not null; reading = reading.Before)
        {
            path.Add(reading);
        }

        path.Reverse();
        return path;
    }
}

/// <summary>A beam search through a metrical hidden Markov model, in which each reading carries its own belief about the tempo.</summary>
internal sealed class ReadingSearch(Cluster[][] clusters, Habits habits, Touch touch, double looseness, int width)
{
    /// <summary>A reading that costs so many nats more than the best is dropped.</summary>
    private const double Margin = 10;

    private const double AccentWeight = 0.7;

    /// <summary>In nats: for a short step that repeats the one a beat earlier, and as much against one that does not.</summary>
    private const double Echo = 0.3;

    private readonly BeatGrid grid = habits.Grid;
    private readonly Dictionary<int, Bin> bins = [];
    private readonly HashSet<(int, int, int, double)> seen = [];

    /// <summary>Reads the notes up to the first chord that ends at or after <paramref name="count"/>.</summary>
    public Reading Run(Pace start, int count, CancellationToken cancel)
    {
        Begin(start);
        for (var next = 1; ; next++)
        {
            if (!bins.Remove(next, out var bin))
            {
                continue;
            }

            cancel.ThrowIfCancellationRequested();
            var readings = Survivors(bin, next);
            if (next >= count)
            {
                return readings[0];
            }

            foreach (var reading in readings)
            {
                foreach (var cluster in clusters[next])
                {
                    Extend(reading, cluster);
                }
            }
        }
    }

    private void Begin(Pace start)
    {
        foreach (var cluster in clusters[0])
        {
            foreach (var (ticks, chance) in grid.Steps[0].Where(step => step.Ticks <= grid.Ticks && step.Chance > 1e-3))
            {
                // Music starts on a beat, or on an upbeat that is as long as a usual note.
                var cost = cluster.Cost + (ticks == grid.Ticks ? 0 : 1 - Math.Log(chance));
                var first = new Reading(null, cluster.End, false, grid.Ticks - ticks, 0, SizeOf(0, cluster), cluster.Seconds, start, cost, 0, 0);
                BinAt(cluster.End).Add(new Option(first, cluster, Move.Start, default, cost));
            }
        }
    }

    private void Extend(Reading reading, Cluster cluster)
    {
        var bin = BinAt(cluster.End);
        bin.Add(new Option(reading, cluster, Move.Grace, default, reading.Cost + cluster.GraceCost));

        if (reading.Cost + cluster.Cost - 4 > bin.Best + Margin)
        {
            return;
        }

        var seconds = SecondsBetween(reading, cluster);
        var forecast = reading.Pace.Over(seconds, looseness);
        var place = (int)(reading.Tick % grid.Ticks);
        var shared = reading.Cost + cluster.Cost + touch.SizeCosts[reading.Size, SizeOf(reading.End, cluster)] + Math.Log(seconds * Math.Sqrt(2 * Math.PI * forecast.Variance));
        var steps = habits.After(place, reading.Step);
        var (shortest, longest) = (Math.Min(forecast.LogBeats - 1.2, steps[^1].LogBeats), Math.Max(forecast.LogBeats + 0.8, steps[0].LogBeats));
        foreach (var step in steps)
        {
            if (step.LogBeats > longest)
            {
                break;
            }

            var cost = shared + step.Cost - (AccentWeight * cluster.Accent * grid.Strengths[(place + step.Ticks) % grid.Ticks]);
            if (step.LogBeats >= shortest && cost < bin.Best + Margin)
            {
                bin.Add(new Option(reading, cluster, Move.Step, step, cost + EchoCost(reading, step.Ticks) + forecast.CostOf(forecast.LogBeats - step.LogBeats)));
            }
        }
    }

    /// <summary>A figure tends to go on from beat to beat, which tells a passage of triplets from a slower tempo.</summary>
    private double EchoCost(Reading reading, int ticks)
    {
        if (ticks >= grid.Ticks)
        {
            return 0;
        }

        var beatEarlier = reading.Tick + ticks - grid.Ticks;
        var earlier = reading;
        while (earlier is not null && earlier.Tick > beatEarlier)
        {
            earlier = earlier.Before;
        }

        return earlier?.Tick == beatEarlier && earlier.Step == ticks ? -Echo : Echo;
    }

    /// <summary>A silence longer than the longest step is read as that step.</summary>
    private static double SecondsBetween(Reading reading, Cluster cluster) =>
        Math.Clamp(cluster.Seconds - reading.Seconds, 0.01, BeatGrid.MostBeatsInStep * Math.Exp(reading.Pace.LogBeatSeconds));

    /// <summary>The cheapest, and of those that agree in place, step and roughly in tempo only one.</summary>
    private List<Reading> Survivors(Bin bin, int end)
    {
        var options = CollectionsMarshal.AsSpan(bin.Options);
        var (costs, order, count) = (new double[options.Length], new int[options.Length], 0);
        for (var i = 0; i < options.Length; i++)
        {
            (costs[count], order[count]) = (options[i].Cost, i);
            count += options[i].Cost < bin.Best + Margin ? 1 : 0;
        }

        Array.Sort(costs, order, 0, count);
        var readings = new List<Reading>();
        seen.Clear();
        foreach (var index in order.AsSpan(0, count))
        {
            if (readings.Count == width)
            {
                break;
            }

            var (last, cluster, move, step, _) = options[index];
            var place = (int)((last.Tick + step.Ticks) % grid.Ticks);
            if (seen.Add((place, step.Ticks, (int)Math.Round(last.Pace.LogBeatSeconds / 0.15), move == Move.Grace ? last.Seconds : cluster.Seconds)))
            {
                readings.Add(Take(options[index], end));
            }
        }

        return readings;
    }

    private Reading Take(in Option option, int end)
    {
        var (last, cluster, move, step, cost) = option;
        if (move != Move.Step)
        {
            return move == Move.Start ? last : last with { Before = last, End = end, IsGrace = true, Cost = cost };
        }

        var forecast = last.Pace.Over(SecondsBetween(last, cluster), looseness);
        var error = forecast.LogBeats - step.LogBeats;
        return new Reading(
            last, end, false, last.Tick + step.Ticks, step.Ticks, SizeOf(last.End, cluster), cluster.Seconds, forecast.After(error), cost, last.RhythmCost + step.Cost, error / Math.Sqrt(forecast.Variance));
    }

    private static int SizeOf(int first, Cluster cluster) => Math.Min(cluster.End - first, Touch.Thickest);

    private Bin BinAt(int end) => CollectionsMarshal.GetValueRefOrAddDefault(bins, end, out _) ??= new Bin();

    private enum Move
    {
        Start,
        Step,
        Grace,
    }

    private readonly record struct Option(Reading From, Cluster Cluster, Move Move, Step Step, double Cost);

    /// <summary>The ways to reach one note.</summary>
    private sealed class Bin
    {
        public List<Option> Options { get; } = [];

        public double Best { get; private set; } = double.MaxValue;

        public void Add(in Option option)
        {
            if (option.Cost < Best + Margin)
            {
                Options.Add(option);
                Best = Math.Min(Best, option.Cost);
            }
        }
    }
}

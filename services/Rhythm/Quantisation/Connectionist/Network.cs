namespace Incipit.Rhythm.Quantisation.Connectionist;

/// <summary>
/// Desain and Honing's connectionist quantiser. Each pair of neighbouring durations, or sums of durations, is steered
/// towards a whole-number ratio if it is near one already. The total never changes.
/// </summary>
/// <param name="Peak">The higher, the nearer a ratio must be to be drawn in.</param>
/// <param name="Decay">The lower, the weaker the pull of large ratios.</param>
/// <param name="HasSumCells">Without them only single durations interact.</param>
internal sealed record Network(double Peak = Network.UsualPeak, double Decay = Network.UsualDecay, bool HasSumCells = true)
{
    public const double UsualPeak = 4, UsualDecay = -1;
    public const int MostDurations = 24;

    /// <exception cref="InvalidDataException">A value is outside the range that the paper gives. For 0 the usual one is taken.</exception>
    public static Network Of(double peak, double decay, bool hasSumCells) => new(
        peak == 0 ? UsualPeak : peak is >= 2 and <= 12 ? peak : throw new InvalidDataException("peak must be from 2 to 12."),
        decay == 0 ? UsualDecay : decay is >= -3 and <= -1 ? decay : throw new InvalidDataException("decay must be from -3 to -1."),
        hasSumCells);

    /// <exception cref="InvalidDataException">They are too few, too many, or not all positive.</exception>
    public static double[] Checked(IReadOnlyList<double> durations) => durations.Count is >= 2 and <= MostDurations && durations.All(value => value is >= 1e-3 and <= 1e6)
        ? [.. durations]
        : throw new InvalidDataException($"durations must be 2 to {MostDurations} numbers, each from 0.001 to 1,000,000.");

    /// <summary>The change that a ratio of 1 or more is asked to make.</summary>
    public double Interaction(double ratio)
    {
        var whole = Math.Round(ratio, MidpointRounding.AwayFromZero);
        return (whole - ratio) * Math.Pow(Math.Abs(2 * (ratio - Math.Floor(ratio) - 0.5)), Peak) * (Decay == -1 ? 1 / whole : Math.Pow(whole, Decay));
    }

    /// <summary>What one iteration adds to each duration. All steps are scaled by the shortest duration, which keeps the network stable.</summary>
    public double[] Change(double[] durations)
    {
        var (shortest, changes) = (durations.Min(), new double[durations.Length]);
        var reach = HasSumCells ? durations.Length : 1;
        for (var border = 1; border < durations.Length; border++)
        {
            var left = 0.0;
            for (var first = border - 1; first >= Math.Max(border - reach, 0); first--)
            {
                left += durations[first];
                var right = 0.0;
                for (var last = border; last < Math.Min(border + reach, durations.Length); last++)
                {
                    right += durations[last];
                    var ratio = Math.Max(left / right, right / left);
                    var pull = Interaction(ratio);
                    var step = (left >= right ? shortest : -shortest) * pull / (1 + ratio + pull);
                    for (var i = first; i <= last; i++)
                    {
                        changes[i] += durations[i] * (i < border ? step / left : -step / right);
                    }
                }
            }
        }

        return changes;
    }

    /// <summary>The states from the given one to the equilibrium, or to the last iteration.</summary>
    public IEnumerable<double[]> Trajectory(double[] durations, int mostIterations = 200, double calm = 1e-5)
    {
        yield return durations;

        // In a long rhythm so many cells pull at one duration that whole steps would overshoot.
        var damping = HasSumCells ? Math.Min(1, 6.0 / (durations.Length * durations.Length / 2.0)) : 1;
        for (var iteration = 0; iteration < mostIterations; iteration++)
        {
            var changes = Change(durations);
            if (changes.Max(Math.Abs) < calm * durations.Min())
            {
                break;
            }

            yield return durations = [.. durations.Zip(changes, (duration, change) => duration + (damping * change))];
        }
    }
}

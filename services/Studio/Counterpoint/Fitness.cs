using Incipit.Notation;

namespace Incipit.Studio.Counterpoint;

/// <summary>What a countersubject is written against.</summary>
/// <param name="Below">The voices that sound with it; the first is the subject or its answer.</param>
/// <param name="FirstSlot">Its place in the bar.</param>
/// <param name="Lowest">The bottom of its compass.</param>
internal sealed record Setting(Line[] Below, Tonality Key, Metre Metre, int FirstSlot, int Lowest)
{
    public int SlotsInBar { get; } = (int)(Metre.Length / Line.Slot).Numerator;

    public int SlotsInBeat { get; } = Math.Max((int)(Metre.Pulse / Line.Slot).Floor(), 2);

    public int Slots => Below[0].Slots;

    public bool IsBeat(int slot) => (FirstSlot + slot) % SlotsInBar % SlotsInBeat == 0;
}

/// <summary>How good a countersubject is. Higher is better.</summary>
internal static class Fitness
{
    /// <summary>The six features and weights of Garay Acevedo's Table 2. They see neither parallels nor the harmony in mid-phrase.</summary>
    public static double OfPaper(Line line, Setting setting)
    {
        var (pitches, subject) = (Array.FindAll(line.Genes, gene => gene >= 0), Array.FindAll(setting.Below[0].Genes, gene => gene >= 0));
        if (pitches.Length < 2 || subject.Length == 0)
        {
            return 0;
        }

        var repetitions = Enumerable.Range(2, pitches.Length - 2).Count(i => pitches[i] == pitches[i - 1] && pitches[i] == pitches[i - 2]);
        return (100.0 * pitches.Count(setting.Key.Has) / pitches.Length)
            + (line.Slots == setting.Slots ? 100 : 0)
            + (IsConsonant(pitches[^1] - subject[^1]) ? 50 : 0)
            + (IsConsonant(pitches[0] - subject[0]) ? 50 : 0)
            + (100.0 * pitches.Zip(pitches.Skip(1)).Count(step => Math.Abs(step.First - step.Second) < 3) / (pitches.Length - 1))
            - (25 * repetitions);
    }

    /// <summary>By the rules of species counterpoint, with a reward for moving when the subject does not.</summary>
    public static double OfCounterpoint(Line line, Setting setting)
    {
        var fitness = Melody(line, setting);
        foreach (var other in setting.Below)
        {
            var (parallels, dissonances) = Faults(line, other, setting, isBass: other == setting.Below[0]);
            fitness += Harmony(line, other, setting) - (12 * parallels) - (8 * dissonances);
        }

        return fitness;
    }

    /// <summary>Fifths and octaves in a row, and dissonances on a beat that no suspension explains.</summary>
    public static (int Parallels, int Dissonances) Faults(Line upper, Line lower, Setting setting, bool isBass)
    {
        var (parallels, dissonances) = (0, 0);
        for (var slot = 0; slot < upper.Slots; slot++)
        {
            var (high, low) = (upper.Sounding[slot], lower.Sounding[slot]);
            if (high < 0 || low < 0)
            {
                continue;
            }

            var (wasHigh, wasLow) = slot > 0 ? (upper.Sounding[slot - 1], lower.Sounding[slot - 1]) : (Line.Rest, Line.Rest);
            var interval = Math.Abs(high - low) % 12;
            parallels += wasHigh >= 0 && wasLow >= 0 && high != wasHigh && low != wasLow && interval is 0 or 7 && Math.Abs(wasHigh - wasLow) % 12 == interval ? 1 : 0;
            var isSuspension = !upper.Starts(slot) && IsConsonant(wasHigh - wasLow) && slot + 1 < upper.Slots && high - upper.Sounding[slot + 1] is 1 or 2;
            dissonances += setting.IsBeat(slot) && !IsConsonant(high - low) && (isBass || interval != 5) && !isSuspension ? 1 : 0;
        }

        return (parallels, dissonances);
    }

    private static bool IsConsonant(int semitones) => Math.Abs(semitones) % 12 is 0 or 3 or 4 or 7 or 8 or 9;

    private static double Harmony(Line line, Line other, Setting setting)
    {
        var fitness = 0.0;
        for (var slot = 0; slot < line.Slots; slot++)
        {
            var (high, low) = (line.Sounding[slot], other.Sounding[slot]);
            if (high < 0 || low < 0)
            {
                continue;
            }

            var (was, wasLow, next) = (line.Sounding[Math.Max(slot - 1, 0)], other.Sounding[Math.Max(slot - 1, 0)], line.Sounding[Math.Min(slot + 1, line.Slots - 1)]);
            var (interval, motion) = (Math.Abs(high - low) % 12, was < 0 || wasLow < 0 ? 0 : Math.Sign(high - was) * Math.Sign(low - wasLow));
            var isPassing = Math.Abs(high - was) is 1 or 2 && Math.Abs(next - high) is 1 or 2;
            fitness += high <= low ? -3 : 0;
            fitness += motion < 0 ? 0.5 : motion > 0 && interval is 0 or 7 ? -2 : 0;
            fitness += setting.IsBeat(slot) ? (interval is 3 or 4 or 8 or 9 ? 1 : 0) : line.Starts(slot) && !IsConsonant(interval) && !isPassing ? -4 : 0;
        }

        return fitness;
    }

    private static double Melody(Line line, Setting setting)
    {
        var (fitness, last, lastStep, held, run) = (0.0, Line.Rest, 0, 0, 0);
        var used = 0L;
        for (var slot = 0; slot < line.Slots; slot++)
        {
            var (pitch, isBeat) = (line.Genes[slot], setting.IsBeat(slot));
            held = pitch == Line.Hold ? held + 1 : 0;
            run = line.Starts(slot) && setting.Below[0].Starts(slot) ? run + 1 : 0;
            fitness -= (line.Sounding[slot] < 0 ? 2 : 0) + (held > 3 ? 2 : 0) + (run > 3 ? 0.7 : 0);
            if (pitch < 0)
            {
                // A syncopation is welcome only now and then.
                fitness -= isBeat && held == 1 ? 1.2 : 0;
                continue;
            }

            var step = last < 0 ? 1 : pitch - last;
            fitness += Math.Abs(step) switch { 0 => -2, <= 2 => 0.2, <= 4 => -0.3, 5 or 7 => -1, 8 or 9 or 12 => -2.5, _ => -6 };
            fitness -= Math.Abs(lastStep) > 4 && (Math.Sign(step) == Math.Sign(lastStep) || Math.Abs(step) > 2) ? 2 : 0;
            fitness -= step == -lastStep ? 0.6 : 0;
            fitness -= setting.Key.Has(pitch) ? 0 : 7;

            // In minor the leading note rises to the tonic, and is not reached by an augmented second.
            fitness -= setting.Key.IsMinor && last >= 0 && ((setting.Key.DegreeOf(last) == 11 && step != 1) || (setting.Key.DegreeOf(pitch) == 11 && step is 1 or 3)) ? 4 : 0;
            fitness += isBeat && !setting.Below[0].Starts(slot) ? 1.2 : 0;
            (last, lastStep, used) = (pitch, step, used | (1L << (pitch - setting.Lowest)));
        }

        return fitness + (0.8 * long.PopCount(used));
    }
}

using Incipit.Scores.Alignment;

namespace Incipit.Scores.Following;

/// <summary>When the agents forget.</summary>
internal enum Decay
{
    /// <summary>With each note, so that a player who stops can go on from there.</summary>
    ByNote,

    /// <summary>With time, so that after a silence the player may start anywhere, and most likely at the beginning.</summary>
    ByTime,
}

/// <summary>Where the player is.</summary>
/// <param name="Chord">The index of the chord that the note belongs to.</param>
/// <param name="IsWritten">False for a wrong note or an ornament.</param>
/// <param name="Confidence">The share of all activation that lies on this chord and next to it.</param>
/// <param name="IsLost">The last few dozen notes fit no place, as those of another piece would not.</param>
internal readonly record struct Place(int Chord, bool IsWritten, double Confidence, bool IsLost);

/// <summary>
/// Follows a player through wrong notes, ornaments, repeats and jumps, after Tekin, Anagnostopoulou and Tomita ("Towards an
/// Intelligent Score Following System", 2004). Each chord is an agent that a note of its pitch activates, and that passes its
/// activation on to the next. Activations are probabilities here, so the region that has been followed outweighs its twins
/// elsewhere, and loses that lead at once when notes go wrong. A note costs one pass over the agents, whatever came before it.
/// </summary>
internal sealed class Follower
{
    private const int LongestSkip = 3;
    private const double Skip = 0.02;

    /// <summary>The chance of a note that is a step from a written one, that is the written one again, and of any other.</summary>
    private const double Neighbour = 0.006, Again = 0.02, Stray = 0.0003;

    private const double JumpWhilePlaying = 1e-5, JumpAfterPause = 0.25;

    /// <summary>With <see cref="Decay.ByTime"/>, the activation halves in so many seconds of silence.</summary>
    private const double HalfLife = 1;

    private const double MostSurprise = 3;

    private readonly ScoreChord[] chords;
    private readonly Decay decay;
    private Agent[] agents;
    private Agent[] next;
    private double lastSeconds = double.NaN;
    private int leader;

    /// <summary>A running mean of how unlikely each note was, in nats.</summary>
    private double surprise;

    public Follower(ScoreChord[] chords, Decay decay)
    {
        (this.chords, this.decay) = (chords, decay);
        (agents, next) = (new Agent[chords.Length], new Agent[chords.Length]);
    }

    /// <param name="seconds">Never before those of the last note.</param>
    public Place Hear(double seconds, int pitch)
    {
        var note = new Heard(seconds, double.IsNaN(lastSeconds) ? 0 : seconds - lastSeconds, pitch);
        var (jump, toStart) = JumpChances(note);
        var (total, best, pace) = (0.0, 0, agents[leader].Pace);
        for (var j = 0; j < chords.Length; j++)
        {
            var arriving = Arrival(j, note);
            var agent = new Agent(((jump * Landing(j)) + (j == 0 ? toStart : 0)) * arriving, note.Bit, 0, seconds, pace);
            var sum = agent.Activation;
            for (var from = j; from >= Math.Max(j - LongestSkip, 0); from--)
            {
                // An agent that a jump outweighs a thousandfold has nothing to add.
                if (agents[from].Activation > 1e-3 * JumpWhilePlaying / chords.Length)
                {
                    var passed = from == j ? Stay(j, note) : Move(from, j, note, arriving);
                    passed.Activation *= 1 - jump - toStart;
                    sum += passed.Activation;
                    agent = passed.Activation > agent.Activation ? passed : agent;
                }
            }

            next[j] = agent with { Activation = sum };
            total += sum;
            best = sum > next[best].Activation ? j : best;
        }

        for (var j = 0; j < chords.Length; j++)
        {
            next[j].Activation /= total;
        }

        surprise += 0.06 * (Math.Min(-Math.Log(total), 6) - surprise);
        var isLate = !chords[best].Has(pitch) && (agents[best].Owed & note.Bit) != 0;
        (agents, next, leader, lastSeconds) = (next, agents, best, seconds);
        var around = Enumerable.Range(best - 1, 3).Where(j => j >= 0 && j < chords.Length).Sum(j => agents[j].Activation);
        return new Place(isLate && best > 0 ? best - 1 : best, isLate || chords[best].Has(pitch), Math.Min(around, 1), surprise > MostSurprise);
    }

    /// <summary>That the player has jumped anywhere, and to the start. A pause is a wait far beyond the written one.</summary>
    private (double Anywhere, double ToStart) JumpChances(Heard note)
    {
        if (double.IsNaN(lastSeconds))
        {
            return (0.3, 0.7);
        }

        var late = Math.Max(note.Gap - (1.3 * Expected(leader, Math.Min(leader + 1, chords.Length - 1))) - 0.3, 0);
        var jump = decay == Decay.ByNote ? JumpAfterPause * Math.Min(late, 1) : 0.999 * (1 - Math.Pow(0.5, late / HalfLife));
        return decay == Decay.ByNote ? (JumpWhilePlaying + (0.9 * jump), 0.1 * jump) : (JumpWhilePlaying + (0.5 * jump), 0.5 * jump);
    }

    /// <summary>Players mostly go back, and not far.</summary>
    private double Landing(int chord) => (0.2 / chords.Length) + (chord <= leader ? 0.8 * 40 / ((40.0 + leader - chord) * (40.0 + leader - chord)) : 0);

    private double Expected(int from, int to) => (chords[to].Seconds - chords[from].Seconds) * Math.Exp(agents[from].Pace);

    /// <summary>The chance of this pitch as the first of a chord.</summary>
    private double Arrival(int chord, Heard note) =>
        (chords[chord].Pitches & note.Bit) != 0 ? 1.0 / chords[chord].Size : (chords[chord].Pitches & note.Around) != 0 ? Neighbour : Stray;

    private Agent Stay(int j, Heard note)
    {
        var agent = agents[j];
        var left = chords[j].Pitches & ~agent.Played;
        var together = Math.Exp(-note.Gap / 0.035) + (0.08 * Math.Exp(-note.Gap / 0.25)) + 0.004;

        // The notes of an ornament are quick, and lie around a note of this chord or of the one that it leads to.
        var ornamented = chords[j].Pitches | chords[Math.Min(j + 1, chords.Length - 1)].Pitches;
        var quick = note.Gap < 0.2 ? 1 : 0.25;
        agent.Activation *= (left & note.Bit) != 0 ? together / Count(left)
            : (agent.Owed & note.Bit) != 0 ? 0.3 * together
            : (chords[j].Pitches & note.Bit) != 0 ? Again * quick * (agent.Played == chords[j].Pitches ? 0.3 : 1)
            : (ornamented & note.Around) != 0 ? Neighbour * quick * ((agent.Played & note.Bit) != 0 ? 8 : (left & note.Around) != 0 ? 1 + together : 0.5)
            : Stray * quick;
        agent.Played |= note.Bit;
        agent.Owed &= ~note.Bit;
        return agent;
    }

    private Agent Move(int from, int to, Heard note, double arriving)
    {
        var agent = agents[from];
        var left = chords[from].Pitches & ~agent.Played;

        // A wrong note has stood in for a written one.
        var missing = Math.Max(chords[from].Size - Count(agent.Played), 0);
        var error = Math.Log((note.Seconds - agent.Since + 0.02) / (Expected(from, to) + 0.02));

        // To come very early is a sign of an ornament. To come very late is only to have stopped.
        var timely = (error < 0 ? 0.004 : note.Gap > 1 && decay == Decay.ByNote ? 0.15 : 0.02) + (1 / (1 + (error * error * (error < 0 ? 6 : 3))));
        var chance = arriving * timely * (missing == 0 ? 1 : missing == 1 ? 0.15 : 0.05) * (to == from + 1 ? 1 : to == from + 2 ? Skip : Skip / 5);
        return new Agent(agent.Activation * chance, note.Bit, left, note.Seconds, agent.Pace + (0.25 * Math.Clamp(error, -0.8, 0.8)));
    }

    private static int Count(UInt128 pitches) => (int)UInt128.PopCount(pitches);

    /// <summary>Beside its activation an agent remembers the likeliest way in which it was reached.</summary>
    /// <param name="Played">The pitches heard since it was reached.</param>
    /// <param name="Owed">Those of the chord before that have not come yet.</param>
    /// <param name="Since">When it was reached.</param>
    /// <param name="Pace">The logarithm of played seconds over written ones.</param>
    private record struct Agent(double Activation, UInt128 Played, UInt128 Owed, double Since, double Pace);

    private readonly record struct Heard(double Seconds, double Gap, int Pitch)
    {
        public UInt128 Bit { get; } = ScoreChord.Bit(Pitch);

        /// <summary>The pitches up to a whole tone away.</summary>
        public UInt128 Around { get; } = Pitch >= 2 ? (UInt128)0b11011 << (Pitch - 2) : (UInt128)0b11011 >> (2 - Pitch);
    }
}

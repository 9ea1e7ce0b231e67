namespace Incipit.Rhythm.Quantisation;

/// <summary>How much each note stands out from its neighbours, which is what makes a listener hear a beat there.</summary>
internal static class Accents
{
    private const double InBass = 0.4, AtTrough = 0.5, Usual = 0.375;

    /// <summary>For each step of MIDI velocity above the neighbours', up to <see cref="Loudest"/> steps.</summary>
    private const double Louder = 0.02, Loudest = 22;

    /// <summary>The notes on each side that are a note's neighbours, and those that make it the bottom of a figure.</summary>
    private const int Reach = 8, TroughReach = 3;

    /// <summary>Around 0: above it for a note that is held longer, lies lower or is louder than those near it.</summary>
    public static double[] OfNotes(IReadOnlyList<PlayedNote> notes)
    {
        var lengths = notes.Select(note => Math.Log(Math.Clamp(note.Seconds, 0.05, 3))).ToArray();
        var accents = new double[notes.Count];
        for (var i = 0; i < notes.Count; i++)
        {
            var (from, to) = (Math.Max(i - Reach, 0), Math.Min(i + Reach + 1, notes.Count));
            var (length, velocity, lower, isTrough) = (0.0, 0.0, 0, true);
            for (var near = from; near < to; near++)
            {
                length += lengths[near];
                velocity += notes[near].Velocity;
                lower += notes[near].Pitch <= notes[i].Pitch ? 1 : 0;
                isTrough &= Math.Abs(near - i) > TroughReach || notes[near].Pitch >= notes[i].Pitch;
            }

            var longer = Math.Clamp(lengths[i] - (length / (to - from)), -1, 1.5);
            var louder = Louder * Math.Clamp(notes[i].Velocity - (velocity / (to - from)), -Loudest, Loudest);
            accents[i] = longer + louder + (lower <= 2 ? InBass : 0) + (isTrough ? AtTrough : 0) - Usual;
        }

        return accents;
    }
}

namespace Incipit.Rhythm.Quantisation;

/// <summary>How much each note stands out from its neighbours, which is what makes a listener hear a beat there.</summary>
internal static class Accents
{
    private const double InBass = 0.4, Usual = 0.3;
    private const int Reach = 8;

    /// <summary>Around 0: above it for a note that is held longer, or lies lower, than those near it.</summary>
    public static double[] OfNotes(IReadOnlyList<PlayedNote> notes)
    {
        var lengths = notes.Select(note => Math.Log(Math.Clamp(note.Seconds, 0.05, 3))).ToArray();
        var accents = new double[notes.Count];
        for (var i = 0; i < notes.Count; i++)
        {
            var (from, to) = (Math.Max(i - Reach, 0), Math.Min(i + Reach + 1, notes.Count));
            var (length, lower) = (0.0, 0);
            for (var near = from; near < to; near++)
            {
                length += lengths[near];
                lower += notes[near].Pitch <= notes[i].Pitch ? 1 : 0;
            }

            accents[i] = Math.Clamp(lengths[i] - (length / (to - from)), -1, 1.5) + (lower <= 2 ? InBass : 0) - Usual;
        }

        return accents;
    }
}

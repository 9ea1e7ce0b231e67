using Incipit.Notation;

namespace Incipit.Scores.Alignment;

/// <summary>The notes of a score that start together.</summary>
/// <param name="Seconds">At the score's own tempo.</param>
/// <param name="Notes">Indexes into the score's notes, graces included.</param>
/// <param name="Pitches">A bit for each MIDI number.</param>
internal sealed record ScoreChord(Fraction Onset, double Seconds, int[] Notes, UInt128 Pitches)
{
    public int Size { get; } = (int)UInt128.PopCount(Pitches);

    public static UInt128 Bit(int pitch) => UInt128.One << pitch;

    public bool Has(int pitch) => (Pitches & Bit(pitch)) != 0;
}

internal static class ScoreChords
{
    public const int MostNotes = 50_000;

    /// <param name="notes">The indexes of those to take, rising; all by default.</param>
    /// <exception cref="InvalidDataException">There are none, or too many.</exception>
    public static ScoreChord[] Of(Score score, IEnumerable<int>? notes = null)
    {
        Check(score.Notes.Count, "score");
        return [.. (notes ?? Enumerable.Range(0, score.Notes.Count)).GroupBy(i => score.Notes[i].Onset).Select(chord =>
            new ScoreChord(chord.Key, score.Tempo.Seconds(chord.Key), [.. chord], chord.Aggregate(UInt128.Zero, (all, i) => all | ScoreChord.Bit(score.Notes[i].Pitch))))];
    }

    public static void Check(int notes, string what)
    {
        if (notes is 0 or > MostNotes)
        {
            throw new InvalidDataException(notes == 0 ? $"The {what} has no notes." : FormattableString.Invariant($"The {what} has more than {MostNotes:N0} notes, which is the limit."));
        }
    }
}

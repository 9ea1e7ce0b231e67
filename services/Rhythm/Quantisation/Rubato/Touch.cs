namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>How one player strikes chords, and how thick they are in one piece.</summary>
/// <param name="Asynchrony">The mean seconds from one note of a chord to the next.</param>
/// <param name="Rolled">The share of such steps that belong to an arpeggio.</param>
/// <param name="SizeCosts">In nats, by the notes of one chord and those of the next.</param>
internal sealed record Touch(double Asynchrony, double Rolled, double[,] SizeCosts)
{
    /// <summary>Thicker chords count as this.</summary>
    public const int Thickest = 6;

    private const double Arpeggio = 0.05;

    private const double UsualAsynchrony = 0.014, UsualRolled = 0.05;
    private const double PriorChords = 20;

    /// <summary>In nats for each note, in favour of a chord.</summary>
    private const double Togetherness = 0.15;

    public static Touch Usual => Of([], []);

    /// <summary>Learns from a reading of the notes, leaning on what is usual while there is little to go by.</summary>
    public static Touch Of(IReadOnlyList<PlayedNote> notes, List<Reading> path)
    {
        var counts = new double[Thickest + 1, Thickest + 1];
        var gaps = new List<double>();
        foreach (var chord in path.Where(reading => !reading.IsGrace))
        {
            counts[chord.Before?.Size ?? 0, chord.Size]++;
            var first = chord.Before?.End ?? 0;
            gaps.AddRange(Enumerable.Range(first + 1, chord.End - first - 1).Select(note => notes[note].Onset - notes[note - 1].Onset));
        }

        var close = gaps.FindAll(gap => gap < Arpeggio);
        var asynchrony = ((UsualAsynchrony * 20) + close.Sum()) / (close.Count + 20);
        return new Touch(Math.Max(asynchrony, 0.004), ((UsualRolled * 60) + (0.7 * (gaps.Count - close.Count))) / (gaps.Count + 60), CostsOf(counts));
    }

    private static double[,] CostsOf(double[,] counts)
    {
        var costs = new double[Thickest + 1, Thickest + 1];
        for (var before = 0; before <= Thickest; before++)
        {
            var total = Enumerable.Range(1, Thickest).Sum(size => counts[before, size]);
            for (var size = 1; size <= Thickest; size++)
            {
                var usual = (0.75 * 0.35 * Math.Pow(0.65, size - 1)) + (size == before ? 0.25 : 0);
                costs[before, size] = -Math.Log((counts[before, size] + (PriorChords * usual)) / (total + PriorChords)) - (Togetherness * size);
            }
        }

        return costs;
    }
}

using Incipit.Notation;

namespace Incipit.Studio.Counterpoint;

/// <summary>A melody as the evolution sees it: for each eighth note, a pitch that starts there, a hold or a rest.</summary>
internal sealed class Line
{
    public const int Hold = -1, Rest = -2;

    public static readonly Fraction Slot = new(1, 2);

    public Line(int[] genes)
    {
        (Genes, Sounding) = (genes, new int[genes.Length]);
        for (var i = 0; i < genes.Length; i++)
        {
            Sounding[i] = genes[i] != Hold ? genes[i] : i > 0 ? Sounding[i - 1] : Rest;
        }
    }

    public int[] Genes { get; }

    /// <summary>The pitch that sounds at the start of each slot, or a rest.</summary>
    public int[] Sounding { get; }

    public int Slots => Genes.Length;

    /// <summary>Samples notes at so many slots from a time on.</summary>
    public static Line Of(IReadOnlyList<ScoreNote> notes, Fraction start, int slots) => new([.. Enumerable.Range(0, slots).Select(slot =>
        notes.LastOrDefault(note => note.Onset <= start + (Slot * slot)) is var note && note.End > start + (Slot * slot)
            ? (note.Onset > start + (Slot * (slot - 1)) || slot == 0 ? note.Pitch : Hold)
            : Rest)]);

    public bool Starts(int slot) => Genes[slot] >= 0;

    public Line Transposed(int semitones) => new(Array.ConvertAll(Genes, gene => gene < 0 ? gene : gene + semitones));

    public IEnumerable<ScoreNote> Notes(Fraction start) => Enumerable.Range(0, Slots).Where(Starts)
        .Select(slot => new ScoreNote(start + (Slot * slot), Slot * (1 + Genes.Skip(slot + 1).TakeWhile(gene => gene == Hold).Count()), Genes[slot]));
}

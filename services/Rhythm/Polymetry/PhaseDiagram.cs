using System.Numerics;
using System.Text;
using Incipit.Notation;

namespace Incipit.Rhythm.Polymetry;

/// <summary>A symbol and the columns that it covers.</summary>
internal readonly record struct Cell(Symbol Symbol, int Column, int Columns);

/// <summary>A table in which symbols that start together stand in one column.</summary>
/// <param name="ExactColumnsPerBeat">The common multiple of all divisions.</param>
/// <param name="BeatsPerColumn">Its inverse, unless the diagram was quantised.</param>
internal sealed record PhaseDiagram(BigInteger ExactColumnsPerBeat, Fraction BeatsPerColumn, int Columns, IReadOnlyList<Cell> Cells)
{
    public const int MostCells = 200_000;

    public int Rows => Cells.Max(cell => cell.Symbol.Row) + 1;

    /// <param name="tolerance">The largest mismatch that is accepted, in beats; 0 for none.</param>
    /// <exception cref="InvalidDataException">The diagram would be too large.</exception>
    public static PhaseDiagram Of(List<Symbol> symbols, Fraction tolerance)
    {
        var multiple = symbols.SelectMany(symbol => (long[])[symbol.Onset.Denominator, symbol.End.Denominator]).Distinct()
            .Aggregate(BigInteger.One, (common, next) => common / BigInteger.GreatestCommonDivisor(common, next) * next);

        // What goes faster than the tolerance keeps its order.
        var allowed = Fraction.Min(tolerance, symbols.Min(symbol => symbol.Duration));
        var ratio = multiple * allowed.Numerator / allowed.Denominator;
        var columns = (double)symbols.Max(symbol => symbol.End) * Math.Min((double)multiple, 1 / (double)allowed);
        if (columns * (symbols.Max(symbol => symbol.Row) + 1) > MostCells)
        {
            var advice = tolerance > 0 ? "Make it shorter or slower, or raise the quantization." : "Give a quantization, such as 50 ms.";
            throw new InvalidDataException(FormattableString.Invariant($"The phase diagram would have more than {MostCells:N0} cells, which is the limit. {advice}"));
        }

        var step = ratio == 0 ? new Fraction(1, (long)multiple) : ratio == 1 || multiple > int.MaxValue ? allowed : new Fraction((long)ratio, (long)multiple);
        List<Cell> cells = [.. symbols.Select(symbol => new Cell(symbol, ColumnOf(symbol.Onset), ColumnOf(symbol.End) - ColumnOf(symbol.Onset)))];
        return new PhaseDiagram(multiple, step, cells.Max(cell => cell.Column + cell.Columns), cells);

        // Each time is rounded by itself, so errors never add up.
        int ColumnOf(Fraction time) => (int)(Math.BigMul(time.Numerator, step.Denominator) / Math.BigMul(time.Denominator, step.Numerator));
    }

    /// <summary>A line of text for each row, with _ where a symbol goes on and - where nothing sounds.</summary>
    public IEnumerable<string> Lines()
    {
        var widths = Enumerable.Repeat(1, Columns).ToArray();
        foreach (var cell in Cells)
        {
            widths[cell.Column] = Math.Max(widths[cell.Column], cell.Symbol.Name.Length);
        }

        foreach (var row in Cells.GroupBy(cell => cell.Symbol.Row).OrderBy(row => row.Key))
        {
            var words = Enumerable.Repeat(Symbol.Silence, Columns).ToArray();
            foreach (var cell in row.Where(cell => cell.Symbol.Name is not (Symbol.Silence or "")))
            {
                Array.Fill(words, "_", cell.Column, cell.Columns);
                words[cell.Column] = cell.Symbol.Name;
            }

            yield return new StringBuilder().AppendJoin(' ', words.Zip(widths, (word, width) => word.PadRight(width))).ToString().TrimEnd();
        }
    }
}

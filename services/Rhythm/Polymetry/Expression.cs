using System.Text.RegularExpressions;
using Incipit.Notation;

namespace Incipit.Rhythm.Polymetry;

/// <summary>A sound-object, time pattern or silence, in beats of symbolic time.</summary>
/// <param name="Row">Its line of the phase diagram, from 0.</param>
internal readonly record struct Symbol(string Name, int Row, Fraction Onset, Fraction Duration)
{
    public const string Silence = "-";

    public Fraction End => Onset + Duration;
}

/// <summary>Reads the Bol Processor's notation (Bel, "A symbolic-numeric approach to quantization in music") into exact times.</summary>
internal sealed partial class Expression
{
    public const int MostLetters = 20_000;
    public const int MostNesting = 32;

    private readonly string text;
    private readonly string[] names;
    private int at;

    private Expression(string text, IEnumerable<string> names) => (this.text, this.names) = (text, [.. names.OrderByDescending(name => name.Length)]);

    /// <param name="names">Those of several letters, beside note names. Any other letter is a symbol by itself.</param>
    /// <exception cref="InvalidDataException">The text is wrong, at the column given, or past a limit.</exception>
    /// <exception cref="OverflowException">Its ratios do not fit.</exception>
    public static List<Symbol> Read(string text, IEnumerable<string> names)
    {
        var reader = text.Length <= MostLetters
            ? new Expression(text, names)
            : throw new InvalidDataException(FormattableString.Invariant($"The expression is longer than {MostLetters:N0} characters, which is the limit."));
        var whole = reader.Sequence(1, 0);
        return reader.at == text.Length ? whole.Symbols : throw reader.Fault(text[reader.at] == '}' ? "The closing brace" : "The comma", reader.at, "has no opening brace before it");
    }

    [GeneratedRegex(@"\G(?<letter>do|re|ré|mi|fa|sol|la|si|[A-G])(?<alter>[#b]?)(?<octave>[0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    public static partial Regex NoteName();

    /// <summary>Periods cut a sequence into sections, which all last as long as the first.</summary>
    private Block Sequence(Fraction unit, int depth)
    {
        var (whole, section) = (new Block(), new Block());
        var period = Fraction.Zero;
        for (; at < text.Length && text[at] is not (',' or '}');)
        {
            var start = at++;
            switch (text[start])
            {
                case '.':
                    CloseSection(start);
                    break;
                case '/':
                    unit = new Fraction(1, Speed(start));
                    break;
                case '_':
                    section.Prolong(unit);
                    break;
                case '{':
                    section.Append(Fields(start, unit, depth + 1));
                    break;
                case var letter when !char.IsWhiteSpace(letter):
                    section.Append(new Block(Name(start), unit));
                    break;
            }
        }

        if (section.Length > 0 || whole.Length == 0)
        {
            CloseSection(at);
        }

        return whole;

        void CloseSection(int end)
        {
            period = period > 0 ? period : section.Length;
            whole.Append(section.Length > 0 ? section.Fitted(period) : throw Fault("The stretch that ends", end, "is empty"));
            section = new Block();
        }
    }

    /// <summary>Sequences that sound together, all as long as the first.</summary>
    private Block Fields(int brace, Fraction unit, int depth)
    {
        var all = depth <= MostNesting ? Field() : throw Fault("The brace", brace, $"is nested more than {MostNesting} deep, which is the limit");
        while (text[at++] == ',')
        {
            all.Superpose(Field().Fitted(all.Length));
        }

        return all;

        Block Field()
        {
            var field = text.AsSpan(at).Contains('}') ? Sequence(unit, depth) : null;
            return field is not null && at < text.Length ? field : throw Fault("The brace", brace, "is never closed");
        }
    }

    private int Speed(int slash)
    {
        for (; at < text.Length && char.IsAsciiDigit(text[at]);)
        {
            at++;
        }

        return int.TryParse(text.AsSpan(slash + 1, at - slash - 1), out var speed) && speed > 0 ? speed : throw Fault("The tempo marker", slash, "needs a whole number above 0, such as /3");
    }

    private string Name(int start)
    {
        var name = Array.Find(names, known => text.AsSpan(start).StartsWith(known, StringComparison.Ordinal))
            ?? (NoteName().Match(text, start) is { Success: true } note ? note.Value : null)
            ?? (char.IsAsciiLetter(text[start]) || text[start] == '-' ? text[start..at] : throw Fault("The character", start, "is no note, letter or declared name"));
        at = start + name.Length;
        return name;
    }

    private InvalidDataException Fault(string what, int index, string problem)
    {
        var line = text.AsSpan(0, index).Count('\n') + 1;
        var column = index - text.AsSpan(0, index).LastIndexOf('\n');
        return new InvalidDataException($"{what} at {(line > 1 ? $"line {line}, " : "")}column {column} {problem}.");
    }

    /// <summary>Symbols timed from the block's own start. One without a name prolongs what comes before the block.</summary>
    private sealed class Block()
    {
        private int rows = 1;

        public Block(string name, Fraction length)
            : this()
        {
            Symbols.Add(new Symbol(name, 0, 0, length));
            Length = length;
        }

        public List<Symbol> Symbols { get; } = [];

        public Fraction Length { get; private set; }

        public void Prolong(Fraction unit) => Append(new Block("", unit));

        public void Append(Block next)
        {
            foreach (var symbol in next.Symbols)
            {
                var held = symbol is { Name: "", Row: 0 } ? Symbols.FindLastIndex(before => before.Row == 0) : -1;
                if (held >= 0)
                {
                    Symbols[held] = Symbols[held] with { Duration = Symbols[held].Duration + symbol.Duration };
                }
                else
                {
                    Symbols.Add(symbol with { Onset = symbol.Onset + Length });
                }
            }

            (Length, rows) = (Length + next.Length, Math.Max(rows, next.rows));
        }

        public void Superpose(Block other)
        {
            Symbols.AddRange(other.Symbols.Select(symbol => symbol with { Row = symbol.Row + rows }));
            rows += other.rows;
        }

        public Block Fitted(Fraction length)
        {
            var scale = length / Length;
            for (var i = 0; i < Symbols.Count && scale != 1; i++)
            {
                Symbols[i] = Symbols[i] with { Onset = Symbols[i].Onset * scale, Duration = Symbols[i].Duration * scale };
            }

            Length = length;
            return this;
        }
    }
}

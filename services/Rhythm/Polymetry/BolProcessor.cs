using System.Text.RegularExpressions;
using Incipit.Notation;

namespace Incipit.Rhythm.Polymetry;

/// <summary>A cell of the diagram on the clock. Silences and time patterns have no pitch.</summary>
internal readonly record struct TimedCell(Cell Cell, double OnsetSeconds, double OffsetSeconds, int? Pitch);

/// <param name="Score">Its quarter note is the beat, and each row is a part.</param>
internal sealed record PolymetricItem(PhaseDiagram Diagram, IReadOnlyList<TimedCell> Objects, Score Score);

/// <summary>From a polymetric expression to its phase diagram and its notes.</summary>
internal static partial class BolProcessor
{
    public const double UsualTempo = 60;
    private const int MostNames = 200;
    private const int MostRows = 64;

    private static readonly int[] Scale = [0, 2, 4, 5, 7, 9, 11];
    private static readonly string[] Syllables = ["do", "re", "mi", "fa", "sol", "la", "si"];

    /// <param name="tempo">Beats a minute.</param>
    /// <param name="quantization">The largest mismatch that is accepted, in milliseconds; 0 for none.</param>
    /// <param name="patterns">Such as "t1=1 t2=3/2".</param>
    /// <param name="sounds">Names with their MIDI numbers, such as "dha=48 ti=72".</param>
    /// <exception cref="InvalidDataException">Something is wrong or past a limit.</exception>
    public static PolymetricItem Expand(string expression, double tempo = UsualTempo, double quantization = 0, string patterns = "", string sounds = "")
    {
        if (tempo is not (>= 1 and <= 1000) || quantization is not (0 or (>= 1 and <= 1000)))
        {
            throw new InvalidDataException("tempo must be from 1 to 1000 beats a minute, and quantization 0 or from 1 to 1000 ms.");
        }

        var ratios = Definitions(patterns, ratio => ratio > 0 && ratio <= 1000, "patterns must be like t1=1 t2=3/2, with ratios above 0 and up to 1000.");
        var pitches = Definitions(sounds, pitch => pitch.IsWhole && pitch >= 0 && pitch <= 127, "sounds must be like dha=48 ti=72, with MIDI numbers from 0 to 127.");
        try
        {
            var symbols = Expression.Read(expression, ratios.Keys.Concat(pitches.Keys));
            if (symbols.Exists(symbol => symbol.Row >= MostRows))
            {
                throw new InvalidDataException($"More than {MostRows} sequences sound together, which is the limit.");
            }

            var diagram = PhaseDiagram.Of(symbols, Fraction.Near(quantization * tempo, 1) / 60_000);
            var time = new SmoothTime(symbols, ratios);
            var (objects, notes) = (new List<TimedCell>(), new List<ScoreNote>());
            foreach (var cell in diagram.Cells.Where(cell => cell.Symbol.Name != "").OrderBy(cell => cell.Column))
            {
                var (onset, end) = (time.BeatsAt(diagram.BeatsPerColumn * cell.Column), time.BeatsAt(diagram.BeatsPerColumn * (cell.Column + cell.Columns)));
                var name = cell.Symbol.Name;
                int? pitch = name == Symbol.Silence || ratios.ContainsKey(name) ? null : pitches.TryGetValue(name, out var given) ? (int)given.Numerator : PitchOf(name);
                objects.Add(new TimedCell(cell, (double)onset * 60 / tempo, (double)end * 60 / tempo, pitch));
                notes.AddRange(pitch is { } key ? [new ScoreNote(onset, end - onset, key) { Part = cell.Symbol.Row }] : []);
            }

            ScoreLimits.CheckSeconds(objects.Select(each => each.OffsetSeconds).DefaultIfEmpty().Max());
            return new PolymetricItem(diagram, objects, Score.Of(notes, tempo: TempoMap.Steady(tempo)));
        }
        catch (OverflowException)
        {
            throw new InvalidDataException("The expression divides its beats too finely to be counted exactly.");
        }
    }

    /// <summary>Middle C is C4 and do3. Letters climb the white keys: a from middle C, A from two octaves below.</summary>
    private static int PitchOf(string name)
    {
        if (Expression.NoteName().Match(name) is not { Success: true, Groups: var parts })
        {
            var degree = char.ToLowerInvariant(name[0]) - 'a';
            return (char.IsUpper(name[0]) ? 36 : 60) + (12 * (degree / 7)) + Scale[degree % 7];
        }

        var letter = parts["letter"].Value.ToLowerInvariant().Replace('é', 'e');
        var (step, lowest) = letter.Length == 1 ? ("cdefgab".IndexOf(letter[0], StringComparison.Ordinal), 12) : (Array.IndexOf(Syllables, letter), 24);
        var alter = parts["alter"].Value switch { "" => 0, "#" => 1, _ => -1 };
        var pitch = lowest + (12 * (parts["octave"].Value[0] - '0')) + Scale[step] + alter;
        return pitch <= 127 ? pitch : throw new InvalidDataException($"The note {name} is higher than MIDI goes.");
    }

    private static Dictionary<string, Fraction> Definitions(string text, Func<Fraction, bool> isAllowed, string advice)
    {
        var found = new Dictionary<string, Fraction>();
        for (var at = 0; text.AsSpan(at).Trim(" ,;\t\r\n").Length > 0;)
        {
            var match = Definition().Match(text, at);
            found[match.Groups["name"].Value] = match.Success && Fraction.TryParse(match.Groups["value"].Value, out var value) && isAllowed(value)
                ? value
                : throw new InvalidDataException(advice);
            at += found.Count <= MostNames ? match.Length : throw new InvalidDataException($"There may be at most {MostNames} patterns and as many sounds.");
        }

        return found;
    }

    [GeneratedRegex(@"\G[\s,;]*(?<name>\p{L}[\p{L}\p{M}0-9]{0,23})\s*=\s*(?<value>[0-9./]{1,24})")]
    private static partial Regex Definition();
}

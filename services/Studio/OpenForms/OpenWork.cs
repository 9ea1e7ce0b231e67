using System.Globalization;
using System.Text.RegularExpressions;
using Incipit.Notation;
using Incipit.Studio.Instruments;

namespace Incipit.Studio.OpenForms;

/// <param name="IsKey">A key pitch, by which its statement is told from others.</param>
internal readonly record struct WrittenPitch(int Pitch, double Beats, bool IsKey);

/// <param name="Number">From 0 within its strand.</param>
internal sealed record Statement(int Strand, int Number, string Name, WrittenPitch[] Notes);

/// <summary>
/// Strands of statements. The player chooses the strand each time, and must take its next statement (Graugaard, "Open and
/// Closed Form in Interactive Music", 2004).
/// </summary>
internal sealed partial record OpenWork(string Text, string Title, double Tempo, Statement[][] Strands)
{
    public const int MostText = 50_000, MostStrands = 8, MostStatements = 32, MostNotes = 64;

    private const string Heading = "open form 1";
    private const int UsualKeys = 4;
    private const double PauseSeconds = 0.8;

    public static OpenWork Sample { get; } = Read(new StreamReader(typeof(OpenWork).Assembly.GetManifestResourceStream("three-paths.form")!).ReadToEnd());

    /// <exception cref="InvalidDataException">The text is no work, at the line given, or is past a limit.</exception>
    public static OpenWork Read(string text)
    {
        var lines = text.Length <= MostText
            ? text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n').Select((line, i) => (Number: i + 1, Text: line.Trim())).Where(line => line.Text != "" && line.Text[0] != '#').ToList()
            : throw new InvalidDataException(FormattableString.Invariant($"A work may have at most {MostText:N0} characters."));
        if (lines.Count == 0 || !Regex.Replace(lines[0].Text, @"\s+", " ").Equals(Heading, StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidDataException($"A work starts with the line \"{Heading}\". This is no work, or one for a newer Incipit.");
        }

        var (title, tempo, strands) = ("Open form", 100.0, new List<(string Name, List<Statement> Statements)>());
        foreach (var (number, line) in lines.Skip(1))
        {
            var field = Field().Match(line);
            var value = field.Groups["value"].Value;
            switch (field.Groups["name"].Value.ToLowerInvariant())
            {
                case "title":
                    title = value;
                    break;
                case "tempo":
                    tempo = NumberOf(value) is var given and >= 30 and <= 300 ? given : throw Fault(number, "the tempo must be from 30 to 300");
                    break;
                case "strand":
                    var isNew = value.Length is > 0 and <= 20 && value.All(char.IsLetter) && !strands.Exists(strand => strand.Name.Equals(value, StringComparison.OrdinalIgnoreCase));
                    strands.Add(isNew && strands.Count < MostStrands ? (value, []) : throw Fault(number, $"each strand needs a name of its own, in letters, and there may be {MostStrands}"));
                    break;
                default:
                    var (name, statements) = strands.Count > 0 && strands[^1].Statements.Count < MostStatements
                        ? strands[^1]
                        : throw Fault(number, $"a statement belongs under a line such as \"strand A\", which takes {MostStatements} at most");
                    statements.Add(new Statement(strands.Count - 1, statements.Count, $"{name}{statements.Count + 1}", NotesOf(line, number)));
                    break;
            }
        }

        return strands.Count > 0 && strands.TrueForAll(strand => strand.Statements.Count > 0)
            ? new OpenWork(text, title, tempo, [.. strands.Select(strand => strand.Statements.ToArray())])
            : throw new InvalidDataException("A work needs a strand, and each strand a statement.");
    }

    public string NameOf(int strand) => Strands[strand][0].Name[..^1];

    /// <summary>Those that may follow a route.</summary>
    public IEnumerable<Statement> After(IReadOnlyList<Statement> route) =>
        Strands.Select((strand, index) => strand.ElementAtOrDefault((route.LastOrDefault(played => played.Strand == index)?.Number ?? -1) + 1)).OfType<Statement>();

    /// <param name="text">Statements such as "A1 B1 A2", or only their strands.</param>
    /// <exception cref="InvalidDataException">The route breaks the rule. The message says where.</exception>
    public List<Statement> Route(string text)
    {
        var route = new List<Statement>();
        foreach (var word in text.Split([' ', ',', ';', '\t', '\r', '\n'], (MostStrands * MostStatements) + 2, StringSplitOptions.RemoveEmptyEntries))
        {
            var next = After(route).ToList();
            route.Add(next.Find(each => each.Name.Equals(word, StringComparison.OrdinalIgnoreCase) || NameOf(each.Strand).Equals(word, StringComparison.OrdinalIgnoreCase))
                ?? throw new InvalidDataException(next.Count > 0
                    ? $"Step {route.Count + 1} of the route must be one of {string.Join(", ", next.Select(each => each.Name))}."
                    : $"The work is complete after step {route.Count} of the route."));
        }

        return route;
    }

    public List<Statement> AnyRoute(Random chance)
    {
        var route = new List<Statement>();
        while (After(route).ToList() is { Count: > 0 } next)
        {
            route.Add(next[chance.Next(next.Count)]);
        }

        return route;
    }

    /// <summary>A route as a player might take it: each statement at a tempo of its own, with a breath before it.</summary>
    public (Tone[] Tones, double[] Starts) Perform(IReadOnlyList<Statement> route, Random chance)
    {
        var (tones, starts, now) = (new List<Tone>(), new List<double>(), 0.0);
        foreach (var statement in route)
        {
            var (beat, force) = (60 / Tempo * (0.85 + (0.3 * chance.NextDouble())), 0.5 + (0.3 * chance.NextDouble()));
            starts.Add(now += PauseSeconds * (0.3 + chance.NextDouble()));
            foreach (var note in statement.Notes)
            {
                tones.Add(new Tone(now, now += note.Beats * beat * (0.93 + (0.14 * chance.NextDouble())), note.Pitch, force));
            }
        }

        return ([.. tones], [.. starts]);
    }

    private static WrittenPitch[] NotesOf(string line, int number)
    {
        var notes = Array.ConvertAll(line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries), word =>
        {
            var parts = Pitch().Match(word) is { Success: true } match ? match.Groups : throw Fault(number, "a note is written like E4, F#4!, or Bb3:1.5");
            var pitch = NoteName.Of(parts["letter"].Value[0], parts["alter"].Value switch { "" => 0, "#" or "♯" => 1, _ => -1 }).PitchIn(parts["octave"].Value[0] - '0');
            var beats = parts["beats"].Success ? NumberOf(parts["beats"].Value) : 1;
            return pitch is >= 40 and <= 96 && beats is >= 0.125 and <= 16
                ? new WrittenPitch(pitch, beats, parts["key"].Success)
                : throw Fault(number, "notes run from E2 to C7, and last from 1/8 to 16 beats");
        });
        return notes.Length > MostNotes ? throw Fault(number, $"a statement has at most {MostNotes} notes")
            : Array.Exists(notes, note => note.IsKey) ? notes
            : [.. notes.Select((note, i) => note with { IsKey = i < UsualKeys })];
    }

    private static double NumberOf(string text) => Fraction.TryParse(text.Replace(',', '.'), out var number) ? (double)number : 0;

    private static InvalidDataException Fault(int line, string problem) => new(string.Create(CultureInfo.InvariantCulture, $"Line {line} of the work: {problem}."));

    [GeneratedRegex(@"^(?<name>title|tempo|strand)(\s*:\s*|\s+)(?<value>.*)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Field();

    [GeneratedRegex(@"^(?<letter>[A-Ga-g])(?<alter>[#♯bB♭]?)(?<octave>[0-9])(?<key>!)?(:(?<beats>[0-9.,/]{1,8}))?(?<key>!)?$")]
    private static partial Regex Pitch();
}

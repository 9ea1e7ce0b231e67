using System.Text;
using System.Text.RegularExpressions;

namespace Incipit.Studio.Aperiodic;

/// <summary>
/// A Lindenmayer system whose letters are durations (García Escudero, "Harmonizations of Time with Non Periodic Ordered
/// Structures in Discrete Geometry and Astronomy", 2004). A letter with several productions takes one by chance.
/// </summary>
internal sealed partial class Substitution
{
    public const int MostLetters = 5000;
    private const int MostText = 1000;

    private readonly OrderedDictionary<char, string[]> rules = [];

    /// <param name="text">The name of one of <see cref="Named"/>, or rules such as "a=ab|ba b=a".</param>
    /// <exception cref="InvalidDataException">It is neither.</exception>
    public Substitution(string text)
    {
        text = text.Trim() == "" ? Named[0].Rules : Named.FirstOrDefault(known => known.Name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)).Rules ?? text;
        for (var at = 0; text.AsSpan(at).Trim(" ,;\t\r\n").Length > 0;)
        {
            var rule = text.Length <= MostText ? Rule().Match(text, at) : throw new InvalidDataException($"rules may have at most {MostText} characters.");
            at += rule.Success && rules.TryAdd(rule.Groups["letter"].Value[0], rule.Groups["words"].Value.Split('|', StringSplitOptions.TrimEntries))
                ? rule.Length
                : throw new InvalidDataException(
                    $"rules must be one of {string.Join(", ", Named.Select(known => known.Name))}, or like a=ab b=a with one rule for each letter; see column {at + 1}.");
        }

        if (rules.Count == 0 || rules.Values.SelectMany(words => words).SelectMany(word => word).Any(letter => !rules.ContainsKey(letter)))
        {
            throw new InvalidDataException("Every letter that the rules make needs a rule of its own.");
        }

        (Lengths, Inflation) = SelfSimilarLengths();
    }

    public static IReadOnlyList<(string Name, string Rules)> Named { get; } =
    [
        ("escudero", "a=abaa b=aab"),
        ("fibonacci", "L=LS S=L"),
        ("stochastic", "L=LS|SL S=L"),
        ("pisot", "a=ac c=ccac"),
        ("non-pisot", "a=acca c=ccaccacc"),
        ("dodecagonal", "E=ACEEC A=E C=EEC"),
    ];

    /// <summary>Those with which each production lasts the same multiple of its letter. The shortest is 1.</summary>
    public Dictionary<char, double> Lengths { get; }

    /// <summary>That multiple.</summary>
    public double Inflation { get; }

    /// <summary>The axiom, and then each word in turn, for as long as they are within the limit.</summary>
    public IEnumerable<string> Words(int seed)
    {
        var chance = new Random(seed);
        for (var word = new StringBuilder().Append(rules.GetAt(0).Key); word.Length <= MostLetters;)
        {
            var last = word.ToString();
            yield return last;
            word.Clear();
            foreach (var choices in last.TakeWhile(_ => word.Length <= MostLetters).Select(letter => rules[letter]))
            {
                word.Append(choices[chance.Next(choices.Length)]);
            }
        }
    }

    /// <summary>The leading eigenvector of the rules' matrix. Adding each length to itself makes the iteration settle even where letters take turns.</summary>
    private (Dictionary<char, double>, double) SelfSimilarLengths()
    {
        const double LongestRatio = 16;
        var (lengths, growth) = (rules.Keys.ToDictionary(letter => letter, _ => 1.0), 1.0);
        for (var iteration = 0; iteration < 200; iteration++)
        {
            var grown = rules.ToDictionary(rule => rule.Key, rule => lengths[rule.Key] + rule.Value.Average(word => word.Sum(letter => lengths[letter])));
            growth = grown.Values.Max();
            lengths = grown.ToDictionary(letter => letter.Key, letter => letter.Value / growth);
        }

        var shortest = Math.Max(lengths.Values.Min(), 1 / LongestRatio);
        return (lengths.ToDictionary(letter => letter.Key, letter => Math.Max(letter.Value / shortest, 1)), growth - 1);
    }

    [GeneratedRegex(@"\G[\s,;]*(?<letter>[A-Za-z])\s*(=|->|→|:)\s*(?<words>[A-Za-z]+(\s*\|\s*[A-Za-z]+)*)")]
    private static partial Regex Rule();
}

using System.Text.RegularExpressions;

namespace Incipit.Rhythm.Quantisation.Kant;

/// <summary>Works out a Boolean combination of criteria, such as "(maxima and chords) or rests".</summary>
internal sealed partial class Combination(string text, Func<string, bool[]> criterion)
{
    private const int MostLetters = 200;

    private readonly MatchCollection words = Words().Matches(text);
    private int next;

    /// <exception cref="InvalidDataException">The text is no such combination. The message gives the column.</exception>
    public bool[] Evaluate()
    {
        var chosen = text.Length <= MostLetters ? Either() : throw new InvalidDataException($"criteria may have at most {MostLetters} characters.");
        return next == words.Count ? chosen : throw Expected("\"and\" or \"or\"");
    }

    private bool[] Either()
    {
        var chosen = Both();
        while (Takes("or") || Takes(","))
        {
            chosen = [.. chosen.Zip(Both(), (a, b) => a || b)];
        }

        return chosen;
    }

    private bool[] Both()
    {
        var chosen = One();
        while (Takes("and"))
        {
            chosen = [.. chosen.Zip(One(), (a, b) => a && b)];
        }

        return chosen;
    }

    private bool[] One()
    {
        if (Takes("not"))
        {
            return Array.ConvertAll(One(), chosen => !chosen);
        }

        if (Takes("("))
        {
            var inner = Either();
            return Takes(")") ? inner : throw Expected("a closing bracket");
        }

        return Segmentation.Criteria.FirstOrDefault(Takes) is { } name ? criterion(name) : throw Expected($"one of {string.Join(", ", Segmentation.Criteria)}");
    }

    private bool Takes(string word)
    {
        var isNext = next < words.Count && words[next].Value.Equals(word, StringComparison.OrdinalIgnoreCase);
        next += isNext ? 1 : 0;
        return isNext;
    }

    private InvalidDataException Expected(string what) => new($"criteria needs {what} at column {(next < words.Count ? words[next].Index : text.Length) + 1}.");

    [GeneratedRegex(@"\w+|\S")]
    private static partial Regex Words();
}

namespace Incipit.Rhythm.Quantisation.Kant;

/// <summary>Which bars may be of other lengths than whole beats.</summary>
internal enum BarFractions
{
    None,

    /// <summary>Such as 7/8.</summary>
    Halves,

    /// <summary>Halves too, and such as 3/4 and a triplet eighth.</summary>
    Thirds,
}

/// <summary>Forces or forbids divisions of the beat. <paramref name="Bar"/> and <paramref name="Beat"/> count from 1; 0 means every one.</summary>
internal sealed record DivisionRule(int Bar, int Beat, bool Forces, int[] Divisions)
{
    private const int MostRules = 1000;

    /// <summary>Reads a list such as "5,7 3:6 4.2:3,6": 5 and 7 everywhere, 6 in bar 3, and 3 and 6 on beat 2 of bar 4.</summary>
    /// <exception cref="InvalidDataException">It is not such a list.</exception>
    public static List<DivisionRule> Read(string text, bool forces)
    {
        var rules = text.Replace(", ", ",", StringComparison.Ordinal).Split([' ', ';'], MostRules + 1, StringSplitOptions.RemoveEmptyEntries);
        return rules.Length > MostRules ? throw new InvalidDataException($"There may be at most {MostRules} rules for divisions.") : [.. rules.Select(rule =>
        {
            var colon = rule.IndexOf(':', StringComparison.Ordinal);
            var place = colon < 0 ? [] : Numbers(rule[..colon], '.', int.MaxValue);
            var divisions = Numbers(rule[(colon + 1)..], ',', KantOptions.FinestDivision);
            return place is { Length: <= 2 } && divisions is not null
                ? new DivisionRule(place.ElementAtOrDefault(0), place.ElementAtOrDefault(1), forces, divisions)
                : throw new InvalidDataException(
                    $"{(forces ? "force" : "forbid")} takes divisions from 1 to {KantOptions.FinestDivision}, such as 5,7, or 3:6 for bar 3, or 4.2:3 for its beat 2.");
        })];
    }

    private static int[]? Numbers(string text, char separator, int most)
    {
        var numbers = Array.ConvertAll(text.Split(separator), word => int.TryParse(word, out var number) && number <= most ? number : 0);
        return Array.TrueForAll(numbers, number => number > 0) ? numbers : null;
    }
}

/// <summary>What the user decides at each of Kant's levels.</summary>
internal sealed record KantOptions
{
    public const int FinestDivision = 32;
    public const string UsualCriteria = "maxima or rests or manual";
    public const double UsualPrecision = 0.25;
    public const int UsualFinest = 8;

    /// <summary>The seconds at which archi-measures start. Null finds them from the density of the notes.</summary>
    public IReadOnlyList<double>? ArchiBorders { get; init; }

    /// <summary>The names of <see cref="Segmentation"/>'s criteria, joined by and, or, not and brackets.</summary>
    public string Criteria { get; init; } = UsualCriteria;

    /// <summary>The seconds that the criterion "manual" chooses. Each goes to the nearest event.</summary>
    public IReadOnlyList<double> Borders { get; init; } = [];

    /// <summary>Quarter notes a minute for each archi-measure. For 0, or none, the best candidate is taken.</summary>
    public IReadOnlyList<double> Tempi { get; init; } = [];

    public BarFractions Fractions { get; init; } = BarFractions.Halves;

    /// <summary>From 0, always the simplest division, to 1, always the most faithful.</summary>
    public double Precision { get; init; } = UsualPrecision;

    /// <summary>The most parts of a beat, unless more are forced.</summary>
    public int Finest { get; init; } = UsualFinest;

    public IReadOnlyList<DivisionRule> Rules { get; init; } = [];

    /// <exception cref="InvalidDataException">A value is out of range.</exception>
    public void Check()
    {
        var fault = !(Precision is >= 0 and <= 1) ? "precision must be from 0 to 1."
            : Finest is < 1 or > FinestDivision ? $"finest must be from 1 to {FinestDivision}."
            : !Borders.Concat(ArchiBorders ?? []).All(double.IsFinite) ? "A border must be a number of seconds."
            : null;
        foreach (var tempo in Tempi.Where(tempo => tempo != 0))
        {
            RhythmHints.CheckedTempo(tempo);
        }

        if (fault is not null)
        {
            throw new InvalidDataException(fault);
        }
    }

    /// <summary>The narrowest rule that forces decides; what is forbidden at any level is then taken out, unless nothing would be left.</summary>
    public int[] DivisionsAt(int bar, int beat)
    {
        var here = Rules.Where(rule => (rule.Bar == 0 || rule.Bar == bar) && (rule.Beat == 0 || rule.Beat == beat)).ToList();
        var forced = here.Where(rule => rule.Forces).OrderBy(rule => Math.Sign(rule.Bar) + Math.Sign(rule.Beat)).LastOrDefault()?.Divisions;
        int[] left = [.. (forced ?? Enumerable.Range(1, Finest)).Except(here.Where(rule => !rule.Forces).SelectMany(rule => rule.Divisions))];
        return left.Length > 0 ? left : forced ?? [1];
    }
}

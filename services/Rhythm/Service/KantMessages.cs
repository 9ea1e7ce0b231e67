using Incipit.Rhythm.Quantisation.Kant;
using Incipit.V1;

namespace Incipit.Rhythm.Service;

/// <summary>Between Kant and the API's messages.</summary>
internal static class KantMessages
{
    /// <exception cref="InvalidDataException">A choice is wrong.</exception>
    public static KantOptions OptionsOf(KantChoices? choices)
    {
        choices ??= new KantChoices();
        var options = new KantOptions
        {
            Criteria = choices.Criteria.Trim() == "" ? KantOptions.UsualCriteria : choices.Criteria,
            Borders = choices.Borders,
            ArchiBorders = choices.ArchiBorders.Count > 0 ? choices.ArchiBorders : null,
            Tempi = choices.Tempi,
            Fractions = choices.Fractions.ToLowerInvariant() switch
            {
                "none" => BarFractions.None,
                "" or "halves" => BarFractions.Halves,
                "thirds" => BarFractions.Thirds,
                _ => throw new InvalidDataException("fractions must be none, halves or thirds."),
            },
            Precision = choices.HasPrecision ? choices.Precision : KantOptions.UsualPrecision,
            Finest = choices.Finest == 0 ? KantOptions.UsualFinest : choices.Finest,
            Rules = [.. DivisionRule.Read(choices.Force, forces: true), .. DivisionRule.Read(choices.Forbid, forces: false)],
        };
        options.Check();
        return options;
    }

    public static KantArchiMeasure Of(ArchiMeasure archi) => new()
    {
        Tempo = archi.Tempo,
        Candidates = { archi.Candidates },
        Segments = { archi.Segments.Select(segment => new KantSegment { Start = segment.Start, End = segment.End, Beats = segment.Beats.ToString() }) },
    };
}

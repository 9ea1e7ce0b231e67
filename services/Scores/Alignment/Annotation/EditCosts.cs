using System.Text.Json;

namespace Incipit.Scores.Alignment.Annotation;

/// <summary>The nine parameters of the annotation's costs: a factor for each operation, and a weight for each feature of a note.</summary>
internal sealed record EditCosts(
    double Deletion, double Insertion, double Ornament, double Transformation, double Consolidation, double Fragmentation, double Pitch, double Duration, double Onset)
{
    public const int Count = 9;
    private const int Version = 1;

    private static readonly string[] Names = ["deletion", "insertion", "ornament", "transformation", "consolidation", "fragmentation", "pitch", "duration", "onset"];

    /// <summary>Evolved by <see cref="CostTuning"/> on generated performances, since the paper prints none.</summary>
    private static readonly JsonSerializerOptions Lenient = new() { AllowTrailingCommas = true };

    public static EditCosts Usual { get; } = new(0.412, 0.961, 0.726, 0.583, 0.947, 1.92, 0.312, 0.605, 0.602);

    public double[] Genes => [Deletion, Insertion, Ornament, Transformation, Consolidation, Fragmentation, Pitch, Duration, Onset];

    public static EditCosts Of(double[] genes) => new(genes[0], genes[1], genes[2], genes[3], genes[4], genes[5], genes[6], genes[7], genes[8]);

    /// <exception cref="InvalidDataException">It is not what <see cref="ToJson"/> writes.</exception>
    public static EditCosts Read(string json)
    {
        try
        {
            var read = JsonSerializer.Deserialize<Dictionary<string, double>>(json, Lenient) ?? [];
            var values = read.DistinctBy(pair => pair.Key.ToLowerInvariant()).ToDictionary(StringComparer.OrdinalIgnoreCase);
            return values.GetValueOrDefault("version", Version) != Version
                ? throw new InvalidDataException("The costs were written by a newer Incipit.")
                : Of(Array.ConvertAll(Names, name =>
                    values.TryGetValue(name, out var value) && value is >= 0 and <= 1e6 ? value : throw new InvalidDataException($"The costs need \"{name}\": a number from 0 to 1,000,000.")));
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"The costs are not a JSON object of numbers (line {error.LineNumber + 1}).");
        }
    }

    public string ToJson() => JsonSerializer.Serialize(Names.Zip(Genes, (name, gene) => (name, Math.Round(gene, 4))).Prepend(("version", Version)).ToDictionary());
}

using Incipit.Rhythm.Quantisation.Connectionist;
using Incipit.Rhythm.Quantisation.Kant;
using Incipit.Rhythm.Quantisation.Rubato;

namespace Incipit.Rhythm.Quantisation;

/// <summary>The quantisers, by the names that users give.</summary>
internal static class Quantisers
{
    public const int MostNotes = 50_000;

    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<string> Methods { get; } = ["rubato", "kant", "connectionist"];

    /// <param name="notes">In order of onset.</param>
    /// <exception cref="InvalidDataException">There are no notes or too many, or no such method.</exception>
    public static Quantised Quantise(IReadOnlyList<PlayedNote> notes, string method, RhythmHints hints, CancellationToken cancel)
    {
        Check(notes);
        return method.ToLowerInvariant() switch
        {
            "" or "rubato" => RubatoQuantiser.Quantise(notes, hints, cancel),
            "kant" => KantQuantiser.Quantise(notes, new KantOptions { Tempi = hints.Tempo is { } tempo ? [tempo] : [] }, cancel).Rhythm,
            "connectionist" => WindowedQuantiser.Quantise(notes, hints, cancel),
            _ => throw new InvalidDataException($"method must be one of {string.Join(", ", Methods)}."),
        };
    }

    public static void Check(IReadOnlyList<PlayedNote> notes)
    {
        if (notes.Count is 0 or > MostNotes)
        {
            throw new InvalidDataException(notes.Count == 0
                ? "There are no notes to write down."
                : FormattableString.Invariant($"The performance has more than {MostNotes:N0} notes, which is the limit."));
        }
    }
}

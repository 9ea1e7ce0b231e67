namespace Incipit.Rhythm.Quantisation;

/// <summary>Finds the written rhythm of played notes: at least one, in order of onset, with finite times.</summary>
/// <exception cref="InvalidDataException">The notes are past a limit of the method.</exception>
internal delegate Quantised Quantiser(IReadOnlyList<PlayedNote> notes, RhythmHints hints, CancellationToken cancel);

/// <summary>The quantisers, by the names that users give. The first is the default.</summary>
internal static class Quantisers
{
    public static IReadOnlyList<(string Name, Quantiser Quantise)> All { get; } =
    [
    ];
}

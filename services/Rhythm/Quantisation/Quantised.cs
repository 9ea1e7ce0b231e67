using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation;

/// <summary>Where a note is written, in quarter notes from the start of the first bar. A grace note ends where it starts.</summary>
internal readonly record struct WrittenTime(Fraction Onset, Fraction End);

/// <summary>What is known of the music beforehand. A method heeds what it can.</summary>
/// <param name="Metre">The time signature.</param>
/// <param name="Tempo">Roughly, in quarter notes a minute.</param>
internal sealed record RhythmHints(Metre? Metre = null, double? Tempo = null)
{
    public const int SlowestTempo = 20, FastestTempo = 400;

    /// <param name="metre">Such as "6/8"; empty if unknown.</param>
    /// <param name="tempo">0 if unknown.</param>
    /// <exception cref="InvalidDataException">One of them is out of range.</exception>
    public static RhythmHints Read(string metre, double tempo) => new(
        metre.Trim() == "" ? null : MetreOf(metre),
        tempo == 0 ? null : CheckedTempo(tempo));

    public static double CheckedTempo(double tempo) => tempo is >= SlowestTempo and <= FastestTempo
        ? tempo
        : throw new InvalidDataException($"tempo must be from {SlowestTempo} to {FastestTempo} quarter notes a minute.");

    private static Metre MetreOf(string text) =>
        text.Split('/') is [var above, var below] && int.TryParse(above, out var beats) && beats is >= 1 and <= 24 && int.TryParse(below, out var unit) && unit is 2 or 4 or 8 or 16
            ? new Metre(beats, unit)
            : throw new InvalidDataException("metre must be like 3/4 or 6/8: 1 to 24 beats of 2, 4, 8 or 16.");
}

/// <summary>Played time turned into written time.</summary>
/// <param name="Times">One for each played note, in the same order.</param>
/// <param name="Bars">Without gaps, from zero to the last end or beyond.</param>
/// <param name="Tempo">The tempo to print and to play the score at.</param>
internal sealed record Quantised(IReadOnlyList<WrittenTime> Times, IReadOnlyList<Bar> Bars, TempoMap Tempo)
{
    /// <summary>Numbers the bars, and adds ones of the given metre until they hold every note.</summary>
    public static Quantised InBars(IReadOnlyList<WrittenTime> times, List<Bar> bars, Metre metre, TempoMap tempo)
    {
        var end = times.Max(time => time.End);
        while (bars.Count == 0 || bars[^1].End < end)
        {
            ScoreLimits.CheckBars(bars.Count + 1);
            bars.Add(new Bar(bars.Count == 0 ? 0 : bars[^1].End, metre.Length, metre, null, 0));
        }

        var first = bars[0].Missing > 0 ? 0 : 1;
        return new Quantised(times, [.. bars.Select((bar, index) => bar with { Number = first + index })], tempo);
    }
}

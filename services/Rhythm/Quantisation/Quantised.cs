using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation;

/// <summary>Where a note is written, in quarter notes from the start of the first bar. A grace note ends where it starts.</summary>
internal readonly record struct WrittenTime(Fraction Onset, Fraction End);

/// <summary>What is known of the music beforehand. A method heeds what it can.</summary>
/// <param name="Metre">The time signature.</param>
/// <param name="Tempo">Roughly, in quarter notes a minute.</param>
internal sealed record RhythmHints(Metre? Metre = null, double? Tempo = null);

/// <summary>Played time turned into written time.</summary>
/// <param name="Times">One for each played note, in the same order.</param>
/// <param name="Bars">Without gaps, from zero to the last end or beyond.</param>
/// <param name="Tempo">The tempo to print and to play the score at.</param>
internal sealed record Quantised(IReadOnlyList<WrittenTime> Times, IReadOnlyList<Bar> Bars, TempoMap Tempo)
{
    /// <summary>For a method that finds no bars: those of the given metre, or of 4/4, from the first note on.</summary>
    public static Quantised InRegularBars(IReadOnlyList<WrittenTime> times, RhythmHints hints, double quartersPerMinute)
    {
        var end = times.Max(time => time.End > time.Onset ? time.End : time.Onset + 1);
        return new Quantised(times, Bar.Regular(end, hints.Metre ?? Metre.Common), TempoMap.Steady(quartersPerMinute));
    }
}

using Incipit.Notation;

namespace Incipit.Scores.Alignment;

/// <summary>The performance events of Grachten, Arcos and López de Mántaras, and a note that is played as written.</summary>
internal enum NoteLabel
{
    Match,
    Transformation,
    Ornament,
    Insertion,
    Deletion,
    Consolidation,
    Fragmentation,
}

/// <summary>A written note, a played one, or one of each.</summary>
/// <param name="Written">An index into the score's notes.</param>
internal readonly record struct NotePair(int? Written, Note? Played, NoteLabel Label);

/// <summary>A score laid over a performance.</summary>
/// <param name="Pairs">In order of time.</param>
/// <param name="Seconds">From the score's quarter notes.</param>
/// <param name="Confidence">From 0 to 1: that the performance is of this piece.</param>
/// <param name="Transposition">Semitones from the score up to the performance.</param>
internal sealed record Aligned(IReadOnlyList<NotePair> Pairs, TimeMap Seconds, double Confidence, int Transposition = 0)
{
    public const double LeastConfidence = 0.5;
    public const string OtherPiece = "The performance does not follow the score: it seems to be of another piece.";

    public bool IsOfPiece => Confidence >= LeastConfidence;

    /// <summary>A confidence that is a half where a measure of agreement meets its threshold.</summary>
    public static double ConfidenceOf(double measure, double threshold, double width) => 1 / (1 + Math.Exp((threshold - measure) / width));

    /// <summary>The bars in which a note is played, with their times.</summary>
    public IEnumerable<(int Bar, double Start, double End)> Bars(Score score)
    {
        var heard = Pairs.Where(pair => pair is { Written: not null, Played: not null }).Select(pair => score.BarAt(score.Notes[pair.Written!.Value].Onset)).ToHashSet();
        var struck = score.Notes.Select(note => score.BarAt(note.Onset)).ToHashSet();
        var isPlayed = false;
        foreach (var (index, bar) in score.Bars.Index())
        {
            // A bar of rests or tied notes goes with the one before it.
            isPlayed = heard.Contains(index) || (isPlayed && !struck.Contains(index));
            if (isPlayed)
            {
                yield return (index, Math.Max(Seconds.At((double)bar.Start), 0), Seconds.At((double)bar.End));
            }
        }
    }

    /// <summary>Quarter notes a minute on each played beat, over the beat before it and the beat after.</summary>
    public IEnumerable<(Fraction Onset, double Seconds, double Tempo)> TempoCurve(Score score)
    {
        var bars = Bars(score).Select(bar => bar.Bar).ToHashSet();
        foreach (var index in bars.Order())
        {
            var (bar, pulse) = (score.Bars[index], Fraction.Max(score.Bars[index].Metre.Pulse, score.Bars[index].Length / 32));
            for (var beat = bar.Start; beat < bar.End; beat += pulse)
            {
                var from = (double)(beat > bar.Start || bars.Contains(index - 1) ? beat - pulse : beat);
                var to = (double)Fraction.Min(beat + pulse, bar.End);
                yield return (beat, Math.Max(Seconds.At((double)beat), 0), 60 * (to - from) / Math.Max(Seconds.At(to) - Seconds.At(from), 0.01));
            }
        }
    }
}

using Incipit.Notation;

namespace Incipit.Scores.Alignment.Recordings;

/// <summary>A score with some stretches, given in quarter notes and apart from each other, left out.</summary>
internal sealed record Form(Score Score, IReadOnlyList<(Fraction From, Fraction To)> Cuts)
{
    private readonly double length = Math.Max(Score.Seconds - Cuts.Sum(cut => Score.Tempo.Seconds(cut.To) - Score.Tempo.Seconds(cut.From)), 0.01);

    /// <summary>The first time through each repeat, with its first ending. Bar numbers that go back show them.</summary>
    public static IEnumerable<(Fraction From, Fraction To)> RepeatsOf(Score score)
    {
        var (since, bars) = (0, score.Bars);
        for (var again = 1; again < bars.Count; again++)
        {
            var first = bars[again].Number < bars[again - 1].Number ? Enumerable.Range(since, again - since).LastOrDefault(i => bars[i].Number == bars[again].Number, -1) : -1;
            if (first >= 0)
            {
                yield return (bars[first].Start, bars[again].Start);
                since = again;
            }
        }
    }

    public bool Keeps(Fraction time) => !Cuts.Any(cut => time >= cut.From && time < cut.To);

    public double Seconds(Fraction time) =>
        Score.Tempo.Seconds(time) - Cuts.Where(cut => cut.From < time).Sum(cut => Score.Tempo.Seconds(Fraction.Min(cut.To, time)) - Score.Tempo.Seconds(cut.From));

    /// <summary>Where a time falls when the whole is stretched to so many frames.</summary>
    public double Frame(Fraction time, int frames) => Math.Max(Seconds(time) / length * frames, 0);

    public Chromagram Chromagram(int frames, int transposition) => Recordings.Chromagram.Of(
        Score.Notes.Where(note => Keeps(note.Onset)).Select(note => new Note(Frame(note.Onset, frames), Frame(note.End, frames), note.Pitch + transposition + 12)),
        frames);

    /// <summary>Adds a point at each end of each cut to a map from quarter notes to seconds, so that a cut takes no time.</summary>
    public IEnumerable<(double, double)> Bridged(List<(double Quarters, double Seconds)> points) => Cuts
        .SelectMany(cut => points.Where(point => point.Quarters >= (double)cut.To).Take(1), (cut, next) => ((double)cut.From, next.Seconds - 1e-3))
        .Concat(points).OrderBy(point => point.Item1);
}

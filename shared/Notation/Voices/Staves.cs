namespace Incipit.Notation.Voices;

/// <summary>Deals a part's notes out to staves, which for a keyboard are its hands.</summary>
internal static class Staves
{
    private const int MiddleC = 60;

    /// <summary>Where the file has no staves, a part that reaches well to both sides of middle C gets two, and a voice stays on one for a bar.</summary>
    /// <param name="score">Gives the bars.</param>
    /// <param name="notes">All of the score's, at their written times.</param>
    /// <param name="part">The indexes of this part's.</param>
    public static Dictionary<int, int> Of(Score score, IReadOnlyList<ScoreNote> notes, int[] part)
    {
        var (low, high) = (part.Count(i => notes[i].Pitch < MiddleC - 7), part.Count(i => notes[i].Pitch > MiddleC + 7));
        if (part.All(i => notes[i].Staff > 0) || 20 * Math.Min(low, high) <= part.Length)
        {
            return part.ToDictionary(i => i, i => Math.Max(notes[i].Staff, 1));
        }

        var voices = part.Zip(VoiceSeparation.Of([.. part.Select(i => notes[i])], VoiceSeparation.Quick), (i, found) => (Note: i, Voice: notes[i].Voice > 0 ? notes[i].Voice : found));
        return voices.GroupBy(note => (note.Voice, score.BarAt(notes[note.Note].Onset)), note => note.Note)
            .SelectMany(run => run.Zip(Enumerable.Repeat(run.Average(i => notes[i].Pitch) >= MiddleC ? 1 : 2, int.MaxValue))).ToDictionary();
    }
}

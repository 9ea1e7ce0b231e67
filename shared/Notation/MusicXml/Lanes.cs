using Incipit.Notation.Voices;

namespace Incipit.Notation.MusicXml;

/// <summary>Notes that share a stem. <paramref name="Notes"/> and <paramref name="Graces"/> are indexes into the score's notes.</summary>
internal sealed record Chord(Fraction Start, Fraction End, int Staff, List<int> Notes)
{
    public List<int> Graces { get; } = [];
}

/// <summary>Deals a part's notes out to staves, and to lanes, which MusicXML calls voices: chords that never overlap.</summary>
internal static class Lanes
{
    /// <param name="score">Gives the bars.</param>
    /// <param name="notes">All of the score's, at their written times.</param>
    /// <param name="part">The indexes of this part's.</param>
    public static List<List<Chord>> Of(Score score, ScoreNote[] notes, int[] part)
    {
        var staves = Staves.Of(score, notes, part);
        var lanes = new List<List<Chord>>();
        foreach (var voice in part.GroupBy(i => notes[i].Voice > 0 ? notes[i].Voice : staves[i]).OrderBy(voice => voice.Key))
        {
            var chords = voice.Where(i => !notes[i].IsGrace).GroupBy(i => (notes[i].Onset, notes[i].End))
                .Select(chord => new Chord(chord.Key.Onset, chord.Key.End, staves[chord.First()], [.. chord.OrderBy(i => notes[i].Pitch)])).ToList();
            var starting = chords.DistinctBy(chord => chord.Start).ToDictionary(chord => chord.Start);
            foreach (var grace in voice.Where(i => notes[i].IsGrace))
            {
                var onset = notes[grace].Onset;
                if (!starting.TryGetValue(onset, out var chord))
                {
                    chords.Add(starting[onset] = chord = new Chord(onset, onset, staves[grace], []));
                }

                chord.Graces.Add(grace);
            }

            var first = lanes.Count;
            foreach (var chord in chords.OrderBy(chord => chord.Start).ThenByDescending(chord => chord.Notes.Select(i => notes[i].Pitch).LastOrDefault()))
            {
                var free = lanes.FindIndex(first, lane => lane[^1].End <= chord.Start);
                if (free < 0)
                {
                    lanes.Add([chord]);
                    ScoreLimits.CheckParts(lanes.Count);
                }
                else
                {
                    lanes[free].Add(chord);
                }
            }
        }

        return lanes;
    }
}

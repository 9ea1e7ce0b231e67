using Incipit.Notation;

namespace Incipit.Scores.Alignment.Notes;

/// <param name="Partners">For each note of the score, the index of the played note of its pitch, or -1.</param>
/// <param name="Seconds">From the score's quarter notes.</param>
/// <param name="Agreement">The share of notes that have a partner, of those played and those written in the bars that are played.</param>
internal sealed record Matching(int[] Partners, TimeMap Seconds, double Agreement);

/// <summary>Pairs played notes with written ones: first roughly, by chords, and then pitch by pitch, near the times that this gives.</summary>
internal static class NoteMatcher
{
    private const double NearestReach = 0.35, FarthestReach = 1.5;
    private const int MostCandidates = 16;

    /// <param name="played">In order of onset, with whole pitches.</param>
    public static Matching Match(Score score, IReadOnlyList<Note> played, CancellationToken cancel)
    {
        ScoreChords.Check(played.Count, "performance");
        var chords = ScoreChords.Of(score);
        var path = ChordPath.Of(chords, played, cancel);
        var reached = path.ToHashSet();

        // Beside a chord that is left out and has the same pitch, only the timing can tell which of the two was played.
        bool IsSure(int chord, int pitch) => chords[chord].Has(pitch)
            && !((int[])[chord - 1, chord + 1]).Any(other => other >= 0 && other < chords.Length && !reached.Contains(other) && chords[other].Has(pitch));
        var onsets = Enumerable.Range(0, played.Count).Where(i => IsSure(path[i], (int)played[i].Pitch)).DistinctBy(i => (path[i], played[i].Pitch))
            .ToLookup(i => path[i], i => played[i].OnsetSeconds);
        var seconds = MapOf(chords, onsets, played);
        var partners = PairUp(score, played, chords, seconds);
        onsets = chords.Index().SelectMany(chord => chord.Item.Notes.Where(note => partners[note] >= 0 && !score.Notes[note].IsGrace), (chord, note) => (chord.Index, note))
            .ToLookup(pair => pair.Index, pair => played[partners[pair.note]].OnsetSeconds);
        seconds = MapOf(chords, onsets, played);
        partners = PairUp(score, played, chords, seconds);
        return new Matching(partners, seconds, AgreementOf(score, played, partners, seconds));
    }

    private static TimeMap MapOf(ScoreChord[] chords, ILookup<int, double> onsets, IReadOnlyList<Note> played)
    {
        var points = onsets.OrderBy(chord => chord.Key).Select(chord => (From: (double)chords[chord.Key].Onset, To: chord.Order().ElementAt(chord.Count() / 2))).ToList();

        // One chord that is far too late must not silence those after it.
        var sane = points.Where((point, i) => i + 2 >= points.Count || point.To < points[i + 2].To);
        return new TimeMap(sane.DefaultIfEmpty((0, played[0].OnsetSeconds)));
    }

    private static int[] PairUp(Score score, IReadOnlyList<Note> played, ScoreChord[] chords, TimeMap seconds)
    {
        var (expected, reaches) = (new double[score.Notes.Count], new double[score.Notes.Count]);
        foreach (var (index, chord) in chords.Index())
        {
            var around = seconds.At((double)chords[Math.Min(index + 1, chords.Length - 1)].Onset) - seconds.At((double)chords[Math.Max(index - 1, 0)].Onset);
            foreach (var note in chord.Notes)
            {
                (expected[note], reaches[note]) = (seconds.At((double)chord.Onset) - (score.Notes[note].IsGrace ? 0.08 : 0), Math.Clamp(around, NearestReach, FarthestReach));
            }
        }

        var partners = Enumerable.Repeat(-1, score.Notes.Count).ToArray();
        var byPitch = Enumerable.Range(0, played.Count).ToLookup(i => (int)played[i].Pitch);
        foreach (var written in Enumerable.Range(0, score.Notes.Count).GroupBy(i => score.Notes[i].Pitch))
        {
            var (keys, onsets) = (byPitch[written.Key].ToArray(), byPitch[written.Key].Select(i => played[i].OnsetSeconds).ToArray());
            for (var link = BestChain([.. written], onsets, expected, reaches); link is not null; link = link.Before)
            {
                partners[link.Written] = keys[link.Played];
            }
        }

        return partners;
    }

    /// <summary>The pairs of one pitch, in order on both sides, that are nearest in time.</summary>
    private static Link? BestChain(int[] written, double[] onsets, double[] expected, double[] reaches)
    {
        // A Fenwick tree of the best chain that ends before each played note.
        var tree = new Link?[onsets.Length + 1];
        foreach (var note in written)
        {
            var found = Array.BinarySearch(onsets, expected[note]);
            var near = found >= 0 ? found : ~found;
            for (var key = Math.Min(near + (MostCandidates / 2), onsets.Length) - 1; key >= Math.Max(near - (MostCandidates / 2), 0); key--)
            {
                var gain = 1 - (Math.Abs(onsets[key] - expected[note]) / reaches[note]);
                var before = BestBefore(key);
                var link = new Link(before, note, key, (before?.Gain ?? 0) + 0.3 + gain);
                for (var node = key + 1; node < tree.Length && gain > 0; node += node & -node)
                {
                    tree[node] = link.Gain > (tree[node]?.Gain ?? 0) ? link : tree[node];
                }
            }
        }

        return BestBefore(onsets.Length);

        Link? BestBefore(int key)
        {
            Link? best = null;
            for (var node = key; node > 0; node -= node & -node)
            {
                best = tree[node]?.Gain > (best?.Gain ?? 0) ? tree[node] : best;
            }

            return best;
        }
    }

    /// <summary>A pair counts in full only in a steady tempo: notes of another piece can be found too, but only by fits and starts.</summary>
    private static double AgreementOf(Score score, IReadOnlyList<Note> played, int[] partners, TimeMap seconds)
    {
        var pairs = Enumerable.Range(0, partners.Length).Where(i => partners[i] >= 0).ToList();
        var bars = pairs.Select(i => score.BarAt(score.Notes[i].Onset)).ToHashSet();
        var (first, last) = pairs.Count > 0 ? (score.Notes[pairs[0]].Onset, score.Notes[pairs[^1]].Onset) : (0, 0);
        var written = score.Notes.Where(note => note.Onset >= first && note.Onset <= last && bars.Contains(score.BarAt(note.Onset))).DistinctBy(note => (note.Onset, note.Pitch)).Count();
        var onsets = pairs.Select(i => (double)score.Notes[i].Onset).Distinct().ToList();
        var paces = onsets.Zip(onsets.Skip(1), (from, to) => Math.Log((seconds.At(to) - seconds.At(from)) / (to - from))).ToList();
        var steadiness = paces.Zip(paces.Skip(1), (a, b) => Math.Abs(a - b) < 0.6 ? 1.0 : 0).DefaultIfEmpty(1).Average();
        return 2.0 * pairs.Count / (played.Count + written) * (0.5 + (0.5 * steadiness));
    }

    private sealed record Link(Link? Before, int Written, int Played, double Gain);
}

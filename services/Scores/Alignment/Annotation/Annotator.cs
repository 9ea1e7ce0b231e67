namespace Incipit.Scores.Alignment.Annotation;

/// <summary>One performance event: so many written notes from an index on became so many played ones.</summary>
internal readonly record struct Edit(NoteLabel Label, int Written, int WrittenCount, int Played, int PlayedCount);

/// <summary>
/// Annotates one line's performance by an edit distance (Grachten, Arcos and López de Mántaras, "Evolutionary Optimization of
/// Music Performance Annotation", 2004).
/// </summary>
internal static class Annotator
{
    private const int MostInGroup = 4;
    private const int MostInOrnament = 3;

    /// <summary>For parting two notes that are known to be partners. It is finite, since partners may cross.</summary>
    private const double Parting = 1e7;

    /// <summary>An ornament costs as much as its notes do one by one. This makes it one event.</summary>
    private const double TieBreak = 1e-5;

    /// <param name="known">For each written note, the played one that is known to be its partner, or -1. Empty if nothing is known.</param>
    public static List<Edit> Annotate(Phrase phrase, EditCosts costs, int[] known)
    {
        var (rows, columns) = (phrase.Written.Length + 1, phrase.Played.Length + 1);
        var (distances, edits) = (new double[rows, columns], new Edit[rows, columns]);
        for (var i = 0; i < rows; i++)
        {
            for (var j = i == 0 ? 1 : 0; j < columns; j++)
            {
                distances[i, j] = double.MaxValue;
                Try(NoteLabel.Transformation, i, 1, j, 1);
                Try(NoteLabel.Deletion, i, 1, j, 0);
                Try(NoteLabel.Insertion, i, 0, j, 1);
                for (var count = 2; count <= MostInGroup; count++)
                {
                    Try(NoteLabel.Consolidation, i, count, j, 1);
                    Try(NoteLabel.Fragmentation, i, 1, j, count);
                }

                for (var count = 1; count <= MostInOrnament && j < phrase.Played.Length; count++)
                {
                    Try(NoteLabel.Ornament, i, 0, j, count);
                }
            }
        }

        var path = new List<Edit>();
        for (var (i, j) = (rows - 1, columns - 1); i + j > 0; (i, j) = (path[^1].Written, path[^1].Played))
        {
            path.Add(edits[i, j]);
        }

        path.Reverse();
        return path;

        void Try(NoteLabel label, int i, int written, int j, int played)
        {
            if (written <= i && played <= j)
            {
                var edit = new Edit(label, i - written, written, j - played, played);
                var distance = distances[edit.Written, edit.Played] + CostOf(edit, phrase, costs) + TieBreak + (Parting * Parted(edit, known));
                (distances[i, j], edits[i, j]) = distance < distances[i, j] ? (distance, edit) : (distances[i, j], edits[i, j]);
            }
        }
    }

    /// <summary>The distance between two annotations, by insertions and deletions alone.</summary>
    public static int Errors(IReadOnlyList<NoteLabel> truth, IReadOnlyList<NoteLabel> found)
    {
        var shared = new int[found.Count + 1];
        foreach (var label in truth)
        {
            for (var (j, diagonal) = (1, 0); j <= found.Count; j++)
            {
                (shared[j], diagonal) = (label == found[j - 1] ? diagonal + 1 : Math.Max(shared[j], shared[j - 1]), shared[j]);
            }
        }

        return truth.Count + found.Count - (2 * shared[^1]);
    }

    private static double CostOf(Edit edit, Phrase phrase, EditCosts costs)
    {
        var written = phrase.Written.AsSpan(edit.Written, edit.WrittenCount);
        var played = phrase.Played.AsSpan(edit.Played, edit.PlayedCount);
        var (pitch, duration) = (0.0, 0.0);
        switch (edit.Label)
        {
            case NoteLabel.Deletion:
                return costs.Deletion * written[0].Duration;
            case NoteLabel.Insertion:
                return costs.Insertion * played[0].Duration;
            case NoteLabel.Ornament:
                // The cheapest climbs by semitones to the note that follows it.
                for (var k = 0; k < played.Length; k++)
                {
                    pitch += Math.Abs(phrase.Played[edit.Played + k + 1].Pitch - played[k].Pitch - 1);
                    duration += played[k].Duration;
                }

                return costs.Ornament * ((costs.Pitch * pitch) + (costs.Duration * duration));
        }

        for (var k = 0; k < Math.Max(written.Length, played.Length); k++)
        {
            pitch += Math.Abs(written[Math.Min(k, written.Length - 1)].Pitch - played[Math.Min(k, played.Length - 1)].Pitch);
            duration += (k < written.Length ? written[k].Duration : 0) - (k < played.Length ? played[k].Duration : 0);
        }

        var factor = edit.Label switch { NoteLabel.Consolidation => costs.Consolidation, NoteLabel.Fragmentation => costs.Fragmentation, _ => costs.Transformation };
        return factor * ((costs.Pitch * pitch) + (costs.Duration * Math.Abs(duration)) + (costs.Onset * Math.Abs(written[0].Onset - played[0].Onset)));
    }

    /// <summary>The known pairs that an edit would part, and those beyond one that it would swallow.</summary>
    private static int Parted(Edit edit, int[] known)
    {
        var (parted, held) = (0, 0);
        for (var i = edit.Written; i < edit.Written + edit.WrittenCount && i < known.Length; i++)
        {
            var isInside = known[i] >= edit.Played && known[i] < edit.Played + edit.PlayedCount;
            (parted, held) = (parted + (known[i] >= 0 && !isInside ? 1 : 0), held + (isInside ? 1 : 0));
        }

        return parted + Math.Max(held - 1, 0);
    }
}

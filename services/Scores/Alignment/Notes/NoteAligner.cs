using Incipit.Notation;
using Incipit.Notation.Voices;
using Incipit.Scores.Alignment.Annotation;

namespace Incipit.Scores.Alignment.Notes;

/// <summary>Says of every written and every played note what became of it.</summary>
internal static class NoteAligner
{
    private const double LeastAgreement = 0.55;

    /// <summary>A longer stretch without a note played as written is no variation of the score, and is not explained.</summary>
    private const int LongestStretch = 40;

    /// <summary>In quarter notes. A note whose onset is further from its chord's has been moved.</summary>
    private const double Moved = 0.25;

    /// <summary>The notes of a played MIDI file, in order of onset.</summary>
    public static Note[] PlayedIn(Score file) => [.. file.Notes.Select(file.Sounding).OrderBy(note => note.OnsetSeconds)];

    /// <exception cref="InvalidDataException">One side has no notes, or too many.</exception>
    public static Aligned Align(Score score, IReadOnlyList<Note> played, EditCosts costs, CancellationToken cancel)
    {
        var matching = NoteMatcher.Match(score, played, cancel);
        var confidence = Aligned.ConfidenceOf(matching.Agreement, LeastAgreement, 0.05);
        if (confidence < Aligned.LeastConfidence)
        {
            return new Aligned([], matching.Seconds, confidence);
        }

        var phrase = Phrase.Of(score, played, matching.Seconds);
        var pairs = LinesOf(score.WithVoices(VoiceSeparation.Quick), phrase, matching.Partners)
            .SelectMany(line => Stretches(line, matching.Partners))
            .SelectMany(stretch => Explain(stretch, phrase, matching.Partners, costs, cancel))
            .Select(pair => new NotePair(pair.Written, pair.Played is { } i ? played[i] : null, pair.Label))
            .OrderBy(pair => pair.Played?.OnsetSeconds ?? matching.Seconds.At((double)score.Notes[pair.Written!.Value].Onset));
        return new Aligned([.. pairs], matching.Seconds, confidence);
    }

    /// <summary>The score's voices, each with its partners and with the stray notes that lie nearest to it, in order of time.</summary>
    private static IEnumerable<List<Entry>> LinesOf(Score score, Phrase phrase, int[] partners)
    {
        // The notes of a chord within one voice are dealt out from the top.
        var lines = Enumerable.Range(0, partners.Length).GroupBy(i => (score.Notes[i].Voice, score.Notes[i].Onset, score.Notes[i].IsGrace))
            .SelectMany(chord => chord.Reverse().Select((note, rank) => (Line: (chord.Key.Voice, chord.Key.IsGrace ? 0 : rank), Note: note)))
            .ToDictionary(each => each.Note, each => each.Line);
        var entries = Enumerable.Range(0, partners.Length).Select(i => (Line: lines[i], Entry: new Entry(i, partners[i] < 0 ? null : partners[i], phrase.Written[i].Onset))).ToList();
        var onsets = Array.ConvertAll(phrase.Written, note => note.Onset);
        foreach (var stray in Enumerable.Range(0, phrase.Played.Length).Except(partners))
        {
            var note = phrase.Played[stray];
            var found = Array.BinarySearch(onsets, note.Onset);
            var nearest = Enumerable.Range((found >= 0 ? found : ~found) - 24, 40).Where(i => i >= 0 && i < onsets.Length).MinBy(i =>
                Math.Abs(phrase.Written[i].Pitch - note.Pitch) + (4 * Math.Abs(note.Onset - Math.Clamp(note.Onset, onsets[i], onsets[i] + phrase.Written[i].Duration))) - (partners[i] < 0 ? 1 : 0));
            entries.Add((lines[nearest], new Entry(null, stray, note.Onset)));
        }

        return entries.GroupBy(each => each.Line, each => each.Entry).Select(line => line.OrderBy(entry => entry.Quarters).ToList());
    }

    /// <summary>Cuts a line between any two neighbours that both have partners.</summary>
    private static IEnumerable<List<Entry>> Stretches(List<Entry> line, int[] partners)
    {
        var first = 0;
        for (var next = 1; next <= line.Count; next++)
        {
            if (next == line.Count || next - first == LongestStretch || (IsPaired(line[next - 1]) && IsPaired(line[next])))
            {
                yield return line[first..next];
                first = next;
            }
        }

        bool IsPaired(Entry entry) => entry.Written is { } written && partners[written] >= 0;
    }

    private static IEnumerable<(int? Written, int? Played, NoteLabel Label)> Explain(List<Entry> stretch, Phrase phrase, int[] partners, EditCosts costs, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        int[] written = [.. stretch.Select(entry => entry.Written).OfType<int>()];
        int[] played = [.. stretch.Select(entry => entry.Played).OfType<int>().Order()];
        var part = new Phrase([.. written.Select(i => phrase.Written[i])], [.. played.Select(i => phrase.Played[i])]);
        var known = Array.ConvertAll(written, i => Array.IndexOf(played, partners[i]));
        foreach (var edit in Annotator.Annotate(part, costs, known))
        {
            var (these, those) = (written[edit.Written..(edit.Written + edit.WrittenCount)], played[edit.Played..(edit.Played + edit.PlayedCount)]);
            var (head, partner) = (-1, -1);
            if (these.Length > 0 && those.Length > 0)
            {
                head = these.FirstOrDefault(i => those.Contains(partners[i]), these[0]);
                partner = those.Contains(partners[head]) ? partners[head] : those[0];
                var isAsWritten = phrase.Written[head].Pitch == phrase.Played[partner].Pitch && Math.Abs(phrase.Written[head].Onset - phrase.Played[partner].Onset) < Moved
                    && phrase.Played[partner].Duration < (2 * phrase.Written[head].Duration) + 1;
                yield return (head, partner, edit.Label == NoteLabel.Transformation && isAsWritten ? NoteLabel.Match : edit.Label);
            }

            foreach (var note in these.Where(i => i != head))
            {
                yield return (note, null, edit.Label);
            }

            foreach (var note in those.Where(i => i != partner))
            {
                yield return (null, note, edit.Label);
            }
        }
    }

    private readonly record struct Entry(int? Written, int? Played, double Quarters);
}

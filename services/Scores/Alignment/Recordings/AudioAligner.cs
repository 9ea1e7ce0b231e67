using Incipit.Audio;
using Incipit.Notation;

namespace Incipit.Scores.Alignment.Recordings;

/// <summary>Finds when each note of a score sounds in a recording of it, in any key and tuning, with or without its repeats.</summary>
internal static class AudioAligner
{
    public const double MostSeconds = 3 * 3600;

    /// <summary>The share by which the right key must fit better than the others do.</summary>
    private const double LeastLead = 0.3;
    private const int MostRepeats = 12;

    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<string> Methods { get; } = ["warp", "templates"];

    /// <exception cref="InvalidDataException">There is no such method.</exception>
    public static string MethodOf(string name) => Methods.FirstOrDefault(known => name == "" || known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidDataException($"method must be one of {string.Join(", ", Methods)}.");

    /// <param name="open">Gives the recording from its start, each time. What it gives is disposed here.</param>
    /// <exception cref="InvalidDataException">The recording is silent, damaged or too long.</exception>
    public static Aligned Align(Score score, Func<AudioSource> open, string method, CancellationToken cancel)
    {
        var chords = ScoreChords.Of(score);
        var frames = PitchFrames.Of(Watched);
        var (first, count) = SoundingPart(frames);
        var heard = Chromagram.Of(frames, first, count);
        var (form, transposition, confidence) = Recognise(score, heard, cancel);
        if (confidence < Aligned.LeastConfidence)
        {
            return new Aligned([], new TimeMap([(0, 0)]), confidence);
        }

        chords = Array.FindAll(chords, chord => form.Keeps(chord.Onset));
        var onsets = method == "warp" ? Warped() : Templates.TemplateAligner.Align(score, chords, transposition, frames, Watched, cancel);
        var seconds = new TimeMap(form.Bridged([.. chords.Zip(onsets, (chord, onset) => ((double)chord.Onset, onset))]));
        var pairs = score.Notes.Select((note, i) => form.Keeps(note.Onset)
            ? new NotePair(i, new Note(Math.Max(seconds.At((double)note.Onset), 0), Math.Max(seconds.At((double)note.End), 0), note.Pitch), NoteLabel.Match)
            : new NotePair(i, null, NoteLabel.Deletion));
        return new Aligned([.. pairs], seconds, confidence, transposition);

        AudioSource Watched() => method == "warp"
            ? new WatchedAudio(open(), MostSeconds, cancel) { Advice = "Align it in parts." }
            : new WatchedAudio(open(), Templates.TemplateAligner.MostSeconds, cancel) { Advice = "The default method takes more." };

        double[] Warped()
        {
            var warp = Warping.Of(form.Chromagram(count, transposition), heard, cancel);
            var rough = chords.Select(chord => (
                chord.Notes.Select(i => score.Notes[i].Pitch + transposition).ToArray(),
                form.Seconds(chord.Onset),
                first + warp.Firsts[Math.Min((int)Math.Round(form.Frame(chord.Onset, count)), count - 1)]));
            return Array.ConvertAll(ChordOnsets.Refine(frames, [.. rough]), frame => frame * PitchFrames.HopSeconds);
        }
    }

    private static (int First, int Count) SoundingPart(PitchFrames frames)
    {
        const float Audible = 0.5f;
        var first = frames.Levels.FindIndex(levels => levels.Max() > Audible);
        var count = frames.Levels.FindLastIndex(levels => levels.Max() > Audible) + 1 - first;
        return first >= 0 ? (first, count) : throw new InvalidDataException("The recording is silent.");
    }

    /// <summary>Tries every key, and then each repeat left out. In a recording of another piece no key stands out.</summary>
    private static (Form Form, int Transposition, double Confidence) Recognise(Score score, Chromagram heard, CancellationToken cancel)
    {
        var factor = Math.Max(heard.Count / 500, 4);
        var (coarse, form) = (heard.Coarser(factor), new Form(score, []));
        var transposition = CostsOf(form).Index().MinBy(key => key.Item).Index - 5;
        var least = CostOf(form.Chromagram(heard.Count, 0), transposition);
        foreach (var repeat in Form.RepeatsOf(score).Take(MostRepeats))
        {
            var shorter = new Form(score, [.. form.Cuts, repeat]);
            var cost = CostOf(shorter.Chromagram(heard.Count, 0), transposition);
            (form, least) = cost < 0.97 * least ? (shorter, cost) : (form, least);
        }

        var usual = CostsOf(form).Order().ElementAt(3);
        return (form, transposition, Aligned.ConfidenceOf(1 - (least / usual), LeastLead, 0.04));

        double CostOf(Chromagram written, int semitones) => Warping.Whole(written.Coarser(factor, semitones), coarse, cancel).Cost;

        double[] CostsOf(Form tried)
        {
            var written = tried.Chromagram(heard.Count, 0);
            return [.. Enumerable.Range(-5, 12).Select(semitones => CostOf(written, semitones))];
        }
    }
}

using Incipit.Audio;
using Incipit.Notation;

namespace Incipit.Scores.Alignment.Recordings.Templates;

/// <summary>
/// Extracts notes from piano audio and matches them to the score's (Arifi, Clausen, Kurth and Müller, "Score-PCM Music
/// Synchronization Based on Extracted Score Parameters", 2004).
/// </summary>
internal static class TemplateAligner
{
    public const double MostSeconds = 15 * 60;

    private const int MostPitches = 8;

    /// <summary>A subband is significant at so many times the mean energy.</summary>
    private const float Significant = 1.5f;

    /// <summary>The weight of a match's distance from the diagonal, over the whole length of the score.</summary>
    private const double Drift = 22;

    /// <returns>The seconds of each chord.</returns>
    public static double[] Align(Score score, ScoreChord[] chords, int transposition, PitchFrames frames, Func<AudioSource> open, CancellationToken cancel)
    {
        using var audio = open().ToCentredMono(PitchFrames.SampleRate);
        var onsets = NoveltyOnsets.Find(audio.ReadAll(MostSeconds + 1));
        HeardEvent[] heard = [.. onsets.Select((onset, i) => new HeardEvent(onset, PitchClassesIn(frames, onset, onsets.ElementAtOrDefault(i + 1)))).Where(each => each.Pitches != 0)];
        var written = Array.ConvertAll(chords, chord => new WrittenEvent(chord.Seconds, ClassesOf(chord, isGrace: false), ClassesOf(chord, isGrace: true)));
        var (writtenLength, heardLength) = (Math.Max(chords[^1].Seconds - chords[0].Seconds, 1), heard.Length > 1 ? heard[^1].Seconds - heard[0].Seconds : 1);
        var matches = ScoreMatch.Find(
            Array.ConvertAll(written, each => each with { Onset = each.Onset - chords[0].Seconds }),
            Array.ConvertAll(heard, each => each with { Seconds = each.Seconds - heard[0].Seconds }),
            writtenLength / heardLength,
            Drift / writtenLength,
            cancel);
        var map = new TimeMap(matches.Select(match => (chords[match.Written].Seconds, heard[match.Heard].Seconds)).DefaultIfEmpty((0, 0)), 1);
        return Array.ConvertAll(chords, chord => map.At(chord.Seconds));

        int ClassesOf(ScoreChord chord, bool isGrace) =>
            chord.Notes.Select(i => score.Notes[i]).Where(note => note.IsGrace == isGrace).Aggregate(0, (all, note) => all | (1 << ((note.Pitch + transposition + 12) % 12)));
    }

    /// <summary>Takes the template of the lowest significant subband out of the interval's energies, until little is left.</summary>
    private static int PitchClassesIn(PitchFrames frames, double onset, double nextOnset)
    {
        var first = Math.Min((int)(onset / PitchFrames.HopSeconds) + 2, frames.Levels.Count - 1);
        var end = Math.Clamp((int)(nextOnset / PitchFrames.HopSeconds) - 1, first + 1, Math.Min(first + 8, frames.Levels.Count));
        var before = frames.Levels[Math.Max(first - 5, 0)];

        // What sounded already is no new note.
        var energies = Enumerable.Range(0, PitchFrames.Pitches)
            .Select(pitch => MathF.Pow(Math.Max(frames.Levels[first..end].Average(levels => levels[pitch]) - (first >= 5 ? 0.8f * before[pitch] : 0), 0), 2)).ToArray();
        var (threshold, classes) = (Math.Max(Significant * energies.Average(), 0.25f * energies.Max()), 0);
        for (var (pitch, found) = (1, 0); pitch + 1 < energies.Length && found < MostPitches; pitch++)
        {
            var energy = energies[pitch];
            if (energy > threshold && energy >= energies[pitch - 1] && energy >= energies[pitch + 1])
            {
                foreach (var (semitones, weight) in Chromagram.Partials.Skip(1).Where(partial => pitch + partial.Semitones < energies.Length))
                {
                    energies[pitch + semitones] -= weight * energy;
                }

                (classes, found) = (classes | (1 << ((pitch + PitchFrames.Lowest) % 12)), found + 1);
            }
        }

        return classes;
    }
}

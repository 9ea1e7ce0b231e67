using System.Numerics;
using Incipit.Notation;
using Incipit.Rhythm.Quantisation;

namespace Incipit.Rhythm.Transcription;

/// <summary>Rounds heard pitches to semitones in the singer's own tuning, which may be far from A = 440 Hz and may drift.</summary>
internal static class SungPitches
{
    private const int Reach = 16;
    private const double ShortestSeconds = 0.06, GlideSeconds = 0.11;
    private const double OutOfScale = 0.45;

    public static PlayedNote[] Of(IEnumerable<Note> heard)
    {
        var notes = WithoutGlides([.. heard.OrderBy(note => note.OnsetSeconds)]).Where(note => note.Seconds >= ShortestSeconds).ToArray();
        var turns = Array.ConvertAll(notes, note => Complex.FromPolarCoordinates(Math.Min(note.Seconds, 1), 2 * Math.PI * note.Pitch));
        var tuned = new double[notes.Length];
        var tuning = 0.0;
        for (var i = 0; i < notes.Length; i++)
        {
            var near = turns[Math.Max(i - Reach, 0)..Math.Min(i + Reach + 1, turns.Length)].Aggregate(Complex.Add);

            // It is followed past a quarter tone, so that a sinking singer stays in one key, but only while it is clear.
            var change = Math.IEEERemainder((near.Phase / (2 * Math.PI)) - tuning, 1);
            tuning = Math.Clamp(tuning + (i == 0 ? change : Math.Clamp(change, -0.02, 0.02)), -1, 1);
            tuned[i] = notes[i].Pitch - tuning;
        }

        var tonic = Enumerable.Range(0, 12).MinBy(tried => notes.Zip(tuned, (note, pitch) => Math.Min(note.Seconds, 1) * Nearest(pitch, tried).Cost).Sum());
        return [.. notes.Zip(tuned, (note, pitch) => new PlayedNote(note.OnsetSeconds, note.OffsetSeconds, Math.Clamp(Nearest(pitch, tonic).Pitch, 0, 127)))];
    }

    /// <summary>A pitch between two semitones goes to the one that the scale has.</summary>
    private static (double Cost, int Pitch) Nearest(double pitch, int tonic) => ((int[])[(int)pitch, (int)pitch + 1])
        .Min(whole => (Math.Abs(pitch - whole) + ((whole - tonic + 12) % 12 is 1 or 3 or 6 or 8 or 10 ? OutOfScale : 0), whole));

    /// <summary>A brief note that slides without a break into a much longer one nearby is that note's beginning.</summary>
    private static List<Note> WithoutGlides(List<Note> notes)
    {
        var kept = new List<Note>();
        foreach (var note in notes)
        {
            var isGlide = kept is [.., { Seconds: < GlideSeconds } last] && note.OnsetSeconds - last.OffsetSeconds < 0.02 && note.Seconds > 1.5 * last.Seconds && Math.Abs(note.Pitch - last.Pitch) < 1.6;
            if (isGlide)
            {
                kept[^1] = note with { OnsetSeconds = kept[^1].OnsetSeconds };
            }
            else
            {
                kept.Add(note);
            }
        }

        return kept;
    }
}

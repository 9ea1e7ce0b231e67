using System.Numerics;
using Incipit.Notation;
using Incipit.Rhythm.Quantisation;

namespace Incipit.Rhythm.Transcription;

/// <summary>Rounds heard pitches to semitones in the singer's own tuning, which may be far from A = 440 Hz and may drift.</summary>
internal static class SungPitches
{
    private const int Reach = 16;
    private const double ShortestSeconds = 0.06;

    public static PlayedNote[] Of(IEnumerable<Note> heard)
    {
        var notes = heard.Where(note => note.Seconds >= ShortestSeconds).OrderBy(note => note.OnsetSeconds).ToArray();
        var turns = Array.ConvertAll(notes, note => Complex.FromPolarCoordinates(Math.Min(note.Seconds, 1), 2 * Math.PI * note.Pitch));
        var played = new PlayedNote[notes.Length];
        var tuning = 0.0;
        for (var i = 0; i < notes.Length; i++)
        {
            var near = turns[Math.Max(i - Reach, 0)..Math.Min(i + Reach + 1, turns.Length)].Aggregate(Complex.Add);

            // It is followed past a quarter tone, so that a sinking singer stays in one key, but only while it is clear.
            var change = Math.IEEERemainder((near.Phase / (2 * Math.PI)) - tuning, 1);
            tuning = Math.Clamp(tuning + (i == 0 ? change : Math.Clamp(change, -0.02, 0.02)), -1, 1);
            played[i] = new PlayedNote(notes[i].OnsetSeconds, notes[i].OffsetSeconds, Math.Clamp((int)Math.Round(notes[i].Pitch - tuning), 0, 127));
        }

        return played;
    }
}

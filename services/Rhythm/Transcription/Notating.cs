using Incipit.Notation;
using Incipit.Notation.Spelling;
using Incipit.Notation.Voices;
using Incipit.Rhythm.Quantisation;

namespace Incipit.Rhythm.Transcription;

/// <summary>Makes a score to read out of quantised notes: with names, a key, staves, and at most two voices on a staff.</summary>
internal static class Notating
{
    /// <param name="parts">Those that the notes' parts count; unnamed ones by default.</param>
    public static Score ScoreOf(IReadOnlyList<PlayedNote> notes, Quantised rhythm, IReadOnlyList<ScorePart>? parts = null)
    {
        var used = notes.Select(note => note.Part).Distinct().Order().ToList();
        var written = notes.Zip(rhythm.Times, (note, time) =>
            new ScoreNote(time.Onset, time.End - time.Onset, note.Pitch) { Velocity = note.Velocity, Part = used.BinarySearch(note.Part) });
        var score = new Score([.. used.Select(part => parts?[part] ?? new ScorePart(""))], Score.InOrder(written), rhythm.Bars, rhythm.Tempo) { HasExactTimes = true }
            .WithVoices(VoiceSeparation.Quick).WithNames();
        var key = KeyOf(score);
        return score with { Notes = OnStaves(score), Bars = [.. score.Bars.Select(bar => bar with { Key = key })] };
    }

    /// <summary>The signature of the key that is heard, unless it leaves more accidentals than another would.</summary>
    private static KeySignature KeyOf(Score score)
    {
        var plainest = PitchSpelling.SignatureOf(score.Notes.Select(note => note.Name!.Value));
        var heard = KeyOfNotes.Find(score.ToPerformance());
        if (heard is null)
        {
            return plainest;
        }

        var key = Enumerable.Range(0, KeyNames.Count).First(key => KeyNames.Of(key) == heard);
        var mode = key < 12 ? Mode.Major : Mode.Minor;
        var fifths = NoteName.Nearest(key % 12, plainest.Fifths + (int)mode).Fifths - (int)mode;
        var leadingNote = mode == Mode.Minor ? fifths + 8 : int.MaxValue;
        return Math.Abs(fifths) <= 7 && Accidentals(fifths, leadingNote) <= Accidentals(plainest.Fifths, int.MaxValue) + (score.Notes.Count / 40) ? new KeySignature(fifths, mode) : plainest;

        int Accidentals(int signature, int excused) => score.Notes.Select(note => note.Name!.Value.Fifths).Count(name => name != excused && name - signature is < -1 or > 5);
    }

    private static ScoreNote[] OnStaves(Score score)
    {
        var notes = score.Notes.ToArray();
        foreach (var part in Enumerable.Range(0, notes.Length).GroupBy(i => notes[i].Part).ToList())
        {
            var staves = Staves.Of(score, notes, [.. part]);
            foreach (var staff in part.GroupBy(i => staves[i]).ToList())
            {
                var upper = (4 * part.Key) + (2 * staff.Key) - 1;
                foreach (var bar in staff.GroupBy(i => score.BarAt(notes[i].Onset)).ToList())
                {
                    // Lines that move together share their stems. Otherwise the highest has them to itself.
                    var chords = bar.Where(i => !notes[i].IsGrace).Select(i => (notes[i].Onset, notes[i].End)).Distinct().Order().ToList();
                    var isOneLine = chords.Zip(chords.Skip(1)).All(pair => pair.First.End <= pair.Second.Onset);
                    var highest = bar.Min(i => score.Notes[i].Voice);
                    foreach (var i in bar)
                    {
                        notes[i] = notes[i] with { Staff = staff.Key, Voice = isOneLine || score.Notes[i].Voice == highest ? upper : upper + 1 };
                    }
                }

                EndTogether(notes, staff);
            }
        }

        return notes;
    }

    /// <summary>The notes of one stem end together, and before the next stem of their voice.</summary>
    private static void EndTogether(ScoreNote[] notes, IEnumerable<int> staff)
    {
        foreach (var voice in staff.Where(i => !notes[i].IsGrace).GroupBy(i => notes[i].Voice).ToList())
        {
            var chords = voice.GroupBy(i => notes[i].Onset).ToList();
            foreach (var (index, chord) in chords.Index())
            {
                var end = chord.Max(i => notes[i].End);
                end = index + 1 < chords.Count ? Fraction.Min(end, chords[index + 1].Key) : end;
                foreach (var i in chord)
                {
                    notes[i] = notes[i] with { Duration = end - chord.Key };
                }
            }
        }
    }
}

using Incipit.Notation;

namespace Incipit.Rig;

/// <summary>Invents pieces for two hands, and plays scores as a person might.</summary>
internal static class Pianist
{
    private static readonly int[] Scale = [0, 2, 4, 5, 7, 9, 11];

    /// <summary>A tune in D major over a bass note on each downbeat and chords on the other beats.</summary>
    public static Score Compose(int seed, int bars, Metre? metre = null)
    {
        var (chance, time, notes) = (new Random(seed), metre ?? Metre.Common, new List<ScoreNote>());
        int[][] figures = time.IsCompound ? [[4, 2], [2, 2, 2], [2, 2, 2], [6]] : [[4], [2, 2], [2, 2], [3, 1], [1, 1, 1, 1], [2, 1, 1]];
        var (degree, root) = (39, 0);
        for (Fraction beat = 0; beat < time.Length * bars; beat += time.Pulse)
        {
            var isDownbeat = beat % time.Length == 0;
            root = !isDownbeat ? root : beat == 0 || beat == time.Length * (bars - 1) ? 0 : ((int[])[0, 3, 4, 5, 1, 4])[chance.Next(6)];
            notes.AddRange((isDownbeat ? [root + 21] : (int[])[root + 25, root + 30]).Select(low => new ScoreNote(beat, time.Pulse, PitchOf(low)) { Staff = 2, Velocity = isDownbeat ? 85 : 60 }));
            var onset = beat;
            foreach (var sixteenths in figures[chance.Next(figures.Length)])
            {
                degree = Math.Clamp(degree + ((int[])[-3, -2, -1, -1, 1, 1, 2, 3])[chance.Next(8)], 36, 46);
                notes.Add(new ScoreNote(onset, new Fraction(sixteenths, 4), PitchOf(degree)) { Staff = 1 });
                onset = notes[^1].End;
            }
        }

        return Score.Of(notes, time, tempo: TempoMap.Steady(time.IsCompound ? 110 : 92));
    }

    /// <summary>One played note for each of the score's, in its order. The tempo swings by a sixth, and no two fingers land together.</summary>
    public static Note[] Play(Score score, int seed, double pace = 1)
    {
        var chance = new Random(seed);
        return [.. score.Notes.Select(note => new Note(At(note.Onset) + (0.024 * chance.NextDouble()), double.Lerp(At(note.Onset), At(note.End), 0.9) + 0.024, note.Pitch))];

        double At(Fraction time) => 1 + (pace * (score.Tempo.Seconds(time) + (0.27 * Math.Sin(score.Tempo.Seconds(time) / 1.6))));
    }

    private static int PitchOf(int degree) => 2 + (12 * (degree / 7)) + Scale[degree % 7];
}

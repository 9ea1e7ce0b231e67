using Incipit.Scores.Alignment;
using Incipit.Scores.Alignment.Annotation;

namespace Incipit.Scores.Tests.Alignment;

/// <summary>Plays invented phrases freely, and knows what it did.</summary>
internal static class Soloist
{
    public static AnnotatedPhrase Improvise(int seed)
    {
        var (chance, written, played, labels) = (new Random(seed), new List<PhraseNote>(), new List<PhraseNote>(), new List<NoteLabel>());
        var (now, pitch) = (0.0, 67);
        while (written.Count < 18)
        {
            var length = ((double[])[0.5, 0.5, 1, 1, 2])[chance.Next(5)];
            var label = labels.LastOrDefault(NoteLabel.Transformation) != NoteLabel.Transformation || chance.Next(3) > 0 ? NoteLabel.Transformation : (NoteLabel)chance.Next(2, 7);
            pitch += ((int[])[-4, -2, -2, -1, 1, 2, 2, 3])[chance.Next(8)] * (pitch > 76 ? -1 : 1);
            labels.Add(label);
            written.Add(new PhraseNote(now, length, pitch));
            switch (label)
            {
                case NoteLabel.Consolidation:
                    written.Add(new PhraseNote(now + length, length, pitch));
                    Play(now, 2 * length, pitch);
                    break;
                case NoteLabel.Fragmentation:
                    Play(now, length / 2, pitch);
                    Play(now + (length / 2), length / 2, pitch);
                    break;
                case NoteLabel.Ornament:
                    played.AddRange(Enumerable.Range(1, chance.Next(1, 4)).Reverse().Select(below => new PhraseNote(now - (0.12 * below), 0.12, pitch - below)));
                    Play(now, length, pitch);
                    labels.Add(NoteLabel.Transformation);
                    break;
                case NoteLabel.Insertion:
                    Play(now - 0.4, 0.4, pitch + chance.Next(3, 8));
                    Play(now, length, pitch);
                    labels.Add(NoteLabel.Transformation);
                    break;
                case NoteLabel.Transformation:
                    Play(now, length, pitch + (chance.Next(20) == 0 ? 1 : 0));
                    break;
            }

            now = written[^1].Onset + length;
        }

        return new AnnotatedPhrase(new Phrase([.. written], [.. played]), [.. labels]);

        void Play(double onset, double length, int key) => played.Add(new PhraseNote(onset + (0.2 * (chance.NextDouble() - 0.5)), length * (0.75 + (0.3 * chance.NextDouble())), key));
    }
}

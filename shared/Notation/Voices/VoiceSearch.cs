using System.Runtime.CompilerServices;

namespace Incipit.Notation.Voices;

/// <summary>
/// A beam search for the cheapest way to give each note to a silent voice. Leaps, rests, crossings and notes far from a voice's
/// register cost; readings in which every voice has the same last note are merged, as in Viterbi's algorithm.
/// </summary>
internal sealed class VoiceSearch(Span[] spans, Texture texture, int width)
{
    public const int Leftover = -1;

    // Costs are counted in semitones of a leap between notes that touch. See docs/figures.md for how they were set.
    private const double LeapOverRest = 0.75;
    private const double Entry = 15;
    private const double PerLogOfRest = 1.5;
    private const double PerDoublingOfLength = 0.6;
    private const double Crossing = 12;
    private const double CrossingSilentVoice = 3;
    private const double PerSemitoneFromCentre = 0.1;
    private const double NoVoice = 40;
    private const double Hopeless = 80;

    private readonly List<(int Before, int Voice)> choices = [];

    /// <summary>For each span its voice, counted from 0, or <see cref="Leftover"/>.</summary>
    public int[] Run()
    {
        var start = new Reading { Choice = -1 };
        ((Span<int>)start.Lasts).Fill(-1);
        List<Reading> beam = [start];
        var options = new Option[width * (texture.Centres.Length + 1)];
        var costs = new double[options.Length];
        var seen = new HashSet<long>();
        List<Reading> next = [];
        for (var note = 0; note < spans.Length; note++)
        {
            var count = 0;
            for (var i = 0; i < beam.Count; i++)
            {
                var reading = beam[i];
                for (var voice = Leftover; voice < texture.Centres.Length; voice++)
                {
                    if (voice == Leftover || reading.Lasts[voice] < 0 || spans[reading.Lasts[voice]].End <= spans[note].Start)
                    {
                        costs[count] = reading.Cost + (voice == Leftover ? NoVoice : Cost(reading, voice, spans[note]));
                        options[count++] = new Option(i, voice);
                    }
                }
            }

            Array.Sort(costs, options, 0, count);
            seen.Clear();
            next.Clear();
            for (var i = 0; i < count && next.Count < width && costs[i] < costs[0] + Hopeless; i++)
            {
                var reading = beam[options[i].Reading];
                if (options[i].Voice != Leftover)
                {
                    reading.Lasts[options[i].Voice] = note;
                }

                if (seen.Add(Key(reading)))
                {
                    choices.Add((reading.Choice, options[i].Voice));
                    next.Add(reading with { Cost = costs[i], Choice = choices.Count - 1 });
                }
            }

            (beam, next) = (next, beam);
        }

        var voices = new int[spans.Length];
        for (int note = spans.Length - 1, choice = beam[0].Choice; note >= 0; note--)
        {
            (choice, voices[note]) = choices[choice];
        }

        return voices;
    }

    private double Cost(in Reading reading, int voice, Span note)
    {
        var cost = (PerSemitoneFromCentre * Math.Abs(note.Pitch - texture.Centres[voice])) + (reading.Lasts[voice] < 0 ? Entry : Step(spans[reading.Lasts[voice]], note));
        for (var other = 0; other < texture.Centres.Length; other++)
        {
            if (other != voice && reading.Lasts[other] >= 0)
            {
                var neighbour = spans[reading.Lasts[other]];
                var crossing = other < voice ? note.Pitch - neighbour.Pitch : neighbour.Pitch - note.Pitch;
                cost += crossing <= 0 ? 0 : neighbour.End > note.Start ? Crossing : CrossingSilentVoice / (1 + ((note.Start - neighbour.End) / texture.Pace));
            }
        }

        return cost;
    }

    private double Step(Span last, Span note)
    {
        var leap = Math.Abs(note.Pitch - last.Pitch);
        return note.Start > last.End
            ? (LeapOverRest * leap) + Entry + (PerLogOfRest * Math.Log(1 + ((note.Start - last.End) / texture.Pace)))
            : leap + (PerDoublingOfLength * Math.Abs(Math.Log2((note.End - note.Start) / (last.End - last.Start))));
    }

    private long Key(in Reading reading)
    {
        var key = 0L;
        for (var voice = 0; voice < texture.Centres.Length; voice++)
        {
            key = (key * 1_000_003) + reading.Lasts[voice];
        }

        return key;
    }

    private readonly record struct Option(int Reading, int Voice);

    private struct Reading
    {
        public LastNotes Lasts;
        public double Cost;
        public int Choice;
    }

    [InlineArray(Texture.MostVoices)]
    private struct LastNotes
    {
        private int note;
    }
}

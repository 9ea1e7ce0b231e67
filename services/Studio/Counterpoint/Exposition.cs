using Incipit.Notation;
using Incipit.Notation.Spelling;

namespace Incipit.Studio.Counterpoint;

/// <param name="IsOfPaper">The paper's fitness, and its compass of one octave.</param>
internal sealed record Breeding(bool IsOfPaper, int Population, int Generations, int Seed)
{
    public Func<Line, Setting, double> Judge => IsOfPaper ? Fitness.OfPaper : Fitness.OfCounterpoint;

    public int Compass => IsOfPaper ? 12 : 17;
}

/// <summary>
/// Three entries: the subject in the soprano; its answer in the alto under the first countersubject; and the subject in the
/// bass under that countersubject, now in the alto, and a second one. A chord closes it.
/// </summary>
internal sealed record Exposition(Score Score, Line[] Countersubjects, double[] Fitnesses, int Parallels, int Dissonances)
{
    /// <summary>From the subject down to the bass's entry, and from the first countersubject over the answer down to its place over that.</summary>
    private const int ToBass = -12, ToAlto = -7;

    /// <summary>The setting of the first countersubject.</summary>
    public static Setting OverAnswer(Subject subject)
    {
        var (start, slots) = (StartOf(subject), (int)(subject.Length / Line.Slot).Numerator);
        var answer = AnswerOf(subject);

        // Where a tonal answer departs from the subject, the countersubject must suit both.
        var real = Line.Of(subject.Notes, start, slots).Transposed(ToBass - ToAlto);
        Line[] below = subject.AnswerSteps.Contains(-7) ? [Line.Of(answer, start, slots), real] : [real];
        return new Setting(below, subject.Key.Dominant, subject.Metre, (int)(start / Line.Slot).Numerator, (int)answer.Average(note => note.Pitch) + 2);
    }

    public static Exposition Of(Subject subject, Breeding breeding, CancellationToken cancel)
    {
        var (chance, start, first) = (new Random(breeding.Seed), StartOf(subject), OverAnswer(subject));
        var (upper, upperFitness) = new Evolution(first, breeding.Judge, breeding.Compass, chance).Run(breeding.Population, breeding.Generations, cancel);
        var (bass, alto) = (Line.Of(subject.Notes, start, first.Slots).Transposed(ToBass), upper.Transposed(ToAlto));
        var second = first with { Below = [bass, alto], Key = subject.Key, Lowest = first.Lowest + 2 };
        var (top, topFitness) = new Evolution(second, breeding.Judge, breeding.Compass, chance).Run(breeding.Population, breeding.Generations, cancel);

        var (later, last) = (subject.Length, subject.Length * 2);
        ScoreNote[][] voices =
        [
            [.. subject.Notes, .. upper.Notes(start + later), .. top.Notes(start + last)],
            [.. AnswerOf(subject).Select(note => note with { Onset = note.Onset + later }), .. alto.Notes(start + last)],
            [.. subject.Notes.Select(note => note with { Onset = note.Onset + last, Pitch = note.Pitch + ToBass })],
        ];
        (int Parallels, int Dissonances)[] faults =
            [Fitness.Faults(upper, first.Below[0], first, true), Fitness.Faults(alto, bass, second, true), Fitness.Faults(top, bass, second, true), Fitness.Faults(top, alto, second, false)];
        return new Exposition(ScoreOf(subject, voices, start + (subject.Length * 3)), [upper, top], [upperFitness, topFitness], faults.Sum(each => each.Parallels), faults.Sum(each => each.Dissonances));
    }

    private static Fraction StartOf(Subject subject) => Line.Slot * (subject.Notes[0].Onset / Line.Slot).Floor();

    private static ScoreNote[] AnswerOf(Subject subject) => [.. subject.Notes.Zip(subject.AnswerSteps, (note, step) => note with { Pitch = note.Pitch + step })];

    private static Score ScoreOf(Subject subject, ScoreNote[][] voices, Fraction end)
    {
        var (bar, key) = (subject.Metre.Length, subject.Key);
        var close = bar * (long)Math.Ceiling((double)(end / bar));
        int[] degrees = [0, key.IsMinor ? 3 : 4, 0];
        var notes = voices.SelectMany((voice, part) =>
        {
            var nearest = Enumerable.Range(voice[^1].Pitch - 6, 12).First(pitch => key.DegreeOf(pitch) == degrees[part]);
            return voice.Append(new ScoreNote(close, bar, nearest))
                .Select((note, i) => note with { Part = part, Voice = part + 1, Duration = i < voice.Length ? Fraction.Min(note.End, i + 1 < voice.Length ? voice[i + 1].Onset : close) - note.Onset : bar });
        });
        var mode = key.IsMinor ? Mode.Minor : Mode.Major;
        var signature = new KeySignature(NoteName.Nearest(key.Tonic, (int)mode).Fifths - (int)mode, mode);
        var score = Score.Of(notes, subject.Metre, signature, TempoMap.Steady(subject.Tempo));
        return (score with { Parts = [new("Soprano"), new("Alto"), new("Bass")], HasExactTimes = true }).WithNames();
    }
}

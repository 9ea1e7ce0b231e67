using System.Text;
using Incipit.Audio;
using Incipit.Notation;
using Incipit.Notation.MusicXml;
using Incipit.Studio.Aperiodic;
using Incipit.Studio.Counterpoint;
using Incipit.Studio.Exploration;
using Incipit.Studio.Instruments;
using Incipit.Studio.Instruments.Clarinet;
using Incipit.Studio.OpenForms;
using Incipit.V1;

namespace Incipit.Studio.Recipes;

/// <summary>Checks a recipe's values and hands them to its tool.</summary>
/// <param name="material">Null if the recipe names none.</param>
internal sealed class Tools(Recipe recipe, Material? material, CancellationToken cancel)
{
    private const double MostHeardSeconds = 1800;
    private const int MostGesturePoints = 20_000;

    public static Tone[] TonesOf(Score score) =>
        [.. score.Notes.Select(note => (Heard: score.Sounding(note), note.Velocity)).Select(note => new Tone(note.Heard.OnsetSeconds, note.Heard.OffsetSeconds, note.Heard.Pitch, note.Velocity / 127.0))];

    public static OpenWork WorkOf(string text) => text.Trim() == "" ? OpenWork.Sample : OpenWork.Read(text);

    public static HeardStatement MessageOf(Recognition heard) =>
        new() { Name = heard.Statement.Name, Start = Math.Round(heard.Start, 2), Recognized = Math.Round(heard.Recognised, 2), IsInOrder = heard.IsInOrder };

    /// <exception cref="InvalidDataException">A value is out of range, or the material does not suit.</exception>
    public Work Make()
    {
        Sounders.Of(recipe.Instrument);
        return recipe.ToolCase switch
        {
            Recipe.ToolOneofCase.Note => Make(recipe.Note),
            Recipe.ToolOneofCase.Fugue => Make(recipe.Fugue),
            Recipe.ToolOneofCase.Aperiodic => Make(recipe.Aperiodic),
            Recipe.ToolOneofCase.Animation => Make(recipe.Animation),
            Recipe.ToolOneofCase.OpenForm => Make(recipe.OpenForm),
            Recipe.ToolOneofCase.Gesture => Make(recipe.Gesture),
            _ => AsWritten(ScoreOf()),
        };
    }

    private Score ScoreOf() => material?.ReadScore() ?? throw new InvalidDataException("The recipe needs a score: an item's id, or a file.");

    private string TitleOf(Score score) => material!.Title != "" ? material.Title : score.Title ?? "a score";

    private Work Played(string tool, string title, Tone[] tones) => new(tool, title, tones, () => new Rendering(tones, Sounders.Of(recipe.Instrument)));

    private Work AsWritten(Score score) => Played("render", $"{TitleOf(score)} ({Sounders.NameOf(recipe.Instrument)})", TonesOf(score)) with { Score = score };

    private Work Make(SingleNote note)
    {
        double? metres = note.HasLength ? new Control("length", 0.1, 1, 0.5).Checked(note.Length) : null;
        var pitch = metres is { } length ? Tone.PitchOf(Bore.SoundSpeed / (4 * length)) : new Control("pitch", 21, 108, 60).Of(note.HasPitch, note.Pitch);
        Tone[] tones = [new(0, new Control("seconds", 0.05, 30, 2).Of(note.HasSeconds, note.Seconds), pitch)];
        return new Work("note", $"A note on the {Sounders.NameOf(recipe.Instrument)}", tones, () => new Rendering(tones, Sounders.Of(recipe.Instrument, metres)));
    }

    private Work Make(Fugue fugue)
    {
        var isOfPaper = Control.Choice("fitness", fugue.Fitness, "counterpoint", "paper") == 1;
        var population = new Control("population", 4, 500, 50).Of(fugue.HasPopulation, fugue.Population);
        var generations = new Control("generations", 1, 2000, isOfPaper ? 100 : 400).Of(fugue.HasGenerations, fugue.Generations);
        var source = ScoreOf();
        var subject = Subject.Of(source, fugue.Notes);
        var exposition = Exposition.Of(subject, new Breeding(isOfPaper, (int)population, (int)generations, recipe.Seed), cancel);
        var score = exposition.Score with { Title = $"Fugue on {TitleOf(source)}" };
        return Played("fugue", score.Title, TonesOf(score)) with { Score = score, Detail = Detail };

        void Detail(StudioWork work)
        {
            work.Musicxml = Encoding.UTF8.GetString(MusicXmlWriter.Write(score));
            work.Fugue = new FugueDetails
            {
                Key = subject.Key.Name,
                Answer = subject.AnswerSteps.Distinct().Count() > 1 ? "tonal" : "real",
                Fitness = { exposition.Fitnesses.Select(fitness => Math.Round(fitness, 1)) },
                Parallels = exposition.Parallels,
                Dissonances = exposition.Dissonances,
            };
        }
    }

    private Work Make(AperiodicRhythm rhythm)
    {
        var (rules, scale) = (new Substitution(rhythm.Rules), new Control("scale", 20, 1000, 100).Of(rhythm.HasScale, rhythm.Scale));
        int? iterations = rhythm.HasIterations ? (int)new Control("iterations", 0, 30, 0).Checked(rhythm.Iterations) : null;
        var (unit, pitches) = (new Control("unit", 0.03, 2, 0.16).Of(rhythm.HasUnit, rhythm.Unit), new Control("pitches", 1, 64, 12).Of(rhythm.HasPitches, rhythm.Pitches));
        var piece = AperiodicPiece.Of(rules, iterations, recipe.Seed, unit, scale, (int)pitches);
        ScoreLimits.CheckSeconds(piece.Tones[^1].Offset);
        var details = new AperiodicDetails
        {
            Word = piece.Word,
            Lengths = { rules.Lengths.ToDictionary(letter => $"{letter.Key}", letter => Math.Round(letter.Value, 6)) },
            Inflation = Math.Round(rules.Inflation, 6),
            Peaks = { piece.Peaks.Select(peak => new RhythmPeak { Hertz = Math.Round(peak.Frequency * scale, 2), Amplitude = Math.Round(peak.Amplitude, 3) }) },
        };
        return Played("aperiodic", $"Aperiodic rhythm of {piece.Word.Length} notes", piece.Tones) with { Detail = work => work.Aperiodic = details };
    }

    private Work Make(Animation animation)
    {
        int[] speeds = animation.Speeds.Count is 0 or 3
            ? [.. animation.Speeds.Select(speed => (int)new Control("speeds", 1, 12, 1).Checked(speed)).Concat([1, 2, 3]).Take(3)]
            : throw new InvalidDataException("speeds must be three numbers from 1 to 12.");
        var motion = new DifferentialMotion(
            speeds, new Control("seconds", 2, 60, 12).Of(animation.HasSeconds, animation.Seconds), new Control("contraction", 0.3, 0.7, 0.5).Of(animation.HasContraction, animation.Contraction));
        var tones = motion.Tones((int)new Control("pulses", 1, 12, 6).Of(animation.HasPulses, animation.Pulses), (int)new Control("root", 36, 72, 48).Of(animation.HasRoot, animation.Root));
        var played = Played("animation", $"Differential motion {string.Join(':', speeds)}", tones);
        return played with { Detail = Detail };

        void Detail(StudioWork work)
        {
            using var audio = played.Open();
            work.Animation = new AnimationDetails
            {
                Curves =
                {
                    Enumerable.Range(0, 3).Select(curve => Curve($"turn {curve + 1}", time => motion.Turn(curve, time))),
                    Curve("contraction", motion.Contraction),
                    Curve("resonance", motion.Resonance),
                    Curve("size", motion.Size),
                    new AnimationCurve { Name = "amplitude", Values = { motion.Amplitudes(audio) } },
                },
            };
        }

        AnimationCurve Curve(string name, Func<double, double> at) =>
            new() { Name = name, Values = { Enumerable.Range(0, motion.Frames).Select(frame => (float)Math.Round(at((double)frame / DifferentialMotion.FramesPerSecond), 4)) } };
    }

    private Work Make(OpenForm form)
    {
        var (work, chance) = (WorkOf(form.Work), new Random(recipe.Seed));
        var given = material is not null ? [] : form.Route.Trim() == "" ? work.AnyRoute(chance) : work.Route(form.Route);
        var (tones, starts) = work.Perform(given, chance);
        return new Work("open-form", $"{work.Title}, one route", tones, () => form.Dry ? Performance() : Accompanist.Answer(work, Performance(), recipe.Seed)) { Detail = Detail };

        AudioSource Performance() => material is null ? new Rendering(tones, Sounders.Of(recipe.Instrument)) : new WatchedAudio(material.OpenAudio(), MostHeardSeconds, cancel);

        void Detail(StudioWork described)
        {
            using var audio = material is null ? null : Performance();
            var route = audio is null ? [.. given.Zip(starts, (statement, start) => new Recognition(statement, start, start, true))] : Accompanist.Recognise(work, audio);
            described.OpenForm = new OpenFormDetails
            {
                Work = work.Text,
                Strands = { work.Strands.Select((strand, index) => new OpenFormStrand { Name = work.NameOf(index), Statements = strand.Length }) },
                Route = { route.Select(MessageOf) },
                Next = { work.After(route.ConvertAll(heard => heard.Statement)).Select(statement => statement.Name) },
            };
        }
    }

    private Work Make(Gesture gesture)
    {
        var (seconds, pitch, share) = (new Control("seconds", 0, 600, 0), new Control("pitch", ReedClarinet.Lowest, ReedClarinet.Highest, 60), new Control("level and brightness", 0, 1, 0));
        var steering = gesture.Points.Count is >= 2 and <= MostGesturePoints && gesture.Points.Zip(gesture.Points.Skip(1)).All(pair => pair.First.Seconds <= pair.Second.Seconds)
            ? gesture.Points.Select(point => new Steering(seconds.Checked(point.Seconds), pitch.Checked(point.Pitch), share.Checked(point.Level), share.Checked(point.Brightness))).ToArray()
            : throw new InvalidDataException(FormattableString.Invariant($"A gesture needs 2 to {MostGesturePoints:N0} points, in order of time."));
        return new Work("gesture", "A gesture on the clarinet", [], () => new Rendering([new Tone(0, steering[^1].Seconds, 60)], Sounders.Of(recipe.Instrument, steering: steering)));
    }
}

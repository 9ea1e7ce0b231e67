using System.CommandLine;
using Incipit.Audio;
using Incipit.Hosting;
using Incipit.Melody;
using Incipit.Notation;
using Incipit.Rhythm.Quantisation;
using Incipit.Rhythm.Quantisation.Kant;
using Incipit.Rhythm.Service;
using Incipit.Rhythm.Transcription;
using Incipit.V1;

namespace Incipit.Cli.Scores;

/// <summary><c>incipit score quantize</c> and <c>incipit transcribe</c>, which differs in hearing audio and in writing MusicXML.</summary>
internal sealed class QuantizeCommand(string usualFormat)
{
    private readonly Option<string> format = ScoreOutput.FormatOption(usualFormat);

    private readonly RequestFlags hints = new(
        ("method", "rubato|kant|connectionist", "The quantiser; rubato by default."),
        ("metre", "N/N", "The time signature, if you know it."),
        ("tempo", "BPM", "Roughly, in quarter notes a minute, if you know it."));

    private readonly RequestFlags kant = new(
        ("criteria", "TEXT", $"Kant: where measures start, from maxima, minima, chords, rests and manual; \"{KantOptions.UsualCriteria}\" by default."),
        ("borders", "SECONDS,...", "Kant: the borders of the criterion manual."),
        ("archi-borders", "SECONDS,...", "Kant: where the tempo may change; 0 for nowhere."),
        ("tempi", "BPM,...", "Kant: a tempo for each archi-measure; 0 for its best candidate."),
        ("fractions", "none|halves|thirds", "Kant: bars of other than whole beats; halves by default."),
        ("precision", "0..1", "Kant: from the simplest division of a beat to the most faithful; 0.25 by default."),
        ("finest", "1..32", "Kant: the most parts of a beat; 8 by default."),
        ("force", "RULES", "Kant: divisions, such as \"2,4 3:6 4.2:3\": everywhere, in bar 3, on beat 2 of bar 4."),
        ("forbid", "RULES", "Kant: the same, for divisions not to use."));

    public static Command Create()
    {
        var own = new QuantizeCommand("csv");
        return ScoreBatch.Command("quantize", "Find the written rhythm of played MIDI.", own.Options, (score, call) => own.Write(Take.Of(score), call), check: own.Check);
    }

    public static Command CreateTranscribe()
    {
        var own = new QuantizeCommand("musicxml");
        var source = new Option<string>("--source") { Description = "Hear audio as one voice, or as a mix whose melody is wanted.", DefaultValueFactory = _ => Take.Sources[0] }
            .AcceptOnlyFromAmong([.. Take.Sources]);
        return ScoreBatch.Command(
            "transcribe",
            "Write down a recording's melody, a hum or played MIDI, with metre, key, voices and spelling.",
            [.. own.Options, source],
            (score, call) => own.Write(Take.Of(score), call),
            check: own.Check,
            hear: (path, call) => own.Write(Hear(path, call.GetRequiredValue(source)), call));
    }

    private Option[] Options => [format, .. hints.Options, .. kant.Options];

    public static Take Hear(string path, string source)
    {
        var notes = Take.SingleVoice(() => AudioFile.Open(path), source);
        using var mix = notes is null ? AudioFile.Open(path) : null;
        return Take.Of(notes ?? MelodyFinder.Find(mix!).Notes.Select(heard => heard.Note), Path.GetFileNameWithoutExtension(path));
    }

    private static byte[] Table(Take take, Quantised rhythm)
    {
        var bars = new Score([], [], rhythm.Bars, rhythm.Tempo);
        return CsvTable.Of(
            take.Notes.Zip(rhythm.Times, (note, time) => (Note: note, Time: time)),
            ("onset", row => row.Note.Onset),
            ("pitch", row => row.Note.Pitch),
            ("score_onset", row => row.Time.Onset),
            ("offset", row => row.Note.Offset),
            ("score_duration", row => row.Time.End - row.Time.Onset),
            ("bar", row => rhythm.Bars[bars.BarAt(row.Time.Onset)].Number),
            ("part", row => row.Note.Part + 1));
    }

    private void Check(ParseResult call)
    {
        var trial = new PlayedNote[] { new(0, 1, 60) };
        RequestFlags.Checked(() => Quantise(trial, call));
    }

    private Quantised Quantise(PlayedNote[] notes, ParseResult call)
    {
        var (request, choices) = (hints.Fill(new TranscribeFileRequest(), call), kant.Fill(new KantChoices(), call));
        var known = RhythmHints.Read(request.Metre, request.Tempo);
        if (choices.Equals(new KantChoices()))
        {
            return Quantisers.Quantise(notes, request.Method, known, CancellationToken.None);
        }

        Quantisers.Check(notes);
        choices.Tempi.AddRange(choices.Tempi.Count == 0 ? [request.Tempo] : []);
        return request.Method.Equals("kant", StringComparison.OrdinalIgnoreCase)
            ? KantQuantiser.Quantise(notes, KantMessages.OptionsOf(choices), CancellationToken.None).Rhythm
            : throw new SettingException("Kant's options need --method kant.");
    }

    private ScoreOutput Write(Take take, ParseResult call)
    {
        var (rhythm, wanted) = (Quantise(take.Notes, call), call.GetRequiredValue(format));
        var output = wanted == "csv" ? new ScoreOutput("csv", Table(take, rhythm)) : ScoreOutput.Of(take.Written(rhythm), wanted);
        return output with { Figures = [("notes", take.Notes.Length), ("bars", rhythm.Bars.Count), ("tempo", rhythm.Tempo.Marks[0].QuartersPerMinute)] };
    }
}

using System.CommandLine;
using Incipit.Audio;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Notation.Page;
using Incipit.Scores.Alignment;
using Incipit.Scores.Alignment.Annotation;
using Incipit.Scores.Alignment.Notes;
using Incipit.Scores.Alignment.Recordings;

namespace Incipit.Cli.Scores;

internal static class AlignCommand
{
    public static Command Create()
    {
        var (written, played) = (new Argument<string>("SCORE"), new Argument<string>("PLAYED") { Description = "Played MIDI, or a recording." });
        var result = OutFile.Option("A row for each note, written or played.");
        var format = new Option<string>("--format") { Description = "midi is the score with the performance's timing; json is the API's answer.", DefaultValueFactory = _ => "csv" }
            .AcceptOnlyFromAmong("csv", "midi", "json");
        var curve = new Option<string>("--tempo-curve") { Description = "Also write the tempo on each beat.", HelpName = "FILE" };
        var method = new Option<string>("--method") { Description = "For a recording.", DefaultValueFactory = _ => AudioAligner.Methods[0] }.AcceptOnlyFromAmong([.. AudioAligner.Methods]);
        var costs = new Option<string>("--costs") { Description = "For MIDI: the costs that \"score tune\" wrote.", HelpName = "FILE" };
        var command = new Command("align", "Lay a score over a performance of it.") { written, played, result, format, curve, method, costs, Printer.JsonOption };
        command.SetAction((call, cancel) =>
        {
            var (scorePath, playedPath, path) = (call.GetRequiredValue(written), call.GetRequiredValue(played), call.GetRequiredValue(result));
            var score = ScoreBatch.Read(scorePath);
            var tuned = call.GetValue(costs) is { } file ? Failure.Naming(file, () => EditCosts.Read(ScoreText.Decode(ScoreFile.Load(file)))) : EditCosts.Usual;
            var aligned = ScoreBatch.IsAudio(playedPath)
                ? Failure.Naming(playedPath, () => AudioAligner.Align(score, () => AudioFile.Open(playedPath), call.GetRequiredValue(method), cancel))
                : NoteAligner.Align(score, NoteAligner.PlayedIn(ScoreBatch.Read(playedPath)), tuned, cancel);
            if (!aligned.IsOfPiece)
            {
                throw new InvalidDataException($"{playedPath}: {Aligned.OtherPiece}");
            }

            OutFile.Write(path, FileOf(score, aligned, call.GetRequiredValue(format)), scorePath, playedPath);
            if (call.GetValue(curve) is { } curvePath)
            {
                var points = CsvTable.Of(aligned.TempoCurve(score), ("score_onset", point => point.Onset), ("onset", point => point.Seconds), ("tempo", point => Math.Round(point.Tempo, 1)));
                OutFile.Write(curvePath, points, scorePath, playedPath, path);
            }

            Report(path, aligned, Printer.Of(call));
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static byte[] FileOf(Score score, Aligned aligned, string format) => format switch
    {
        "json" => Printer.AsJsonFile(AlignmentMessages.Of(score, aligned)),
        "midi" => MidiWriter.Write([.. aligned.Pairs.Where(pair => pair.Written is not null).Select(pair => pair.Played).OfType<Note>()], score.Title),
        _ => CsvTable.Of(
            aligned.Pairs.Select(pair => (pair.Played, pair.Label, Written: pair.Written is { } i ? score.Notes[i] : (ScoreNote?)null)),
            ("onset", row => row.Played?.OnsetSeconds),
            ("pitch", row => (int?)row.Played?.Pitch ?? row.Written?.Pitch),
            ("score_onset", row => row.Written?.Onset),
            ("label", row => AlignmentMessages.NameOf(row.Label)),
            ("offset", row => row.Played?.OffsetSeconds),
            ("score_duration", row => row.Written?.Duration),
            ("score_pitch", row => row.Written?.Pitch),
            ("bar", row => row.Written is { } note ? score.Bars[score.BarAt(note.Onset)].Number : null)),
    };

    private static void Report(string path, Aligned aligned, Printer printer)
    {
        var counts = Enum.GetValues<NoteLabel>().Select(label => (Name: AlignmentMessages.NameOf(label), Count: aligned.Pairs.Count(pair => pair.Label == label))).ToList();
        printer.Write(
            json =>
            {
                json.WriteString("result", path);
                json.WriteNumber("confidence", Math.Round(aligned.Confidence, 3));
                json.WriteNumber("transposition", aligned.Transposition);
                counts.ForEach(label => json.WriteNumber(label.Name, label.Count));
            },
            string.Join("  ", counts.Where(label => label.Count > 0).Select(label => $"{label.Name} {label.Count}").Prepend(path)));
    }
}

using System.CommandLine;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Scores.Alignment;
using Incipit.Scores.Alignment.Notes;
using Incipit.Scores.Following;
using Incipit.V1;

namespace Incipit.Cli.Scores;

internal static class FollowCommand
{
    public static Command Create()
    {
        var (written, played) = (new Argument<string>("SCORE"), new Argument<string>("PLAYED") { Description = "MIDI, which is taken a note at a time, as if live." });
        var result = OutFile.Option("A row for each played note.");
        var format = new Option<string>("--format") { Description = "midi is the performance with its accompaniment.", DefaultValueFactory = _ => "csv" }.AcceptOnlyFromAmong("csv", "midi");
        var flags = new RequestFlags(
            ("hands", "both|right|left", "Those that are played. The rest is the accompaniment."),
            ("decay", "note|time", "Keep the place through a pause, or forget it."),
            ("forced-tempo", "", "The accompaniment starts at the written tempo and gives way only slowly."));
        var command = flags.AddTo(new Command("follow", "Follow a practice session through wrong notes, repeats and jumps.") { written, played, result, format, Printer.JsonOption });
        command.SetAction(call =>
        {
            var (scorePath, playedPath, path) = (call.GetRequiredValue(written), call.GetRequiredValue(played), call.GetRequiredValue(result));
            var start = flags.Fill(new PracticeStart(), call);
            var options = RequestFlags.Checked(() => PracticeOptions.Read(start.Hands, start.Decay, start.ForcedTempo));
            var (score, notes) = (ScoreBatch.Read(scorePath), NoteAligner.PlayedIn(ScoreBatch.Read(playedPath)));
            ScoreChords.Check(notes.Length, "performance");
            var practice = new Practice(score, options);
            var rows = Array.ConvertAll(notes, note => (Note: note, Cue: practice.Hear(note.OnsetSeconds, (int)note.Pitch)));
            var followed = rows.Average(row => row.Cue is { IsWritten: true, IsLost: false } ? 1.0 : 0);
            if (2 * rows.Count(row => row.Cue.IsLost) > rows.Length)
            {
                throw new InvalidDataException($"{playedPath}: {Aligned.OtherPiece}");
            }

            OutFile.Write(path, call.GetValue(format) == "midi" ? Duet(rows) : Table(score, rows), scorePath, playedPath);
            Printer.Of(call).Write(
                json =>
                {
                    json.WriteString("result", path);
                    json.WriteNumber("asWritten", Math.Round(followed, 3));
                },
                FormattableString.Invariant($"{path}  {followed:0%} of the notes as written"));
            return ExitCode.Done;
        });
        return command;
    }

    private static byte[] Table(Score score, (Note Note, Cue Cue)[] rows) => CsvTable.Of(
        rows,
        ("onset", row => row.Note.OnsetSeconds),
        ("pitch", row => (int)row.Note.Pitch),
        ("score_onset", row => row.Cue.Chord.Onset),
        ("bar", row => score.Bars[score.BarAt(row.Cue.Chord.Onset)].Number),
        ("is_written", row => row.Cue.IsWritten ? 1 : 0),
        ("is_lost", row => row.Cue.IsLost ? 1 : 0),
        ("confidence", row => Math.Round(row.Cue.Confidence, 3)),
        ("tempo", row => Math.Round(row.Cue.Tempo, 1)));

    private static byte[] Duet((Note Note, Cue Cue)[] rows)
    {
        var others = rows.SelectMany(row => row.Cue.Accompaniment, (row, note) => new Note(row.Note.OnsetSeconds + note.OnsetSeconds, row.Note.OnsetSeconds + note.OffsetSeconds, note.Pitch));
        return MidiWriter.Write(new Performance(null, 0, [new Part("Student", [.. rows.Select(row => row.Note)]), new Part("Accompaniment", [.. others])]));
    }
}

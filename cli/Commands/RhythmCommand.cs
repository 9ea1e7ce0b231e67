using System.CommandLine;
using System.Globalization;
using Incipit.Rhythm.Ratios;
using Incipit.Rhythm.Service;
using Incipit.V1;

namespace Incipit.Cli.Commands;

/// <summary><c>incipit rhythm ...</c>: rhythms that are typed or tapped.</summary>
internal static class RhythmCommand
{
    public static Command Create() => new("rhythm", "Work out polymetric expressions, and study durations and taps.") { Polymetric(), Relax(), Ratios() };

    private static Command Polymetric()
    {
        var expression = new Argument<string>("EXPRESSION") { Description = "In the Bol Processor's notation, such as \"{abcde, fgh}\"." };
        var result = OutFile.Option("Also write it as MIDI.", isRequired: false);
        var flags = new RequestFlags(
            ("tempo", "BPM", "60 by default."),
            ("quantization", "MS", "The largest mismatch to accept for a smaller diagram."),
            ("patterns", "TEXT", "Time patterns, such as \"t1=1 t2=3/2\"."),
            ("sounds", "TEXT", "Names with their MIDI numbers, such as \"dha=48 ti=72\"."));
        var command = flags.AddTo(new Command("polymetric", "Print an expression's phase diagram.") { expression, result, Printer.JsonOption });
        command.SetAction(call =>
        {
            var expansion = RhythmToolEndpoint.Expand(flags.Fill(new ExpandPolymetricRequest { Expression = call.GetRequiredValue(expression) }, call));
            if (call.GetValue(result) is { } path)
            {
                OutFile.Write(path, expansion.Midi.ToByteArray());
            }

            Printer.Of(call).Write(expansion, [.. expansion.Diagram, $"{expansion.Columns} columns of {expansion.BeatsPerColumn} beat"]);
        });
        return command;
    }

    private static Command Relax()
    {
        var flags = new RequestFlags(
            ("durations", "N,N,...", "2 to 24 times between onsets."),
            ("peak", "2..12", "The higher, the nearer a ratio must be to be drawn in; 4 by default."),
            ("decay", "-3..-1", "The lower, the weaker the pull of large ratios; -1 by default."),
            ("without-sum-cells", "", "Let only single durations interact."),
            ("free", "N", "With --json: the potential of this duration while the others are clamped."),
            ("state-space", "", "With --json: the paths of rhythms of three durations."));
        var command = flags.AddTo(new Command("relax", "Let the connectionist network draw durations to whole-number ratios.") { Printer.JsonOption });
        command.SetAction(call =>
        {
            var relaxed = RequestFlags.Checked(() => RhythmToolEndpoint.Relax(flags.Fill(new RelaxRhythmRequest(), call)));
            Printer.Of(call).Write(relaxed, string.Join(' ', relaxed.Durations.Select(duration => duration.ToString("0.###", CultureInfo.InvariantCulture))));
        });
        return command;
    }

    private static Command Ratios()
    {
        var command = new Command("ratios", "Read the seconds of taps from standard input, a line each, and answer each at once. An empty line at a terminal is a tap now.") { Printer.JsonOption };
        command.SetAction(call =>
        {
            var (analysis, clock, printer) = (new RatioAnalysis(), System.Diagnostics.Stopwatch.StartNew(), Printer.Of(call));
            for (var number = 1; Console.ReadLine() is { } line; number++)
            {
                var word = line.Trim('\uFEFF').Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault();
                double? seconds = word is null ? (Console.IsInputRedirected ? null : clock.Elapsed.TotalSeconds)
                    : double.TryParse(word.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var given) ? given
                    : throw new InvalidDataException($"Line {number} does not start with a number of seconds.");
                if (seconds is { } tap && analysis.Hear(tap) is { } reading)
                {
                    printer.Write(
                        RhythmReport.Ratio(reading),
                        FormattableString.Invariant($"{tap:0.000}  {reading.Ratio}  consonance {reading.Consonance:0.00}  irregularity {reading.Irregularity:0.00}  deviation {reading.Deviation:0.00}"));
                }
            }
        });
        return command;
    }
}

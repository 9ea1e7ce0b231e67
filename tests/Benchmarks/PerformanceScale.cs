using System.Diagnostics;
using System.Globalization;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Rig;
using Incipit.Scores.Following;

namespace Incipit.Benchmarks;

/// <summary>Following, rendering and aligning, each against itself at another length or against a peer. It needs GNU time and FluidSynth.</summary>
internal static class PerformanceScale
{
    private const string SoundFont = "/usr/share/sounds/sf2/FluidR3_GM.sf2";

    /// <param name="fugue">A score in four voices.</param>
    public static async Task RunAsync(string fugue)
    {
        using var folder = new TemporaryFolder();
        Follow();

        var score = ScoreFile.Read(File.ReadAllBytes(fugue));
        var once = folder.Write("fugue.mid", MidiWriter.Write(score));
        var tenfold = Score.Of(Enumerable.Range(0, 10).SelectMany(turn => score.Notes.Select(note => note with { Onset = note.Onset + (score.Bars[^1].End * turn) })), tempo: score.Tempo);
        var peer = await MeasureAsync(3, "fluidsynth", "-ni", "-q", "-r", 44100, "-F", folder["peer.wav"], SoundFont, once);
        foreach (var instrument in (string[])["piano", "clarinet", "string"])
        {
            var own = await MeasureAsync(3, Programs.Launcher, "studio", "render", once, "--instrument", instrument, "--out", folder["own.wav"]);
            var longer = await MeasureAsync(1, Programs.Launcher, "studio", "render", folder.Write("tenfold.mid", MidiWriter.Write(tenfold)), "--instrument", instrument, "--out", folder["own.wav"]);
            Console.WriteLine($"{instrument}: {peer.Seconds / own.Seconds:0.00} times FluidSynth's speed; {own.Megabytes:0} MB, and {longer.Megabytes:0} MB for ten times the length");
        }

        foreach (var minutes in (int[])[6, 60])
        {
            var piece = Pianist.Compose(1, minutes * 23);
            var played = Pianist.Play(piece, 1);
            await MeasureAsync(1, Programs.Launcher, "studio", "render", folder.Write("played.mid", MidiWriter.Write(played)), "--instrument", "string", "--out", folder["played.wav"]);
            var run = await MeasureAsync(1, Programs.Launcher, "score", "align", folder.Write("score.mid", MidiWriter.Write(piece)), folder["played.wav"], "--out", folder["times.csv"]);
            var near = File.ReadLines(folder["times.csv"]).Skip(1).Zip(played, (row, note) => Math.Abs(double.Parse(row.Split(',')[0], CultureInfo.InvariantCulture) - note.OnsetSeconds) < 0.05 ? 1.0 : 0);
            Console.WriteLine($"aligning {minutes} minutes: {60 * minutes / run.Seconds:0} times real time, {run.Megabytes:0} MB, {near.Average():0.0%} within 50 ms");
        }
    }

    private static void Follow()
    {
        const int Rounds = 22;
        var score = Pianist.Compose(1, 150);
        var (practice, notes) = (new Practice(score, new()), Pianist.Play(score, 1).OrderBy(note => note.OnsetSeconds).ToList());
        var costs = Enumerable.Range(0, Rounds).Select(round =>
        {
            var watch = Stopwatch.StartNew();
            notes.ForEach(note => practice.Hear(note.OnsetSeconds + (round * (notes[^1].OffsetSeconds + 2)), (int)note.Pitch));
            return watch.Elapsed.TotalMicroseconds / notes.Count;
        }).ToList();

        // The first rounds are spent compiling.
        Console.WriteLine($"following {notes.Count} notes {Rounds} times: {costs[^5..].Min():0} µs a note at the end, {costs[^5..].Min() / costs[2..7].Min():0.00} times the cost at the start");
    }

    private static async Task<(double Seconds, double Megabytes)> MeasureAsync(int runs, params object[] command)
    {
        var found = new List<(double, double)>();
        for (var run = 0; run < runs; run++)
        {
            var words = (await Programs.RunAsync("/usr/bin/time", ["-f", "\n%e %M", .. command])).Succeeded().Errors.Trim().Split('\n')[^1].Split(' ');
            found.Add((double.Parse(words[0], CultureInfo.InvariantCulture), double.Parse(words[1], CultureInfo.InvariantCulture) / 1000));
        }

        return found.Min();
    }
}

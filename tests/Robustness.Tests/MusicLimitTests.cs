using System.IO.Compression;
using System.Text;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Studio.Instruments;
using Incipit.Studio.Recipes;

namespace Incipit.Robustness.Tests;

public class MusicLimitTests(CappedServer server)
{
    [Fact, Rows("A score's file")]
    public async Task Packed_MusicXML_is_bounded_as_it_unpacks()
    {
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("score.musicxml").Open())
        {
            entry.Write("<score-partwise>"u8);
            var megabyte = Encoding.ASCII.GetBytes(new string(' ', 1 << 20));
            for (var i = 0; i < 65; i++)
            {
                entry.Write(megabyte);
            }
        }

        await server.RefusesAsync("64 MB", "/v1/analyze/score", file.ToArray());
    }

    [Fact, Rows("Notes for themes")]
    public async Task Analyses_are_bounded_in_notes()
    {
        using var folder = new TemporaryFolder();
        var (tune, large) = (folder.Write("tune.mid", Tunes.Score(1)), folder.Write("large.mid", Scale(50_001)));

        await FailsAsync("100,000", "score", "themes", folder.Write("larger.mid", Scale(100_001)), "--out", folder["out"]);
        await FailsAsync("50,000", "score", "quantize", large, "--out", folder["out"]);
        await FailsAsync("50,000", "score", "align", tune, large, "--out", folder["a.csv"]);
        await FailsAsync("50,000", "score", "follow", large, tune, "--out", folder["a.csv"]);
    }

    [Theory, Rows("A recording; with")]
    [InlineData(10_810, "180 minutes")]
    [InlineData(910, "15 minutes", "--method", "templates")]
    public async Task A_recording_to_align_is_bounded(int seconds, string limit, params string[] method)
    {
        using var folder = new TemporaryFolder();
        (await Programs.RunAsync("ffmpeg", ["-f", "lavfi", "-i", $"sine=440:r=8000:d={seconds}", "-c:a", "pcm_u8", folder["long.wav"]])).Succeeded();

        await FailsAsync(limit, ["score", "align", folder.Write("tune.mid", Tunes.Score(1)), folder["long.wav"], "--out", folder["a.csv"], .. method]);
    }

    [Fact, Rows("Phrases for tuning")]
    public async Task Tuning_is_bounded()
    {
        using var folder = new TemporaryFolder();
        var rows = Enumerable.Range(0, 201).Select(i => $"{i},60,{i},match,{i + 1},1,60");
        File.WriteAllLines(folder["long.csv"], rows.Prepend("onset,pitch,score_onset,label,offset,score_duration,score_pitch"));

        await FailsAsync("200", "score", "tune", folder["long.csv"], "--out", folder["costs.json"]);
        await FailsAsync("500", ["score", "tune", .. Enumerable.Repeat(folder["long.csv"], 501), "--out", folder["costs.json"]]);
    }

    [Fact, Rows("Durations in the network")]
    public Task The_network_is_bounded() => server.RefusesAsync("24", "/v1/rhythm/relax", new { durations = Enumerable.Repeat(1, 25) });

    [Fact, Rows("A recipe's file", "Sound sent as one file", "A fugue's subject", "Substitution rules", "Steps of an exploration")]
    public async Task The_studio_is_bounded()
    {
        const string Work = "/v1/studio/work";

        await server.RefusesAsync("14 MB", Work, new { file = new byte[(14 << 20) + 1] });
        await server.RefusesAsync("10 minutes", $"{Work}/file", new { recipe = new { file = Scale(6100) }, format = "wav" });
        await server.RefusesAsync("30 minutes", $"{Work}:keep", new { recipe = new { file = Scale(18_100) }, format = "wav" });
        await server.RefusesAsync("64", Work, new { file = Scale(100), fugue = new { notes = Enumerable.Range(0, 65) } });
        await server.RefusesAsync("8 bars", Work, new { file = Scale(400), fugue = new { notes = (int[])[0, 1, 2, 3, 399] } });
        await server.RefusesAsync("500", Work, new { id = server.Score, fugue = new { population = 501 } });
        await server.RefusesAsync("2,000", Work, new { id = server.Score, fugue = new { generations = 2001 } });
        await server.RefusesAsync("5,000", Work, new { aperiodic = new { rules = "a=ab b=a", iterations = 30 } });
        await server.RefusesAsync("20", "/v1/studio/explore", new { recipe = new { aperiodic = new { } }, steps = Enumerable.Repeat(new { }, 21) });
    }

    [Fact, Rows("Notes that sound at once")]
    public void Notes_past_the_most_that_sound_at_once_are_left_out()
    {
        static float[] Chord(int notes) => new Rendering(Enumerable.Range(0, notes).Select(i => new Tone(0, 0.1, 40 + (i % 70))), Sounders.Of(new() { Name = "string" })).ReadAll(5);

        Assert.Equal(Chord(64), Chord(100_000));
        Assert.NotEqual(Chord(63), Chord(64));
    }

    /// <summary>So many notes, ten to a second.</summary>
    private static byte[] Scale(int notes) => MidiWriter.Write([.. Enumerable.Range(0, notes).Select(i => new Note(i / 10.0, (i + 1) / 10.0, 60 + (i % 12)))]);

    private static async Task FailsAsync(string limit, params string[] arguments)
    {
        var outcome = await CappedServer.CommandAsync(arguments);

        Assert.Contains(limit, outcome.Output + outcome.Errors);
        Assert.InRange(outcome.ExitCode, 1, 2);
    }
}

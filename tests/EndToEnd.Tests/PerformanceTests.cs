using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Google.Api;
using Google.Protobuf;
using Grpc.Core;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Notation.MusicXml;

namespace Incipit.EndToEnd.Tests;

/// <summary>Transcription, alignment, following and the studio, through the gateway and the command.</summary>
public class PerformanceTests(World world)
{
    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task A_rendered_tune_is_streamed_found_kept_aligned_and_written_down_again(Mode mode)
    {
        var (archive, seed) = (await world.InAsync(mode), world.NewSeed());
        var tune = await archive.AddTuneAsync(seed, "members");
        using var http = archive.Http(archive.AdminKey);
        var path = $"/v1/items/{tune.Id}/rendering?instrument=piano&brightness=0.6";

        var sound = await http.GetByteArrayAsync(path);
        foreach (var (from, to) in ((int, int)[])[(7, 90), (200_001, 345_678), (sound.Length - 3, sound.Length - 1)])
        {
            using var part = await http.SendAsync(new(HttpMethod.Get, path) { Headers = { Range = new(from, to) } });
            Assert.Equal(sound[from..(to + 1)], await part.Content.ReadAsByteArrayAsync());
        }

        Assert.Equal(tune.Id, (await archive.Grpc(archive.AdminKey).FindAsync(sound)).Matches[0].Id);
        Assert.Contains("from 0 to 1", await (await http.GetAsync(path + "e3")).Content.ReadAsStringAsync());

        var recipe = new Recipe { Id = tune.Id, Instrument = new() { Name = "clarinet" } };
        var kept = await archive.SettledAsync((await new StudioService.StudioServiceClient(archive.Grpc(archive.AdminKey)).KeepWorkAsync(new() { Recipe = recipe })).Id);
        var origin = kept.Description.Fields.ToDictionary(field => field.Name, field => field.Value);
        Assert.Equal(("members", "studio render", tune.Id, recipe), (kept.Access, origin["made with"], origin["made from"], Recipe.Parser.ParseJson(origin["recipe"])));

        var alignment = await new AlignmentService.AlignmentServiceClient(archive.Grpc(archive.AdminKey)).GetAlignmentAsync(new() { Id = tune.Id, PerformanceId = kept.Id });
        Assert.InRange(alignment.Notes.Zip(Tunes.Compose(seed)).Count(pair => Math.Abs(pair.First.Played.Onset - pair.Second.OnsetSeconds) < 0.1), 44, 48);
        Assert.NotEmpty((await new RhythmService.RhythmServiceClient(archive.Grpc(archive.AdminKey)).GetRhythmAsync(new() { Id = kept.Id, Ratios = true })).Ratios);

        using var posted = await http.PostAsync("/v1/analyze/transcription?source=mix", new ByteArrayContent(sound) { Headers = { ContentType = new("audio/wav") } });
        foreach (var xml in (byte[][])[await http.GetByteArrayAsync($"/v1/items/{kept.Id}/transcription"), await posted.Content.ReadAsByteArrayAsync()])
        {
            Assert.Empty(BarSums.Faults(xml));
            var matches = (await archive.Grpc(archive.AdminKey).FindAsync(MidiWriter.Write(ScoreFile.Read(xml)))).Matches;
            Assert.Equal(new[] { tune.Id, kept.Id }.Order(), matches.Take(2).Select(match => match.Id).Order());
        }
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task A_student_is_followed_note_by_note_over_gRPC_and_over_a_WebSocket(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var score = Pianist.Compose(world.NewSeed(), 8);
        var item = await archive.AddAsync("study.musicxml", MusicXmlWriter.Write(score));
        FollowScoreRequest[] requests =
            [new() { Start = new() { Id = item.Id } }, .. score.Notes.Take(30).Select(note => new FollowScoreRequest { Key = new() { Seconds = score.Tempo.Seconds(note.Onset), Pitch = note.Pitch } })];
        using var call = new AlignmentService.AlignmentServiceClient(archive.Grpc()).FollowScore();
        using var socket = await OpenAsync(archive, "FollowScore", World.FriendlyOrigin);

        foreach (var (request, onset) in requests.Zip(score.Notes.Select(note => (string?)$"{note.Onset}").Prepend(null)))
        {
            await call.RequestStream.WriteAsync(request);
            await call.ResponseStream.MoveNext();
            Assert.Equal(onset, call.ResponseStream.Current.Place?.ScoreOnset);
            Assert.Equal(call.ResponseStream.Current, FollowScoreResponse.Parser.ParseJson(await AskAsync(socket, JsonFormatter.Default.Format(request))));
        }

        var aligned = await new AlignmentService.AlignmentServiceClient(archive.Grpc(archive.AdminKey))
            .AlignFileAsync(new() { Id = item.Id, Performance = new HttpBody { Data = ByteString.CopyFrom(MidiWriter.Write(Pianist.Play(score, 1))) } });
        Assert.Equal(Enumerable.Range(0, 8), aligned.Bars.Select(bar => bar.Bar));
        Assert.Contains("pitch from 0 to 127", JsonSerializer.Deserialize<JsonElement>(await AskAsync(socket, """{"key": {"seconds": 99, "pitch": 200}}""")).GetProperty("error").Text("detail"));
    }

    [Fact]
    public async Task A_socket_keeps_to_roles_and_origins_and_says_what_is_wrong_with_a_message()
    {
        var archive = await world.EmbeddedAsync();
        var hidden = await archive.AddTuneAsync(world.NewSeed(), "restricted");
        using var taps = await OpenAsync(archive, "FollowTaps");
        using var large = await OpenAsync(archive, "FollowTaps");
        using var following = await OpenAsync(archive, "FollowScore");

        Assert.Contains("not the JSON", await AskAsync(taps, "{"));
        Assert.Contains("256 kB", await AskAsync(large, new string(' ', 300_000)));
        Assert.Contains("NotFound", await AskAsync(following, $$$"""{"start": {"id": "{{{hidden.Id}}}"}}"""));
        Assert.Contains("403", (await Assert.ThrowsAsync<WebSocketException>(() => OpenAsync(archive, "FollowTaps", "https://stranger.example"))).Message);
        Assert.Contains("401", (await Assert.ThrowsAsync<WebSocketException>(() => OpenAsync(archive, "FollowRhythm"))).Message);
        Assert.Equal(HttpStatusCode.BadRequest, (await archive.Http().GetAsync("/v1/live/FollowTaps")).StatusCode);
    }

    [Fact]
    public async Task What_the_commands_write_down_opens_in_MuseScore_with_every_note()
    {
        using var folder = new TemporaryFolder();
        var played = folder.Write("played.mid", MidiWriter.Write(Pianist.Play(Pianist.Compose(1, 12, new Metre(3, 4)), 1)));
        var hum = Path.Combine(Programs.Root, "samples", "synthetic-hum.wav");
        object[][] commands =
        [
            ["transcribe", played, hum, "--out", folder["rubato"]],
            ["transcribe", played, "--method", "kant", "--precision", "0.6", "--out", folder["kant"]],
            ["score", "quantize", played, "--method", "connectionist", "--format", "musicxml", "--out", folder["network"]],
            ["studio", "fugue", hum, "--out", folder["fugue/fugue.musicxml"]],
        ];
        foreach (var command in commands)
        {
            (await Programs.RunAsync(Programs.Launcher, command)).Succeeded();
        }

        var files = Directory.GetFiles(folder.Path, "*.musicxml", SearchOption.AllDirectories);
        var job = folder.Write("job.json", JsonSerializer.SerializeToUtf8Bytes(files.Select(file => new { @in = file, @out = file + ".xml" })));
        var opened = await Programs.RunAsync("mscore3", ["-j", job], new Dictionary<string, string> { ["QT_QPA_PLATFORM"] = "offscreen", ["HOME"] = folder.Path });

        Assert.Equal((5, 0), (files.Length, opened.ExitCode));
        Assert.All(files, file => Assert.Empty(BarSums.Faults(File.ReadAllBytes(file))));

        // MuseScore counts in 480ths of a quarter note, and so rounds septuplets.
        Assert.All(files, file => Assert.Equal(NotesOf(file), NotesOf(file + ".xml"), (ours, its) => ours.Pitch == its.Pitch && Math.Abs(ours.Onset - its.Onset) < 0.03));

        static IEnumerable<(int Pitch, double Onset)> NotesOf(string file) => ScoreFile.Read(File.ReadAllBytes(file)).Notes.Select(note => (note.Pitch, (double)note.Onset)).Order();
    }

    [Fact]
    public async Task The_commands_tell_another_piece_and_a_wrong_control_apart_by_their_exit_codes()
    {
        using var folder = new TemporaryFolder();
        var (score, other) = (folder.Write("score.mid", MidiWriter.Write(Pianist.Compose(1, 24))), folder.Write("other.mid", Tunes.Score(2)));
        Task<Outcome> RunAsync(params object[] arguments) => Programs.RunAsync(Programs.Launcher, [.. arguments, "--out", folder["out.wav"]]);

        Outcome[] outcomes = [await RunAsync("score", "align", score, other), await RunAsync("score", "follow", score, other), await RunAsync("studio", "render", score, "--stiffness", 9)];

        Assert.Equal([1, 1, 2], outcomes.Select(outcome => outcome.ExitCode));
        Assert.All(outcomes.Zip(["another piece", "another piece", "from 0 to 4"]), pair => Assert.Contains(pair.Second, pair.First.Errors));
        Assert.False(File.Exists(folder["out.wav"]));
    }

    private static async Task<ClientWebSocket> OpenAsync(Deployment archive, string method, string? origin = null)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Origin", origin);
        await socket.ConnectAsync(new Uri($"ws://127.0.0.1:{archive.Port}/v1/live/{method}"), default);
        return socket;
    }

    private static async Task<string> AskAsync(ClientWebSocket socket, string json)
    {
        var answer = new byte[65536];
        await socket.SendAsync(Encoding.UTF8.GetBytes(json), WebSocketMessageType.Text, true, default);
        return Encoding.UTF8.GetString(answer, 0, (await socket.ReceiveAsync(answer, default)).Count);
    }
}

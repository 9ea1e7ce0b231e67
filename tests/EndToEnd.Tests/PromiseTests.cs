using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Incipit.EndToEnd.Tests;

/// <summary>What a release printed is still printed, and what it stored still opens.</summary>
public class PromiseTests(World world)
{
    private static readonly string Samples = Path.Combine(Programs.Root, "samples");
    private static readonly string Hum = Path.Combine(Samples, "synthetic-hum.wav");
    private static readonly string Tune = Path.Combine(Samples, "tunes", "greensleeves.mid");

    [Fact]
    public async Task The_commands_keep_their_json_fields()
    {
        using var folder = new TemporaryFolder();
        var (id, _) = await FillAsync(folder);
        object[][] calls =
        [
            ["import", folder.Write("new.mid", Tunes.Score(1)), folder.Write("bad.mid", "MThd"u8.ToArray())], ["list"], ["explore"], ["search", Hum], ["search-notes", "A4 C5 D5 E5 F5 E5 D5 B4 G4"],
            ["related", id], ["items", "show", id], ["items", "history", id], ["entries", "list", "collection"], ["artists", "similar", "Joseph Haydn"], ["artists", "list"],
            ["jobs"], ["jobs", "retry"], ["keys", "create", "new", "--role", "listener"], ["keys", "list"], ["export", folder["bag"]],
        ];
        var fields = new List<string>();
        foreach (var call in calls)
        {
            var name = string.Join(' ', call.Cast<string>().TakeWhile(word => word != id && word.All(letter => letter is '-' or (>= 'a' and <= 'z'))).Take(2));
            var printed = await EmbeddedAsync(folder, call);
            Assert.True(printed.Lines.Count > 0, $"{name}: {printed.Errors}");
            fields.AddRange(printed.Lines.SelectMany(line => FieldsOf(line, $"{name} ")));
        }

        Assert.Empty(Promised.Changes("json.txt", fields));
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task The_archive_of_each_release_opens_whole(Mode mode)
    {
        var current = Promised.PathOf($"archive-{(await Programs.RunAsync(Programs.Launcher, ["--version"])).Output.Trim()}.zip");
        if (Promised.IsRecording && !File.Exists(current))
        {
            await RecordAsync(current);
        }

        Assert.True(File.Exists(current), "This version has stored no archive yet, so run with RECORD=1.");
        foreach (var stored in Directory.GetFiles(Promised.PathOf(""), "archive-*.zip"))
        {
            using var folder = new TemporaryFolder();
            await ZipFile.ExtractToDirectoryAsync(stored, folder.Path);
            await using var archive = await OpenAsync(folder, mode);
            await archive.StartAsync();
            using var http = archive.Http(File.ReadAllText(folder["key"]));

            foreach (var (route, then) in JsonNode.Parse(File.ReadAllText(folder["answers.json"]))!.AsObject())
            {
                Assert.Empty(Leaves(then, route).Except(Leaves(JsonNode.Parse(await http.GetStringAsync(route)), route)));
            }

            Assert.Equal("greensleeves.mid", (await archive.Grpc().FindAsync(File.ReadAllBytes(Hum))).Matches[0].File);
            Assert.Equal("take.ogg", (await archive.Grpc(archive.AdminKey).FindAsync(2)).Matches[0].File);
            Assert.Empty((await archive.CommandAsync("verify")).Succeeded().Lines);
            await archive.AddTuneAsync(3);
        }
    }

    private static Task<Outcome> EmbeddedAsync(TemporaryFolder folder, params object[] arguments) => Programs.RunAsync(Programs.Launcher, [.. arguments, "--data", folder["data"], "--json"]);

    /// <summary>A score with a history, a restricted recording, a model of artists, and a key.</summary>
    private static async Task<(string Score, string Recording)> FillAsync(TemporaryFolder folder)
    {
        async Task<JsonElement> RunAsync(params object[] arguments) => (await EmbeddedAsync(folder, arguments)).Succeeded().Lines[0];

        (await Programs.RunAsync("ffmpeg", ["-i", folder.Write("take.wav", Tunes.Sound(Tunes.Compose(2, notes: 32))), "-q", 0, folder["take.ogg"]])).Succeeded();
        var score = (await RunAsync("import", Tune, "--collection", "Airs")).Text("id");
        var recording = (await RunAsync("import", folder["take.ogg"], "--access", "restricted")).Text("id");
        await RunAsync("items", "edit", score, "title=Mañana", "date=c. 1932", "field.raga=Yaman");
        await RunAsync("artists", "import", Path.Combine(Samples, "artists.csv"));
        File.WriteAllText(folder["key"], (await RunAsync("keys", "create", "kept", "--role", "archivist")).Text("secret"));
        return (score, recording);
    }

    private static IEnumerable<string> FieldsOf(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field => FieldsOf(field.Value, $"{path}.{field.Name}")),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(element => FieldsOf(element, $"{path}[]")),
        JsonValueKind.True or JsonValueKind.False => [$"{path} Boolean"],
        var kind => [$"{path} {kind}"],
    };

    private static IEnumerable<string> Leaves(JsonNode? node, string path) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Leaves(field.Value, $"{path}.{field.Key}")),
        JsonArray elements => elements.SelectMany((element, index) => Leaves(element, $"{path}[{index}]")),
        _ => [$"{path} = {node?.ToJsonString()}"],
    };

    private async Task<Deployment> OpenAsync(TemporaryFolder folder, Mode mode)
    {
        if (mode == Mode.Embedded)
        {
            var embedded = new EmbeddedDeployment([]);
            Directory.Move(folder["data"], embedded.Data);
            return embedded;
        }

        var servers = await world.ServersAsync();
        var settings = await servers.NewArchiveAsync();
        await servers.Postgres.ClientAsync("pg_restore", settings["INCIPIT_DATABASE"], "--exit-on-error", folder["postgres.dump"]);
        await servers.Store.RcloneAsync("copy", folder["data/objects"], $"store:{settings["INCIPIT_STORE_BUCKET"]}");
        return new DistributedDeployment(settings, shards: 1);
    }

    private async Task RecordAsync(string zip)
    {
        using var folder = new TemporaryFolder();
        var (score, recording) = await FillAsync(folder);
        var answers = new JsonObject();
        await using (var archive = await OpenAsync(folder, Mode.Embedded))
        {
            await archive.StartAsync();
            using var http = archive.Http(File.ReadAllText(folder["key"]));
            foreach (var route in (string[])["items", $"items/{score}", $"items/{score}/notes", $"items/{recording}", $"items/{recording}/rhythm", $"items/{recording}/melody", $"items/{recording}/features", "artists/similar?name=Joseph%20Haydn"])
            {
                answers[$"/v1/{route}"] = JsonNode.Parse(await http.GetStringAsync($"/v1/{route}"));
            }

            await ((EmbeddedDeployment)archive).Process!.SignalAsync("TERM");
            Directory.Move(((EmbeddedDeployment)archive).Data, folder["data"]);
        }

        var servers = await world.ServersAsync();
        var settings = await servers.NewArchiveAsync();
        (await Programs.RunAsync(Programs.Launcher, ["migrate", "--data", folder["data"]], settings)).Succeeded();
        await servers.Postgres.ClientAsync("pg_dump", settings["INCIPIT_DATABASE"], "--format=custom", "--file", folder["postgres.dump"]);
        File.WriteAllText(folder["answers.json"], answers.ToJsonString());
        File.Delete(folder["take.wav"]);
        File.Delete(folder["take.ogg"]);
        await ZipFile.CreateFromDirectoryAsync(folder.Path, zip, CompressionLevel.SmallestSize, includeBaseDirectory: false);
    }
}

using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Incipit.EndToEnd.Tests;

public class CatalogueTests(World world)
{
    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task An_import_accounts_for_every_file_and_a_second_one_adds_nothing(Mode mode)
    {
        var archive = await world.InAsync(mode);
        using var files = new TemporaryFolder();
        var tune = Tunes.Score(world.NewSeed());
        files.Write(".DS_Store", [1]);
        files.Write("a tune.MID", tune);
        files.Write("b copy.mid", tune);
        files.Write("c cut off.mid", tune[..(tune.Length / 2)]);
        files.Write("d empty.wav", []);
        files.Write("e paper.wav", "%PDF-1.7 and so on"u8.ToArray());
        files.Write("f notes.pdf", "%PDF-1.7 and so on"u8.ToArray());

        var first = await archive.CommandAsync("import", files.Path, files["missing.mid"], "--collection", "Twice");
        var second = await archive.CommandAsync("import", files["a tune.MID"], "--access", "restricted");
        var listed = (await archive.CommandAsync("list")).Lines.Single(line => line.Text("collection") == "Twice");

        Assert.Equal(1, first.ExitCode);
        Assert.Equal(["skipped", "imported", "duplicate", "failed", "failed", "failed", "skipped", "failed"], first.Lines.Select(line => line.Text("status")));
        Assert.Matches("c cut off.mid: .*cut off.*\n.*d empty.wav: .*empty.*\n.*e paper.wav: .*PDF.*\n.*missing.mid: .*no such file", first.Errors);
        Assert.Equal((0, "duplicate"), (second.ExitCode, second.Lines.Single().Text("status")));
        Assert.Contains("stays public", second.Lines.Single().Text("reason"));
        Assert.Equal(("a tune.MID", "score", Convert.ToHexStringLower(SHA256.HashData(tune))), (listed.Text("file"), listed.Text("kind"), listed.Text("sha256")));
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task Lists_page_in_order_of_title_and_take_what_is_typed_as_text(Mode mode)
    {
        var archive = await world.InAsync(mode);
        string[] titles = ["Ångström paged 100%", "bär paged", "Élan paged", "paged o'_clock; --", "paged 茉莉花"];
        await Task.WhenAll(titles.Reverse().Select(title => archive.AddAsync("x.mid", Tunes.Score(world.NewSeed(), title))));
        using var http = archive.Http();
        async Task<string[]> TitlesAsync(string words)
        {
            var (found, token) = (new List<string>(), "");
            do
            {
                var page = await http.GetFromJsonAsync<JsonElement>($"/v1/items?pageSize=2&q={Uri.EscapeDataString(words)}&pageToken={token}");
                found.AddRange(page.List("items").Select(item => item.Text("title")));
                token = page.Text("nextPageToken");
            }
            while (token != "");
            return [.. found];
        }

        Assert.Equal(titles, await TitlesAsync("PAGED"));
        Assert.Equal([titles[2]], await TitlesAsync("paged elan"));
        Assert.Equal([titles[0]], await TitlesAsync("paged %"));
        Assert.Equal([titles[3]], await TitlesAsync("paged '_"));
        Assert.Equal([titles[4]], await TitlesAsync("paged 莉花"));
        Assert.Equal(HttpStatusCode.BadRequest, (await http.GetAsync("/v1/items?pageToken=%00!")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await http.GetAsync("/v1/items?pageSize=1001")).StatusCode);
    }

    [Theory]
    [InlineData("/v1/items?q=a&pageSize=many", "pageSize must be a whole number that fits in 32 bits.")]
    [InlineData("/v1/items?page_size=99999999999", "page_size must be a whole number that fits in 32 bits.")]
    [InlineData("/v1/items?pageSize=5&minBpm=fast", "minBpm must be a number.")]
    public async Task A_query_value_of_the_wrong_kind_is_refused_by_name(string path, string detail)
    {
        using var http = (await world.InAsync(Mode.Embedded)).Http();

        var answer = await http.GetAsync(path);

        Assert.Equal((HttpStatusCode.BadRequest, detail), (answer.StatusCode, (await answer.JsonAsync()).Text("detail")));
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task A_file_posted_over_REST_comes_back_whole_and_in_ranges(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var sound = Tunes.Hum(world.NewSeed());
        using var http = archive.Http(archive.AdminKey);
        var name = Uri.EscapeDataString("dir/\"ü\"\r\nX: y.wav");
        var id = (await (await http.PostAsync($"/v1/items?file={name}", new ByteArrayContent(sound))).JsonAsync()).Text("id");
        Task<HttpResponseMessage> RangeAsync(long? from, long? to) =>
            http.SendAsync(new(HttpMethod.Get, $"/v1/items/{id}/audio") { Headers = { Range = new RangeHeaderValue(from, to) } });

        using var whole = await http.GetAsync($"/v1/items/{id}/audio");
        using var middle = await RangeAsync(70_000, 200_000);

        Assert.Equal(sound, await whole.Content.ReadAsByteArrayAsync());
        Assert.Equal(("audio/wav", "\"ü\"  X: y.wav"), (whole.Content.Headers.ContentType?.MediaType, whole.Content.Headers.ContentDisposition?.FileNameStar));
        Assert.Equal(HttpStatusCode.PartialContent, middle.StatusCode);
        Assert.Equal(sound[70_000..200_001], await middle.Content.ReadAsByteArrayAsync());
        Assert.Equal(sound[^5..], await (await RangeAsync(null, 5)).Content.ReadAsByteArrayAsync());
        Assert.Equal(HttpStatusCode.RequestedRangeNotSatisfiable, (await RangeAsync(sound.Length, null)).StatusCode);
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task An_upload_that_is_broken_off_leaves_no_item(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var sound = Tunes.Hum(world.NewSeed());
        using (var client = new TcpClient())
        {
            await client.ConnectAsync(IPAddress.Loopback, archive.Port);
            var stream = client.GetStream();
            await stream.WriteAsync(Encoding.ASCII.GetBytes(
                $"POST /v1/items?file=brokenoff.wav HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {archive.AdminKey}\r\nContent-Length: {sound.Length}\r\n\r\n"));
            await stream.WriteAsync(sound.AsMemory(0, sound.Length - 1000));
            await Task.Delay(500);
        }

        // By the time a whole recording has been analysed, the broken one would have been stored.
        await archive.AddAsync("whole.wav", sound);

        Assert.Empty((await archive.Archive().ListItemsAsync(new() { Q = "brokenoff" })).Items);
    }
}

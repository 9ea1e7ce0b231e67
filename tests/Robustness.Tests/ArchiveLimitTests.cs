using System.IO.Compression;
using System.Net.Http.Json;
using System.Text;

namespace Incipit.Robustness.Tests;

public class ArchiveLimitTests(CappedServer server)
{
    [Fact, Rows("A file, or an uploaded ZIP", "A listener's file")]
    public async Task Uploads_are_refused_before_they_are_sent()
    {
        Task<HttpResponseMessage> BeginAsync(string key, long bytes) => server.Listener.PostAsJsonAsync("/v1/uploads", new { key, bytes });

        await server.RefusesAsync("16 GB", "/v1/uploads", new { key = "a", bytes = (16L << 30) + 1 });
        await server.RefusesAsync("200 MB", BeginAsync("a", (200 << 20) + 1));
        for (var i = 0; i < 1000; i++)
        {
            (await BeginAsync($"{i}", i < 5 ? 200 << 20 : 1)).EnsureSuccessStatusCode();
            if (i == 5)
            {
                await server.RefusesAsync("1 GB", BeginAsync("a", 200 << 20));
            }
        }

        await server.RefusesAsync("1,000 files", BeginAsync("a", 1));
    }

    [Fact, Rows("Files in an import")]
    public Task An_import_is_bounded() => server.RefusesAsync("100,000", "/v1/imports", new { files = Enumerable.Range(0, 100_001).Select(i => new { path = $"{i}" }) });

    [Theory, Rows("Files in an import")]
    [InlineData(200_001)]
    [InlineData(4_000_000)]
    public async Task A_ZIP_of_too_many_files_is_refused_before_they_fill_the_memory(int files)
    {
        using var folder = new TemporaryFolder();
        using (var zip = new BinaryWriter(File.Create(folder["many.zip"])))
        {
            // Only a directory, of empty files named "a", and the records that end a ZIP64.
            byte[] entry = [.. "PK\u0001\u0002"u8, .. new byte[24], 1, .. new byte[17], (byte)'a'];
            for (var i = 0; i < files; i++)
            {
                zip.Write(entry);
            }

            var end = zip.BaseStream.Position;
            zip.Write([.. "PK\u0006\u0006"u8, 44, .. new byte[19]]);
            Array.ForEach([files, files, end, 0], zip.Write);
            zip.Write([.. "PK\u0006\u0007"u8, 0, 0, 0, 0, .. BitConverter.GetBytes(end), 1, 0, 0, 0]);
            zip.Write([.. "PK\u0005\u0006"u8, 0, 0, 0, 0, .. Enumerable.Repeat((byte)0xFF, 12), 0, 0]);
        }

        await ImportFailsAsync("200,000", folder, folder["many.zip"]);
    }

    [Fact, Rows("What a ZIP unpacks to")]
    public async Task A_ZIP_bomb_is_refused()
    {
        using var folder = new TemporaryFolder();
        using (var zip = ZipFile.Open(folder["bomb.zip"], ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("a.wav").Open())
        {
            var megabyte = new byte[1 << 20];
            for (var i = 0; i < 100; i++)
            {
                entry.Write(megabyte);
            }
        }

        await ImportFailsAsync("100 times", folder, folder["bomb.zip"]);
    }

    [Theory, Rows("A sheet; one row")]
    [InlineData(200_001, 1, "200,000")]
    [InlineData(70_000, 1000, "64 MB")]
    public async Task A_sheet_is_bounded(int rows, int letters, string limit)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllLines(folder["sheet.csv"], Enumerable.Range(0, rows).Select(row => $"{row}.mid,{new string('a', letters)}").Prepend("file,title"));

        await ImportFailsAsync(limit, folder, folder.Write("1.mid", Tunes.Score(1)), "--sheet", folder["sheet.csv"]);
    }

    [Fact, Rows("A name; a line", "Entries in one list")]
    public async Task A_description_is_bounded()
    {
        Task RefusesAsync(string limit, string field, object value) => server.RefusesAsync(
            limit,
            server.Admin.PatchAsJsonAsync($"/v1/items/{server.Score}", new { description = new Dictionary<string, object> { [field] = value }, updateMask = field }));

        await RefusesAsync("255", "collection", new string('a', 256));
        await RefusesAsync("1,000", "title", new string('a', 1001));
        await RefusesAsync("20,000", "lyrics", new string('a', 20_001));
        await RefusesAsync("100", "date", new string('1', 101));
        await RefusesAsync("100", "credits", Enumerable.Range(0, 101).Select(i => new { name = $"Singer {i}" }));
    }

    [Fact, Rows("A scheme of facets")]
    public async Task A_scheme_is_bounded()
    {
        Task RefusesAsync(string limit, object facets) => server.RefusesAsync(limit, server.Admin.PutAsJsonAsync("/v1/schemes/large", new { facets }));
        object[] One(IEnumerable<object> values) => [new { name = "a", values }];

        await RefusesAsync("30", Enumerable.Range(0, 31).Select(i => new { name = $"f{i}" }));
        await RefusesAsync("5,000", One(Enumerable.Range(0, 5001).Select(i => new { name = $"v{i}" })));
        await RefusesAsync("1 MB", One([new { name = "v", summary = new string('a', 1 << 20) }]));
        await RefusesAsync("10 deep", One(Enumerable.Range(0, 12).Select(i => new { name = $"v{i}", under = i == 0 ? [] : new[] { $"v{i - 1}" } })));
    }

    [Fact, Rows("An excerpt", "A note; steps")]
    public async Task Listening_is_bounded()
    {
        var item = $"/v1/items/{server.Recording}";

        await server.RefusesAsync("600", $"{item}/audio?start=1&end=602");
        await server.RefusesAsync("3600", $"{item}/audio:link?seconds=3601", new { seconds = 3601 });
        await server.RefusesAsync("2,000", $"{item}/annotations", new { text = new string('a', 2001) });
        await server.RefusesAsync("100", "/v1/lessons", new { title = "Long", steps = Enumerable.Repeat(new { title = "Step", itemId = server.Recording }, 101) });
        await server.RefusesAsync("32", $"{item}/presets", new { name = "Many", hall = new { loudspeakers = Enumerable.Repeat(new { x = 0 }, 33) } });
    }

    [Fact, Rows("A name; a review", "Liked, and disliked", "Recommendations on a page")]
    public async Task Questions_about_artists_are_bounded()
    {
        static string Many(string field) => string.Join('&', Enumerable.Range(0, 51).Select(i => $"{field}=a{i}"));

        object[] reviews = [new { artist = new string('a', 201), review = "Fugues" }, new { artist = "Bach", review = new string('a', 200_001) }];
        using var added = await server.Admin.PostAsJsonAsync("/v1/artists/reviews", new { reviews });

        Assert.Matches("\"skipped\":2.*200 characters.*200,000 characters", await added.Content.ReadAsStringAsync());
        await server.RefusesAsync("200,000", "/v1/artists:place", Encoding.UTF8.GetBytes(new string('a', 200_001)));
        await server.RefusesAsync("50", $"/v1/artists/similar?{Many("name")}");
        await server.RefusesAsync("50", $"/v1/artists/similar?name=a&{Many("unlike")}");
        await server.RefusesAsync("1,000", "/v1/artists/similar:batch", new { names = Enumerable.Repeat("a", 1001) });
        await server.RefusesAsync("100", "/v1/artists/similar?name=a&top=101");
    }

    private static async Task ImportFailsAsync(string limit, TemporaryFolder folder, params string[] arguments)
    {
        var outcome = await CappedServer.CommandAsync(["import", .. arguments, "--data", folder["data"], "--json"]);

        Assert.Contains(limit, outcome.Output + outcome.Errors);
        Assert.Equal(1, outcome.ExitCode);
    }
}

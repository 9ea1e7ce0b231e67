using Microsoft.Data.Sqlite;

namespace Incipit.EndToEnd.Tests;

public class CommandTests(World world)
{
    [Fact]
    public async Task The_demo_finds_its_synthetic_hum_and_a_damaged_snapshot_is_rebuilt()
    {
        using var folder = new TemporaryFolder();

        var first = (await RunAsync("demo", "--no-serve", "--data", folder.Path)).Succeeded();
        var snapshot = Directory.GetFiles(folder["cache"], "index-*").Single();
        File.WriteAllBytes(snapshot, File.ReadAllBytes(snapshot)[..1000]);
        var second = (await RunAsync("demo", "--no-serve", "--data", folder.Path)).Succeeded();

        Assert.Matches(@"1\. +\d+%  Greensleeves", first.Output);
        Assert.Equal(first.Output, second.Output);
    }

    [Fact]
    public async Task A_name_in_an_old_code_page_and_a_broken_link_are_told_from_a_missing_file()
    {
        using var folder = new TemporaryFolder();
        var make = """mkdir "$0" && cd "$0" && ln -s nowhere link.wav && echo a >"$(printf 'n\351.wav')" """;
        (await Programs.RunAsync("sh", ["-c", make, folder["drive"]])).Succeeded();

        var outcome = await RunAsync("import", folder["drive"], folder["none.wav"], "--data", folder["data"]);
        await Programs.RunAsync("rm", ["-r", folder["drive"]]);

        Assert.All(["link.wav: It is a link to a file", ".wav: Its name is not in UTF-8", "none.wav: There is no such file"], cause => Assert.Contains(cause, outcome.Errors));
    }

    [Fact]
    public async Task A_snapshot_of_another_archive_is_not_believed()
    {
        using var folder = new TemporaryFolder();
        var (ours, theirs) = (world.NewSeed(), world.NewSeed());
        (await RunAsync("import", folder.Write("ours.mid", Tunes.Score(ours)), "--data", folder["ours"])).Succeeded();
        (await RunAsync("import", folder.Write("theirs.mid", Tunes.Score(theirs)), "--data", folder["theirs"])).Succeeded();
        File.Copy(folder["theirs/cache/index-0-of-1"], folder["ours/cache/index-0-of-1"], overwrite: true);

        var found = await RunAsync("search", folder.Write("hum.wav", Tunes.Hum(ours)), "--data", folder["ours"], "--json");

        Assert.Equal("ours.mid", found.Succeeded().Lines.Single().List("matches").Single().Text("file"));
    }

    [Fact]
    public async Task What_is_imported_into_the_folder_while_it_is_served_is_found_at_once()
    {
        var archive = await world.EmbeddedAsync();
        var seed = world.NewSeed();
        using var files = new TemporaryFolder();

        (await RunAsync("import", files.Write("beside.mid", Tunes.Score(seed)), "--data", archive.Data)).Succeeded();

        Assert.Equal("beside.mid", (await archive.Grpc().FindAsync(seed)).Matches[0].File);
    }

    [Fact]
    public async Task An_archive_from_a_newer_release_is_refused_and_left_alone()
    {
        using var folder = new TemporaryFolder();
        (await RunAsync("import", folder.Write("a.mid", Tunes.Score(1)), "--data", folder["data"])).Succeeded();
        using var database = new SqliteConnection($"Data Source={folder["data/db/archive.sqlite"]};Pooling=False");
        database.Open();
        new SqliteCommand("UPDATE schema_versions SET version = 999 WHERE part = 'archive'; PRAGMA user_version = 10999", database).ExecuteNonQuery();

        var outcome = await RunAsync("list", "--data", folder["data"]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("newer Incipit", outcome.Errors);
        Assert.Equal(999L, new SqliteCommand("SELECT max(version) FROM schema_versions", database).ExecuteScalar());
    }

    [Fact]
    public async Task A_port_that_is_taken_is_named()
    {
        var archive = await world.EmbeddedAsync();
        using var folder = new TemporaryFolder();

        var outcome = await RunAsync("serve", "--data", folder.Path, "--port", archive.Port);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches($"^incipit: .*{archive.Port}.*another port.*\n$", outcome.Errors);
    }

    [Theory]
    [InlineData("search", "Required argument")]
    [InlineData("search a.wav --top 0", "from 1 to 100")]
    [InlineData("search a.wav --tpo 3", "no option --tpo")]
    [InlineData("import a.mid --access secret", "restricted")]
    [InlineData("list --data no-such-archive", "no archive in no-such-archive")]
    [InlineData("list --server localhost", "must be a URL")]
    [InlineData("list --data a --server http://localhost", "not both")]
    public async Task A_wrong_call_exits_with_2_and_says_what_is_wrong(string call, string message)
    {
        var outcome = await RunAsync(call.Split(' '));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
        Assert.DoesNotContain("   at ", outcome.Errors);
    }

    private static Task<Outcome> RunAsync(params object[] arguments) => Programs.RunAsync(Programs.Launcher, arguments);
}

using System.Security.Cryptography;
using Grpc.Core;
using Incipit.Archive;
using Incipit.Archive.Catalogue;
using Incipit.Hosting;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Microsoft.Extensions.DependencyInjection;

namespace Incipit.EndToEnd.Tests;

public class FaultTests(World world)
{
    [Fact]
    public async Task Five_hundred_files_all_arrive_while_workers_the_broker_the_database_and_the_store_fail_in_turn()
    {
        var archive = await world.DistributedAsync();
        var servers = await world.ServersAsync();
        var files = NewFiles(500, recordings: 10);
        (Func<Task> Break, Func<Task> Mend)[] faults =
        [
            (() => Task.WhenAll("scores search-0-0 features melody rhythm recommendation studio".Split(' ').Select(archive.KillAsync)), archive.StartAsync),
            (() => Task.WhenAll(archive.KillAsync("archive"), archive.KillAsync("gateway"), archive.ControlAsync("stop", "scores", "search-1-0")), archive.StartAsync),
            (servers.Rabbit.CrashAsync, servers.Rabbit.StartAsync),
            (servers.Postgres.CrashAsync, servers.Postgres.StartAsync),
            (servers.Store.CrashAsync, servers.Store.StartAsync),
        ];
        var upload = new Upload(archive);

        foreach (var (batch, fault) in files.Chunk(files.Count / faults.Length).Zip(faults))
        {
            // Each fault strikes a third of the way through its batch, while uploads and analyses are under way.
            var enough = upload.Acknowledged + (batch.Length / 3);
            var sending = upload.SendAsync(batch);
            await Programs.UntilAsync("some uploads", () => Task.FromResult(upload.Acknowledged >= enough || sending.IsFaulted));
            await fault.Break();
            await Task.Delay(TimeSpan.FromSeconds(3));
            await fault.Mend();
            await sending;
        }

        Assert.True(upload.Refused > 0, "No fault was felt.");
        await AssertStoredOnceAndSearchableAsync(archive, files);
        var last = (await archive.Grpc(archive.AdminKey).FindAsync(files[^2].Seed)).Matches[0].Id;
        using var http = archive.Http();
        Assert.NotEmpty((await new StudioService.StudioServiceClient(archive.Grpc(archive.AdminKey)).DescribeWorkAsync(new() { Id = last })).Notes);
        await Programs.UntilAsync("Recommendation to know the last item", async () => (await http.GetAsync($"/v1/items/{last}/similar")).IsSuccessStatusCode);
    }

    [Fact]
    public async Task The_embedded_archive_finishes_what_it_acknowledged_before_it_was_killed()
    {
        await using var archive = new EmbeddedDeployment([]);
        var files = NewFiles(200, recordings: 8);
        var unfinished = 0;
        foreach (var batch in files.Chunk(100))
        {
            await archive.StartAsync();
            await new Upload(archive).SendAsync(batch);
            await archive.Process!.SignalAsync("KILL");
            var listed = (await Programs.RunAsync(Programs.Launcher, ["list", "--data", archive.Data, "--json"])).Succeeded();
            unfinished += listed.Lines.Count(item => item.Text("status") == "analysing");
        }

        await archive.StartAsync();

        Assert.True(unfinished > 0, "Both kills came after all the work.");
        await AssertStoredOnceAndSearchableAsync(archive, files);
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task A_message_that_keeps_failing_is_parked_shown_on_its_item_and_can_be_retried(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var seed = world.NewSeed();
        var score = Tunes.Score(seed);
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(score));
        var id = ItemRow.IdOf(sha256);
        async Task BehindItsBackAsync(Func<IServiceProvider, Task> change)
        {
            await using var provider = new ServiceCollection().AddIncipit(archive.Settings, [new ArchiveModule()]).BuildServiceProvider();
            await change(provider);
        }

        async Task<int> ParkedAsync() => (await new JobService.JobServiceClient(archive.Grpc(archive.AdminKey)).ListQueuesAsync(new())).Queues.Sum(queue => queue.Parked);

        // An item whose original is not in the store.
        var unstored = new NewItem(sha256, score.Length, "audio/midi", "score", 1, "lost.mid", new Description());
        await BehindItsBackAsync(provider => provider.GetRequiredService<ItemWriter>().AddAsync(unstored, Caller.Owner, default));
        var failed = await archive.SettledAsync(id);
        await Programs.UntilAsync("the parked message", async () => await ParkedAsync() == 1);
        var shown = (await archive.CommandAsync("jobs")).Succeeded().Lines;

        await BehindItsBackAsync(provider => provider.GetRequiredService<IObjectStore>().PutAsync(ObjectKeys.Original(sha256), score, default));
        var retried = (await archive.CommandAsync("jobs", "retry")).Succeeded().Lines.Single();

        Assert.Equal("failed", failed.Status);
        Assert.Contains("missing from the store", failed.Analyses.Single(analysis => analysis.Name == "scores").Reason);
        Assert.Contains(shown, line => line.TryGetProperty("parked", out var parked) && parked.GetInt32() == 1 && line.Text("queue") == "incipit.scores.score-stored");
        Assert.Contains(shown, line => line.TryGetProperty("reason", out _) && line.Text("id") == id);
        Assert.Equal((1, 1), (retried.GetProperty("messages").GetInt32(), retried.GetProperty("items").GetInt32()));
        Assert.Equal("ready", (await archive.SettledAsync(id)).Status);
        Assert.Equal(id, (await archive.Grpc().FindAsync(seed)).Matches[0].Id);
        await Programs.UntilAsync("no parked message", async () => await ParkedAsync() == 0);
    }

    private static async Task AssertStoredOnceAndSearchableAsync(Deployment archive, List<TestFile> files)
    {
        var listed = (await archive.CommandAsync("list")).Succeeded().Lines.ToLookup(item => item.Text("file"));
        using var http = archive.Http();
        await Parallel.ForEachAsync(files, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (file, cancel) =>
        {
            var item = await archive.SettledAsync(Assert.Single(listed[file.Name]).Text("id"));
            Assert.True(item.Status == "ready", item.ToString());
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(file.Content)), item.Sha256);
            Assert.Equal(file.Content, await http.GetByteArrayAsync($"/v1/items/{item.Id}/audio", cancel));
            Assert.Equal(item.Id, (await archive.Grpc(archive.AdminKey).FindAsync(file.Seed)).Matches[0].Id);
        });
        var queues = await new JobService.JobServiceClient(archive.Grpc(archive.AdminKey)).ListQueuesAsync(new());
        Assert.All(queues.Queues, queue => Assert.Equal(0, queue.Parked));
    }

    /// <summary>Scores, with the recordings spread evenly among them and one last.</summary>
    private List<TestFile> NewFiles(int count, int recordings) =>
    [
        .. Enumerable.Range(1, count).Select(place => (Place: place, Seed: world.NewSeed())).Select(file => file.Place % (count / recordings) == 0
            ? new TestFile(file.Seed, $"{file.Seed}.wav", Tunes.Sound(Tunes.Compose(file.Seed, notes: 32)))
            : new TestFile(file.Seed, $"{file.Seed}.mid", Tunes.Score(file.Seed))),
    ];

    private sealed record TestFile(int Seed, string Name, byte[] Content);

    /// <summary>Sends each file until it is acknowledged, and never after, so that only the archive can finish the work.</summary>
    private sealed class Upload(Deployment archive)
    {
        private int acknowledged;
        private int refused;

        public int Acknowledged => acknowledged;

        public int Refused => refused;

        public Task SendAsync(IEnumerable<TestFile> files) => Parallel.ForEachAsync(
            files,
            new ParallelOptions { MaxDegreeOfParallelism = 4 },
            async (file, _) => await Programs.UntilAsync(file.Name, () => TrySendAsync(file)));

        private async Task<bool> TrySendAsync(TestFile file)
        {
            try
            {
                Assert.Contains((await archive.SendAsync(file.Name, file.Content)).Status, new[] { "imported", "duplicate" });
                Interlocked.Increment(ref acknowledged);
                return true;
            }
            catch (RpcException refusal) when (refusal.StatusCode == StatusCode.Unavailable || refusal.Status.DebugException is HttpRequestException or IOException)
            {
                Interlocked.Increment(ref refused);
                return false;
            }
        }
    }
}

using System.Diagnostics;
using Grpc.Core;

namespace Incipit.EndToEnd.Tests;

/// <summary>Nothing that was acknowledged is lost to a full disk, a kill or a restore.</summary>
public class MishapTests(World world)
{
    [Fact]
    public async Task A_full_disk_is_named_and_the_work_goes_on_when_there_is_room()
    {
        Assert.SkipUnless((await Programs.RunAsync("unshare", ["-Urm", "mount", "-t", "tmpfs", "none", "/tmp"])).ExitCode == 0, "This machine lets no user mount a small disk.");
        await using var archive = new EmbeddedDeployment([]) { DiskMegabytes = 40 };
        await archive.StartAsync();
        var ballast = $"/proc/{archive.Process!.Id}/root{archive.Data}/ballast";
        var kept = new Dictionary<int, string>();
        var refusals = new List<RpcException>();
        await archive.AddTuneAsync(world.NewSeed());

        // The disk fills at another point of the work each time.
        foreach (var spare in (int[])[0, 40, 150, 600, 1500])
        {
            await Programs.RunAsync("dd", ["if=/dev/zero", $"of={ballast}", "bs=4096"]);
            (await Programs.RunAsync("truncate", [$"--size=-{spare}K", ballast])).Succeeded();
            foreach (var seed in Enumerable.Range(0, 6).Select(_ => world.NewSeed()))
            {
                try
                {
                    var result = await (seed % 6 == 0 ? archive.SendAsync($"{seed}.wav", Tunes.Sound(Tunes.Compose(seed, notes: 32))) : archive.SendAsync($"{seed}.mid", Tunes.Score(seed)));
                    Assert.True(result.Status == "imported", result.ToString());
                    kept[seed] = result.Id;
                }
                catch (RpcException refusal)
                {
                    refusals.Add(refusal);
                }
            }

            await Task.Delay(500);
            File.Delete(ballast);
        }

        Assert.NotEmpty(refusals);
        Assert.All(refusals, refusal => Assert.Matches("Unavailable.*(No space left|disk is full)", refusal.Message));
        await AssertWholeAsync(archive, kept);
    }

    [Fact]
    public async Task A_backup_taken_during_imports_restores_all_that_was_acknowledged_before_it()
    {
        using var folder = new TemporaryFolder();
        var servers = await world.ServersAsync();
        var (before, after) = (await servers.NewArchiveAsync(), await servers.NewArchiveAsync());
        var kept = new Dictionary<int, string>();
        await using (var live = new DistributedDeployment(before, shards: 1))
        {
            await live.StartAsync();
            async Task SendAsync(Dictionary<int, string> sent, int seed) => sent[seed] = (await live.SendAsync($"{seed}.mid", Tunes.Score(seed))).Id;
            await live.AddTuneAsync(world.NewSeed());

            // With Scores stopped, the work is in a queue, which is not backed up.
            await live.ControlAsync("stop", "scores");
            while (kept.Count < 10)
            {
                await SendAsync(kept, world.NewSeed());
            }

            var backup = Task.Run(async () =>
            {
                await servers.Postgres.ClientAsync("pg_dump", before["INCIPIT_DATABASE"], "--format=custom", "--file", folder["dump"]);
                await servers.Store.RcloneAsync("copy", $"store:{before["INCIPIT_STORE_BUCKET"]}", folder["objects"]);
            });
            while (!backup.IsCompleted)
            {
                await SendAsync([], world.NewSeed());
            }

            await backup;
        }

        await servers.Store.RcloneAsync("copy", folder["objects"], $"store:{after["INCIPIT_STORE_BUCKET"]}");
        await servers.Postgres.ClientAsync("pg_restore", after["INCIPIT_DATABASE"], "--exit-on-error", folder["dump"]);
        await using var restored = new DistributedDeployment(after, shards: 1);
        await restored.StartAsync();
        (await restored.CommandAsync("jobs", "retry", "--all")).Succeeded();

        await AssertWholeAsync(restored, kept);
    }

    [Fact]
    public async Task A_move_to_the_servers_that_is_killed_can_be_run_again()
    {
        using var folder = new TemporaryFolder();
        var servers = await world.ServersAsync();
        var target = await servers.NewArchiveAsync();
        object[] migrate = ["migrate", "--data", folder["data"], "--json"];
        (await Programs.RunAsync(Programs.Launcher, ["import", Path.Combine(Programs.Root, "samples", "tunes"), "--data", folder["data"]])).Succeeded();
        var undisturbed = await servers.NewArchiveAsync();
        var watch = Stopwatch.StartNew();
        var whole = (await Programs.RunAsync(Programs.Launcher, migrate, undisturbed)).Succeeded();
        var (length, killed) = (watch.Elapsed, 0);

        foreach (var share in (double[])[0.1, 0.3, 0.45, 0.6, 0.75, 0.9])
        {
            using var move = Programs.Start(folder["log"], Programs.Launcher, migrate, target);
            await Task.Delay(length * share);
            move.Kill();
            await move.WaitForExitAsync();
            killed += move.ExitCode == 137 ? 1 : 0;
        }

        // The command reads back and compares every object and row before it answers.
        Assert.Equal(whole.Output, (await Programs.RunAsync(Programs.Launcher, migrate, target)).Succeeded().Output);
        Assert.True(killed > 0, "Every kill came too late.");
    }

    private static async Task AssertWholeAsync(Deployment archive, Dictionary<int, string> kept)
    {
        Assert.NotEmpty(kept);
        foreach (var listed in (await archive.CommandAsync("list")).Succeeded().Lines)
        {
            var item = await archive.SettledAsync(listed.Text("id"));
            Assert.True(item.Status == "ready", item.ToString());
        }

        foreach (var (seed, id) in kept)
        {
            Assert.Equal(id, (await archive.Grpc(archive.AdminKey).FindAsync(seed)).Matches[0].Id);
        }

        // An object that no row names yet does no harm.
        Assert.All((await archive.CommandAsync("verify")).Lines, finding => Assert.Equal("stray", finding.Text("problem")));
    }
}

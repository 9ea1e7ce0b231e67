using Incipit.Rig;

namespace Incipit.Benchmarks;

/// <summary>Whether two shards, each a process on the real servers, answer a folder of queries as the embedded index does.</summary>
internal static class ShardAgreement
{
    public static async Task RunAsync(string queryFolder, string[] tunes)
    {
        await using var servers = new Servers();
        await servers.StartAsync();
        await using var sharded = new DistributedDeployment(await servers.NewArchiveAsync(), shards: 2);
        await using var embedded = new EmbeddedDeployment([]);
        var queries = Directory.GetFiles(Path.GetFullPath(queryFolder));
        async Task<List<string?>> TopAnswersAsync(Deployment archive)
        {
            await archive.StartAsync();
            (await archive.CommandAsync(["import", .. tunes.Select(Path.GetFullPath)])).Succeeded();
            var answers = (await archive.CommandAsync(["search", .. queries])).Succeeded().Lines;
            return [.. answers.Select(answer => answer.GetProperty("matches").EnumerateArray().Select(match => match.GetProperty("id").GetString()).FirstOrDefault())];
        }

        var both = await Task.WhenAll(TopAnswersAsync(embedded), TopAnswersAsync(sharded));
        Console.WriteLine($"{both[0].Zip(both[1]).Count(pair => pair.First is not null && pair.First == pair.Second)} of {queries.Length} queries have the same top answer");
    }
}

using System.Diagnostics;
using System.Net;
using Google.Api;
using Google.Protobuf;
using Incipit.Cli.Archives;
using Incipit.Hosting;
using Incipit.Rig;
using Incipit.V1;

namespace Incipit.Benchmarks;

/// <summary>People humming at once: over REST in both modes, against the same queries answered in this process with no socket.</summary>
internal static class LoadBenchmark
{
    private const int ArchiveTunes = 2000;
    private const int Clients = 32;
    private const int FloodClients = 400;
    private const int Rounds = 8;
    private const int WarmingRounds = 3;

    private static readonly TimeSpan Round = TimeSpan.FromSeconds(5);
    private static readonly byte[][] Hums = [.. Enumerable.Range(0, 64).Select(Tunes.Hum)];

    private enum Answer
    {
        Found,
        ToldToWait,
        Error,
    }

    public static async Task RunAsync()
    {
        using var files = new TemporaryFolder();
        Enumerable.Range(0, ArchiveTunes).ToList().ForEach(seed => files.Write($"{seed}.mid", Tunes.Score(seed)));
        await using var embedded = new EmbeddedDeployment([]);
        await embedded.StartAsync();
        await MeasureAsync("embedded", embedded, files.Path, embedded.Settings, () => new() { ["serve"] = embedded.Process!.Id });

        await using var servers = new Servers();
        await servers.StartAsync();
        await using var distributed = new DistributedDeployment(await servers.NewArchiveAsync(), shards: 1);
        await distributed.StartAsync();
        await MeasureAsync("distributed", distributed, files.Path, embedded.Settings, () => distributed.ProcessIds);
    }

    private static async Task MeasureAsync(string mode, Deployment archive, string tunes, Settings sameTunes, Func<Dictionary<string, int>> processes)
    {
        string Memory() => string.Join(", ", processes().OrderBy(process => process.Key).Select(process => $"{process.Key} {Programs.ResidentMegabytes(process.Value):0}"));
        Console.WriteLine($"{mode}: idle MB: {Memory()}");
        var clock = Stopwatch.StartNew();
        (await archive.CommandAsync("import", tunes)).Succeeded();
        Console.WriteLine($"{mode}: {ArchiveTunes / clock.Elapsed.TotalSeconds:0} scores a second imported; then MB: {Memory()}");

        await using var local = await Connection.EmbeddedAsync(sameTunes, Purpose.Ask);
        var search = new SearchService.SearchServiceClient(local.Invoker);
        using var http = archive.Http(archive.AdminKey);
        async Task<Answer> InProcessAsync(byte[] hum) =>
            (await search.SearchHumAsync(new() { Query = new HttpBody { Data = UnsafeByteOperations.UnsafeWrap(hum) } })).Matches.Count > 0 ? Answer.Found : Answer.Error;

        // Alternated, so that a drift in the machine's speed touches both. The first rounds pay for compilation, and only their errors count.
        double inProcess = 0, overRest = 0, errors = 0;
        for (var round = 1 - WarmingRounds; round <= Rounds; round++)
        {
            var near = await DriveAsync(Clients, InProcessAsync);
            var far = await DriveAsync(Clients, hum => PostAsync(http, hum));
            inProcess += round > 0 ? near.Rate / Rounds : 0;
            overRest += round > 0 ? far.Rate / Rounds : 0;
            errors += far.Counts[(int)Answer.Error] + far.Counts[(int)Answer.ToldToWait];
        }

        Console.WriteLine($"{mode}: {Clients} clients: {overRest:0} queries a second, {overRest / inProcess:P0} of {inProcess:0} in process; {errors} errors");
        for (var round = 0; round < Rounds; round++)
        {
            var (rate, counts) = await DriveAsync(FloodClients, hum => PostAsync(http, hum));
            Console.WriteLine(
                $"{mode}: {FloodClients} clients: {rate:0} a second, {counts[(int)Answer.ToldToWait]} told to wait, {counts[(int)Answer.Error]} errors; MB: {Memory()}");
        }

        await Task.Delay(TimeSpan.FromSeconds(25));
        Console.WriteLine($"{mode}: idle again, MB: {Memory()}");
    }

    private static async Task<Answer> PostAsync(HttpClient http, byte[] hum)
    {
        try
        {
            using var response = await http.PostAsync("/v1/search/hum", new ByteArrayContent(hum));
            if (response is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter.Delta: { } wait })
            {
                await Task.Delay(wait);
                return Answer.ToldToWait;
            }

            return response.IsSuccessStatusCode ? Answer.Found : Answer.Error;
        }
        catch (HttpRequestException)
        {
            return Answer.Error;
        }
    }

    private static async Task<(double Rate, int[] Counts)> DriveAsync(int clients, Func<byte[], Task<Answer>> ask)
    {
        var counts = new int[Enum.GetValues<Answer>().Length];
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, clients).Select(client => Task.Run(async () =>
        {
            for (var next = client; clock.Elapsed < Round; next++)
            {
                Interlocked.Increment(ref counts[(int)await ask(Hums[next % Hums.Length])]);
            }
        })));
        return (counts[(int)Answer.Found] / clock.Elapsed.TotalSeconds, counts);
    }
}

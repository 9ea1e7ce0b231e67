using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Incipit.Benchmarks;

if (args is ["load"])
{
    await LoadBenchmark.RunAsync();
    return;
}

if (args is ["streaming", .. var modes])
{
    await StreamingBenchmark.RunAsync(alsoDistributed: modes is not ["embedded"]);
    return;
}

if (args is ["shards", var queries, .. var tunes])
{
    await ShardAgreement.RunAsync(queries, tunes);
    return;
}

if (args is ["browsing"])
{
    await BrowsingBenchmark.RunAsync();
    return;
}

if (args is ["import", .. var counts])
{
    await ImportBenchmark.ByCountAsync(counts is [] ? [1000, 2500, 5000, 10_000] : counts.Select(int.Parse));
    return;
}

if (args is ["upload", .. var gigabytes])
{
    await ImportBenchmark.BySizeAsync(gigabytes is [] ? [1, 16] : gigabytes.Select(int.Parse));
    return;
}

if (args is ["artists"] or ["artists", "--distributed"])
{
    await ArtistBenchmark.RunAsync(distributed: args.Length > 1);
    return;
}

if (args is ["performance", var fugue])
{
    await PerformanceScale.RunAsync(fugue);
    return;
}

if (args is ["scores"])
{
    Environment.ExitCode = ScoreScale.Run() ? 0 : 1;
    return;
}

if (args is ["notes" or "subjects" or "chorales", var folder])
{
    Action<string> measure = args[0] == "notes" ? NoteSearchAccuracy.Run : args[0] == "subjects" ? ThemeAccuracy.Subjects : ThemeAccuracy.Chorales;
    measure(folder);
    return;
}

// In process, because a generated project could not see the internal types that are measured.
var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
BenchmarkSwitcher.FromAssembly(Assembly.GetExecutingAssembly()).Run(args, config);

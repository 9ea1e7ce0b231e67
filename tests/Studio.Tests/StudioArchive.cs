using Grpc.Core;
using Incipit.Archive;
using Incipit.Contracts;
using Incipit.Hosting;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Serving;
using Incipit.Scores;
using Incipit.Search;
using Incipit.V1;

namespace Incipit.Studio.Tests;

/// <summary>Studio, Archive, Scores and Search on a real bus, database and store, for the tests of one class to share.</summary>
public sealed class StudioArchive : IAsyncLifetime
{
    internal static readonly CallOptions Owner = new(Caller.Owner.ToHeaders());

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("incipit-studio-");
    private EmbeddedArchive host = null!;

    internal CallInvoker Invoker => host.Invoker;

    internal ArchiveService.ArchiveServiceClient Items => new(Invoker);

    public async ValueTask InitializeAsync() => host = await EmbeddedArchive.StartAsync(
        Settings.Embedded(folder.FullName), [new ArchiveModule(), new ScoresModule(), new SearchModule(), new StudioModule()]);

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        folder.Delete(recursive: true);
    }

    /// <summary>Returns the score's id once it is searchable.</summary>
    internal async Task<string> ImportScoreAsync(string file, byte[] bytes, string access = "")
    {
        var answer = await Items.ImportAsync(new ImportFileRequest { File = file, Access = access }, new MemoryStream(bytes), Owner);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while ((await Items.GetItemAsync(new() { Id = answer.Id }, Owner)).Status == ItemStatus.Analysing)
        {
            await Task.Delay(20, patience.Token);
        }

        return answer.Id;
    }
}

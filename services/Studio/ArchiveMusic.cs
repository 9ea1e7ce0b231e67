using Grpc.Core;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.Notation;
using Incipit.V1;

namespace Incipit.Studio;

/// <summary>The archive's music as the studio's material, for a caller who may see it.</summary>
internal sealed class ArchiveMusic(ItemArtifacts artifacts, IObjectStore store, Turns turns)
{
    /// <exception cref="RpcException">The item is not found, may not be seen, is no score, or has not been analysed yet.</exception>
    public async Task<(Item Item, Score Score)> ScoreAsync(string id, ServerCallContext call)
    {
        var (item, _) = await artifacts.FindAsync(id, ServiceNames.Scores, call);
        var bytes = await store.ReadAsync(ObjectKeys.Original(item.Sha256), call.CancellationToken);
        return (item, await turns.RunAsync(() => ScoreFile.Read(bytes, Repeats.AsPlayed), call.CancellationToken));
    }
}

using Grpc.Core;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.V1;

namespace Incipit.Hosting.Objects;

/// <summary>The layout of the object store.</summary>
internal static class ObjectKeys
{
    /// <summary>The part that holds a recording's AudioFeatures message. Recommendation reads it too.</summary>
    public const string FeaturesPart = "summary";

    /// <summary>The part that holds a recording's AudioRhythm message. Recommendation reads it too.</summary>
    public const string RhythmPart = "pb";

    public static string Original(string sha256) => $"originals/{sha256[..2]}/{sha256}";

    /// <summary>Keyed by content and version, so that redelivered work finds its result and a better method does not.</summary>
    public static string Artifact(string sha256, string service, int version, string part) =>
        $"artifacts/{sha256[..2]}/{sha256}.{service}.v{version}.{part}";
}

internal static class ItemExtensions
{
    /// <summary>Whether a service analyses items of its kind, finished or not.</summary>
    public static bool HasAnalysis(this Item item, string service) => item.Analyses.Any(analysis => analysis.Name == service);
}

/// <summary>Finds an item's artifacts for a caller, who gets them only if Archive lets that caller see the item.</summary>
internal sealed class ItemArtifacts(ArchiveService.ArchiveServiceClient archive)
{
    public Task<Item> ItemAsync(string itemId, ServerCallContext call) => archive.GetItemAsync(new GetItemRequest { Id = itemId }, call.Onward()).ResponseAsync;

    /// <summary>The key of one part of what a service last stored for the item.</summary>
    /// <exception cref="RpcException">The item is not found, is of another kind, or has not been analysed.</exception>
    public async Task<string> KeyAsync(string itemId, string service, string part, ServerCallContext call)
    {
        var (item, version) = await FindAsync(itemId, service, call);
        return ObjectKeys.Artifact(item.Sha256, service, version, part);
    }

    /// <summary>The item, and the version of what a service last stored for it.</summary>
    public async Task<(Item Item, int Version)> FindAsync(string itemId, string service, ServerCallContext call)
    {
        var item = await ItemAsync(itemId, call);
        return item.Analyses.FirstOrDefault(analysis => analysis.Name == service) switch
        {
            null => throw Refusal.NotFound($"The item is a {item.Kind}, and has no {service} analysis."),
            { Version: > 0 } stored => (item, stored.Version),
            { Status: AnalysisStatus.Failed } failed => throw Refusal.NotFound($"The {service} analysis failed: {failed.Reason}"),
            _ => throw Refusal.NotFound($"The {service} analysis has not finished yet."),
        };
    }
}

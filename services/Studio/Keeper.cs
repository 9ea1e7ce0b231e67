using Google.Protobuf;
using Grpc.Core;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.V1;

namespace Incipit.Studio;

/// <summary>Where a result came from.</summary>
/// <param name="Tool">The studio's command that makes it, such as "fugue".</param>
/// <param name="Title">Used unless the caller gives one.</param>
/// <param name="Recipe">The request that makes it again, with its seed and without any file.</param>
/// <param name="Sources">The items that it was made from.</param>
internal sealed record Provenance(string Tool, string Title, IMessage Recipe, params IReadOnlyList<Item> Sources);

/// <summary>Imports a result in the caller's name, so a listener's waits for review like any other contribution.</summary>
internal sealed class Keeper(ArchiveService.ArchiveServiceClient archive)
{
    private const string DefaultCollection = "Studio";
    private static readonly string[] FromOpenToClosed = ["public", "members", "restricted"];

    /// <param name="extension">Such as ".wav" or ".musicxml".</param>
    public Task<ImportFileResponse> KeepAsync(Stream content, string extension, Provenance origin, Keeping? wishes, ServerCallContext call)
    {
        wishes ??= new Keeping();
        var description = new Description
        {
            Title = wishes.Title == "" ? origin.Title : wishes.Title,
            Fields =
            {
                new Field { Name = "made with", Value = $"studio {origin.Tool}" },
                new Field { Name = "recipe", Value = JsonFormatter.Default.Format(origin.Recipe) },
                origin.Sources.Select(source => new Field { Name = "made from", Value = source.Id }),
            },
        };
        var label = new ImportFileRequest
        {
            File = origin.Tool + extension,
            Collection = wishes.Collection == "" ? DefaultCollection : wishes.Collection,
            Access = Strictest([wishes.Access, .. origin.Sources.Select(source => source.Access)]),
            Description = description,
        };
        return archive.ImportAsync(label, content, call.Onward());
    }

    private static string Strictest(string[] accesses) => FromOpenToClosed[accesses.Max(access => access == "" ? 0 : Closedness(access))];

    private static int Closedness(string access) => Array.IndexOf(FromOpenToClosed, access.ToLowerInvariant()) is var index and >= 0
        ? index
        : throw Refusal.Invalid($"access must be one of {string.Join(", ", FromOpenToClosed)}.");
}

using Google.Protobuf;
using Grpc.Core;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.V1;

namespace Incipit.Studio.Serving;

/// <summary>Where a result came from.</summary>
/// <param name="Tool">The studio's command that makes it, such as "fugue".</param>
/// <param name="Title">Used unless the caller gives one.</param>
/// <param name="Recipe">What makes it again.</param>
/// <param name="Sources">The items that it was made from.</param>
internal sealed record Provenance(string Tool, string Title, Recipe Recipe, params IReadOnlyList<Item> Sources);

/// <summary>Imports a result in the caller's name, so a listener's waits for review like any other contribution.</summary>
internal sealed class Keeper(ArchiveService.ArchiveServiceClient archive)
{
    private const string DefaultCollection = "Studio";
    private const int MostRecipeLetters = 16_000;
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
                new Field { Name = "recipe", Value = Recorded(origin.Recipe) },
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

    /// <summary>A description has no room for a whole file or a long gesture. A short file, such as a hummed subject, stays in.</summary>
    private static string Recorded(Recipe recipe)
    {
        var brief = recipe.Clone();
        Action[] cuts = [() => { }, () => brief.File = ByteString.Empty, () => brief.Gesture?.Points.Clear(), () => brief.OpenForm?.Work = "", () => brief.Instrument?.Fit = null];
        return cuts.Select(cut =>
        {
            cut();
            return JsonFormatter.Default.Format(brief);
        }).FirstOrDefault(json => json.Length <= MostRecipeLetters, "");
    }

    private static string Strictest(string[] accesses) => FromOpenToClosed[accesses.Max(access => access == "" ? 0 : Closedness(access))];

    private static int Closedness(string access) => Array.IndexOf(FromOpenToClosed, access.ToLowerInvariant()) is var index and >= 0
        ? index
        : throw Refusal.Invalid($"access must be one of {string.Join(", ", FromOpenToClosed)}.");
}

using Grpc.Core;
using Incipit.Audio;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.Notation;
using Incipit.Studio.Recipes;
using Incipit.V1;

namespace Incipit.Studio.Serving;

/// <summary>A recipe's material while a call lasts, and the item that it is or stands for.</summary>
internal sealed record Borrowed(Material? Material, Item? Item, LocalFile? File = null) : IDisposable
{
    public void Dispose() => File?.Dispose();
}

/// <summary>The archive's music as the studio's material, for a caller who may see it.</summary>
internal sealed class ArchiveMusic(ItemArtifacts artifacts, IObjectStore store)
{
    private const int MostFileBytes = 14 * 1024 * 1024;

    /// <exception cref="RpcException">The item is not found or may not be seen, or the file is too large.</exception>
    public async Task<Borrowed> BorrowAsync(Recipe? recipe, ServerCallContext call)
    {
        var item = recipe?.Id is { Length: > 0 } id ? await artifacts.ItemAsync(id, call) : null;
        if (recipe?.File.Length > 0)
        {
            var bytes = recipe.File.Length <= MostFileBytes ? recipe.File.ToByteArray() : throw Refusal.Invalid($"The file is larger than {MostFileBytes >> 20} MB, which is the limit.");
            return new Borrowed(Material.Of(bytes) with { Title = item?.Title ?? "" }, item);
        }

        if (item is null)
        {
            return new Borrowed(null, null);
        }

        var file = await store.FetchAsync(ObjectKeys.Original(item.Sha256), call.CancellationToken);
        var score = new Lazy<Score>(() => item.HasAnalysis(ServiceNames.Scores)
            ? ScoreFile.Read(ScoreFile.Load(file.Path))
            : throw new InvalidDataException($"The item is a {item.Kind}, and this needs a score. Give a recording's transcription as the file."));
        return new Borrowed(new Material(item.Title, () => score.Value, () => AudioFile.Open(file.Path)), item, file);
    }
}

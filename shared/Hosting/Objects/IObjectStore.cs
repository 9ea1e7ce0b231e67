namespace Incipit.Hosting.Objects;

/// <summary>Originals and artifacts. An object appears whole or not at all, and its key never comes to mean other content.</summary>
internal interface IObjectStore
{
    /// <returns>Null when there is no such object.</returns>
    Task<long?> LengthAsync(string key, CancellationToken cancel);

    /// <summary>Stores all of a seekable stream. It is durable when this returns.</summary>
    Task PutAsync(string key, Stream content, CancellationToken cancel);

    /// <summary>Stores a closed file of <see cref="Scratch"/>, which may be gone afterwards.</summary>
    Task MoveInAsync(string key, string scratchPath, CancellationToken cancel) => this.PutFileAsync(key, scratchPath, cancel);

    /// <summary>Reads from an offset to the end. The stream may not be seekable.</summary>
    /// <exception cref="MissingObjectException">There is no such object.</exception>
    Task<Stream> OpenAsync(string key, long offset, CancellationToken cancel);

    /// <summary>As above, for a reader that will stop after a length above 0. The stream may go on beyond it.</summary>
    Task<Stream> OpenAsync(string key, long offset, long length, CancellationToken cancel) => OpenAsync(key, offset, cancel);

    /// <summary>Gives the object as a file, for readers that must seek. The file must not be changed.</summary>
    Task<LocalFile> FetchAsync(string key, CancellationToken cancel);

    /// <summary>Every key under a folder such as "uploads/", or in the whole store for "", in no fixed order.</summary>
    IAsyncEnumerable<string> ListAsync(string folder, CancellationToken cancel);

    /// <summary>Removes an object that can be made again. One that is not there is no error.</summary>
    Task DeleteAsync(string key, CancellationToken cancel);
}

internal sealed class MissingObjectException(string key) : Exception($"The object {key} is missing from the store.");

internal static class ObjectStoreExtensions
{
    public static async Task<bool> ExistsAsync(this IObjectStore store, string key, CancellationToken cancel) =>
        await store.LengthAsync(key, cancel) is not null;

    public static Task PutAsync(this IObjectStore store, string key, byte[] content, CancellationToken cancel) =>
        store.PutAsync(key, new MemoryStream(content, writable: false), cancel);

    public static async Task PutFileAsync(this IObjectStore store, string key, string path, CancellationToken cancel)
    {
        await using var content = File.OpenRead(path);
        await store.PutAsync(key, content, cancel);
    }

    public static async Task<byte[]> ReadAsync(this IObjectStore store, string key, CancellationToken cancel)
    {
        await using var content = await store.OpenAsync(key, 0, cancel);
        using var bytes = new MemoryStream();
        await content.CopyToAsync(bytes, cancel);
        return bytes.ToArray();
    }
}

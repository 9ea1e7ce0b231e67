using System.Runtime.InteropServices;

namespace Incipit.Hosting.Objects;

/// <summary>Objects as plain files, named by their keys.</summary>
internal sealed partial class FolderStore(Settings settings, IServiceProvider provider) : IObjectStore
{
    public string Folder { get; } = Path.Combine(settings.DataFolder!, "objects");

    public Task<long?> LengthAsync(string key, CancellationToken cancel)
    {
        var file = new FileInfo(PathOf(key));
        return Task.FromResult<long?>(file.Exists ? file.Length : null);
    }

    public Task PutAsync(string key, Stream content, CancellationToken cancel) => Writing(() =>
    {
        // Asked for late, so that a process that only reads leaves no trace.
        using var draft = ((Scratch)provider.GetService(typeof(Scratch))!).NewFile();
        using (var file = new FileStream(draft.Path, FileMode.CreateNew, FileAccess.Write))
        {
            content.Position = 0;
            content.CopyTo(file);
            file.Flush(flushToDisk: true);
        }

        Settle(draft.Path, key);
    });

    public Task MoveInAsync(string key, string scratchPath, CancellationToken cancel) => Writing(() =>
    {
        using (var file = File.OpenHandle(scratchPath, FileMode.Open, FileAccess.Write))
        {
            RandomAccess.FlushToDisk(file);
        }

        Settle(scratchPath, key);
    });

    public Task<Stream> OpenAsync(string key, long offset, CancellationToken cancel)
    {
        var file = new FileStream(Existing(key), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        file.Position = offset;
        return Task.FromResult<Stream>(file);
    }

    public Task<LocalFile> FetchAsync(string key, CancellationToken cancel) => Task.FromResult(new LocalFile(Existing(key), isScratch: false));

    public Task DeleteAsync(string key, CancellationToken cancel)
    {
        if (File.Exists(PathOf(key)))
        {
            File.Delete(PathOf(key));
        }

        return Task.CompletedTask;
    }

    public IAsyncEnumerable<string> ListAsync(string folder, CancellationToken cancel) =>
        (Directory.Exists(PathOf(folder)) ? Directory.EnumerateFiles(PathOf(folder), "*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }) : [])
        .Select(path => Path.GetRelativePath(Folder, path).Replace(Path.DirectorySeparatorChar, '/'))
        .ToAsyncEnumerable();

    private static Task Writing(Action write)
    {
        try
        {
            write();
            return Task.CompletedTask;
        }
        catch (IOException error)
        {
            throw new UnavailableException($"The archive's folder cannot be written: {error.Message}", error);
        }
    }

    private static void CreateFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            var parent = Path.GetDirectoryName(folder)!;
            CreateFolder(parent);
            Directory.CreateDirectory(folder);
            SyncFolder(parent);
        }
    }

    /// <summary>A new name survives a power cut only once its folder is synced, and .NET cannot open a folder.</summary>
    private static void SyncFolder(string folder)
    {
        if (!OperatingSystem.IsWindows())
        {
            using var handle = new Microsoft.Win32.SafeHandles.SafeFileHandle(OpenForReading(folder, 0), ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenForReading(string path, int flags);

    private void Settle(string draft, string key)
    {
        var folder = Path.GetDirectoryName(PathOf(key))!;
        CreateFolder(folder);
        File.Move(draft, PathOf(key), overwrite: true);
        SyncFolder(folder);
    }

    private string PathOf(string key) => Path.Combine(Folder, key);

    private string Existing(string key) => File.Exists(PathOf(key)) ? PathOf(key) : throw new MissingObjectException(key);
}

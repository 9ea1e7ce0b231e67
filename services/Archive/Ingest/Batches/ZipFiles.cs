using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using Incipit.Contracts;
using Incipit.Sheets;

namespace Incipit.Archive.Ingest.Batches;

/// <summary>Lists a ZIP as if it were a folder. Nothing is unpacked to disk, so no name in it is ever used as a path.</summary>
internal static class ZipFiles
{
    private const int MostEntries = 200_000;
    private const int MostSwelling = 100;
    private const long AlwaysAllowedBytes = 64 << 20;
    private const string TooMany = "The ZIP holds more than 200,000 files, which is the limit.";

    /// <returns>Its files in its own order, so that it is read from front to back; or the ZIP itself, settled, if it is refused or empty.</returns>
    public static List<BatchFile> List(BatchFile zip, ZipShelf shelf)
    {
        try
        {
            var entries = Entries(zip, Encoding.UTF8);
            if (entries.Count > MostEntries)
            {
                throw new InvalidDataException(TooMany);
            }

            if (entries.Sum(entry => (double)(ulong)entry.Length) > AlwaysAllowedBytes + (MostSwelling * (double)zip.Bytes))
            {
                throw new InvalidDataException($"The ZIP unpacks to more than {MostSwelling} times its size, as a ZIP bomb does, and is refused. If you trust it, unpack it and import the folder.");
            }

            List<BatchFile> files =
            [
                .. Names(zip, entries).Index()
                    .Where(name => !name.Item.EndsWith('/'))
                    .Select(name => FileOf(zip, name.Item, entries[name.Index], name.Index, shelf)),
            ];
            return files.Count > 0 ? files : [zip.Skip("The ZIP holds no files.")];
        }
        catch (InvalidDataException error)
        {
            return [zip.Fail(error.Message)];
        }
    }

    private static List<ZipArchiveEntry> Entries(BatchFile zip, Encoding unmarked)
    {
        using var content = zip.Open!();
        using var watched = new ZipDirectoryWatch(content, MostEntries);
        try
        {
            using var archive = new ZipArchive(watched, ZipArchiveMode.Read, leaveOpen: true, unmarked);
            return [.. archive.Entries];
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException)
        {
            throw new InvalidDataException(watched.RanAway ? TooMany : "It is no ZIP, or is damaged or cut off.", error);
        }
    }

    /// <summary>A name that is neither marked as UTF-8 nor valid in it is in the code page of the computer that made the ZIP.</summary>
    private static List<string> Names(BatchFile zip, List<ZipArchiveEntry> entries)
    {
        var names = entries.ConvertAll(entry => entry.FullName);
        if (names.Exists(name => name.Contains('\uFFFD')))
        {
            var raw = Entries(zip, Encoding.Latin1).Index().Where(entry => entry.Item.FullName != names[entry.Index])
                .Select(entry => (entry.Index, Bytes: Encoding.Latin1.GetBytes(entry.Item.FullName))).Where(name => !Utf8.IsValid(name.Bytes)).ToList();
            var page = CodePages.Guess([.. raw.Take(500).SelectMany(name => name.Bytes.Append((byte)'\n'))]);
            raw.ForEach(name => names[name.Index] = page.GetString(name.Bytes));
        }

        return names.ConvertAll(name => name.Replace('\\', '/') is var slashed && slashed.StartsWith("./", StringComparison.Ordinal) && slashed.Length > 2 ? slashed[2..] : slashed);
    }

    private static BatchFile FileOf(BatchFile zip, string name, ZipArchiveEntry entry, int index, ZipShelf shelf)
    {
        const int UnixLink = 0xA;
        var crc = entry.Crc32;
        var file = new BatchFile($"{zip.Path}/{name}", $"{zip.Path}/") { Bytes = entry.Length, Zip = zip, Open = () => shelf.Open(zip, index), Likeness = () => (int)crc };
        return name is ['/', ..] or [_, ':', '/', ..] || name.Split('/').Contains("..") ? file.Fail("Its path leaves the ZIP, and it is refused.")
            : entry.ExternalAttributes >>> 28 == UnixLink ? file.Skip("It is a link, which is never followed out of a ZIP.")
            : entry.IsEncrypted ? file.Fail("It is locked with a password. Unpack the ZIP and import the folder.")
            : entry.Length > Limits.ImportBytes ? file.Fail(Limits.ImportTooLarge)
            : file;
    }
}

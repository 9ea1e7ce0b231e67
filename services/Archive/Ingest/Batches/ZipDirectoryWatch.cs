namespace Incipit.Archive.Ingest.Batches;

/// <summary>
/// Passes a ZIP on while its directory is listed, and stops a listing that runs away. .NET holds every entry before it gives any,
/// so a directory of millions would fill the memory before it could be counted.
/// </summary>
internal sealed class ZipDirectoryWatch(Stream zip, int mostEntries) : ReadOnlyStream
{
    private long seen;

    /// <summary>Parts of the directory may be read twice, so this is true only well past the limit.</summary>
    public bool RanAway => seen > (2L * mostEntries) + 10_000;

    public override bool CanSeek => true;

    public override long Length => zip.Length;

    public override long Position { get => zip.Position; set => zip.Position = value; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var read = zip.Read(buffer);
        seen += buffer[..read].Count("PK\u0001\u0002"u8);
        return RanAway ? throw new InvalidDataException() : read;
    }

    public override long Seek(long offset, SeekOrigin origin) => zip.Seek(offset, origin);
}

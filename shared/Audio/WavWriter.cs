using System.Runtime.InteropServices;

namespace Incipit.Audio;

/// <summary>
/// Writes 16-bit WAV in blocks. Disposing fills in the lengths where the stream can seek, and leaves the stream open.
/// Otherwise, and past 4 GB, they stay marked as unknown, and readers take the sound to run to the end of the file.
/// </summary>
internal sealed class WavWriter : IDisposable
{
    private const int HeaderBytes = 44;

    private readonly Stream stream;
    private readonly int sampleRate;
    private readonly int channels;
    private readonly short[] block = new short[16384];
    private long dataBytes;
    private bool isDisposed;

    public WavWriter(Stream stream, int sampleRate, int channels = 1)
    {
        this.stream = stream;
        this.sampleRate = sampleRate;
        this.channels = channels;
        stream.Write(HeaderOf(long.MaxValue, sampleRate, channels));
    }

    /// <summary>A whole file in memory.</summary>
    public static byte[] ToBytes(ReadOnlySpan<float> interleaved, int sampleRate, int channels = 1)
    {
        using var bytes = new MemoryStream();
        using (var writer = new WavWriter(bytes, sampleRate, channels))
        {
            writer.Write(interleaved);
        }

        return bytes.ToArray();
    }

    /// <summary>Adds samples; those beyond ±1 are clipped.</summary>
    public void Write(ReadOnlySpan<float> interleaved)
    {
        while (!interleaved.IsEmpty)
        {
            var count = Math.Min(block.Length, interleaved.Length);
            for (var i = 0; i < count; i++)
            {
                block[i] = Rounded(interleaved[i]);
            }

            stream.Write(MemoryMarshal.AsBytes(block.AsSpan(0, count)));
            dataBytes += 2 * count;
            interleaved = interleaved[count..];
        }
    }

    public void Dispose()
    {
        if (isDisposed)
        {
            return;
        }

        isDisposed = true;
        if (stream.CanSeek && dataBytes + HeaderBytes < uint.MaxValue)
        {
            stream.Position -= dataBytes + HeaderBytes;
            stream.Write(HeaderOf(dataBytes, sampleRate, channels));
            stream.Position += dataBytes;
        }

        stream.Flush();
    }

    /// <summary>The samples as they stand in a file.</summary>
    public static byte[] PcmOf(ReadOnlySpan<float> interleaved) => MemoryMarshal.AsBytes<short>(Array.ConvertAll(interleaved.ToArray(), Rounded)).ToArray();

    /// <summary>What comes before so many bytes of samples.</summary>
    public static byte[] HeaderOf(long dataBytes, int sampleRate, int channels)
    {
        var (riffLength, dataLength) = dataBytes < uint.MaxValue - HeaderBytes ? ((uint)(dataBytes + HeaderBytes - 8), (uint)dataBytes) : (uint.MaxValue, uint.MaxValue);
        var bytes = new byte[HeaderBytes];
        using var header = new BinaryWriter(new MemoryStream(bytes));
        header.Write("RIFF"u8);
        header.Write(riffLength);
        header.Write("WAVEfmt "u8);
        header.Write(16);
        header.Write((short)1);
        header.Write((short)channels);
        header.Write(sampleRate);
        header.Write(2 * channels * sampleRate);
        header.Write((short)(2 * channels));
        header.Write((short)16);
        header.Write("data"u8);
        header.Write(dataLength);
        return bytes;
    }

    private static short Rounded(float sample) => (short)Math.Clamp((int)MathF.Round(sample * 32768), short.MinValue, short.MaxValue);
}

using System.Buffers.Binary;

namespace Incipit.Audio.Mixing;

/// <summary>One channel of 16-bit samples that arrives in parts, brought to the rate that an analysis works at.</summary>
internal sealed class LiveInput(int wantedRate)
{
    private Resampler? resampler;
    private int sampleRate;
    private long samples;

    /// <summary>How much has arrived.</summary>
    public double Seconds => (double)samples / Math.Max(sampleRate, 1);

    /// <param name="rate">The first part gives it; later ones may give 0.</param>
    /// <returns>The samples that this part brings to light.</returns>
    /// <exception cref="InvalidDataException">The rate is out of range or changes, or a sample is cut in two.</exception>
    public float[] Push(int rate, ReadOnlySpan<byte> bytes)
    {
        if (resampler is null)
        {
            sampleRate = rate is >= 8000 and <= 192_000 ? rate : throw new InvalidDataException($"The first request must give a sample_rate from 8000 to 192000, not {rate}.");
            resampler = new Resampler(rate, wantedRate);
        }

        if (rate != 0 && rate != sampleRate)
        {
            throw new InvalidDataException($"The sample rate cannot change during a call: it was {sampleRate} Hz and is now {rate} Hz.");
        }

        var block = bytes.Length % 2 == 0 ? new float[bytes.Length / 2] : throw new InvalidDataException($"A sample is two bytes, and this request holds {bytes.Length}.");
        for (var i = 0; i < block.Length; i++)
        {
            block[i] = BinaryPrimitives.ReadInt16LittleEndian(bytes[(2 * i)..]) / 32768f;
        }

        samples += block.Length;
        resampler.Push(block);
        return Drain();
    }

    public float[] Finish()
    {
        resampler?.Finish();
        return Drain();
    }

    private float[] Drain()
    {
        var (all, block) = (new List<float>(), new float[4096]);
        while (resampler?.Pull(block) is int count and > 0)
        {
            all.AddRange(block.AsSpan(0, count));
        }

        return [.. all];
    }
}

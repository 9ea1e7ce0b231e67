using System.Numerics.Tensors;
using Incipit.Audio;

namespace Incipit.Studio.Instruments;

/// <summary>Notes played on an instrument, made as they are read. It holds only the voices that sound, and can start at any sample.</summary>
internal sealed class Rendering : AudioSource
{
    /// <summary>A note that would be one more at once is left out.</summary>
    public const int MostVoices = 64;

    private const int Block = 2048;
    private const float Knee = 0.6f, Ceiling = 0.97f;

    private readonly Sounder instrument;
    private readonly List<Planned> plan = [];
    private readonly List<(Planned Note, Voice Voice)> sounding = [];
    private readonly float[] own = new float[Block];
    private readonly float[] release;
    private readonly float gain;
    private long position;
    private int next;

    public Rendering(IEnumerable<Tone> tones, Sounder instrument)
    {
        this.instrument = instrument;
        var tail = (int)(instrument.ReleaseSeconds * SampleRate);
        release = [.. Enumerable.Range(0, tail).Select(i => MathF.Pow(1 - ((float)i / tail), 3))];
        var (ends, thickness) = (new PriorityQueue<long, long>(), 0.0);
        foreach (var tone in tones.OrderBy(tone => tone.Onset))
        {
            var start = (long)(tone.Onset * SampleRate);
            var end = start + (long)(Math.Clamp(tone.Offset - tone.Onset, 0.02, instrument.LongestSeconds) * SampleRate) + tail;
            while (ends.TryPeek(out var ended, out _) && ended <= start)
            {
                ends.Dequeue();
            }

            if (ends.Count < MostVoices)
            {
                ends.Enqueue(end, end);
                plan.Add(new Planned(tone, start, end));
                (Samples, thickness) = (Math.Max(Samples, end), thickness + ends.Count);
            }
        }

        gain = 0.6f / MathF.Sqrt(Math.Max((float)thickness / Math.Max(plan.Count, 1), 1));
    }

    public long Samples { get; }

    public override int SampleRate => Sounder.SampleRate;

    public override int Channels => 1;

    public override double? Seconds => (double)Samples / SampleRate;

    /// <summary>Leaves quiet samples as they are, and bends loud ones so that none reaches full scale.</summary>
    public static void Limit(Span<float> samples)
    {
        foreach (ref var sample in samples)
        {
            var over = Math.Abs(sample) - Knee;
            sample = over > 0 ? MathF.CopySign(Knee + ((Ceiling - Knee) * MathF.Tanh(over / (Ceiling - Knee))), sample) : sample;
        }
    }

    /// <summary>Goes to a sample before the first read. Only the notes that sound there are played up to it.</summary>
    public void SkipTo(long sample, CancellationToken cancel)
    {
        for (position = Math.Min(sample, Samples); next < plan.Count && plan[next].Start < position; next++)
        {
            if (plan[next].End > position)
            {
                var voice = instrument.Start(plan[next].Tone);
                for (var at = plan[next].Start; at < position; at += Block)
                {
                    cancel.ThrowIfCancellationRequested();
                    voice.Fill(own.AsSpan(0, (int)Math.Min(Block, position - at)));
                }

                sounding.Add((plan[next], voice));
            }
        }
    }

    public override int Read(Span<float> interleaved)
    {
        var mix = interleaved[..(int)Math.Min(Math.Min(interleaved.Length, Block), Samples - position)];
        for (; next < plan.Count && plan[next].Start < position + mix.Length; next++)
        {
            sounding.Add((plan[next], instrument.Start(plan[next].Tone)));
        }

        mix.Clear();
        foreach (var (note, voice) in sounding)
        {
            var (from, to) = ((int)Math.Max(note.Start - position, 0), (int)Math.Min(note.End - position, mix.Length));
            voice.Fill(own.AsSpan(from..to));
            var released = note.End - release.Length - position;
            for (var i = Math.Max(released, from); i < to; i++)
            {
                own[i] *= release[i - released];
            }

            TensorPrimitives.Add(mix[from..to], own.AsSpan(from..to), mix[from..to]);
        }

        TensorPrimitives.Multiply(mix, gain, mix);
        Limit(mix);
        position += mix.Length;
        sounding.RemoveAll(each => each.Note.End <= position);
        return mix.Length;
    }

    private readonly record struct Planned(Tone Tone, long Start, long End);
}

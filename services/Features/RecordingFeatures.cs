using Incipit.Audio;
using Incipit.Audio.Timbre;
using Incipit.Features.Faults;
using Incipit.Features.Harmony;
using Incipit.Features.Loudness;
using Incipit.Features.Spectrum;
using Incipit.Features.Waveform;

namespace Incipit.Features;

/// <summary>Takes what is too long to keep in memory, as it is found.</summary>
/// <param name="Slice">Each 10 ms of the original, and the time at its end.</param>
/// <param name="Mono">The sound in one channel at 22,050 Hz.</param>
/// <param name="Frame">Each of its short frames.</param>
internal sealed record Onlooker(
    Action<ReadOnlySpan<float>, double>? Slice = null, Action<ReadOnlySpan<float>>? Mono = null, Action<SpectrumFrames>? Frame = null);

/// <summary>All that is measured of a recording. A part is null where the recording has none.</summary>
internal sealed record RecordingFeatures(
    double Seconds, LoudnessReading? Loudness, FaultReport Faults, SpectrumSummary? Spectrum, Tonality? Tonality, NoteTimbre? Note)
{
    private const int MostPassages = 1000;
    private const int BlockSamples = 8192;

    /// <summary>Reads the recording once, in blocks.</summary>
    public static RecordingFeatures Of(AudioSource original, Onlooker onlooker, CancellationToken cancel)
    {
        var metered = new MeteredAudio(original, onlooker);
        var mono = metered.ToCentredMono(SpectrumFrames.SampleRate);
        var shortFrames = ShortFrames.Of(audio: null);
        var longFrames = Partials.FramesOf(audio: null);
        var spectrum = new SpectrumAverage();
        var tonality = new TonalityEstimator();
        var note = new SampleQueue();
        var block = new float[BlockSamples];
        while (mono.Fill(block) is var read and > 0)
        {
            cancel.ThrowIfCancellationRequested();
            var samples = block.AsSpan(0, read);
            onlooker.Mono?.Invoke(samples);
            note = metered.SecondsRead <= NoteTimbre.LongestSeconds ? note : null;
            note?.Add(samples);
            shortFrames.Push(samples);
            longFrames.Push(samples);
            TakeFrames();
        }

        shortFrames.Finish();
        longFrames.Finish();
        TakeFrames();
        var timbre = note is null ? null : NoteTimbre.Of(note.Samples);
        var harmony = tonality.Finish();

        // The overtones of one note spell a chord, but that is no key.
        harmony = timbre is null || harmony is null ? harmony : harmony with { Key = null };
        return new RecordingFeatures(metered.SecondsRead, metered.Loudness.Read(), metered.Faults.Finish(), spectrum.Finish(), harmony, timbre);

        void TakeFrames()
        {
            while (shortFrames.MoveNext())
            {
                spectrum.Add(shortFrames);
                onlooker.Frame?.Invoke(shortFrames);
            }

            while (longFrames.MoveNext())
            {
                tonality.Add(longFrames);
            }
        }
    }

    /// <summary>Measures the original, with all its channels and at its own rate, on its way to being mixed down.</summary>
    private sealed class MeteredAudio(AudioSource original, Onlooker onlooker) : AudioFilter(original)
    {
        private readonly Slicer slicer = new(original);
        private ReadOnlyMemory<float> unread;

        public LoudnessMeter Loudness { get; } = new(original.SampleRate, original.Channels, original.ChannelMask);

        public FaultFinder Faults { get; } = new(original.SampleRate, original.Channels, MostPassages);

        public double SecondsRead => slicer.Seconds;

        public override int Read(Span<float> interleaved)
        {
            if (unread.IsEmpty && slicer.Next() is { IsEmpty: false } slice)
            {
                Loudness.Add(slice.Span);
                Faults.Add(slice.Span);
                onlooker.Slice?.Invoke(slice.Span, slicer.Seconds);
                unread = slice;
            }

            var count = Math.Min(unread.Length, interleaved.Length / Channels * Channels);
            unread.Span[..count].CopyTo(interleaved);
            unread = unread[count..];
            return count;
        }
    }
}

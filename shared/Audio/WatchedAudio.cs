namespace Incipit.Audio;

/// <summary>Stops whatever reads it when the work is cancelled, or as soon as the audio proves too long.</summary>
internal sealed class WatchedAudio(AudioSource input, double mostSeconds, CancellationToken cancel) : AudioFilter(input)
{
    private long samples;

    /// <summary>What to do with a longer recording.</summary>
    public string Advice { get; init; } = "Import it, or use incipit analyze.";

    public override uint ChannelMask => Input.ChannelMask;

    public override int Read(Span<float> interleaved)
    {
        cancel.ThrowIfCancellationRequested();
        var read = Input.Read(interleaved);
        samples += read;
        return Math.Max(Seconds ?? 0, (double)samples / Channels / SampleRate) > mostSeconds
            ? throw new InvalidDataException($"The recording is longer than the limit of {mostSeconds / 60:0.#} minutes. {Advice}")
            : read;
    }
}

using Incipit.Audio;
using Incipit.Audio.Spectra;
using Incipit.Studio.Instruments;

namespace Incipit.Studio.OpenForms;

/// <summary>Listens for the route and answers it, a frame at a time. Nothing that it gives depends on later sound.</summary>
internal sealed class Accompanist(OpenWork work, int seed)
{
    private const int Block = 2 * Salience.Hop;
    private const int CodaFrames = 300;

    private readonly Framer framer = new(Salience.Size, Salience.Hop);
    private readonly Salience sound = new();
    private readonly RouteListener listener = new(work);
    private readonly GrainCloud cloud = new(work.Strands.Length, seed);
    private double presence;

    public List<Recognition> Route { get; } = [];

    public static List<Recognition> Recognise(OpenWork work, AudioSource audio)
    {
        var (framer, sound, listener) = (new Framer(audio.ToMono(Salience.SampleRate), Salience.Size, Salience.Hop), new Salience(), new RouteListener(work));
        var route = new List<Recognition>();
        while (framer.TryNext(out var frame))
        {
            sound.Hear(frame);
            route.AddRange(listener.Hear(sound) is { } found ? [found] : []);
        }

        return route;
    }

    /// <summary>A recording with its answer, and then a coda from the weightiest strand, in two channels.</summary>
    public static AudioSource Answer(OpenWork work, AudioSource audio, int seed) => new Answered(new Accompanist(work, seed), audio.ToMono(Salience.SampleRate));

    /// <param name="samples">One channel at <see cref="Salience.SampleRate"/>.</param>
    /// <param name="player">How much of the player's own sound goes into the result.</param>
    /// <returns>Two channels, interleaved.</returns>
    public float[] Hear(ReadOnlySpan<float> samples, float player)
    {
        var answer = new List<float>();
        framer.Push(samples);
        while (framer.TryNext(out var frame))
        {
            sound.Hear(frame);
            Route.AddRange(listener.Hear(sound) is { } found ? [found] : []);
            var own = frame.Slice(Salience.Size / 2, Salience.Hop);
            if (listener.Strand is { } strand && !sound.IsQuiet)
            {
                cloud.Collect(strand, own, sound);
            }

            // The texture outlasts the player by a few seconds.
            presence = sound.IsQuiet ? 0.992 * presence : 1;
            var stereo = new float[Block];
            for (var i = 0; i < Block; i++)
            {
                stereo[i] = player * own[i / 2];
            }

            cloud.Play(listener.Strand, sound.Brightness, presence, stereo);
            Rendering.Limit(stereo);
            answer.AddRange(stereo);
        }

        return [.. answer];
    }

    private float[] Coda(int frame)
    {
        var stereo = new float[Block];
        var left = 1 - ((double)frame / (CodaFrames - 30));
        cloud.Play(left > 0 ? cloud.Weightiest : null, left, left, stereo);
        Rendering.Limit(stereo);
        return stereo;
    }

    private sealed class Answered(Accompanist accompanist, AudioSource mono) : AudioSource
    {
        private readonly float[] block = new float[4096];
        private ReadOnlyMemory<float> ready;
        private int codaFrame;

        public override int SampleRate => Salience.SampleRate;

        public override int Channels => 2;

        public override int Read(Span<float> interleaved)
        {
            while (ready.IsEmpty && codaFrame < CodaFrames)
            {
                ready = mono.Read(block) is var read and > 0 ? accompanist.Hear(block.AsSpan(0, read), player: 0.75f) : accompanist.Coda(codaFrame++);
            }

            var count = Math.Min(ready.Length, interleaved.Length / 2 * 2);
            ready.Span[..count].CopyTo(interleaved);
            ready = ready[count..];
            return count;
        }

        protected override void Close() => mono.Dispose();
    }
}

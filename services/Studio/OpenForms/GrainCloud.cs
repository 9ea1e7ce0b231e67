namespace Incipit.Studio.OpenForms;

/// <summary>
/// Answers a player with grains of what was played. Each strand has its own collection of sound and its own texture, and the
/// weight of the higher partials moves the grains' size, pitch and place.
/// </summary>
internal sealed class GrainCloud(int strands, int seed)
{
    private const int KeptSamples = 12 * Salience.SampleRate;

    /// <summary>Shimmering, dark and slow, and scattered. Further strands take them again.</summary>
    private static readonly (double Seconds, double PerSecond, double[] Speeds)[] Textures = [(0.09, 28, [1, 2, 2, 3]), (0.35, 9, [0.5, 0.5, 1]), (0.035, 40, [1, 1.5, 0.75, 2])];

    private readonly Collection[] collections = [.. Enumerable.Range(0, strands).Select(_ => new Collection())];
    private readonly List<Grain> grains = [];
    private readonly Random chance = new(seed);

    /// <summary>The strand that was played loudest, densest and brightest.</summary>
    public int Weightiest => Enumerable.Range(0, collections.Length).MaxBy(strand => collections[strand].Weight);

    public void Collect(int strand, ReadOnlySpan<float> samples, Salience sound) => collections[strand].Add(samples, sound);

    /// <summary>Adds the texture to two interleaved channels.</summary>
    /// <param name="strand">Null lets the grains that sound die away.</param>
    public void Play(int? strand, double brightness, double level, Span<float> stereo)
    {
        var frames = stereo.Length / 2;
        if (strand is { } index && collections[index] is { Count: > Salience.SampleRate / 10 } source)
        {
            var texture = Textures[index % Textures.Length];
            for (var due = (texture.PerSecond * frames / Salience.SampleRate) + chance.NextDouble(); due >= 1; due--)
            {
                var speed = texture.Speeds[(int)(Math.Min(chance.NextDouble() * (0.6 + brightness), 0.999) * texture.Speeds.Length)];
                var gain = 0.6 * level / Math.Sqrt(texture.Seconds * texture.PerSecond);
                var place = 0.5 + ((chance.NextDouble() - 0.5) * Math.Min(0.5 + brightness, 1));
                grains.Add(new Grain(source, chance.Next(source.Count), speed, (int)(texture.Seconds * (1.4 - brightness) * Salience.SampleRate), gain, place) { Age = -chance.Next(frames) });
            }
        }

        foreach (var grain in grains)
        {
            grain.AddTo(stereo);
        }

        grains.RemoveAll(grain => grain.Age >= grain.Length);
    }

    /// <summary>The last seconds of one strand, without its silences.</summary>
    private sealed class Collection
    {
        private readonly float[] samples = new float[KeptSamples];
        private long added;
        private (double Level, double Brightness, int Changes, int Frames, int Pitch) sums;

        public int Count => (int)Math.Min(added, KeptSamples);

        public double Weight => sums.Level * sums.Brightness * sums.Changes / Math.Pow(sums.Frames + 1, 3);

        public float this[double at] => float.Lerp(samples[(int)at % Count], samples[((int)at + 1) % Count], (float)(at % 1));

        public void Add(ReadOnlySpan<float> more, Salience sound)
        {
            foreach (var sample in more)
            {
                samples[added++ % KeptSamples] = sample;
            }

            sums = (sums.Level + sound.Level, sums.Brightness + sound.Brightness, sums.Changes + (sound.Best == sums.Pitch ? 0 : 1), sums.Frames + 1, sound.Best);
        }
    }

    private sealed record Grain(Collection Source, int First, double Speed, int Length, double Gain, double Place)
    {
        public int Age { get; set; }

        public void AddTo(Span<float> stereo)
        {
            var (left, right) = ((float)(Gain * Math.Sqrt(1 - Place)), (float)(Gain * Math.Sqrt(Place)));
            for (var i = 0; i < stereo.Length && Age < Length; i += 2, Age++)
            {
                var rise = 4f * Age * (Length - Age) / Length / Length;
                var sample = Age < 0 ? 0 : rise * rise * Source[First + (Age * Speed)];
                stereo[i] += left * sample;
                stereo[i + 1] += right * sample;
            }
        }
    }
}

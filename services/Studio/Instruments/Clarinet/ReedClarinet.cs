namespace Incipit.Studio.Instruments.Clarinet;

/// <summary>A hand's position at a moment, as the clarinet takes it. Level and brightness run from 0 to 1.</summary>
internal readonly record struct Steering(double Seconds, double Pitch, double Level, double Brightness);

/// <summary>Plays notes on a <see cref="Bore"/> of the length that is in tune for each.</summary>
/// <param name="metres">One length for every note, whatever its pitch.</param>
/// <param name="steering">Curves that every note follows, in place of its own pitch and force.</param>
internal sealed class ReedClarinet(double pressure, double aperture, double? metres = null, Steering[]? steering = null) : Sounder
{
    public const int Lowest = 38, Highest = 89;

    private const int AttackSamples = 600;
    private const int SteeringSamples = 64;

    private readonly Dictionary<int, double> corrections = [];

    public override double ReleaseSeconds => 0.05;

    public override double LongestSeconds => 600;

    public override Voice Start(Tone tone) => new Blown(this, tone.Within(Lowest, Highest));

    private double LengthOf(double pitch)
    {
        var below = (int)pitch;
        return metres ?? Bore.SoundSpeed / (4 * Tone.HertzOf(pitch)) * double.Lerp(CorrectionOf(below), CorrectionOf(below + 1), pitch - below);
    }

    /// <summary>The reed gives way, and so lowers the note. A trial shows by how much, as it would to a maker.</summary>
    private double CorrectionOf(int pitch)
    {
        if (!corrections.TryGetValue(pitch, out var correction))
        {
            var (hertz, period) = (Tone.HertzOf(pitch), SampleRate / Tone.HertzOf(pitch));
            correction = 1;
            for (var trial = 0; trial < 2; trial++)
            {
                var bore = new Bore { Blowing = Math.Max(pressure, 0.42), Aperture = aperture };
                bore.SetLength(correction * Bore.SoundSpeed / (4 * hertz));
                var samples = Enumerable.Range(0, (int)(60 * period)).Select(_ => bore.Next()).ToArray();
                var drift = Math.IEEERemainder(PhaseOf(samples, 50, period) - PhaseOf(samples, 46, period), 2 * Math.PI) / (2 * Math.PI * 4);
                correction *= 1 + Math.Clamp(drift, -0.1, 0.02);
            }

            corrections[pitch] = correction;
        }

        return correction;
    }

    private static double PhaseOf(double[] samples, int turns, double period)
    {
        var (first, size) = ((int)(turns * period), (int)(8 * period));
        return Enumerable.Range(first, size).Aggregate(System.Numerics.Complex.Zero, (sum, i) =>
            sum + System.Numerics.Complex.FromPolarCoordinates(samples[i] * Math.Pow(Math.Sin(Math.PI * (i - first) / size), 2), -2 * Math.PI * i / period)).Phase;
    }

    private (double Pitch, double Force, double Blowing, double Aperture) ControlsAt(Tone tone, double seconds, ref int point)
    {
        if (steering is null)
        {
            return (tone.Pitch, tone.Force, pressure, aperture);
        }

        while (point + 2 < steering.Length && steering[point + 1].Seconds <= seconds)
        {
            point++;
        }

        var (from, to) = (steering[point], steering[point + 1]);
        var share = Math.Clamp((seconds - from.Seconds) / Math.Max(to.Seconds - from.Seconds, 1e-6), 0, 1);
        var (level, brightness) = (double.Lerp(from.Level, to.Level, share), double.Lerp(from.Brightness, to.Brightness, share));
        return (double.Lerp(from.Pitch, to.Pitch, share), level, 0.42 + (0.1 * level), 0.25 + (0.25 * brightness));
    }

    private bool IsSteered => steering is not null;

    private sealed class Blown(ReedClarinet clarinet, Tone tone) : Voice
    {
        private readonly Bore bore = new();
        private (double Pitch, double Force, double Blowing, double Aperture) controls;
        private long position;
        private int point;
        private double loudness;

        public override void Fill(Span<float> block)
        {
            foreach (ref var sample in block)
            {
                if (position == 0 || (clarinet.IsSteered && position % SteeringSamples == 0))
                {
                    controls = clarinet.ControlsAt(tone, (double)position / SampleRate, ref point);
                    bore.SetLength(clarinet.LengthOf(controls.Pitch));
                    bore.Aperture = controls.Aperture;

                    // The derivative makes high notes louder.
                    loudness = 12 * controls.Force * Math.Pow(2, (60 - controls.Pitch) / 20);
                }

                // A tongued start: the pressure is there at once, and the sound fades in.
                bore.Blowing = controls.Blowing;
                sample = (float)(loudness * Math.Min((double)++position / AttackSamples, 1) * bore.Next());
            }
        }
    }
}

namespace Incipit.Studio.Instruments.Loops;

internal enum LoopKind
{
    /// <summary>Plucked.</summary>
    String,

    /// <summary>Blown with a steady breath of noise.</summary>
    Pipe,

    /// <summary>Struck. Each closed path over it is a loop of its own, which passes only its own frequency.</summary>
    Membrane,
}

/// <summary>Sounds the loops of <see cref="LoopTopology"/>. A note sets the length, so mixed ends sound an octave below it.</summary>
internal sealed class LoopInstrument(LoopKind kind, Ends ends, double position, double across, double brightness) : Sounder
{
    private const int MostWindings = 4;

    public override double ReleaseSeconds => kind == LoopKind.Membrane ? 0.6 : 0.12;

    public override Voice Start(Tone tone)
    {
        tone = tone.Within(24, 103);
        return kind == LoopKind.Membrane ? Membrane(tone) : Line(tone);
    }

    private Loops Line(Tone tone)
    {
        var (period, isBlown) = (SampleRate / tone.Hertz, kind == LoopKind.Pipe);
        var damping = isBlown ? 6 + (tone.Hertz / 60) : 0.6 + (tone.Hertz / 600);
        var pole = Math.Min(0.55 - (0.5 * brightness), 50 / tone.Hertz);
        var gain = Math.Min(Math.Exp(-damping / tone.Hertz) / Lowpass.Magnitude(pole, 2 * Math.PI / period), 0.998);
        var loop = new Loop(period - Lowpass.Delay(pole, 2 * Math.PI / period), LoopTopology.Turns(ends) == 1 ? gain : -gain, pole);

        // The half that runs to the near end comes back a little later, as that end leaves it, and cancels some partials.
        var (echo, sign) = ((int)Math.Round(position * period), LoopTopology.SignAt(ends, isFarEnd: false));
        var smoothing = 1 - Math.Exp(-2 * Math.PI * (0.5 + (6 * brightness * brightness)) / period);
        var (noise, shaped) = (new Random((int)(tone.Pitch * 100)), new double[echo + 1]);
        var (at, first, second, hum) = (0L, 0.0, 0.0, 0.0);
        var level = isBlown ? 0.12 * Math.Sqrt(damping) / Math.Sqrt(smoothing * tone.Hertz / 100) : 1.2 / smoothing;
        return new Loops([loop], tone.Force, () =>
        {
            first += smoothing * ((isBlown ? noise.NextDouble() - 0.5 : at == 0 ? 1 : 1e-20) - first);
            second += (isBlown ? smoothing : 0.6) * (first - second);
            shaped[at % shaped.Length] = second;
            var both = second + (sign * shaped[++at % shaped.Length]);

            // Free ends would let the whole drift away.
            hum += 0.3 / period * (both - hum);
            return level * (both - hum);
        });
    }

    private Loops Membrane(Tone tone)
    {
        var loops =
            from m in Enumerable.Range(1, MostWindings)
            from n in Enumerable.Range(1, MostWindings)
            let hertz = tone.Hertz * Math.Sqrt(((m * m) + (n * n)) / 2.0)
            where hertz < SampleRate / 5.0
            let weight = Math.Sin(Math.PI * m * position) * Math.Sin(Math.PI * n * across) * Math.Pow(tone.Hertz / hertz, 3 - (3 * brightness))
            select new Loop(SampleRate / hertz, Math.Exp(-(2.5 + (1.5 * hertz / tone.Hertz)) / hertz), pole: 0, 2 * Math.PI * hertz / SampleRate, weight);
        var all = loops.ToArray();
        var (at, level) = (0, 0.8 / Math.Max(all.Sum(loop => Math.Abs(loop.Weight)), 0.5));
        return new Loops(all, tone.Force, () => at++ == 0 ? level : 1e-20);
    }

    private sealed class Loops(Loop[] loops, double force, Func<double> excitation) : Voice
    {
        public override void Fill(Span<float> block)
        {
            foreach (ref var sample in block)
            {
                var (input, sum) = (excitation(), 0.0);
                foreach (var loop in loops)
                {
                    sum += loop.Next(input);
                }

                sample = (float)(force * sum);
            }
        }
    }

    /// <summary>A delay that feeds itself through a loss and, if it has a <paramref name="band"/>, through a filter that passes only that.</summary>
    private sealed class Loop(double samples, double gain, double pole, double band = 0, double weight = 1)
    {
        private readonly double[] line = new double[(int)(samples - 0.5)];
        private readonly double tuner = (1 - (samples - (int)(samples - 0.5))) / (1 + (samples - (int)(samples - 0.5)));
        private readonly double width = Math.Sin(band) / 4, turn = 2 * Math.Cos(band);
        private double lowpassed, tuned, near, far;
        private int at;

        public double Weight => weight;

        public double Next(double input)
        {
            lowpassed = (gain * (1 - pole) * line[at]) + (pole * lowpassed);
            var wave = (tuner * lowpassed) + tuned;
            tuned = lowpassed - (tuner * wave);
            wave = band > 0 ? Banded(wave + (input * weight * samples / 1.2)) : wave + input;
            line[at] = wave;
            at = at + 1 < line.Length ? at + 1 : 0;
            return wave;
        }

        private double Banded(double input)
        {
            var state = (input + (turn * near) - ((1 - width) * far)) / (1 + width);
            var output = width * (state - far);
            (near, far) = (state, near);
            return output;
        }
    }
}

namespace Incipit.Studio.Instruments.Piano;

/// <summary>
/// Two stiff strings for each note, as digital waveguides, and phantom partials added to them as sinusoids (Bensa, Dubois,
/// Kronland-Martinet and Ystad, "Perceptive and Cognitive Evaluation of a Piano Synthesis Model", 2004).
/// </summary>
/// <param name="stiffness">The paper's B, over B₀.</param>
/// <param name="phantoms">Its G, over G₀.</param>
/// <param name="fit">A recorded note to take after.</param>
internal sealed class WaveguidePiano(double stiffness, double phantoms, double brightness, PianoNote? fit = null) : Sounder
{
    private const int Forces = 8;
    private const int MostKept = 256;
    private const int PhantomCount = 8;

    /// <summary>The second string is so much sharper and weaker, and it dies more slowly: the beats and the aftersound.</summary>
    private const double UnisonCents = 0.5, UnisonLevel = 0.3, UnisonDamping = 0.45;

    private readonly Dictionary<double, (PianoNote Note, StiffString String)> strings = [];
    private readonly Dictionary<(double Pitch, int Force), (float[] Strike, double[] Amplitudes)> strikes = [];

    public override Voice Start(Tone tone)
    {
        var (pitch, force) = (Math.Round(tone.Within(21, 108).Pitch, 2), (int)Math.Round(tone.Force * Forces));
        var (note, design) = Kept(strings, pitch, () => Design(pitch));
        var (strike, amplitudes) = Kept(strikes, (pitch, force), () => StrikeOf(note, (double)force / Forces));
        var period = SampleRate / note.Partials[0].Hertz;
        var apart = Math.Min(period * UnisonCents / 1731, design.Fraction) / 2;
        var slower = Math.Pow(design.Gain, UnisonDamping);
        return new Struck(strike, (float)Math.Pow(tone.Force, 1.5), new Wire(design, design.Fraction + apart, design.Gain), new Wire(design, design.Fraction - apart, slower), PhantomsOf(note, amplitudes));
    }

    private static TValue Kept<TKey, TValue>(Dictionary<TKey, TValue> known, TKey key, Func<TValue> make)
        where TKey : notnull
    {
        if (known.Count > MostKept)
        {
            known.Clear();
        }

        return known.TryGetValue(key, out var value) ? value : known[key] = make();
    }

    private (PianoNote, StiffString) Design(double pitch)
    {
        var key = fit?.At(pitch) ?? PianoNote.Usual(pitch);
        var note = key.Stiffened(stiffness);

        // Two numbers stand for all dampings: a floor, and a rise with the square of the frequency.
        var low = note.Partials.Take(3).Average(partial => partial.Damping);
        var probe = note.Partials.Take(10).TakeLast(4).ToList();
        var rise = Math.Max(probe.Average(partial => partial.Damping) - low, 0.05) / probe.Average(partial => partial.Hertz * partial.Hertz);
        return (note, new StiffString([.. note.Partials.Select(partial => partial.Hertz)], hertz => low + (rise * hertz * hertz), spare: ReferenceEquals(key, fit) ? 8 : 2));
    }

    /// <summary>Each partial is fed in for just one turn of the loop, which gives it its amplitude and leaves its neighbours alone.</summary>
    private (float[], double[]) StrikeOf(PianoNote note, double force)
    {
        var tilt = (1.2 * (brightness - 0.5)) + (0.8 * (force - Tone.UsualForce));
        var amplitudes = note.Partials.Select((partial, i) => partial.Amplitude * Math.Pow(i + 1, tilt)).ToArray();
        var scale = 0.55 / Math.Sqrt(amplitudes.Sum(amplitude => amplitude * amplitude) + 1e-12);
        var ramp = 0.003 * SampleRate;
        var strike = new float[(int)((2 * SampleRate / note.Partials[0].Hertz) + ramp) + 1];
        for (var n = 0; n < amplitudes.Length; n++)
        {
            amplitudes[n] *= scale;
            var turn = SampleRate / (note.Partials[n].Hertz - (n > 0 ? note.Partials[n - 1].Hertz : 0));
            var omega = 2 * Math.PI * note.Partials[n].Hertz / SampleRate;
            for (var i = 0; i < Math.Min(turn + ramp, strike.Length); i++)
            {
                // Scattered phases keep the partials from adding up to a click.
                strike[i] += (float)(amplitudes[n] * (Rise(i) - Rise(i - turn)) * Math.Sin((omega * i) + (0.4 * n * n)));
            }
        }

        return (strike, amplitudes);

        double Rise(double sample) => sample <= 0 ? 0 : sample >= ramp ? 1 : Math.Pow(Math.Sin(Math.PI / 2 * sample / ramp), 2);
    }

    /// <summary>The string's changing tension multiplies partials, so phantoms lie at the sums of neighbours and die as fast as both together.</summary>
    private Sinusoid[] PhantomsOf(PianoNote note, double[] amplitudes) =>
    [
        .. Enumerable.Range(5, PhantomCount).Where(n => phantoms > 0 && n + 1 < amplitudes.Length).Select(n => (Low: note.Partials[n], High: note.Partials[n + 1], n))
            .Where(pair => pair.Low.Hertz + pair.High.Hertz < 6000)
            .Select(pair => new Sinusoid(pair.Low.Hertz + pair.High.Hertz, 0.06 * phantoms * Math.Sqrt(amplitudes[pair.n] * amplitudes[pair.n + 1]), pair.Low.Damping + pair.High.Damping)),
    ];

    private sealed class Struck(float[] strike, float level, Wire first, Wire second, Sinusoid[] phantoms) : Voice
    {
        private int position;

        public override void Fill(Span<float> block)
        {
            foreach (ref var sample in block)
            {
                var input = position < strike.Length ? strike[position++] : 0;
                var sum = ((1 - UnisonLevel) * first.Next(input)) + (UnisonLevel * second.Next(input));
                foreach (ref var phantom in phantoms.AsSpan())
                {
                    sum += phantom.Next();
                }

                sample = level * (float)sum;
            }
        }
    }

    private sealed class Wire(StiffString design, double fraction, double gain)
    {
        private readonly double[] line = new double[design.Delay];
        private readonly Section[] sections = [.. design.Sections.Chunk(2).Select(pair => new Section(pair[0], pair[1]))];
        private readonly double tuner = (1 - fraction) / (1 + fraction), pole = design.Pole, feed = gain * (1 - design.Pole);
        private double lowpassed, tuned;
        private int at;

        public double Next(double input)
        {
            lowpassed = (feed * line[at]) + (pole * lowpassed);
            var wave = (tuner * lowpassed) + tuned;
            tuned = lowpassed - (tuner * wave);
            foreach (ref var section in sections.AsSpan())
            {
                wave = section.Next(wave);
            }

            // The tiny offset keeps a dying string out of denormal numbers, which are slow.
            line[at] = wave += input + 1e-20;
            at = at + 1 < line.Length ? at + 1 : 0;
            return wave;
        }
    }

    private struct Section(double a1, double a2)
    {
        private double near, far;

        public double Next(double input)
        {
            var output = (a2 * input) + near;
            (near, far) = ((a1 * (input - output)) + far, input - (a2 * output));
            return output;
        }
    }

    private struct Sinusoid(double hertz, double amplitude, double damping)
    {
        private readonly double turn = 2 * Math.Exp(-damping / SampleRate) * Math.Cos(2 * Math.PI * hertz / SampleRate), fall = Math.Exp(-2 * damping / SampleRate);
        private double last, before = -amplitude * Math.Sin(2 * Math.PI * hertz / SampleRate);

        public double Next()
        {
            (last, before) = ((turn * last) - (fall * before) + 1e-20, last);
            return last;
        }
    }
}

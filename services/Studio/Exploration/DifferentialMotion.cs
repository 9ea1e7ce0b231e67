using System.Numerics;
using Incipit.Audio;
using Incipit.Studio.Instruments;

namespace Incipit.Studio.Exploration;

/// <summary>
/// A parameter score after Whitney's differential motion: three curves turn at whole-number speeds, and meet again at each
/// resonance. They turn the three maps of a fractal and sound three voices. Then each medium is heard by the other.
/// </summary>
internal sealed class DifferentialMotion(int[] speeds, double seconds, double contraction)
{
    public const int FramesPerSecond = 30;

    private static readonly int[] Pentatonic = [0, 2, 4, 7, 9];

    public int Frames => (int)(seconds * FramesPerSecond);

    public double Turn(int curve, double time) => speeds[curve] * time / seconds % 1;

    /// <summary>1 when all three point the same way.</summary>
    public double Resonance(double time) => Enumerable.Range(0, 3).Aggregate(Complex.Zero, (sum, curve) => sum + Complex.FromPolarCoordinates(1, 2 * Math.PI * Turn(curve, time))).Magnitude / 3;

    public double Contraction(double time) => contraction * (0.85 + (0.3 * Resonance(time)));

    /// <summary>The share of a coarse grid that the figure covers. Each map shrinks and turns it, and moves it to a corner of a triangle.</summary>
    public double Size(double time)
    {
        const int Grid = 24, Depth = 6;
        var maps = Enumerable.Range(0, 3).Select(curve =>
            (Turn: Complex.FromPolarCoordinates(Contraction(time), 2 * Math.PI * Turn(curve, time)), Corner: Complex.FromPolarCoordinates(1 - Contraction(time), 2 * Math.PI * curve / 3))).ToList();
        List<Complex> points = [0];
        for (var level = 0; level < Depth; level++)
        {
            points = [.. points.SelectMany(_ => maps, (point, map) => (point * map.Turn) + map.Corner)];
        }

        return points.Select(point => ((int)((point.Real + 1) * Grid / 2), (int)((point.Imaginary + 1) * Grid / 2))).Distinct().Count() / (double)(Grid * Grid);
    }

    /// <summary>A voice sounds at each of so many steps of its turn, on the degree that it points to. The figure's size is its force.</summary>
    public Tone[] Tones(int pulses, int root) =>
    [
        .. from curve in Enumerable.Range(0, 3)
           let count = speeds[curve] * pulses
           from step in Enumerable.Range(0, count)
           let time = seconds * step / count
           let degree = (3 * curve) + (int)Math.Round(3 - (3 * Math.Cos(2 * Math.PI * Turn(curve, time))) + (2 * Resonance(time)))
           orderby time
           select new Tone(time, time + (seconds / count), root + (12 * (degree / 5)) + Pentatonic[degree % 5], Math.Min(0.3 + (1.5 * Size(time)), 1)),
    ];

    /// <summary>The sound's level in each frame, over its highest.</summary>
    public float[] Amplitudes(AudioSource mono)
    {
        var block = new float[mono.SampleRate / FramesPerSecond];
        var levels = Enumerable.Range(0, Frames).Select(_ => MathF.Sqrt(block.Take(mono.Fill(block)).Sum(sample => sample * sample))).ToArray();
        var highest = levels.Max() + 1e-6f;
        return Array.ConvertAll(levels, level => level / highest);
    }
}

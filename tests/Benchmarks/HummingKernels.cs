using System.Numerics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Incipit.Audio.Pitch;
using Incipit.Search.Matching;

namespace Incipit.Benchmarks;

/// <summary>The inner loops of a query by humming, each beside its plain or portable version.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class HummingKernels
{
    private const int Steps = 60;

    private static readonly Random Chance = new(1);

    private readonly float[] samples = Filled(224, Chance.NextSingle);
    private readonly float[] products = new float[144];
    private readonly ulong[] early = Filled(1024, () => (ulong)Chance.NextInt64());
    private readonly ulong[] late = Filled(1024, () => (ulong)Chance.NextInt64());
    private readonly long[] found = new long[1024];
    private readonly short[] pitch = Filled(Steps, () => (short)Chance.Next(100));
    private readonly short[] weight = Filled(Steps, () => (short)Chance.Next(1, 5));
    private readonly short[] tune = Filled(Steps + 2 * BandWarp.Band, () => (short)Chance.Next(100));
    private readonly Vector<short>[] tunes = Filled(Steps + 2 * BandWarp.Band, () => new Vector<short>((short)Chance.Next(100)));

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Lags")]
    public void LagProductsPlain() => LagProducts.Plain(samples, 80, products);

    [Benchmark]
    [BenchmarkCategory("Lags")]
    public void LagProductsVector() => LagProducts.Of(samples, 80, products);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Shapes")]
    public int ShapeScanPortable() => ShapeScan.Portable(new Shape(early[0], late[0]), early, late, 800, found);

    [Benchmark]
    [BenchmarkCategory("Shapes")]
    public int ShapeScanWide() => ShapeScan.Within(new Shape(early[0], late[0]), early, late, 800, found);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Warp")]
    public int BandWarpPlain()
    {
        var total = 0;
        for (var lane = 0; lane < Vector<short>.Count; lane++)
        {
            total += BandWarp.Plain(pitch, weight, tune, 0, tune.Length);
        }

        return total;
    }

    [Benchmark]
    [BenchmarkCategory("Warp")]
    public int BandWarpVector() => BandWarp.Costs(pitch, weight, tunes, Vector<short>.Zero, new Vector<short>((short)tunes.Length))[0];

    /// <summary>As many vector operations as the warp needs, nine a cell, with nothing to load or to wait for: the processor's peak.</summary>
    [Benchmark]
    [BenchmarkCategory("Warp")]
    public int BandWarpPeak()
    {
        var (a, b, c, d, e, f, g, h, i, step) = (tunes[0], tunes[1], tunes[2], tunes[3], tunes[4], tunes[5], tunes[6], tunes[7], tunes[8], tunes[9]);
        for (var cell = 0; cell < Steps * ((2 * BandWarp.Band) + 1); cell++)
        {
            a += step;
            b += step;
            c += step;
            d += step;
            e += step;
            f += step;
            g += step;
            h += step;
            i += step;
        }

        return (a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ i)[0];
    }

    private static T[] Filled<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}

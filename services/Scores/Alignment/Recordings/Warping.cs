using System.Numerics.Tensors;

namespace Incipit.Scores.Alignment.Recordings;

/// <summary>For each frame of the score, the first and the last frame of the recording that it is laid on.</summary>
/// <param name="Cost">The mean over the path.</param>
internal sealed record Warp(int[] Firsts, int[] Lasts, double Cost);

/// <summary>Dynamic time warping from coarse to fine, each time only near the last path, so that memory grows with the length and not with its square.</summary>
internal static class Warping
{
    public const int CoarsestFrames = 1200;
    private const int Refinement = 4;
    private const int Radius = 8;

    /// <summary>For a frame of the recording before the score begins or after it ends, such as talk or applause.</summary>
    private const float Outside = 0.55f;

    /// <summary>For a step in which only one side moves on.</summary>
    private const float Standing = 0.06f;

    /// <summary>The frames that one frame of the coarsest level stands for: a power of the refinement.</summary>
    public static int CoarsestFactor(int frames)
    {
        var factor = Refinement;
        while (frames / factor > 2 * CoarsestFrames)
        {
            factor *= Refinement;
        }

        return factor;
    }

    public static Warp Of(Chromagram score, Chromagram heard, CancellationToken cancel)
    {
        var factor = CoarsestFactor(heard.Count);
        var warp = Whole(score.Coarser(factor), heard.Coarser(factor), cancel);
        while ((factor /= Refinement) >= 1)
        {
            var (rows, columns, last) = factor > 1 ? (score.Coarser(factor), heard.Coarser(factor), warp) : (score, heard, warp);
            warp = Within(
                rows,
                columns,
                row => (Refinement * (last.Firsts[Math.Max((row / Refinement) - Radius, 0)] - Radius), Refinement * (last.Lasts[Math.Min((row / Refinement) + Radius, last.Lasts.Length - 1)] + Radius + 1)),
                cancel);
        }

        return warp;
    }

    public static Warp Whole(Chromagram score, Chromagram heard, CancellationToken cancel) => Within(score, heard, _ => (0, heard.Count), cancel);

    private static Warp Within(Chromagram score, Chromagram heard, Func<int, (int From, int To)> band, CancellationToken cancel)
    {
        const byte Both = 0, ScoreOnly = 1, RecordingOnly = 2;
        var (starts, steps) = (new int[score.Count], new byte[score.Count][]);
        var (last, current) = (new float[heard.Count], new float[heard.Count]);
        var (lastFrom, lastTo) = (0, 0);
        for (var row = 0; row < score.Count; row++)
        {
            cancel.ThrowIfCancellationRequested();
            var (from, to) = (Math.Max(band(row).From, 0), Math.Min(band(row).To, heard.Count));
            (starts[row], steps[row]) = (from, new byte[to - from]);
            for (var column = from; column < to; column++)
            {
                var distance = Distance(score[row], heard[column]);
                var (cost, step) = (row == 0 ? (2 * distance) + (Outside * (column - from)) : column > lastFrom && column <= lastTo ? last[column - 1] + (1.5f * distance) : float.MaxValue, Both);
                (cost, step) = column >= lastFrom && column < lastTo && last[column] + distance + Standing < cost ? (last[column] + distance + Standing, ScoreOnly) : (cost, step);
                (cost, step) = column > from && current[column - 1] + distance + Standing < cost ? (current[column - 1] + distance + Standing, RecordingOnly) : (cost, step);
                (current[column], steps[row][column - from]) = (cost, step);
            }

            (last, current, lastFrom, lastTo) = (current, last, from, to);
        }

        var (firsts, lasts) = (new int[score.Count], new int[score.Count]);
        var at = Enumerable.Range(lastFrom, lastTo - lastFrom).MinBy(column => last[column] - (Outside * column));
        var total = last[at] + (Outside * (lastTo - 1 - at));
        for (var row = score.Count - 1; row >= 0; row--)
        {
            for (lasts[row] = at; steps[row][at - starts[row]] == RecordingOnly;)
            {
                at--;
            }

            firsts[row] = at;
            at -= steps[row][at - starts[row]] == Both ? 1 : 0;
        }

        return new Warp(firsts, lasts, total / (score.Count + heard.Count));
    }

    private static float Distance(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        var distance = TensorPrimitives.Distance(a, b);
        return distance * distance / 2;
    }
}

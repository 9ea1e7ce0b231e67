using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Incipit.Search.Matching;

/// <summary>A window of the phrase, in frames, and how far from its shape a tune's may be.</summary>
internal readonly record struct Probe(float Start, float Length, Shape Shape, int Radius);

/// <summary>A place where the phrase may fit: the tune's window at <paramref name="Note"/> looks like a probe.</summary>
/// <param name="Note">The note in its segment.</param>
/// <param name="Probe">The probe's number.</param>
/// <param name="Segment">The segment's number.</param>
/// <param name="Distance">Between the shapes, in 256ths of the probe's radius.</param>
internal readonly record struct Hit(int Note, short Probe, byte Segment, byte Distance);

/// <summary>
/// The first stage: windows of the phrase, at many starts and lengths, are looked up in the cells nearest to them. Which windows
/// count as hits depends on the phrase alone, until an archive is so large that only the nearest fit the budget.
/// </summary>
internal sealed class WindowLookup
{
    private const float ShortestFrames = 26;
    private const float BriskFrames = 42;
    private const float LongestFrames = 210;
    private const float LengthRatio = 1.13f;
    private const int CellsVisited = 32;

    /// <summary>A probe's radius is this share of its distance to the cell of rank <see cref="RadiusRank"/>.</summary>
    private const float RadiusShare = 0.8f;
    private const int RadiusRank = 15;

    /// <summary>The probes that visit each cell, so that a cell is fetched from memory once for all of them.</summary>
    private readonly List<short>?[] visitors = new List<short>?[Codebook.Cells];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WindowLookup(Phrase phrase)
    {
        var probes = new List<Probe>();
        Span<long> room = stackalloc long[Codebook.Cells];
        Span<float> points = stackalloc float[Shape.Points];

        // A short phrase holds no whole window, so there a window may hang over its end.
        var overhang = Math.Max(0.1f, 0.5f - phrase.Length / 400f);
        foreach (var start in Starts(phrase))
        {
            for (var length = ShortestFrames; length < LongestFrames && start + length * (1 - overhang) <= phrase.Length; length *= LengthRatio)
            {
                for (var point = 0; point < Shape.Points; point++)
                {
                    points[point] = phrase.Mean(start + point * length / Shape.Points, start + (point + 1) * length / Shape.Points);
                }

                var shape = Shape.Of(points);
                var cells = Codebook.Nearest(shape, CellsVisited, room);
                foreach (var cell in cells)
                {
                    (visitors[(int)cell] ??= []).Add((short)probes.Count);
                }

                // The cells are a sample of all melodies, so this radius admits about the same share of any archive whatever the shape.
                // Very short windows fit almost anything and serve only very fast singing, so they must fit closely.
                var radius = RadiusShare * (cells[RadiusRank] >> 32) * (length < BriskFrames ? 0.65f : 1);
                probes.Add(new Probe(start, length, shape, 1 + (int)radius));
            }
        }

        Probes = [.. probes];
    }

    public Probe[] Probes { get; }

    /// <summary>All hits, or the nearest that fit <paramref name="budget"/>.</summary>
    public HitList Hits(Segment[] segments, int budget, int cores)
    {
        var shares = new HitList[cores];
        Cores.Each(cores, cores, share => shares[share] = Scan(segments, budget, share, cores));
        foreach (var share in shares.AsSpan(1))
        {
            share.All.CopyTo(shares[0].Extend(share.Count));
            share.Dispose();
        }

        Tighten(shares[0], budget);
        return shares[0];
    }

    /// <summary>Frames where a note may start: the strongest change of pitch in each short stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> Starts(Phrase phrase)
    {
        var change = new float[phrase.Length];
        for (var i = 1; i < change.Length; i++)
        {
            change[i] = Math.Abs(phrase.Mean(i, i + 3) - phrase.Mean(i - 3, i)) + 0.5f * phrase.Attack[i];
        }

        List<int> starts = [0];
        for (var i = 3; i < change.Length - 2; i++)
        {
            if (change[i] > 0.5f && change[i] > Math.Max(change[i - 1], change[i - 2]) && change[i] >= Math.Max(change[i + 1], change[i + 2]))
            {
                starts.Add(i);
            }
        }

        return starts;
    }

    /// <summary>Drops the farthest hits until the rest fit the budget, and returns the distance that a hit must now stay below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Tighten(HitList hits, int budget)
    {
        if (hits.Count <= budget)
        {
            return 256;
        }

        Span<int> counts = stackalloc int[256];
        var all = hits.All;
        foreach (var hit in all)
        {
            counts[hit.Distance]++;
        }

        // Exact matches all stay, however many there are.
        var limit = 1;
        for (var total = counts[0]; limit < counts.Length && total + counts[limit] <= budget; limit++)
        {
            total += counts[limit];
        }

        var kept = 0;
        foreach (var hit in all)
        {
            all[kept] = hit;
            kept += hit.Distance < limit ? 1 : 0;
        }

        hits.Count = kept;
        return limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private HitList Scan(Segment[] segments, int budget, int share, int shares)
    {
        const int Block = 1024;
        var hits = new HitList();
        var (limit, crowded) = (256, budget + budget / 2);
        Span<long> found = stackalloc long[Block];
        for (var cell = share; cell < Codebook.Cells; cell += shares)
        {
            for (var number = 0; number < segments.Length && visitors[cell] is { } probes; number++)
            {
                var segment = segments[number];
                for (var first = segment.CellStarts[cell]; first < segment.CellStarts[cell + 1]; first += Block)
                {
                    var count = Math.Min(Block, segment.CellStarts[cell + 1] - first);
                    foreach (var probe in CollectionsMarshal.AsSpan(probes))
                    {
                        var radius = Probes[probe].Radius;
                        var near = ShapeScan.Within(Probes[probe].Shape, segment.Early.AsSpan(first, count), segment.Late.AsSpan(first, count), (radius * limit + 255) / 256, found);
                        var added = hits.Extend(near);
                        for (var i = 0; i < added.Length; i++)
                        {
                            added[i] = new Hit(segment.Anchors[first + (int)found[i]], probe, (byte)number, (byte)((int)(found[i] >> 32) * 256 / radius));
                        }
                    }

                    if (hits.Count > crowded)
                    {
                        // The cells are in no order, so those seen so far get their share of the budget, and half as much again.
                        var seen = Math.Min(1, 0.1 + (1.5 * cell / Codebook.Cells));
                        limit = Math.Min(limit, Tighten(hits, (int)(budget * seen)));
                        crowded = hits.Count + budget / 2;
                    }
                }
            }
        }

        return hits;
    }
}

using System.Buffers;
using System.Runtime.CompilerServices;

namespace Incipit.Search.Matching;

/// <summary>Hits in borrowed memory. A large archive gives megabytes of them for each query, which only full collections would free.</summary>
internal sealed class HitList : IDisposable
{
    private Hit[] room = ArrayPool<Hit>.Shared.Rent(1 << 15);

    public int Count { get; set; }

    public Span<Hit> All => room.AsSpan(0, Count);

    /// <summary>Adds so many hits, for the caller to fill in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Hit> Extend(int more)
    {
        if (Count + more > room.Length)
        {
            Move(Math.Max(Count + more, 2 * room.Length));
        }

        Count += more;
        return room.AsSpan(Count - more, more);
    }

    /// <summary>Puts the hits in order of their segments, keeping each one's own order, and gives where each segment's start and the last's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] GroupBySegment(int segments)
    {
        if (segments == 1)
        {
            return [0, Count];
        }

        var starts = new int[segments + 1];
        foreach (var hit in All)
        {
            starts[hit.Segment + 1]++;
        }

        for (var segment = 0; segment < segments; segment++)
        {
            starts[segment + 1] += starts[segment];
        }

        var (next, grouped) = (starts.ToArray(), ArrayPool<Hit>.Shared.Rent(room.Length));
        foreach (var hit in All)
        {
            grouped[next[hit.Segment]++] = hit;
        }

        ArrayPool<Hit>.Shared.Return(room);
        room = grouped;
        return starts;
    }

    public void Dispose() => ArrayPool<Hit>.Shared.Return(room);

    private void Move(int size)
    {
        var larger = ArrayPool<Hit>.Shared.Rent(size);
        All.CopyTo(larger);
        ArrayPool<Hit>.Shared.Return(room);
        room = larger;
    }
}

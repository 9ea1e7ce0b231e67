using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Incipit.Search.Matching;

/// <summary>A placement with its error after the coarse warp.</summary>
internal readonly record struct Trial(float Error, Placement Placement);

/// <summary>The first two stages for one phrase: the items that fit it best, and where in each.</summary>
internal sealed class Shortlist : IDisposable
{
    /// <summary>The most hits that are followed up. It is reached at about 5,000 tunes, and bounds a query's cost beyond.</summary>
    private const int Budget = 75_000;

    /// <summary>The most placements that are warped. In a very large archive the hits that are kept are so near that each would make one.</summary>
    private const int MostTried = 28_000;

    private const int Batch = 2048;
    private const int MostPlaces = 4;
    private const float SamePlaceFrames = 20;
    private const float OpeningFactor = 0.88f;

    private readonly Segment[] segments;
    private readonly Phrase phrase;
    private readonly Trial[] trials;
    private readonly int count;

    public Shortlist(Segment[] segments, Phrase phrase, int phrases, int cores)
    {
        this.segments = segments;
        this.phrase = phrase;
        var share = phrases > 2 ? 2 : 1;
        var lookup = new WindowLookup(phrase);
        using var hits = lookup.Hits(segments, Budget / share, cores);
        var starts = hits.GroupBySegment(segments.Length);
        var (placements, counts) = (ArrayPool<Placement>.Shared.Rent(hits.Count), new int[segments.Length]);
        Cores.Each(segments.Length, cores, number =>
            counts[number] = HitChains.Place(segments[number], number, hits.All[starts[number]..starts[number + 1]], lookup.Probes, phrase, placements.AsSpan(starts[number])));
        for (var number = 0; number < segments.Length; count += counts[number++])
        {
            placements.AsSpan(starts[number], counts[number]).CopyTo(placements.AsSpan(count));
        }

        count = KeepBestSupported(placements.AsSpan(0, count), MostTried / share);
        trials = ArrayPool<Trial>.Shared.Rent(count);
        Cores.Each((count + Batch - 1) / Batch, cores, batch => Try(placements.AsSpan((batch * Batch)..Math.Min(count, (batch + 1) * Batch)), trials.AsSpan(batch * Batch)));
        ArrayPool<Placement>.Shared.Return(placements);
    }

    public void Dispose() => ArrayPool<Trial>.Shared.Return(trials);

    /// <summary>The best items of several phrases' shortlists, with those that tie with the last, each with its least error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dictionary<string, float> Leaders(Shortlist[] shortlists, int most)
    {
        var least = new Dictionary<string, float>();
        var cutoff = float.MaxValue;
        var crowded = 2 * most;
        foreach (var shortlist in shortlists)
        {
            foreach (ref var trial in shortlist.trials.AsSpan(0, shortlist.count))
            {
                if (trial.Error <= cutoff && shortlist.IdOf(trial.Placement) is { } id && trial.Error < least.GetValueOrDefault(id, float.MaxValue))
                {
                    least[id] = trial.Error;
                }

                if (least.Count > crowded)
                {
                    cutoff = Prune(least, most);
                    crowded = least.Count + most;
                }
            }
        }

        Prune(least, most);
        return least;
    }

    /// <summary>Each leader's best few places, among its trials with at most <paramref name="slack"/> times its least error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dictionary<string, List<Trial>> PlacesOf(Dictionary<string, float> leaders, float slack)
    {
        var cutoff = 0f;
        foreach (var error in leaders.Values)
        {
            cutoff = Math.Max(cutoff, slack * error);
        }

        var places = new Dictionary<string, List<Trial>>();
        foreach (ref var trial in trials.AsSpan(0, count))
        {
            if (trial.Error <= cutoff && IdOf(trial.Placement) is { } id && leaders.TryGetValue(id, out var error) && trial.Error <= slack * error)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(places, id, out _) ??= []).Add(trial);
            }
        }

        return places.ToDictionary(item => item.Key, item => Distinct(item.Value));
    }

    private List<Trial> Distinct(List<Trial> ofOneItem)
    {
        ofOneItem.Sort((a, b) => a.Error != b.Error ? a.Error.CompareTo(b.Error) : (a.Placement.Note, a.Placement.Frame, a.Placement.Pace).CompareTo((b.Placement.Note, b.Placement.Frame, b.Placement.Pace)));

        // Verses fit alike but for rounding, and the first is the one to give.
        List<Trial> distinct = [ofOneItem[0]];
        var earliest = ofOneItem.TakeWhile(trial => trial.Error <= 1.05f * ofOneItem[0].Error).MinBy(trial => trial.Placement.Note);
        ofOneItem.Insert(0, earliest);
        foreach (var trial in ofOneItem)
        {
            if (distinct.Count < MostPlaces && !distinct.Exists(other => Coincide(trial.Placement, other.Placement)))
            {
                distinct.Add(trial);
            }
        }

        return distinct;
    }

    /// <summary>Moves to the front about <paramref name="most"/> of the placements on which the most hits agree, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepBestSupported(Span<Placement> placements, int most)
    {
        const int Grades = 256;
        static int GradeOf(Placement placement) => Math.Min(Grades - 1, (int)(placement.Support * 128));

        Span<int> counts = stackalloc int[Grades];
        foreach (var placement in placements)
        {
            counts[GradeOf(placement)]++;
        }

        var (least, kept) = (Grades, 0);
        for (var total = 0; least > 0 && total < most;)
        {
            total += counts[--least];
        }

        foreach (var placement in placements)
        {
            placements[kept] = placement;
            kept += GradeOf(placement) >= least ? 1 : 0;
        }

        return kept;
    }

    private static float Prune(Dictionary<string, float> least, int most)
    {
        if (least.Count <= most)
        {
            return float.MaxValue;
        }

        var errors = least.Values.ToArray();
        Array.Sort(errors);
        foreach (var (id, error) in least)
        {
            if (error > errors[most - 1])
            {
                least.Remove(id);
            }
        }

        return errors[most - 1];
    }

    private bool Coincide(Placement one, Placement other)
    {
        var notes = segments[one.Segment].Notes;
        return notes[one.Note].Line == notes[other.Note].Line && Math.Abs(one.FrameOf(notes, other.Note) - other.Frame) < SamePlaceFrames;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private string? IdOf(Placement placement)
    {
        var segment = segments[placement.Segment];
        var item = segment.Lines[segment.Notes[placement.Note].Line].Item;
        return segment.RemovedNotes > 0 && segment.Removed.Contains(item) ? null : segment.Ids[item];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(ReadOnlySpan<Placement> placements, Span<Trial> results)
    {
        var warp = new CoarseWarp(phrase);
        Span<float> errors = stackalloc float[CoarseWarp.Lanes];
        for (var first = 0; first < placements.Length; first += errors.Length)
        {
            var some = placements[first..Math.Min(placements.Length, first + errors.Length)];
            foreach (var next in placements[(first + some.Length)..Math.Min(placements.Length, first + (2 * errors.Length))])
            {
                // A phrase covers some twenty notes, four to a line of the cache.
                for (var note = next.Note - 16; note <= next.Note + 20; note += 4)
                {
                    Prefetch.Of(segments[next.Segment].Notes, note);
                }
            }

            warp.Measure(segments, some, errors);
            for (var lane = 0; lane < some.Length; lane++)
            {
                results[first + lane] = new Trial((errors[lane] + 0.05f) * Unlikeliness(some[lane]), some[lane]);
            }
        }
    }

    /// <summary>People mostly sing near the written tempo, and often from the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Unlikeliness(Placement placement)
    {
        var notes = segments[placement.Segment].Notes;
        var opening = Math.Abs(placement.Frame - notes[placement.Note].Time * placement.Pace) < 12;
        return (opening ? OpeningFactor : 1) * (1 + 0.7f * Math.Min(0.25f, placement.Stretch + 1 / placement.Stretch - 2));
    }
}

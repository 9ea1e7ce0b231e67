using System.Buffers;
using System.Runtime.CompilerServices;
using Incipit.Search.Queries;

namespace Incipit.Search.Matching;

/// <summary>
/// Turns hits into placements. The right passage is hit by window after window at one tempo, and a chance likeness seldom is,
/// so hits that agree become one placement, with the tempo of them all, and lone weak hits are dropped.
/// </summary>
internal static class HitChains
{
    private const int DigitBits = 11;

    /// <summary>Hits this many notes apart can support each other.</summary>
    private const int ChainNotes = 16;

    /// <summary>Of hits that agree and lie this near, only the best makes a placement.</summary>
    private const int RivalNotes = 2;
    private const float SameProbeFrames = 10;

    /// <summary>A hit as a stretch of the line (seconds) that lies under a stretch of the phrase (frames).</summary>
    private record struct Link(int Note, int Line, float Time, float Seconds, float Frame, float Pace, float Gain);

    /// <param name="segment">The segment that all the hits are in.</param>
    /// <param name="number">Its number.</param>
    /// <param name="hits">The hits, which are reordered.</param>
    /// <param name="probes">What they count.</param>
    /// <param name="phrase">What was looked up.</param>
    /// <param name="placements">Takes the results, of which there are no more than hits.</param>
    /// <returns>How many there are.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Place(Segment segment, int number, Span<Hit> hits, Probe[] probes, Phrase phrase, Span<Placement> placements)
    {
        SortByNote(hits, segment.Notes.Length);
        var room = ArrayPool<Link>.Shared.Rent(hits.Length);
        var links = room.AsSpan(0, Links(segment, hits, probes, room));

        // A longer phrase has more windows to be hit by, so more is asked of it.
        var enough = 0.2f + 0.1f * Math.Min(phrase.Length - 100, 200) / 100;
        var (first, count) = (0, 0);
        for (var i = 0; i < links.Length; i++)
        {
            ref var link = ref links[i];
            while (links[first].Note < link.Note - ChainNotes || links[first].Line != link.Line)
            {
                first++;
            }

            // The sums of a weighted regression of frame on time, over both ends of each window that agrees.
            float total = 0, x = 0, y = 0, xx = 0, xy = 0;
            for (var j = first; j < links.Length && links[j].Note <= link.Note + ChainNotes && links[j].Line == link.Line; j++)
            {
                ref var other = ref links[j];
                var (time, frame) = (other.Time - link.Time, other.Frame - link.Frame);
                var elsewhere = Math.Abs(frame - time * link.Pace) > 5 + 0.2f * Math.Abs(frame);
                var otherTempo = Math.Abs(other.Pace - link.Pace) > 0.13f * (other.Pace + link.Pace);
                if (elsewhere | otherTempo)
                {
                    continue;
                }

                if (Math.Abs(other.Note - link.Note) <= RivalNotes && (other.Gain > link.Gain || (other.Gain == link.Gain && j < i)))
                {
                    total = 0;
                    break;
                }

                var (endTime, endFrame) = (time + other.Seconds, frame + other.Seconds * other.Pace);
                total += other.Gain;
                x += other.Gain * (time + endTime);
                y += other.Gain * (frame + endFrame);
                xx += other.Gain * (time * time + endTime * endTime);
                xy += other.Gain * (time * frame + endTime * endFrame);
            }

            if (total >= Math.Max(enough, 1e-3f))
            {
                var pace = Math.Clamp((2 * total * xy - x * y) / (2 * total * xx - x * x), 0.7f * link.Pace, 1.4f * link.Pace);
                placements[count++] = new Placement(number, link.Note, link.Frame + (y - pace * x) / (2 * total), pace) { Support = total };
            }
        }

        ArrayPool<Link>.Shared.Return(room);
        return count;
    }

    /// <summary>Keeps hits at a tempo that somebody might sing, and of those at one note from nearly one probe only the nearest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Links(Segment segment, ReadOnlySpan<Hit> hits, Probe[] probes, Span<Link> links)
    {
        const int Ahead = 24;
        var (notes, lengths, count) = (segment.Notes, segment.WindowSeconds, 0);
        for (var i = 0; i < hits.Length; i++)
        {
            var (hit, soon) = (hits[i], hits[Math.Min(i + Ahead, hits.Length - 1)].Note);
            Prefetch.Of(notes, soon);
            Prefetch.Of(lengths, soon);
            var note = hit.Note;
            var seconds = lengths[note] > 0 ? lengths[note] : lengths[note] = notes[Shape.EndOf(notes, note)].Time - notes[note].Time;
            var probe = probes[hit.Probe];
            var link = new Link(note, notes[note].Line, notes[note].Time, seconds, probe.Start, probe.Length / seconds, 0.1f + (256 - hit.Distance) / 256f);
            if (link.Pace * Contour.FrameSeconds is < 0.42f or > 2.4f)
            {
                continue;
            }

            if (count == 0 || links[count - 1].Note != note || link.Frame - links[count - 1].Frame > SameProbeFrames)
            {
                links[count++] = link;
            }
            else if (link.Gain > links[count - 1].Gain)
            {
                links[count - 1] = link;
            }
        }

        return count;
    }

    /// <summary>A radix sort. It is stable, so one note's hits stay in the order of their probes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByNote(Span<Hit> hits, int notes)
    {
        const int Mask = (1 << DigitBits) - 1;
        var spare = ArrayPool<Hit>.Shared.Rent(hits.Length);
        Span<int> places = stackalloc int[Mask + 2];
        for (var shift = 0; shift < 32 && notes >> shift > 0; shift += DigitBits)
        {
            places.Clear();
            foreach (var hit in hits)
            {
                places[((hit.Note >> shift) & Mask) + 1]++;
            }

            for (var digit = 0; digit <= Mask; digit++)
            {
                places[digit + 1] += places[digit];
            }

            foreach (var hit in hits)
            {
                spare[places[(hit.Note >> shift) & Mask]++] = hit;
            }

            spare.AsSpan(0, hits.Length).CopyTo(hits);
        }

        ArrayPool<Hit>.Shared.Return(spare);
    }
}

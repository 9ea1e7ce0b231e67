using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Incipit.Search.Matching;

/// <summary>What is known of a line besides its notes.</summary>
internal readonly record struct LineFacts(int Item, float Confidence);

/// <summary>An item on its way into a segment.</summary>
internal sealed record Entry(string Id, List<(LineFacts Facts, ReadOnlyMemory<TuneNote> Notes)> Lines);

/// <summary>Some items, their notes, and the shapes of their windows filed by codebook cell. It never changes, so queries read it without a lock.</summary>
/// <param name="Ids">The items.</param>
/// <param name="ItemStarts">Where each item's notes start, and where the last ends.</param>
/// <param name="Lines">What <see cref="TuneNote.Line"/> counts.</param>
/// <param name="Notes">Every line, end to end.</param>
/// <param name="CellStarts">Where each cell's windows start, and where the last ends.</param>
/// <param name="Early">The first half of each window's shape.</param>
/// <param name="Late">The second half.</param>
/// <param name="Anchors">The note at which each window starts.</param>
internal sealed record Segment(string[] Ids, int[] ItemStarts, LineFacts[] Lines, TuneNote[] Notes, int[] CellStarts, ulong[] Early, ulong[] Late, int[] Anchors)
{
    /// <summary>Items that have been removed since it was built. A removal makes a copy of the record that shares the arrays.</summary>
    public ImmutableHashSet<int> Removed { get; init; } = [];

    /// <summary>The notes that belong to <see cref="Removed"/> items.</summary>
    public int RemovedNotes { get; init; }

    /// <summary>The length of the window at each note, or 0 until a query has needed it. Queries that race write the same value.</summary>
    public float[] WindowSeconds { get; } = new float[Notes.Length];

    public int LiveNotes => Notes.Length - 1 - RemovedNotes;

    public static Segment Of(IReadOnlyList<Entry> entries)
    {
        var notes = new TuneNote[1 + entries.Sum(entry => entry.Lines.Sum(line => line.Notes.Length))];
        var itemStarts = new int[entries.Count + 1];
        var lines = new List<LineFacts>();
        var at = itemStarts[0] = 1;
        notes[0] = TuneNote.End(0);
        for (var item = 0; item < entries.Count; item++)
        {
            foreach (var (facts, line) in entries[item].Lines)
            {
                foreach (var note in line.Span)
                {
                    notes[at++] = note with { Line = lines.Count };
                }

                lines.Add(facts with { Item = item });
            }

            itemStarts[item + 1] = at;
        }

        var cells = CellsOf(notes);
        var cellStarts = new int[Codebook.Cells + 1];
        foreach (var cell in cells)
        {
            cellStarts[cell + 1] += cell >= 0 ? 1 : 0;
        }

        for (var cell = 0; cell < Codebook.Cells; cell++)
        {
            cellStarts[cell + 1] += cellStarts[cell];
        }

        var windows = cellStarts[^1];
        var segment = new Segment([.. entries.Select(entry => entry.Id)], itemStarts, [.. lines], notes, cellStarts, new ulong[windows], new ulong[windows], new int[windows]);
        segment.File(cells);
        return segment;
    }

    public Segment Without(int item) => this with { Removed = Removed.Add(item), RemovedNotes = RemovedNotes + ItemStarts[item + 1] - ItemStarts[item] };

    /// <summary>The items that have not been removed, to build another segment from.</summary>
    public IEnumerable<Entry> Entries()
    {
        for (var item = 0; item < Ids.Length; item++)
        {
            if (Removed.Contains(item))
            {
                continue;
            }

            var entry = new Entry(Ids[item], []);
            for (int start = ItemStarts[item], note = start; note < ItemStarts[item + 1]; note++)
            {
                if (Notes[note].IsEnd)
                {
                    entry.Lines.Add((Lines[Notes[note].Line], Notes.AsMemory(start..(note + 1))));
                    start = note + 1;
                }
            }

            yield return entry;
        }
    }

    /// <summary>The cell of the window that starts at each note, or -1 where none does.</summary>
    private static short[] CellsOf(TuneNote[] notes)
    {
        const int Batch = 8192;
        var cells = new short[notes.Length];
        Parallel.For(0, (notes.Length + Batch - 1) / Batch, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (batch) =>
        {
            Span<long> room = stackalloc long[Codebook.Cells];
            for (var note = batch * Batch; note < Math.Min(notes.Length, (batch + 1) * Batch); note++)
            {
                cells[note] = (short)(Shape.StartsAt(notes, note) ? Codebook.Nearest(Shape.At(notes, note), 1, room)[0] : -1);
            }
        });
        return cells;
    }

    private void File(short[] cells)
    {
        var next = (int[])CellStarts.Clone();
        for (var note = 0; note < cells.Length; note++)
        {
            if (cells[note] >= 0)
            {
                var window = next[cells[note]]++;
                (Early[window], Late[window]) = Shape.At(Notes, note);
                Anchors[window] = note;
            }
        }
    }
}

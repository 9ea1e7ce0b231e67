using System.Runtime.CompilerServices;
using Incipit.Search.Queries;

namespace Incipit.Search.Matching;

/// <summary>A phrase laid over a line at an even tempo: <paramref name="Note"/> starts at <paramref name="Frame"/>, and a second of the line takes <paramref name="Pace"/> frames.</summary>
internal readonly record struct Placement(int Segment, int Note, float Frame, float Pace)
{
    /// <summary>How many hits agree on it, each counted by its nearness.</summary>
    public float Support { get; init; }

    /// <summary>How many times slower the phrase is than the line.</summary>
    public float Stretch => Pace * Contour.FrameSeconds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float FrameOf(TuneNote[] notes, int note) => Frame + (notes[note].Time - notes[Note].Time) * Pace;

    /// <summary>The note that sounds at a frame before <see cref="Frame"/>, or the line's first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NoteAt(TuneNote[] notes, float frame)
    {
        var (note, time) = (Note, notes[Note].Time + (frame - Frame) / Pace);
        while (notes[note].Time > time && !notes[note - 1].IsEnd)
        {
            note--;
        }

        return note;
    }
}

using System.Runtime.InteropServices;

namespace Incipit.Notation.Page;

/// <summary>Lays printed bars end to end, joins their ties, and makes a score.</summary>
internal static class Playing
{
    /// <summary>Gives each bar that has no number the next one. A pickup is bar 0, and both halves of a split bar share a number.</summary>
    public static void Number(List<PrintedBar> page)
    {
        var (number, isOpen) = (0, false);
        PrintedBar? before = null;
        foreach (var bar in page.Where(bar => bar.Length > 0))
        {
            var isPickup = before is null && bar.Length < bar.Metre?.Length;
            var completes = isOpen && before!.Length + bar.Length == bar.Metre?.Length;
            number = bar.Number ??= isPickup || completes ? number : number + 1;
            (before, isOpen) = (bar, !isPickup && !completes);
        }
    }

    /// <param name="parts">What the notes' parts refer to.</param>
    /// <param name="routes">Each starts at zero. The longest gives the bars; there are several where voices have bar lines of their own.</param>
    public static Score Through(IReadOnlyList<ScorePart> parts, IReadOnlyList<List<PrintedBar>> routes)
    {
        ScoreLimits.CheckNotes(routes.Sum(route => route.Sum(bar => (long)bar.Notes.Count + bar.Tempos.Count)));
        var notes = new List<ScoreNote>();
        var tempos = new List<TempoMark>();
        var longest = routes.Select(route => (Route: route, End: Play(route, notes, tempos))).ToList().OrderByDescending(played => played.End).FirstOrDefault();
        if (!notes.Exists(note => !note.IsGrace))
        {
            throw new InvalidDataException("The score has no pitched notes: it is empty, or holds only rests or drums.");
        }

        var ordered = Score.InOrder(notes);
        var score = new Score(parts, ordered, BarsOf(longest.Route, ordered.Max(note => note.End)), new TempoMap(tempos));
        ScoreLimits.CheckSeconds(score.Tempo.Seconds(score.Bars[^1].End));
        return score;
    }

    private static Fraction Play(List<PrintedBar> route, List<ScoreNote> notes, List<TempoMark> tempos)
    {
        var ties = new Dictionary<(int Part, int Pitch, Fraction End), List<int>>();
        Fraction start = 0;
        foreach (var bar in route)
        {
            tempos.AddRange(bar.Tempos.Select(mark => mark with { At = start + mark.At }));
            foreach (var head in bar.Notes.OrderBy(head => head.Note.Onset))
            {
                var onset = Fraction.Max(start + head.Note.Onset + head.Attack, 0);
                var end = start + head.Note.End + head.Release;
                var note = head.Note with { Onset = onset, Duration = Fraction.Max(end - onset, 0) };
                var index = notes.Count;
                if (!head.Note.IsGrace && ties.TryGetValue((note.Part, note.Pitch, onset), out var held) && TakeTie(held, notes, note.Voice, head.IsTiedTo) is { } tied)
                {
                    index = tied;
                    notes[tied] = notes[tied] with { Duration = Fraction.Max(end - notes[tied].Onset, 0), HasFermata = note.HasFermata || notes[tied].HasFermata };
                }
                else
                {
                    notes.Add(note);
                }

                if (head.TiesOn && !head.Note.IsGrace)
                {
                    (CollectionsMarshal.GetValueRefOrAddDefault(ties, (note.Part, note.Pitch, end), out _) ??= []).Add(index);
                }
            }

            start += bar.Length;
        }

        return start;
    }

    /// <summary>A tie passes to another voice only where the second note is marked as its end.</summary>
    private static int? TakeTie(List<int> held, List<ScoreNote> notes, int voice, bool isTiedTo)
    {
        const int MostUnisons = 64;
        var at = held.FindLastIndex(held.Count - 1, Math.Min(held.Count, MostUnisons), index => notes[index].Voice == voice);
        at = at < 0 && isTiedTo ? held.Count - 1 : at;
        if (at < 0)
        {
            return null;
        }

        var taken = held[at];
        held.RemoveAt(at);
        return taken;
    }

    private static List<Bar> BarsOf(List<PrintedBar> route, Fraction end)
    {
        var bars = new List<Bar>(route.Count);
        foreach (var printed in route.Where(bar => bar.Length > 0))
        {
            var bar = new Bar(bars.Count == 0 ? 0 : bars[^1].End, printed.Length, printed.Metre ?? Metre.Common, printed.Key, printed.Number ?? 0);
            var isShort = printed.Metre is not null && bar.Length < bar.Metre.Length;
            if (isShort && bars is [.., { Missing.Numerator: 0 } last] && last.Metre == bar.Metre && last.Length + bar.Length == bar.Metre.Length)
            {
                // A repeat sign or a double bar stood in the middle of this bar.
                bars[^1] = last with { Length = bar.Metre.Length };
            }
            else if (printed.Metre is null && bar.Length > 4 * Metre.Common.Length)
            {
                // A long stretch of free time is barred all the same, so that it can be broken into lines.
                bars.AddRange(Bar.Regular(bar.Length, Metre.Common).Select(piece =>
                    bar with { Start = bar.Start + piece.Start, Length = Fraction.Min(piece.Length, bar.Length - piece.Start) }));
            }
            else
            {
                var isPickup = isShort && (bars.Count == 0 || printed.Has(Signs.RepeatStart) || printed.Section is not null || bar.Number == 0);
                bars.Add(isPickup ? bar with { Missing = bar.Metre.Length - bar.Length } : bar);
            }

            ScoreLimits.CheckBars(bars.Count);
        }

        if (bars.Count == 0)
        {
            throw new InvalidDataException("No bar of the score has a length. A note may lack its duration.");
        }

        bars[^1] = bars[^1] with { Length = Fraction.Max(bars[^1].Length, end - bars[^1].Start) };
        return bars;
    }
}

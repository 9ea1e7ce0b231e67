namespace Incipit.Studio.OpenForms;

/// <param name="Start">Seconds.</param>
/// <param name="Recognised">When it was known.</param>
internal sealed record Recognition(Statement Statement, double Start, double Recognised, bool IsInOrder);

/// <summary>
/// Tells, as the sound comes, which statement is being played. It follows the present one note by note, and lets each that
/// could come next compete from its end on, with the key pitches counting double.
/// </summary>
internal sealed class RouteListener(OpenWork work)
{
    private const double FrameSeconds = (double)Salience.Hop / Salience.SampleRate;

    /// <summary>A statement is named once it leads by so much, and at the latest after so many seconds.</summary>
    private const double Lead = 22, Latest = 2.6;

    /// <summary>Costs: a statement that is not its strand's next, one that is broken off, a note left out, and a frame of sound where none belongs.</summary>
    private const double OutOfOrder = 14, BrokenOff = 30, Omitted = 10, Unexplained = 1.2;

    private readonly List<Statement> route = [];
    private Chain present = new(new Statement(0, 0, "", []), 0, 0);
    private List<Chain>? rivals;
    private long frame;

    /// <summary>The strand that is being played; null before the first.</summary>
    public int? Strand => route.LastOrDefault()?.Strand;

    public Recognition? Hear(Salience sound)
    {
        rivals ??= RivalsOf();
        var entry = Math.Min(present.Costs[^1], Math.Min(present.Costs[Math.Max(present.Costs.Length - 1 - Chain.Steps, 0)], present.Least + BrokenOff));
        var now = frame++ * FrameSeconds;
        present.Advance(sound, double.MaxValue, now);
        rivals.ForEach(rival => rival.Advance(sound, entry + rival.Price, now));
        if (rivals.MinBy(rival => rival.Least) is not { } best || best.Least >= present.Least)
        {
            return null;
        }

        var lead = rivals.Where(rival => rival != best).Append(present).Min(other => other.Least) - best.Least;
        if (lead < Lead && (now - best.Start < Latest || present.Least - best.Least < Lead))
        {
            return null;
        }

        route.Add(best.Statement);
        (present, rivals) = (best, null);
        return new Recognition(best.Statement, Math.Max(best.Start, 0), now, best.Price == 0);
    }

    /// <summary>Each strand's next statement, and at a price the one before and the one after it, so that one slip does not lose the rest.</summary>
    private List<Chain> RivalsOf() =>
    [
        .. from strand in work.Strands
           let next = (route.LastOrDefault(played => played.Strand == strand[0].Strand)?.Number ?? -1) + 1
           from statement in strand.Where(statement => Math.Abs(statement.Number - next) <= 1)
           select new Chain(statement, statement.Number == next ? 0 : OutOfOrder, double.MaxValue),
    ];

    /// <summary>A statement's notes in a row, each as a few states so that it cannot be passed in a moment, and then the silence after it.</summary>
    private sealed class Chain(Statement statement, double price, double first)
    {
        public const int Steps = 3;

        private readonly double[] starts = new double[(Steps * statement.Notes.Length) + 1];

        public Statement Statement => statement;

        public double Price => price;

        public double[] Costs { get; } = [.. Enumerable.Repeat(first, (Steps * statement.Notes.Length) + 1)];

        public double Least { get; private set; } = first;

        /// <summary>Of its best path.</summary>
        public double Start { get; private set; }

        public void Advance(Salience sound, double entry, double now)
        {
            Least = double.MaxValue;
            for (var state = Costs.Length - 1; state >= 0; state--)
            {
                var (cost, start) = (Costs[state], starts[state]);
                var (moved, since) = state > 0 ? (Costs[state - 1], starts[state - 1]) : (entry, now);
                (cost, start) = moved <= cost ? (moved, since) : (cost, start);
                (cost, start) = state > Steps && state % Steps == 0 && Costs[state - Steps - 1] + Omitted < cost ? (Costs[state - Steps - 1] + Omitted, starts[state - Steps - 1]) : (cost, start);
                (Costs[state], starts[state]) = (cost + CostOf(state / Steps, sound), start);
                (Least, Start) = Costs[state] <= Least ? (Costs[state], start) : (Least, Start);
            }
        }

        private double CostOf(int note, Salience sound) => note == statement.Notes.Length ? (sound.IsQuiet ? 0 : Unexplained)
            : sound.IsQuiet ? 0.3
            : (statement.Notes[note].IsKey ? 4 : 2) * Math.Min(1 - sound[statement.Notes[note].Pitch], 0.7);
    }
}

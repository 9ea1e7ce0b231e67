using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation.Rubato;

/// <summary>Groups beats into bars, so that long, low, loud and thick chords and changes of harmony fall on downbeats.</summary>
internal static class BarLines
{
    /// <summary>In standard deviations of a beat's weight. It buys a bar with a beat more or less, where the player lingered or the reading slipped.</summary>
    private const double IrregularBar = 7;

    /// <summary>The lead, for each beat, of 4/4 and 6/8 over other metres.</summary>
    private const double Usualness = 0.1;

    /// <summary>The bars start at the first chord, and are timed from tick zero.</summary>
    /// <param name="beat">In quarter notes.</param>
    public static (Metre Metre, List<Bar> Bars) Find(IReadOnlyList<PlayedNote> notes, Interpretation reading, Fraction beat, Metre? given)
    {
        var weights = WeightsOf(notes, reading);
        int[] counts = given is { } known ? [(int)(known.Length / beat).Numerator] : reading.Grid == BeatGrid.Simple || reading.BeatSeconds < 0.5 ? [4, 3, 2] : [2, 3, 4];
        var rhythms = RhythmsOf(reading, weights.Length);
        var (count, (places, _)) = counts.Select(count => (Count: count, Path: PlacesOf(weights, count)))
            .MaxBy(each => each.Path.Fit + Echoes(rhythms, each.Count == 3 ? 3 : 4) + (each.Count == counts[0] ? 1 + (Usualness * weights.Length) : 0));
        var metre = given ?? MetreOf(beat * count, beat.Numerator == 1 ? 4 : 8);

        var first = new Fraction(reading.Chords[0].Tick, reading.Grid.Ticks) * beat;
        var starts = Enumerable.Range(1, places.Length - 1).Where(i => places[i] == 0).Select(i => beat * i).ToList();
        var bars = new List<Bar>();
        var start = beat * -places[0];
        foreach (var end in starts)
        {
            var own = end - start == metre.Length ? metre : MetreOf(end - start, metre.Unit);
            bars.Add(new Bar(start, end - start, own, null, 0));
            start = end;
        }

        bars.Add(new Bar(start, metre.Length, metre, null, 0));
        if (bars[0].Start < first && bars.Count > 1)
        {
            // An upbeat is written from its half beat or its beat on.
            var from = beat * (first / beat).Floor();
            from = first - from == beat / 2 || (beat.Numerator == 3 && (first * 3 / beat).IsWhole) ? first : from;
            bars[0] = bars[0] with { Start = from, Length = bars[0].End - from, Missing = from - bars[0].Start };
        }

        return (metre, bars);
    }

    private static Metre MetreOf(Fraction quarters, int unit) => quarters * unit / 4 is { IsWhole: true } beats ? new((int)beats.Numerator, unit) : MetreOf(quarters, 2 * unit);

    /// <summary>For each beat, a number that stands for the places in it where chords start.</summary>
    private static long[] RhythmsOf(Interpretation reading, int beats)
    {
        var rhythms = new long[beats];
        reading.Chords.ForEach(chord => rhythms[chord.Tick / reading.Grid.Ticks] |= 1L << (int)(48 * (chord.Tick % reading.Grid.Ticks) / reading.Grid.Ticks));
        return rhythms;
    }

    /// <summary>How many beats have the rhythm of the beat so many before them.</summary>
    private static int Echoes(long[] rhythms, int lag) => rhythms.Skip(lag).Zip(rhythms).Count(pair => pair.First == pair.Second);

    /// <summary>A Viterbi search for each beat's place in its bar. Place <paramref name="count"/> is a beat too many.</summary>
    private static (int[] Places, double Fit) PlacesOf(double[] weights, int count)
    {
        var shape = ShapeOf(count);
        var fits = Enumerable.Range(0, count + 1).Select(place => place == count ? double.MinValue : (shape[place] * weights[0]) + (place == 0 ? 1.5 : 0)).ToArray();
        var lastPlaces = new int[weights.Length];
        for (var i = 1; i < weights.Length; i++)
        {
            lastPlaces[i] = Enumerable.Range(0, count + 1).MaxBy(Closing);
            var closed = Closing(lastPlaces[i]);
            for (var place = count; place > 0; place--)
            {
                fits[place] = fits[place - 1] + (place < count ? shape[place] * weights[i] : 0);
            }

            fits[0] = closed + (shape[0] * weights[i]);
        }

        var places = new int[weights.Length];
        var best = places[^1] = Enumerable.Range(0, count).MaxBy(place => fits[place]);
        for (var i = weights.Length - 1; i > 0; i--)
        {
            places[i - 1] = places[i] == 0 ? lastPlaces[i] : places[i] - 1;
        }

        return (places, fits[best]);

        double Closing(int place) => fits[place] - (place == count - 1 ? 0 : IrregularBar);
    }

    /// <summary>The weight expected of each place, with mean 0 and variance 1, so that metres can be compared.</summary>
    private static double[] ShapeOf(int count) =>
        Standardised([.. Enumerable.Range(0, count).Select(place => place == 0 ? 1 : 2 * place == count ? 0.45 : 0)]);

    private static double[] WeightsOf(IReadOnlyList<PlayedNote> notes, Interpretation reading)
    {
        var (ticks, accents) = (reading.Grid.Ticks, Accents.OfNotes(notes));
        var count = (int)(reading.Chords[^1].Tick / ticks) + 1;
        var (stresses, sounds) = (Enumerable.Repeat(-1.0, count).ToArray(), new double[count * 12]);
        foreach (var (index, chord) in reading.Chords.Index())
        {
            var (first, beat) = (chord.Before?.End ?? 0, (int)(chord.Tick / ticks));
            var members = Enumerable.Range(first, chord.End - first).ToList();
            members.ForEach(i => sounds[(12 * beat) + (notes[i].Pitch % 12)] += Math.Clamp(notes[i].Seconds, 0.1, 1));
            if (chord.Tick % ticks == 0)
            {
                var room = index + 1 < reading.Chords.Count ? (double)reading.Chords[index + 1].Step / ticks : 2;
                var usual = Enumerable.Range(first - 6, 13).Average(i => notes[Math.Clamp(i, 0, notes.Count - 1)].Velocity);
                stresses[beat] = members.Max(i => accents[i]) + (0.4 * Math.Log(members.Count)) + (0.5 * Math.Min(room, 2)) + ((members.Max(i => notes[i].Velocity) - usual) / 50);
            }
        }

        var changes = Enumerable.Range(0, count).Select(beat => ChangeAt(sounds, beat)).ToArray();
        return Standardised([.. Standardised(stresses).Zip(Standardised(changes), (stress, change) => stress + (0.6 * change))]);
    }

    /// <summary>How unlike the pitch classes of the two beats from here on are to those of the two before.</summary>
    private static double ChangeAt(double[] sounds, int beat)
    {
        var (product, befores, afters) = (0.0, 1e-9, 1e-9);
        for (var pitch = 0; pitch < 12; pitch++)
        {
            var (before, after) = (At(beat - 1, pitch) + (0.6 * At(beat - 2, pitch)), At(beat, pitch) + (0.6 * At(beat + 1, pitch)));
            (product, befores, afters) = (product + (before * after), befores + (before * before), afters + (after * after));
        }

        return afters < 1e-6 || beat == 0 ? 0.5 : 1 - (product / Math.Sqrt(befores * afters));

        double At(int other, int pitch) => other >= 0 && 12 * other < sounds.Length ? sounds[(12 * other) + pitch] : 0;
    }

    private static double[] Standardised(double[] values)
    {
        var mean = values.Average();
        var deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean))) + 1e-6;
        return Array.ConvertAll(values, value => (value - mean) / deviation);
    }
}

using Incipit.Notation;

namespace Incipit.Rhythm.Quantisation.Kant;

/// <summary>A section in one tempo.</summary>
/// <param name="Candidates">The tempi that its segments suggest, the best first.</param>
internal sealed record ArchiMeasure(double Tempo, int[] Candidates, Segment[] Segments);

internal sealed record KantResult(IReadOnlyList<ArchiMeasure> ArchiMeasures, Quantised Rhythm);

/// <summary>Segments first, and finds the tempo after (Agon, Assayag, Fineberg and Rueda, "Kant: a Critique of Pure Quantification", 1994).</summary>
internal static class KantQuantiser
{
    private const double ShortestSegmentSeconds = 0.7;
    private const int MostCandidates = 8;
    private const int EventsThatJudge = 120;

    /// <exception cref="InvalidDataException">An option is wrong.</exception>
    public static KantResult Quantise(IReadOnlyList<PlayedNote> notes, KantOptions options, CancellationToken cancel)
    {
        options.Check();
        var strikes = Strikes.Of(notes);
        var archiMeasures = new List<ArchiMeasure>();
        foreach (var borders in BordersOf(strikes, options))
        {
            cancel.ThrowIfCancellationRequested();
            var onsets = strikes.Select(strike => strike.Seconds).SkipWhile(seconds => seconds < borders[0]).TakeWhile(seconds => seconds < borders[^1]).Take(EventsThatJudge).ToArray();
            var lengths = borders.Zip(borders.Skip(1), (start, end) => end - start).ToArray();
            int[] candidates = [.. TempoCandidates.Of(lengths, options.Fractions).DefaultIfEmpty(60).OrderBy(tempo => Misfit(borders, onsets, tempo, options)).Take(MostCandidates)];
            var tempo = options.Tempi.ElementAtOrDefault(archiMeasures.Count) is var chosen and > 0 ? chosen : candidates[0];
            archiMeasures.Add(new ArchiMeasure(tempo, candidates, Scaling.Of(borders, tempo, options.Fractions)));
        }

        return new KantResult(archiMeasures, Write(notes, archiMeasures, options, cancel));
    }

    /// <summary>For each archi-measure, the seconds at which its segments start, and its end.</summary>
    private static IEnumerable<double[]> BordersOf(List<Strike> strikes, KantOptions options)
    {
        var segmentation = new Segmentation(strikes);
        var (starts, manual) = (new Combination(options.Criteria, name => segmentation.By(name, options.Borders)).Evaluate(), segmentation.At(options.Borders));
        var archiStarts = options.ArchiBorders is { } given ? segmentation.At(given) : segmentation.ArchiBorders();
        List<double> borders = [strikes[0].Seconds];
        foreach (var (i, strike) in strikes.Index().Skip(1))
        {
            if (archiStarts[i] || (starts[i] && (manual[i] || strike.Seconds - borders[^1] >= ShortestSegmentSeconds)))
            {
                borders.Add(strike.Seconds);
            }

            if (archiStarts[i])
            {
                yield return [.. borders];
                borders = [strike.Seconds];
            }
        }

        yield return [.. borders, Math.Max(strikes[^1].SoundsUntil, strikes[^1].Seconds + 0.2)];
    }

    /// <summary>Ranks a tempo by how far it stretches the segments, and by how intricate and how far off its divisions are.</summary>
    private static double Misfit(double[] borders, double[] onsets, double tempo, KantOptions options)
    {
        var segments = Scaling.Of([.. borders.Take(EventsThatJudge)], tempo, options.Fractions).TakeWhile(segment => segment.Start <= onsets[^1]).ToList();
        var allowed = options.DivisionsAt(-1, -1);
        var misfit = segments.Sum(segment =>
            (8 * Math.Abs(Math.Log((double)segment.Beats * 60 / tempo / (segment.End - segment.Start))))
            + (segment.Beats.IsWhole ? 0 : 0.5)
            + Divide([.. onsets.Where(seconds => seconds >= segment.Start && seconds < segment.End).Select(segment.BeatAt)], _ => allowed, options.Precision)
                .Sum(beat => (0.1 * beat.Division.Complexity * beat.Division.Places.Length) + beat.Division.Lost + (6 * beat.Division.Distance)));
        return (misfit / onsets.Length) + (0.25 * Math.Pow(Math.Log(tempo / 85), 2));
    }

    private static int SegmentAt(List<double> starts, double seconds)
    {
        var found = starts.BinarySearch(seconds);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>An onset just before a beat is taken with that beat.</summary>
    private static IEnumerable<(int Beat, BeatDivision Division)> Divide(double[] beats, Func<int, int[]> allowed, double precision) =>
        beats.GroupBy(beat => (int)Math.Floor(beat + 0.06))
            .Select(beat => (beat.Key, BeatDivision.Choose([.. beat.Select(onset => onset - beat.Key)], allowed(beat.Key), precision)));

    private static Quantised Write(IReadOnlyList<PlayedNote> notes, List<ArchiMeasure> archiMeasures, KantOptions options, CancellationToken cancel)
    {
        var (bars, marks) = (new List<Bar>(), new List<TempoMark>());
        var placed = new List<(Segment Segment, Fraction Start, int FirstBar, int Bars)>();
        Fraction now = 0;
        foreach (var archi in archiMeasures)
        {
            marks.Add(new TempoMark(now, archi.Tempo));
            foreach (var segment in archi.Segments)
            {
                var (start, first) = (now, bars.Count);
                foreach (var length in Scaling.BarsOf(segment.Beats))
                {
                    ScoreLimits.CheckBars(bars.Count + 1);
                    bars.Add(new Bar(now, length, Scaling.MetreOf(length), null, 0));
                    now += length;
                }

                placed.Add((segment, start, first, bars.Count - first));
            }
        }

        // The voices are taken apart again, and each has its beats divided by itself.
        var times = new WrittenTime[notes.Count];
        var starts = placed.ConvertAll(each => each.Segment.Start);
        foreach (var voice in Enumerable.Range(0, notes.Count).GroupBy(i => notes[i].Part))
        {
            cancel.ThrowIfCancellationRequested();
            var own = voice.Select(i => notes[i]).ToList();
            var chords = new List<PlacedChord>();
            foreach (var strikes in Strikes.Of(own).GroupBy(strike => SegmentAt(starts, strike.Seconds)))
            {
                var (segment, start, firstBar, count) = placed[strikes.Key];
                var onsets = Divide([.. strikes.Select(strike => segment.BeatAt(strike.Seconds))], Allowed, options.Precision)
                    .SelectMany(beat => beat.Division.Places.Select(place => start + Fraction.Min(beat.Beat + new Fraction(place, beat.Division.Parts), segment.Beats)));
                foreach (var (strike, onset) in strikes.Zip(onsets))
                {
                    // Of two events on one place, the earlier becomes a grace note.
                    if (chords.Count > 0 && chords[^1].Onset == onset)
                    {
                        chords.RemoveAt(chords.Count - 1);
                    }

                    chords.Add(new PlacedChord(strike.First, strike.End, strike.Seconds, onset));
                }

                int[] Allowed(int beat)
                {
                    var bar = Math.Min(beat / 4, count - 1);
                    var allowed = options.DivisionsAt(firstBar + bar + 1, beat - (4 * bar) + 1);

                    // A last beat that is cut short must end on its own grid.
                    var parts = (int)segment.Beats.Denominator;
                    return beat < segment.Beats.Floor() ? allowed : [.. allowed.Where(division => division % parts == 0).DefaultIfEmpty(parts)];
                }
            }

            foreach (var (i, time) in voice.Zip(NoteEnds.TimesOf(own, chords, 1, archiMeasures[^1].Tempo)))
            {
                times[i] = time with { End = time.Onset < now ? Fraction.Min(time.End, now) : time.End };
            }
        }

        return Quantised.InBars(times, bars, Metre.Common, new TempoMap(marks));
    }
}

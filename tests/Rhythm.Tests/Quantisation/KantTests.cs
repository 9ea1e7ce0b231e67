using Incipit.Notation;
using Incipit.Notation.MusicXml;
using Incipit.Rhythm.Quantisation;
using Incipit.Rhythm.Quantisation.Kant;
using Incipit.Rig;

namespace Incipit.Rhythm.Tests.Quantisation;

public class KantTests
{
    private static readonly int[] UpToEight = [1, 2, 3, 4, 5, 6, 7, 8];

    [Fact]
    public void The_approximate_divisor_is_the_largest_that_fits_every_segment()
    {
        Assert.Equal(0.6, TempoCandidates.ApproximateDivisor([1.82, 2.38, 3.02, 1.19], 0.03)!.Value, 0.01);
        Assert.Null(TempoCandidates.ApproximateDivisor([0.15, 0.22], 0.01));
    }

    [Theory]
    [InlineData(2.1, nameof(BarFractions.Halves), "7/2")]
    [InlineData(2.0, nameof(BarFractions.Thirds), "7/2")]
    [InlineData(0.8, nameof(BarFractions.Thirds), "4/3")]
    [InlineData(2.2, nameof(BarFractions.None), "4")]
    public void A_segment_may_hold_half_or_a_third_of_a_beat(double odd, string fractions, string beats)
    {
        Assert.Equal(["3", beats], Scaling.Of([0, 1.83, 1.83 + odd], 100, Enum.Parse<BarFractions>(fractions)).Select(segment => $"{segment.Beats}"));
        Assert.Contains(TempoCandidates.Of([1.8, 2.4, 2.1, 3.0], BarFractions.Halves), tempo => tempo is >= 99 and <= 101);
    }

    [Fact]
    public void Divisions_are_ranked_by_simplicity_and_precision_decides_between_simple_and_true()
    {
        Assert.Equal([1, 2, 4, 3, 6, 8, 5, 7], UpToEight.OrderBy(BeatDivision.ComplexityOf));
        Assert.Equal(2, BeatDivision.Choose([0, 0.435], UpToEight, 0).Parts);
        Assert.Equal(7, BeatDivision.Choose([0, 0.435], UpToEight, 1).Parts);
        Assert.Equal(7, BeatDivision.Choose([.. Enumerable.Range(0, 7).Select(i => i / 7.0)], UpToEight, 0.25).Parts);
    }

    [Theory]
    [InlineData("maxima", "4 9 12")]
    [InlineData("minima", "5 13")]
    [InlineData("chords", "4 8")]
    [InlineData("rests", "13")]
    [InlineData("manual", "2")]
    [InlineData("maxima AND chords", "4")]
    [InlineData("(maxima or rests) and not chords", "9 12 13")]
    public void Criteria_put_borders_where_they_say_and_combine(string criteria, string events)
    {
        double[] durations = [0.5, 0.5, 0.5, 0.5, 1.5, 0.2, 0.2, 0.2, 0.2, 0.5, 0.5, 0.5, 1.5, 0.2, 0.2, 0.2, 0.2];
        var strikes = durations.Select((seconds, i) => new Strike(0, i is 4 or 8 ? 3 : 1, durations[..i].Sum(), durations[..i].Sum() + (i == 12 ? 0.3 : seconds))).ToList();
        var segmentation = new Segmentation(strikes);

        var chosen = new Combination(criteria, name => segmentation.By(name, [1.1])).Evaluate();

        Assert.Equal(events, string.Join(' ', Enumerable.Range(0, chosen.Length).Where(i => chosen[i])));
    }

    [Fact]
    public void Segments_become_changing_metres_and_a_moved_border_moves_the_bar_line()
    {
        var notes = Line([1.22, 0.3, 0.3, 1.17, 0.6, 0.3, 0.3, 1.21, 0.3, 0.3, 0.3, 1.2, 0.6]);
        string Metres(params double[] borders) =>
            string.Join(' ', KantQuantiser.Quantise(notes, new() { Criteria = "manual", Borders = borders, Tempi = [100] }, default).Rhythm.Bars.Select(bar => bar.Metre));

        var found = KantQuantiser.Quantise(notes, new(), default).ArchiMeasures.Single();

        Assert.Equal("3/4 4/4 7/8 3/4", Metres(1.8, 4.2, 6.3));
        Assert.Equal("5/4 2/4 7/8 3/4", Metres(3.0, 4.2, 6.3));
        Assert.Contains(found.Candidates, tempo => tempo is >= 98 and <= 102);
        Assert.Equal([0, 1.82, 4.19, 6.3], found.Segments.Select(segment => Math.Round(segment.Start, 2)));
    }

    [Fact]
    public void A_change_of_density_starts_an_archi_measure_with_its_own_tempo()
    {
        var notes = Line([.. Enumerable.Repeat(0.8, 30), .. Enumerable.Repeat(0.17, 30)]);

        var result = KantQuantiser.Quantise(notes, new() { Tempi = [75, 88] }, default);

        Assert.Equal(24, result.ArchiMeasures[1].Segments[0].Start, 6);
        Assert.Equal([new TempoMark(0, 75), new TempoMark(30, 88)], result.Rhythm.Tempo.Marks);
    }

    [Theory]
    [InlineData("", "", "0 1/3 2/3 1 4/3 5/3 2")]
    [InlineData("", "3,6", "0 1/4 3/4 1 5/4 7/4 2")]
    [InlineData("1.2:5", "", "0 1/3 2/3 1 7/5 8/5 2")]
    [InlineData("2", "", "0 1/2 1/2 1 3/2 3/2 2")]
    public void Divisions_can_be_forced_and_forbidden_and_a_collision_is_a_grace_note(string force, string forbid, string onsets)
    {
        var options = new KantOptions { Criteria = "manual", Tempi = [60], Precision = 0.1, Rules = [.. DivisionRule.Read(force, true), .. DivisionRule.Read(forbid, false)] };

        var times = KantQuantiser.Quantise(Line([.. Enumerable.Repeat(1 / 3.0, 6), 1]), options, default).Rhythm.Times;

        Assert.Equal(onsets, string.Join(' ', times.Select(time => time.Onset)));
        Assert.Equal(force == "2" ? [1, 4] : [], Enumerable.Range(0, times.Count).Where(i => times[i].End == times[i].Onset));
    }

    [Fact]
    public void Voices_share_their_bars_and_each_divides_the_beat_in_its_own_way()
    {
        PlayedNote[] notes = [.. Line([.. Enumerable.Repeat(0.2, 10)]).Concat(Line([.. Enumerable.Repeat(1 / 3.0, 6)]).Select(note => note with { Part = 1 })).OrderBy(note => note.Onset)];

        var times = KantQuantiser.Quantise(notes, new() { Criteria = "manual", Tempi = [60] }, default).Rhythm.Times;

        Assert.Equal([5, 3], notes.Zip(times).GroupBy(pair => pair.First.Part).Select(part => part.Max(pair => pair.Second.Onset.Denominator)));
    }

    [Fact]
    public void Bars_add_up_at_the_finest_settings_too()
    {
        foreach (var take in Enumerable.Range(0, 20).Select(seed => QuantiserTests.TakeOf(QuantiserTests.Scribble(seed))))
        {
            var rhythm = KantQuantiser.Quantise(take.Notes, new() { Fractions = BarFractions.Thirds, Precision = 1, Finest = 12 }, default).Rhythm;

            Assert.Empty(BarSums.Faults(MusicXmlWriter.Write(take.Written(rhythm))));
        }
    }

    [Theory]
    [InlineData("maxima or", "column 10")]
    [InlineData("(rests", "closing bracket")]
    [InlineData("rests chords", "column 7")]
    public void A_wrong_combination_is_pointed_out(string criteria, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => KantQuantiser.Quantise(Line([1, 1]), new() { Criteria = criteria }, default)).Message);

    private static PlayedNote[] Line(double[] durations) => [.. durations.Select((seconds, i) => new PlayedNote(durations[..i].Sum(), durations[..i].Sum() + seconds, 60 + (i % 12)))];
}

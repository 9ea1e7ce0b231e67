using Incipit.Notation;
using Incipit.Notation.MusicXml;
using Incipit.Rhythm.Quantisation;
using Incipit.Rhythm.Quantisation.Connectionist;
using Incipit.Rhythm.Transcription;
using Incipit.Rig;

namespace Incipit.Rhythm.Tests.Quantisation;

public class QuantiserTests
{
    public static TheoryData<string> Methods => [.. Quantisers.Methods];

    [Theory]
    [InlineData(4, 4)]
    [InlineData(3, 4)]
    [InlineData(6, 8)]
    public void A_performance_with_rubato_is_written_with_its_rhythm_metre_key_and_hands(int beats, int unit)
    {
        var score = Pianist.Compose(beats, 16, new Metre(beats, unit));
        var played = score.Notes.Zip(Pianist.Play(score, 1)).OrderBy(pair => pair.Second.OnsetSeconds).ToList();
        var take = new Take([.. played.Select(pair => new PlayedNote(pair.Second.OnsetSeconds, pair.Second.OffsetSeconds, pair.First.Pitch, pair.First.Velocity))]);

        var rhythm = Quantisers.Quantise(take.Notes, "", new(), default);
        var written = take.Written(rhythm);

        Assert.InRange(played.Zip(rhythm.Times).Count(pair => pair.First.First.Onset == pair.Second.Onset && pair.First.First.End == pair.Second.End), 0.95 * played.Count, played.Count);
        Assert.All(written.Bars, bar => Assert.Equal((new Metre(beats, unit), 2), (bar.Metre, bar.Key!.Value.Fifths)));
        Assert.All(written.Notes.Where(note => note.Pitch % 12 == 6), note => Assert.Equal("F#", $"{note.Name}"));
        Assert.All(written.Notes.Where(note => note.Pitch is < 50 or > 72), note => Assert.Equal(note.Pitch < 50 ? 2 : 1, note.Staff));
    }

    [Theory]
    [InlineData("7/8", 0)]
    [InlineData("2/2", 180)]
    [InlineData("3/8", 0)]
    [InlineData("5/16", 60)]
    public void A_metre_that_is_given_is_kept(string metre, double tempo)
    {
        var take = TakeOf(Pianist.Play(Pianist.Compose(2, 6), 2));

        var written = take.Written(Quantisers.Quantise(take.Notes, "", RhythmHints.Read(metre, tempo), default));

        Assert.Equal(metre, $"{written.Bars.CountBy(bar => bar.Metre).MaxBy(count => count.Value).Key}");
        Assert.Empty(BarSums.Faults(MusicXmlWriter.Write(written)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Any_notes_are_all_written_in_order_in_bars_that_add_up(string method)
    {
        Note[][] odd =
        [
            [new(3, 3.5, 60)],
            [new(0, 0, 60)],
            [new(0, 1, 60), new(0, 1, 64), new(0.01, 1, 67)],
            [new(0, 0.5, 60), new(0.5, 1, 62), new(601, 601.5, 64), new(601.5, 602, 65)],
            [new(0, 600, 40), new(0.5, 1, 62), new(1, 1.5, 64)],
        ];
        foreach (var take in odd.Concat(Enumerable.Range(0, 25).Select(Scribble)).Select(TakeOf))
        {
            var rhythm = Quantisers.Quantise(take.Notes, method, new(), default);
            var xml = MusicXmlWriter.Write(take.Written(rhythm));

            Assert.Equal(rhythm.Times.Select(time => time.Onset).Order(), rhythm.Times.Select(time => time.Onset));
            Assert.Equal(take.Notes.Select(note => note.Pitch).Order(), ScoreFile.Read(xml).Notes.Select(note => note.Pitch).Order());
            Assert.Empty(BarSums.Faults(xml));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void No_notes_and_too_many_are_refused(string method)
    {
        Assert.Contains("no notes", Assert.Throws<InvalidDataException>(() => Quantisers.Quantise([], method, new(), default)).Message);
        Assert.Contains("50,000", Assert.Throws<InvalidDataException>(() => Quantisers.Quantise(new PlayedNote[50_001], method, new(), default)).Message);
    }

    [Fact]
    public void A_singer_who_starts_off_pitch_and_sinks_stays_in_one_key()
    {
        var tune = Tunes.Compose(3, 96);

        var found = SungPitches.Of(tune.Select((note, i) => note with { Pitch = note.Pitch - 0.3f - (0.005f * i) }));

        Assert.Equal(tune.Select(note => (int)note.Pitch), found.Select(note => note.Pitch));
    }

    [Theory]
    [InlineData(2, -1)]
    [InlineData(4, -1)]
    [InlineData(6, -3)]
    public void The_network_draws_durations_to_whole_ratios_and_keeps_their_total(double peak, double decay)
    {
        var path = new Network(peak, decay).Trajectory([1.1, 2.0, 2.9], 2000).ToList();

        Assert.All(path, state => Assert.Equal(6, state.Sum(), 9));
        Assert.Equal([1, 2, 3], path[^1].Select(duration => Math.Round(duration, 2)));
    }

    [Fact]
    public void Only_sum_cells_hear_that_three_and_one_make_four()
    {
        double Total(bool hasSums) => new Network(HasSumCells: hasSums).Trajectory([4.15, 2.9, 0.95], 2000).Last() is var end ? end[0] / (end[1] + end[2]) : 0;

        Assert.Equal(1, Total(hasSums: true), 1);
        Assert.True(Total(hasSums: false) < 0.9);
    }

    [Fact]
    public void The_potential_has_valleys_at_simple_ratios_and_the_state_space_has_attractors()
    {
        var potential = Studies.Clamping(new Network(), [1, 1, 1], free: 2);
        var valleys = potential.Skip(1).SkipLast(1).Where((point, i) => point.Potential < potential[i].Potential && point.Potential < potential[i + 2].Potential);
        var paths = Studies.StateSpace(new Network(2)).ToList();

        Assert.Superset(new HashSet<double> { 0.5, 1, 2 }, valleys.Select(point => Math.Round(point.Duration, 1)).ToHashSet());
        Assert.True(paths.Count(path => path[^1].All(duration => Math.Abs(duration - (1 / 3.0)) < 0.01)) >= 5);
        Assert.Throws<InvalidDataException>(() => Network.Of(13, -1, true));
        Assert.Throws<InvalidDataException>(() => Network.Of(2, -4, true));
    }

    [Fact]
    public void The_window_follows_a_tempo_that_slows_by_half()
    {
        int[] eighths = [.. Enumerable.Repeat((int[])[2, 1, 1, 2, 2], 12).SelectMany(bar => bar)];
        var now = 0.0;
        var take = TakeOf([.. eighths.Select((count, i) => new Note(now, now += 0.27 * count * (1 + (0.5 * i / eighths.Length)), 60))]);

        var times = WindowedQuantiser.Quantise(take.Notes, new(), default).Times;

        Assert.Equal(eighths.SkipLast(1).Select(count => new Fraction(count, 2)), times.Zip(times.Skip(1), (time, next) => next.Onset - time.Onset));
    }

    internal static Take TakeOf(Note[] notes) => new([.. notes.Select(note => new PlayedNote(note.OnsetSeconds, note.OffsetSeconds, (int)note.Pitch)).OrderBy(note => note.Onset)]);

    /// <summary>Notes without any pulse, and with no pitch twice.</summary>
    internal static Note[] Scribble(int seed)
    {
        var (chance, now) = (new Random(seed), 0.0);
        return [.. Enumerable.Range(30, 60).OrderBy(_ => chance.Next()).Take(chance.Next(2, 60))
            .Select(pitch => new Note(now += Math.Pow(chance.NextDouble(), 3) * 1.5, now + (Math.Pow(chance.NextDouble(), 2) * 2), pitch))];
    }
}

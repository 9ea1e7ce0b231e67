using Incipit.Notation;
using Incipit.Rhythm.Ratios;

namespace Incipit.Rhythm.Tests;

public class RatioTests
{
    [Fact]
    public void The_table_is_the_published_one_and_three_tenths_read_as_a_third()
    {
        var (ratio, deviation) = RatioAnalysis.Nearest(0.3);

        Assert.Equal("1/16 1/8 1/7 1/6 1/5 1/4 1/3 1/2 3/5 2/3 3/4 1 5/4 4/3 3/2 5/3 7/4 2 3 4 5 6 7 8 12 16", string.Join(' ', RatioAnalysis.Table));
        Assert.Equal((new Fraction(1, 3), -0.4), (ratio, Math.Round(deviation, 6)));
    }

    [Fact]
    public void A_steady_pulse_is_consonant_and_regular_and_simple_ratios_beat_odd_ones()
    {
        var (steady, dotted, odd, wild) = (Of(4, 4, 4, 4), Of(4, 3, 1, 4), Of(4, 7, 5.25, 8.75), Of(16, 1, 16, 1));

        Assert.Equal((1, 0), (Math.Round(steady[^1].Consonance, 9), steady[^1].Irregularity));
        Assert.Equal(["3/4", "1/3", "4"], dotted.Select(reading => $"{reading.Ratio}"));
        Assert.InRange(dotted[^1].Consonance, odd[^1].Consonance + 0.1, 0.9);
        Assert.True(wild[^1].Irregularity > dotted[^1].Irregularity && dotted[^1].Irregularity > 0);
    }

    [Fact]
    public void Only_the_last_three_ratios_count_and_later_taps_change_nothing()
    {
        Assert.Equal(1, Of(7, 4, 4, 4, 4)[^1].Consonance, 9);
        Assert.True(Of(7, 4, 4, 4)[^1].Consonance < 0.95);
        Assert.Equal(Of(4, 3, 1), Of(4, 3, 1, 9, 2).Take(2));
        Assert.Throws<InvalidDataException>(() => RatioAnalysis.Of([2, 1]));
    }

    private static List<RatioReading> Of(params double[] intervals) => RatioAnalysis.Of(Enumerable.Range(0, intervals.Length + 1).Select(count => intervals[..count].Sum() / 8));
}

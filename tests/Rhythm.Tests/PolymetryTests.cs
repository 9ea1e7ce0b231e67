using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Rhythm.Polymetry;

namespace Incipit.Rhythm.Tests;

public class PolymetryTests
{
    [Theory]
    [InlineData(0, "1/84", "84 28 28 28 21 21 21 21 12 12 12 12 12 12 12")]
    [InlineData(50, "1/21", "21 7 7 7 5 5 5 6 3 3 3 3 3 3 3")]
    public void Periods_have_the_columns_of_the_paper(double quantization, string step, string columns)
    {
        var diagram = BolProcessor.Expand("a.bcd.efgh.ijklmno", quantization: quantization).Diagram;

        Assert.Equal((84, step, columns), ((int)diagram.ExactColumnsPerBeat, $"{diagram.BeatsPerColumn}", string.Join(' ', diagram.Cells.Select(cell => cell.Columns))));
    }

    [Fact]
    public void Five_against_three_takes_fifteen_columns() =>
        Assert.Equal(["a _ _ b _ _ c _ _ d _ _ e _ _", "f _ _ _ _ g _ _ _ _ h _ _ _ _"], BolProcessor.Expand("{abcde, fgh}").Diagram.Lines());

    [Theory]
    [InlineData(0, 18, 1 / 6.0)]
    [InlineData(200, 15, 0.2)]
    public void Nested_fields_are_quantised_as_in_the_paper(double quantization, int columns, double gap)
    {
        var item = BolProcessor.Expand("{do4 {re4 mi4, fa4 sol4 la4}, si4 do5}", quantization: quantization);
        TimedCell Named(string name) => item.Objects.Single(each => each.Cell.Symbol.Name == name);

        Assert.Equal((columns, 3), (item.Diagram.Columns, item.Diagram.Rows));
        Assert.Equal(gap, Named("sol4").OnsetSeconds - Named("si4").OffsetSeconds, 9);
    }

    [Theory]
    [InlineData("a.b.c.ab.cd.ef.abc.def.ghi", "/1 a b c/2 a b c d e f/3 a b c d e f g h i")]
    [InlineData("/1 abcde.fgh", "/3 a__ b__ c__ d__ e__ f____ g____ h____")]
    [InlineData("a._.-b", "/2 a___ - b")]
    [InlineData("C4 F#4 Bb4", "do3 fa#3 sib3")]
    public void Two_spellings_of_one_item_give_the_same_MIDI(string one, string other) =>
        Assert.Equal(MidiWriter.Write(BolProcessor.Expand(one).Score), MidiWriter.Write(BolProcessor.Expand(other).Score));

    [Fact]
    public void Rounding_never_adds_up_and_fast_notes_keep_their_order()
    {
        var item = BolProcessor.Expand(string.Join('.', ["a", .. Enumerable.Repeat("abcdefg.abcdefghijk.abc", 100)]), quantization: 50);

        Assert.All(item.Objects, each => Assert.InRange((double)each.Cell.Symbol.Onset - each.OnsetSeconds, -1e-9, 0.05));
        Assert.All(BolProcessor.Expand("a /40 bcdef", quantization: 500).Objects, each => Assert.True(each.Cell.Columns > 0));
    }

    [Fact]
    public void Time_patterns_set_the_clock_and_a_second_line_divides_it_further()
    {
        var item = BolProcessor.Expand("{t1 t2, t1 t3 t1 t1, dha dha ti ti}", patterns: "t1=1, t2=3/2; t3 = 3", sounds: "dha=48 ti=72");

        Assert.Equal(["0 48", "1/4 48", "1 72", "7/4 72"], item.Score.Notes.Select(note => $"{note.Onset} {note.Pitch}"));
        Assert.Equal(2.5, ScoreFile.Read(MidiWriter.Write(item.Score)).Seconds, 3);
    }

    [Fact]
    public void A_common_multiple_that_explodes_is_refused_or_quantised()
    {
        var expression = string.Join('.', ((int[])[1, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61]).Select(count => new string('a', count)));

        Assert.Contains("Give a quantization", Assert.Throws<InvalidDataException>(() => BolProcessor.Expand(expression)).Message);
        Assert.Equal(1600, BolProcessor.Expand(expression, quantization: 10).Diagram.Columns);
    }

    [Theory]
    [InlineData("ab {c, {d, e}", "brace at column 4 is never closed")]
    [InlineData("ab\n c}", "line 2, column 3")]
    [InlineData("a,b", "comma at column 2")]
    [InlineData("a /0 b", "column 3")]
    [InlineData("{a,}", "empty")]
    [InlineData("", "empty")]
    [InlineData("a ?", "column 3")]
    public void A_wrong_expression_is_pointed_out(string expression, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => BolProcessor.Expand(expression)).Message);
}

using System.Text;

namespace Incipit.Robustness.Tests;

public class ParserLimitTests
{
    private const string Tune = "X:1\nL:1/8\nK:C\n";

    /// <summary>The input is a head, so many copies of a piece, and a tail.</summary>
    [Theory]
    [Rows("A score's file", "With repeats", "Parts, spines", "Nesting of XML", "Tunes in a book", "A sheet", "Typed notes", "A polymetric", "Kant's", "An open-form")]
    [InlineData("abc", Tune, "CDEFGABc|", 2_000_000, "", "16 MB")]
    [InlineData("abc", Tune + "Q:1/4=900\nL:1/64\n", "CDEFGABc", 63_000, "", "500,000")]
    [InlineData("abc", Tune + "Q:1/4=900\nL:1/64\n", "C|", 100_002, "", "100,000")]
    [InlineData("abc", Tune + "Q:1/4=10\n", "C8|", 1000, "", "6 hours")]
    [InlineData("abc", "", "X:1\nK:C\nC\n\n", 20_001, "", "20,000")]
    [InlineData("musicxml", "<score-partwise><part id=\"a\"><measure>", "<a>", 100_000, "", "32")]
    [InlineData("kern", "**kern", "\t**kern", 1000, "\n", "1,000")]
    [InlineData("sheet", "file,title\na,\"", "0123456789", 200_000, "\"\n", "1 MB")]
    [InlineData("pitch-track", "0 220\n", "", 0, "1 220\n61 220\n", "60 seconds")]
    [InlineData("date", "", "1", 101, "", "100")]
    [InlineData("typed-notes", "", "C4 ", 1500, "", "4,000")]
    [InlineData("polymetric", "", "a", 20_001, "", "20,000")]
    [InlineData("polymetric", "", "{", 5000, "}", "32")]
    [InlineData("polymetric", "{a", ",a", 64, "}", "64")]
    [InlineData("polymetric", "/97 a/89 a/83 a/79 a", "", 0, "", "200,000")]
    [InlineData("criteria", "", "(", 100_000, "", "200")]
    [InlineData("divisions", "", "2 ", 1001, "", "1,000")]
    [InlineData("substitution", "a=a", "b", 1000, " b=a", "1,000")]
    [InlineData("open-form", "open form 1\n", "#", 50_000, "", "50,000")]
    [InlineData("open-form", "open form 1\nstrand A\n", "C4! D4! E4!\n", 33, "", "32")]
    [InlineData("open-form", "open form 1\nstrand A\n", "C4! ", 65, "", "64")]
    public void Input_past_a_limit_is_refused_with_the_limit_that_the_manual_gives(string parser, string head, string piece, int copies, string tail, string limit)
    {
        // Joining a sequence would leave a quarter of the heap in the pool of buffers.
        var input = Encoding.UTF8.GetBytes(new StringBuilder(head).Insert(head.Length, piece, copies).Append(tail).ToString());

        Assert.Contains(limit.Replace(",", ""), Parsers.All[parser].RefusalOf(input)?.Replace(",", ""));
        Assert.Contains(limit, File.ReadAllText(Path.Combine(Programs.Root, "docs", "limits.md")));
    }
}

using Incipit.Studio.Aperiodic;

namespace Incipit.Studio.Tests;

public class AperiodicTests
{
    [Fact]
    public void The_papers_rules_give_its_words_and_its_lengths()
    {
        var (rules, alpha) = (new Substitution("escudero"), 2 + Math.Sqrt(3));

        Assert.Equal(["a", "abaa", "abaaaababaaabaa"], rules.Words(0).Take(3));
        Assert.Equal(alpha, rules.Inflation, 9);
        Assert.Equal((alpha - 1) / 2, rules.Lengths['a'] / rules.Lengths['b'], 9);
    }

    /// <summary>The paper's recursion is that of a → aaba. It also lists 273 Hz, 4ν₁ + ν₂, where the impulses of either rule cancel exactly.</summary>
    [Theory]
    [InlineData("a=aaba b=aab", new[] { 58, 115, 158, 215, 315, 373, 431 })]
    [InlineData("escudero", new[] { 58, 115, 158, 215, 373, 431 })]
    public void The_spectrum_has_the_papers_pitches(string rules, int[] pitches)
    {
        var hertz = AperiodicPiece.Of(new Substitution(rules), 4, 0, 0.1, 100, 64).Peaks.Select(peak => 100 * peak.Frequency).ToList();

        Assert.All(pitches, wanted => Assert.Contains(hertz, found => Math.Abs(found - wanted) < 0.7));
    }

    [Fact]
    public void Fibonaccis_rhythm_is_golden_and_its_notes_lie_on_its_peaks()
    {
        var piece = AperiodicPiece.Of(new Substitution("Fibonacci"), 4, 0, 0.2, 100, 5);

        Assert.Equal("LSLLSLSL", piece.Word);
        Assert.Equal([0.324, 0.2, 0.324], piece.Tones.Take(3).Select(tone => Math.Round(tone.Offset - tone.Onset, 3)));
        Assert.All(piece.Tones, tone => Assert.Contains(piece.Peaks, peak => Math.Abs((100 * peak.Frequency) - tone.Hertz) < 1e-6));
    }

    [Fact]
    public void Stochastic_rules_repeat_with_their_seed_and_keep_their_letters()
    {
        string Word(int seed) => new Substitution("stochastic").Words(seed).ElementAt(9);

        Assert.Equal(Word(1), Word(1));
        Assert.NotEqual(Word(1), Word(2));
        Assert.Equal((55, 34), (Word(2).Count('L'), Word(2).Count('S')));
    }

    [Theory]
    [InlineData("a=ab", 1, "needs a rule")]
    [InlineData("a=ab b", 1, "column 5")]
    [InlineData("a=aaaaaaaaaa", 30, "5,000 letters after 3")]
    public void Wrong_rules_and_too_much_growth_are_refused(string rules, int iterations, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => AperiodicPiece.Of(new Substitution(rules), iterations, 0, 0.1, 100, 8)).Message);
}

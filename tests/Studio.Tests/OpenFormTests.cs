using Incipit.Audio;
using Incipit.Studio.Instruments;
using Incipit.Studio.OpenForms;
using Incipit.Studio.Recipes;

namespace Incipit.Studio.Tests;

public class OpenFormTests
{
    private static readonly OpenWork Work = OpenWork.Sample;

    [Fact]
    public void The_sample_has_three_strands_of_eight_and_a_route_takes_each_in_order()
    {
        Assert.Equal([8, 8, 8], Work.Strands.Select(strand => strand.Length));
        Assert.Equal(["A3", "B1", "C2"], Work.After(Work.Route("a1, C, A2")).Select(statement => statement.Name));
        Assert.Equal("Step 3 of the route must be one of A2, B2, C1.", Assert.Throws<InvalidDataException>(() => Work.Route("A1 B1 A3")).Message);
        Assert.Empty(Work.After(Work.AnyRoute(new Random(1))));
    }

    [Theory]
    [InlineData("piano")]
    [InlineData("clarinet")]
    [InlineData("string")]
    [InlineData("pipe")]
    public void Of_the_statements_of_a_rendered_performance_95_percent_are_recognised_within_three_seconds(string instrument)
    {
        var verdicts = Enumerable.Range(0, 2).SelectMany(seed =>
        {
            var (chance, work) = (new Random(seed), seed == 0 ? Work : Invent(instrument.Length));
            var route = work.AnyRoute(chance);
            var (tones, starts) = work.Perform(route, chance);
            using var sound = new Rendering(tones.Where((_, i) => i % 29 != 28).Select((tone, i) => i % 31 == 30 ? tone with { Pitch = tone.Pitch + 1 } : tone), Sounders.Of(new() { Name = instrument }));
            var heard = Accompanist.Recognise(work, sound);
            return route.Zip(starts, (statement, start) => heard.Exists(each => each.Statement == statement && each.Recognised >= start && each.Recognised <= start + 3) ? 1.0 : 0);
        });

        Assert.InRange(verdicts.Average(), 0.95, 1);
    }

    [Fact]
    public void A_statement_out_of_order_is_named_as_such_and_noise_is_no_statement()
    {
        var chance = new Random(1);
        using var sound = new Rendering(Work.Perform([Work.Strands[0][0], Work.Strands[1][1], Work.Strands[0][1]], chance).Tones, Sounders.Of(null));
        var noise = Enumerable.Range(0, 10 * 22050).Select(_ => 0.2f * (chance.NextSingle() - 0.5f)).ToArray();

        Assert.Equal([("A1", true), ("B2", false), ("A2", true)], Accompanist.Recognise(Work, sound).Select(heard => (heard.Statement.Name, heard.IsInOrder)));
        Assert.Empty(Accompanist.Recognise(Work, new MemoryAudio(noise, 22050)));
    }

    [Fact]
    public void The_answer_is_made_of_what_was_played_and_is_the_same_however_the_sound_arrives()
    {
        var played = new Rendering(Work.Perform(Work.Route("B"), new Random(1)).Tones, Sounders.Of(null)).ToMono(Salience.SampleRate).ReadAll(60);
        float[] Answer(float level, int block, int seed)
        {
            var accompanist = new Accompanist(Work, seed);
            return [.. played.Select(sample => level * sample).Chunk(block).SelectMany(samples => accompanist.Hear(samples, player: 0))];
        }

        var answer = Answer(1, 100_000, 1);

        Assert.InRange(answer.Max(Math.Abs), 0.02, 0.99);
        Assert.Equal(answer, Answer(1, 777, 1));
        Assert.NotEqual(answer, Answer(1, 777, 2));
        Assert.Equal(answer.Max() / 2, Answer(0.5f, 777, 1).Max(), 0.005);
    }

    [Theory]
    [InlineData("strand A\nC4", "starts with")]
    [InlineData("open form 2\nstrand A\nC4", "newer")]
    [InlineData("open form 1\nC4 D4", "Line 2")]
    [InlineData("\uFEFFOpen Form 1\r\nStrand: A\r\n\r\nc4! H4", "Line 4")]
    [InlineData("open form 1\nstrand A", "each strand a statement")]
    public void A_wrong_work_is_refused_with_its_line(string text, string cause) => Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => OpenWork.Read(text)).Message);

    /// <summary>A harder work than the sample: all its strands share one octave and one scale.</summary>
    private static OpenWork Invent(int seed)
    {
        var chance = new Random(seed);
        string Statement(int _) => string.Join(' ', Enumerable.Range(0, 7).Select(_ => $"{"CDEFGAB"[chance.Next(7)]}4:{((string[])["0.5", "1", "1", "1.5"])[chance.Next(4)]}"));
        return OpenWork.Read($"open form 1\ntempo 130\n{string.Join('\n', "ABC".Select(strand => $"strand {strand}\n{string.Join('\n', Enumerable.Range(0, 8).Select(Statement))}"))}");
    }
}

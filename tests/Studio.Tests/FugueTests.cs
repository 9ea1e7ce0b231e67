using System.Text;
using Incipit.Notation;
using Incipit.Notation.MusicXml;
using Incipit.Rig;
using Incipit.Studio.Counterpoint;

namespace Incipit.Studio.Tests;

public class FugueTests
{
    private static readonly Subject Plain = SubjectOf("K:C\nC2D2 E2F2|G2A2 G2FE|");

    [Theory]
    [InlineData(true, 100)]
    [InlineData(false, 400)]
    public void Over_twenty_seeds_countersubjects_differ_and_beat_the_best_of_5000_random_ones(bool isOfPaper, int generations)
    {
        var subject = SubjectOf("K:C\nC2D2 E2F2|G2A2 G2FE|D2G2 E2c2|B2AB c4|");
        var (setting, breeding) = (Exposition.OverAnswer(subject), new Breeding(isOfPaper, 50, generations, 0));
        var chance = new Evolution(setting, breeding.Judge, breeding.Compass, new Random(99));
        var luckiest = Enumerable.Range(0, 5000).Max(_ => breeding.Judge(chance.RandomLine(), setting));

        var bred = Enumerable.Range(0, 20).Select(seed => new Evolution(setting, breeding.Judge, breeding.Compass, new Random(seed)).Run(50, generations, default)).ToList();

        Assert.Equal(20, bred.DistinctBy(each => string.Join(' ', each.Line.Genes)).Count());
        Assert.All(bred, each => Assert.True(each.Fitness > luckiest, $"{each.Fitness} is not above {luckiest}"));
    }

    [Fact]
    public void The_papers_fitness_has_its_weights_and_is_blind_to_parallel_fifths()
    {
        var setting = new Setting([new Line([60, 62, 64, 62])], new Tonality(0, false), Metre.Common, 0, 60);
        var (fifths, thirds) = (new Line([67, 69, 71, 69]), new Line([64, 65, 67, 65]));

        Assert.Equal([400, 400], ((Line[])[fifths, thirds]).Select(line => Fitness.OfPaper(line, setting)));
        Assert.Equal(75 + 100 + 0 + 50 + 100 - 25, Fitness.OfPaper(new Line([64, 64, 64, 63]), setting));
        Assert.Equal((3, 0), Fitness.Faults(fifths, setting.Below[0], setting, isBass: true));
        Assert.True(Fitness.OfCounterpoint(thirds, setting) > Fitness.OfCounterpoint(fifths, setting) + 30);
    }

    [Theory]
    [InlineData("K:C\nC2D2 E2F2|G2A2 G2FE|C8|", "-5 -5 -5 -5 -5")]
    [InlineData("K:Cm\nzc/=B/ cG Ac/=B/ cd|Gc/=B/ cd F/G/A2G/F/|E2C6|", "-5 -5 -5 -7 -5")]
    public void The_answer_is_real_or_tonal_as_the_subject_needs(string abc, string steps) => Assert.Equal(steps, string.Join(' ', SubjectOf(abc).AnswerSteps.Take(5)));

    [Fact]
    public void The_voices_enter_as_in_the_papers_table_without_faults_and_a_seed_repeats()
    {
        var exposition = Exposition.Of(Plain, new Breeding(false, 50, 400, 1), default);
        var xml = MusicXmlWriter.Write(exposition.Score);
        int[] Entry(int voice, int part, int down) =>
            [.. exposition.Score.Notes.Where(note => note.Part == voice && (note.Onset / Plain.Length).Floor() == part).Select(note => note.Pitch + down)];

        Assert.All([Entry(0, 0, 0), Entry(1, 1, 5), Entry(2, 2, 12)], entry => Assert.Equal(Plain.Notes.Select(note => note.Pitch), entry));
        Assert.Equal(Entry(0, 1, 0), Entry(1, 2, 7));
        Assert.Equal((0, 0), (exposition.Parallels, exposition.Dissonances));
        Assert.Empty(BarSums.Faults(xml));
        Assert.Equal(xml, MusicXmlWriter.Write(Exposition.Of(Plain, new Breeding(false, 50, 400, 1), default).Score));
    }

    [Theory]
    [InlineData("M:6/8\nK:Am\nA|c2d e>fe|d2B G>AB|c2A A>^GA|B2^G E3|")]
    [InlineData("M:3/4\nK:G\nD>D|E2D2G2|F4 (3DEF|G6|")]
    [InlineData("M:5/8\nK:C\nCDE FG|AGF ED|")]
    public void Upbeats_triplets_and_odd_metres_make_bars_that_add_up(string abc) =>
        Assert.Empty(BarSums.Faults(MusicXmlWriter.Write(Exposition.Of(SubjectOf(abc), new Breeding(false, 10, 10, 1), default).Score)));

    [Fact]
    public void Too_short_a_subject_is_refused_and_the_evolution_can_be_cancelled()
    {
        Assert.Contains("three notes", Assert.Throws<InvalidDataException>(() => SubjectOf("K:C\nCD|")).Message);
        Assert.Throws<OperationCanceledException>(() => Exposition.Of(Plain, new Breeding(false, 500, 2000, 1), new CancellationToken(true)));
    }

    private static Subject SubjectOf(string abc)
    {
        var score = ScoreFile.Read(Encoding.UTF8.GetBytes($"X:1\nL:1/8\nM:4/4\n{abc}\n"));
        return Subject.Of(score, [.. Enumerable.Range(0, score.Notes.Count)]);
    }
}

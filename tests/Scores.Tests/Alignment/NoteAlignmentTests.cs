using System.Text;
using Incipit.Notation;
using Incipit.Rig;
using Incipit.Scores.Alignment;
using Incipit.Scores.Alignment.Annotation;
using Incipit.Scores.Alignment.Notes;

namespace Incipit.Scores.Tests.Alignment;

public class NoteAlignmentTests
{
    [Fact]
    public void Every_note_of_a_free_performance_finds_its_partner_and_the_tempo_curve_follows_it()
    {
        var score = Pianist.Compose(1, 24);
        var played = Pianist.Play(score, 1, pace: 1.25);

        var aligned = Align(score, played);

        Assert.All(aligned.Pairs, pair => Assert.Equal((NoteLabel.Match, played[pair.Written!.Value]), (pair.Label, pair.Played)));
        Assert.All(aligned.TempoCurve(score).Skip(1).SkipLast(2), point =>
            Assert.Equal(92 / 1.25 / (1 + (0.27 / 1.6 * Math.Cos(score.Tempo.Seconds(point.Onset) / 1.6))), point.Tempo, 3.0));
    }

    [Fact]
    public void Each_kind_of_event_gets_its_label()
    {
        var score = ScoreFile.Read("X:1\nL:1/4\nQ:1/4=60\nK:C\nC D E F|G A B c|d c B B|A G F E|D E F G|A G E C|\n"u8.ToArray());
        var played = score.Notes.Select(score.Sounding).ToList();
        played[20] = played[20] with { Pitch = 70 };
        played.RemoveAt(17);
        played[14] = played[14] with { OffsetSeconds = 14.5 };
        played[10] = played[10] with { OffsetSeconds = 12 };
        played.RemoveAt(11);
        played[7] = played[7] with { OffsetSeconds = 7.5 };
        played.AddRange([new(7.5, 8, 72), new(3.75, 3.87, 65), new(3.87, 4, 66), new(14.5, 15, 76)]);

        var odd = Align(score, played).Pairs.Where(pair => pair.Label != NoteLabel.Match);

        Assert.Equal(
            "Ornament -,Ornament -,Fragmentation 7,Fragmentation -,Consolidation 10,Consolidation 11,Insertion -,Deletion 17,Transformation 20",
            string.Join(',', odd.Select(pair => $"{pair.Label} {pair.Written?.ToString(null, null) ?? "-"}")));
    }

    [Fact]
    public void A_cut_is_passed_over_and_another_piece_is_said_to_be_one()
    {
        var score = Pianist.Compose(2, 32);
        var cut = Pianist.Play(score, 2).Where((_, i) => score.Notes[i].Onset < 32 || score.Notes[i].Onset >= 96);

        Assert.Equal([.. Enumerable.Range(0, 8), .. Enumerable.Range(24, 8)], Align(score, cut).Bars(score).Select(bar => bar.Bar));
        Assert.All(Enumerable.Range(3, 5), seed => Assert.Equal((false, 0), Align(score, Pianist.Play(Pianist.Compose(seed, 32), 1)) is var other ? (other.IsOfPiece, other.Pairs.Count) : default));
    }

    [Fact]
    public void One_note_one_chord_and_a_ten_minute_rest_align_and_no_notes_are_refused()
    {
        ScoreNote[][] scores = [[new(0, 1, 60)], [new(0, 1, 60), new(0, 1, 64), new(0, 1, 67)], [new(0, 1, 60), new(1, 1, 62), new(1202, 1, 64), new(1203, 1, 65)]];

        Assert.All(scores.Select(notes => Score.Of(notes)), score => Assert.Equal(score.Notes.Count, Align(score, Pianist.Play(score, 1)).Pairs.Count(pair => pair.Label == NoteLabel.Match)));
        Assert.Contains("no notes", Assert.Throws<InvalidDataException>(() => Align(Score.Of(scores[0]), [])).Message);
    }

    [Fact]
    public void A_consolidation_taken_for_a_transformation_and_a_deletion_is_three_errors()
    {
        var (t, c, d) = (NoteLabel.Transformation, NoteLabel.Consolidation, NoteLabel.Deletion);

        Assert.Equal(3, Annotator.Errors([t, t, c, t], [t, t, t, d, t]));
    }

    [Fact]
    public void Tuned_costs_beat_random_ones_on_phrases_kept_aside()
    {
        var (training, aside) = (Enumerable.Range(0, 20).Select(Soloist.Improvise).ToList(), Enumerable.Range(100, 35).Select(Soloist.Improvise).ToList());
        var chance = new Random(1);

        var costs = CostTuning.Evolve(training, CostTuning.UsualGenerations, 1, default);
        var (tuned, random) = (CostTuning.ErrorRate(costs, aside), Enumerable.Range(0, 30).Average(_ => CostTuning.ErrorRate(CostTuning.Random(chance), aside)));

        TestContext.Current.TestOutputHelper?.WriteLine($"tuned {tuned:0.0%}, random {random:0.0%}: {costs.ToJson()}");
        Assert.InRange(tuned, 0, random / 3);
        Assert.InRange(CostTuning.ErrorRate(EditCosts.Usual, aside), 0, 0.04);
        Assert.Equal(costs.Genes.Select(gene => Math.Round(gene, 4)), EditCosts.Read(costs.ToJson()).Genes);
    }

    [Theory]
    [InlineData("onset,pitch,score_onset,label,offset,score_duration,score_pitch\n0,60,0,match,0.5,1,60\n0.5,62,1,fragmentation,0.75,1,62\n0.75,62,,fragmentation,1,,\n,64,2,deletion,,1,64\n")]
    [InlineData("\uFEFFOnset;Pitch;Score onset;Label;Offset;Score duration;Score pitch\r\n0;60;0;Match;0,5;1;60\r\n0,5;62;1;Fragmentation;0,75;1;62\r\n0,75;62;;Fragmentation;1;;\r\n;64;2;Deletion;;1;64")]
    public void A_corrected_table_is_a_case_to_tune_on(string table)
    {
        var known = AnnotationSheet.Read(new MemoryStream(Encoding.UTF8.GetBytes(table)));

        Assert.Equal([NoteLabel.Transformation, NoteLabel.Fragmentation, NoteLabel.Deletion], known.Labels);
        Assert.Equal([0, 1, 1.5], known.Phrase.Played.Select(note => Math.Round(note.Onset, 3)));
    }

    private static Aligned Align(Score score, IEnumerable<Note> played) => NoteAligner.Align(score, [.. played.OrderBy(note => note.OnsetSeconds)], EditCosts.Usual, default);
}

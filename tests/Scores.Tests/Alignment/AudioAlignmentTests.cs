using Incipit.Audio;
using Incipit.Notation;
using Incipit.Rig;
using Incipit.Scores.Alignment;
using Incipit.Scores.Alignment.Recordings;
using Incipit.Scores.Alignment.Recordings.Templates;

namespace Incipit.Scores.Tests.Alignment;

public class AudioAlignmentTests
{
    private const int Rate = 16_000;

    [Theory]
    [InlineData("warp", 0, 0.95)]
    [InlineData("warp", -1.35f, 0.95)]
    [InlineData("templates", 0, 0.8)]
    public void Notes_are_placed_within_50_ms_in_any_key_and_tuning(string method, float semitones, double share)
    {
        var score = Pianist.Compose(1, 12);
        var played = Pianist.Play(score, 1, pace: 1.2);

        var aligned = Align(score, played.Select(note => note with { Pitch = note.Pitch + semitones }), method);

        Assert.Equal(Math.Round(semitones), aligned.Transposition);
        Assert.InRange(aligned.Pairs.Average(pair => Math.Abs(pair.Played!.Value.OnsetSeconds - played[pair.Written!.Value].OnsetSeconds) < 0.05 ? 1.0 : 0), share, 1);
    }

    [Fact]
    public void A_repeat_that_is_left_out_has_no_times()
    {
        var abc = "X:1\nL:1/8\nK:D\n|:D2FA d2cB|A2GF E2A,2|G,2B,D G2FE|F2E2 D4:|f2ed ^g2a2|b2^ag f2=c2|B2eg ^e2f2|=f2e2 d4|]\n"u8.ToArray();
        var (score, once) = (ScoreFile.Read(abc), ScoreFile.Read(abc, Repeats.AsPrinted));

        var bars = Align(score, Pianist.Play(once, 1), "warp").Bars(score).ToList();

        Assert.Equal(Enumerable.Range(4, 8), bars.Select(bar => bar.Bar));
        Assert.Equal(1, bars[0].Start, 0.06);
    }

    [Fact]
    public void Another_piece_is_said_to_be_one_and_silence_is_refused()
    {
        var score = Pianist.Compose(1, 12);

        Assert.False(Align(score, Tunes.Compose(5, 70), "warp").IsOfPiece);
        Assert.Contains("silent", Assert.Throws<InvalidDataException>(() => AudioAligner.Align(score, () => new MemoryAudio(new float[Rate], Rate), "warp", default)).Message);
    }

    [Fact]
    public void The_second_bar_of_the_aria_is_matched_as_in_the_paper()
    {
        static int Classes(params int[] pitches) => pitches.Aggregate(0, (all, pitch) => all | (1 << (pitch % 12)));
        WrittenEvent[] written = [new(3, Classes(54, 81), 0), new(3.5, 0, Classes(78, 79)), new(4, Classes(57), Classes(74, 76)), new(5, Classes(62), 0)];
        HeardEvent[] heard =
            [new(3.86, Classes(54, 81)), new(4.47, Classes(79)), new(4.75, Classes(66, 78)), new(5.06, Classes(57, 66, 76)), new(5.71, Classes(57, 74)), new(6.39, Classes(57, 62))];

        var matches = ScoreMatch.Find(written, heard, lengthRatio: 0.79, drift: 22, default);

        Assert.Equal([(5, 7), (6, 8), (7, 10), (8, 12)], matches.Select(match => (match.Written + 5, match.Heard + 7)));
    }

    private static Aligned Align(Score score, IEnumerable<Note> played, string method)
    {
        var notes = played.ToList();
        var samples = new float[(int)((notes.Max(note => note.OffsetSeconds) + 1) * Rate)];
        foreach (var note in notes)
        {
            for (var i = 0; i < note.Seconds * Rate; i++)
            {
                var (seconds, phase) = ((double)i / Rate, 2 * Math.PI * 440 * Math.Pow(2, (note.Pitch - 69) / 12) * i / Rate);
                var envelope = Math.Exp(-2 * seconds) * Math.Min(1, Math.Min(300 * seconds, 40 * (note.Seconds - seconds)));
                samples[(int)(note.OnsetSeconds * Rate) + i] += (float)(0.1 * envelope * (Math.Sin(phase) + (0.5 * Math.Sin(2 * phase)) + (0.2 * Math.Sin(3 * phase))));
            }
        }

        return AudioAligner.Align(score, () => new MemoryAudio(samples, Rate), method, default);
    }
}

using Incipit.Notation;
using Incipit.Rig;
using Incipit.Scores.Following;

namespace Incipit.Scores.Tests.Alignment;

public class FollowerTests
{
    private static readonly Score Piece = Pianist.Compose(7, 40);
    private static readonly List<ScoreNote> Tune = [.. Piece.Notes.Where(note => note.Staff == 1)];

    [Fact]
    public void Later_notes_never_change_earlier_answers()
    {
        var session = Session(Piece.Notes.Take(150));
        var other = session.Take(60).Concat(Session(Piece.Notes.Skip(300).Take(90), session[60].Seconds)).ToList();

        var (all, prefix, diverging) = (Answers(session), Answers(session.Take(60)), Answers(other));

        Assert.Equal(prefix, all.Take(60));
        Assert.Equal(prefix, diverging.Take(60));
        Assert.NotEqual(all.Skip(60), diverging.Skip(60));

        static List<string> Answers(IEnumerable<Key> keys) =>
            [.. Follow(keys, new(Hands.Right)).Select(cue => $"{cue.Chord.Onset} {cue.Confidence} {cue.Tempo} {string.Join(' ', cue.Accompaniment)}")];
    }

    [Fact]
    public void Wrong_notes_missed_notes_and_trills_do_not_lose_the_place()
    {
        var session = Session(Piece.Notes).Where((_, i) => i % 23 != 22).Select((key, i) => i % 17 == 16 ? key with { Pitch = key.Pitch + 1 } : key).ToList();
        var trills = Tune.Where(note => note.Duration == 1).SelectMany(note => Enumerable.Range(1, 6).Select(k =>
            new Key(Piece.Tempo.Seconds(note.Onset) + (0.08 * k), note.Pitch + (2 * (k % 2)), note.Onset)));
        session = [.. session.Concat(trills).OrderBy(key => key.Seconds)];

        var cues = Follow(session, new());

        Assert.InRange(session.Zip(cues).Average(pair => Math.Abs((double)(pair.First.Written - pair.Second.Chord.Onset)) <= 0.5 ? 1.0 : 0), 0.93, 1);
        Assert.DoesNotContain(cues, cue => cue.IsLost);
    }

    [Fact]
    public void After_a_jump_it_is_mostly_back_within_two_chords()
    {
        var lags = Enumerable.Range(1, 15).Select(bar =>
        {
            var first = Session(Piece.Notes.Where(note => note.Onset < 80));
            var again = Session(Piece.Notes.Where(note => note.Onset >= 4 * bar).Take(40), first[^1].Seconds + 2);
            var wrong = again.Zip(Follow([.. first, .. again], new()).Skip(first.Count)).Where(pair => pair.First.Written != pair.Second.Chord.Onset);
            return wrong.Select(pair => pair.First.Written).Distinct().Count();
        }).Order().ToList();

        Assert.InRange(lags[lags.Count / 2], 0, 2);
        Assert.InRange(lags[^1], 0, 6);
    }

    [Fact]
    public void Of_two_equal_passages_the_one_that_the_music_led_to_is_taken()
    {
        var (a, b) = (Tune.Where(note => note.Onset < 16).ToList(), Tune.Where(note => note.Onset >= 16 && note.Onset < 32));
        var rondo = Score.Of([.. a, .. b, .. a.Select(note => note with { Onset = note.Onset + 32 })], tempo: Piece.Tempo);
        var practice = new Practice(rondo, new());

        Assert.All(rondo.Notes, note => Assert.Equal(note.Onset, practice.Hear(rondo.Tempo.Seconds(note.Onset), note.Pitch).Chord.Onset));
    }

    [Theory]
    [InlineData(nameof(Decay.ByNote), 32)]
    [InlineData(nameof(Decay.ByTime), 0)]
    public void A_long_pause_keeps_the_place_or_forgets_it(string decay, int resumed)
    {
        var half = Tune.Where(note => note.Onset < 32).ToList();
        var twice = Score.Of([.. half, .. half.Select(note => note with { Onset = note.Onset + 32 })], tempo: Piece.Tempo);
        var practice = new Practice(twice, new(Decay: Enum.Parse<Decay>(decay)));
        half.ForEach(note => practice.Hear(twice.Tempo.Seconds(note.Onset), note.Pitch));

        Assert.Equal(resumed, practice.Hear(600, half[0].Pitch).Chord.Onset);
    }

    [Theory]
    [InlineData(false, 61, 62)]
    [InlineData(true, 72, 88)]
    public void The_other_hand_is_played_in_the_students_tempo_or_held_nearer_the_written_one(bool isForced, double least, double most)
    {
        var session = Session(Tune.Where(note => note.Onset < 40), pace: 1.5);

        var cues = Follow(session, new(Hands.Right, ForcesTempo: isForced));

        Assert.InRange(cues[8].Tempo, least, most);
        Assert.Equal(Piece.Notes.Where(note => note is { Staff: 2 } && note.Onset < 40).Select(note => (float)note.Pitch), cues.SelectMany(cue => cue.Accompaniment).Select(note => note.Pitch));
    }

    [Fact]
    public void Another_piece_leaves_it_lost_and_the_accompaniment_silent()
    {
        var cues = Follow(Tunes.Compose(9, 200).Select(note => new Key(note.OnsetSeconds, (int)note.Pitch, 0)), new(Hands.Right)).Skip(50).ToList();

        Assert.InRange(cues.Count(cue => cue.IsLost), 0.8 * cues.Count, cues.Count);
        Assert.All(cues.Where(cue => cue.IsLost), cue => Assert.Empty(cue.Accompaniment));
        Assert.Throws<InvalidDataException>(() => Follow([new Key(1, 60, 0), new Key(0, 60, 0)], new()));
    }

    private static List<Key> Session(IEnumerable<ScoreNote> notes, double start = 0, double pace = 1) =>
        [.. notes.Select(note => new Key(start + (pace * (Piece.Tempo.Seconds(note.Onset) - Piece.Tempo.Seconds(notes.First().Onset))), note.Pitch, note.Onset))];

    private static List<Cue> Follow(IEnumerable<Key> keys, PracticeOptions options)
    {
        var practice = new Practice(Piece, options);
        return [.. keys.Select(key => practice.Hear(key.Seconds, key.Pitch))];
    }

    private sealed record Key(double Seconds, int Pitch, Fraction Written);
}

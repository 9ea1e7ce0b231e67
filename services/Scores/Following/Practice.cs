using Incipit.Notation;
using Incipit.Notation.Voices;
using Incipit.Scores.Alignment;

namespace Incipit.Scores.Following;

internal enum Hands
{
    Both,
    Right,
    Left,
}

/// <param name="Hands">Those that the student plays. The accompanist has the rest.</param>
/// <param name="ForcesTempo">The accompanist starts at the written tempo and gives way only slowly.</param>
internal sealed record PracticeOptions(Hands Hands = Hands.Both, Decay Decay = Decay.ByNote, bool ForcesTempo = false)
{
    /// <summary>Empty names mean the defaults.</summary>
    /// <exception cref="InvalidDataException">A name is unknown.</exception>
    public static PracticeOptions Read(string hands, string decay, bool forcesTempo) => new(
        hands.ToLowerInvariant() switch { "" or "both" => Hands.Both, "right" => Hands.Right, "left" => Hands.Left, _ => throw new InvalidDataException("hands must be both, right or left.") },
        decay.ToLowerInvariant() switch { "" or "note" => Decay.ByNote, "time" => Decay.ByTime, _ => throw new InvalidDataException("decay must be note or time.") },
        forcesTempo);
}

/// <summary>The answer to one played note.</summary>
/// <param name="Tempo">The accompanist's, in quarter notes a minute.</param>
/// <param name="Accompaniment">What to play from now up to the student's next chord, in seconds from this note.</param>
internal sealed record Cue(ScoreChord Chord, bool IsWritten, double Confidence, bool IsLost, double Tempo, IReadOnlyList<Note> Accompaniment);

/// <summary>A student's session with one score: follows the notes, keeps the tempo, and plays the other hand.</summary>
internal sealed class Practice
{
    /// <summary>The weight of the latest interval in the tempo's running mean.</summary>
    private const double Yielding = 0.5, Forcing = 0.06;
    private const double SureEnough = 0.5;

    private readonly Score score;
    private readonly PracticeOptions options;
    private readonly ScoreChord[] chords;
    private readonly Follower follower;
    private readonly List<ScoreNote>[] others;
    private (int Chord, double Seconds) reached = (-1, 0);
    private double lastSeconds = double.NegativeInfinity;

    /// <summary>The logarithm of played seconds over written ones.</summary>
    private double pace;

    /// <exception cref="InvalidDataException">The score is too long, or has nothing for the chosen hand.</exception>
    public Practice(Score score, PracticeOptions options)
    {
        ScoreChords.Check(score.Notes.Count, "score");
        var isLeft = options.Hands == Hands.Both ? new bool[score.Notes.Count] : LeftHandOf(score);
        var mine = Enumerable.Range(0, isLeft.Length).ToLookup(i => isLeft[i] == (options.Hands == Hands.Left));
        (this.score, this.options) = (score, options);
        chords = mine[true].Any() ? ScoreChords.Of(score, mine[true]) : throw new InvalidDataException("The score has no notes for that hand.");
        follower = new Follower(chords, options.Decay);

        others = Array.ConvertAll(chords, _ => new List<ScoreNote>());
        var onsets = Array.ConvertAll(chords, chord => chord.Onset);
        foreach (var note in mine[false].Select(i => score.Notes[i]).Where(note => !note.IsGrace && note.Onset >= onsets[0]))
        {
            var found = Array.BinarySearch(onsets, note.Onset);
            others[found >= 0 ? found : ~found - 1].Add(note);
        }
    }

    /// <exception cref="InvalidDataException">The note is out of range, or before the last.</exception>
    public Cue Hear(double seconds, int pitch)
    {
        lastSeconds = pitch is >= 0 and <= 127 && seconds >= lastSeconds && Math.Abs(seconds) < 1e12
            ? seconds
            : throw new InvalidDataException("A note needs a pitch from 0 to 127, and seconds that are not before those of the last note.");
        var place = follower.Hear(seconds, pitch);
        var chord = chords[place.Chord];

        // A late note of the chord before is no step back.
        var isNew = place is { Confidence: >= SureEnough, IsLost: false } && place.Chord != reached.Chord && (place.Chord != reached.Chord - 1 || seconds - reached.Seconds > 0.3);
        if (isNew)
        {
            KeepTempo(place.Chord, seconds);
            reached = (place.Chord, seconds);
        }

        var stretch = Math.Exp(pace);
        var accompaniment = (isNew ? others[place.Chord] : []).ConvertAll(note =>
            new Note((score.Tempo.Seconds(note.Onset) - chord.Seconds) * stretch, (score.Tempo.Seconds(note.End) - chord.Seconds) * stretch, note.Pitch));
        var written = 60 / (score.Tempo.Seconds(chord.Onset + 1) - chord.Seconds);
        return new Cue(chord, place.IsWritten, place.Confidence, place.IsLost, written / stretch, accompaniment);
    }

    /// <summary>The lower staves of a score with one part; otherwise all parts but the first.</summary>
    private static bool[] LeftHandOf(Score score)
    {
        var top = score.Notes.Min(note => note.Part);
        if (score.Notes.Any(note => note.Part != top))
        {
            return [.. score.Notes.Select(note => note.Part != top)];
        }

        var staves = Staves.Of(score, score.Notes, [.. Enumerable.Range(0, score.Notes.Count)]);
        return staves.ContainsValue(2) ? [.. score.Notes.Select((_, i) => staves[i] > 1)] : [.. VoiceSeparation.Of(score.Notes, VoiceSeparation.Quick).Select(voice => voice > 1)];
    }

    private void KeepTempo(int chord, double seconds)
    {
        if (reached.Chord >= 0 && chord - reached.Chord is 1 or 2)
        {
            var change = Math.Log(Math.Max(seconds - reached.Seconds, 0.01) / Math.Max(chords[chord].Seconds - chords[reached.Chord].Seconds, 0.01)) - pace;

            // Beyond that it is a stop, or a grace note.
            pace += Math.Abs(change) < 1.5 ? (options.ForcesTempo ? Forcing : Yielding) * change : 0;
        }
    }
}

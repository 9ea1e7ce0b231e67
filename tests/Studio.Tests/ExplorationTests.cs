using Google.Protobuf;
using Incipit.Notation.Midi;
using Incipit.Rig;
using Incipit.Studio.Exploration;
using Incipit.Studio.Recipes;
using Incipit.V1;

namespace Incipit.Studio.Tests;

public class ExplorationTests
{
    [Fact]
    public void Two_picks_among_a_thousand_leave_their_four_recombinations()
    {
        var whole = ParameterSpace.Whole([10, 10, 10]);

        var left = whole.Recombining([[1, 2, 3], [4, 2, 5]]);

        Assert.Equal((1000, 4), (whole.Size, left.Size));
        Assert.Equal(["123", "125", "423", "425"], left.Examples(9, 0, new Random(1)).Select(point => string.Concat(point)).Order());
        Assert.Equal(Enumerable.Range(0, 10), whole.Examples(10, 2, new Random(1)).Select(point => point[2]));
    }

    [Theory]
    [InlineData("{'fugue': {}}")]
    [InlineData("{'aperiodic': {}}")]
    [InlineData("{'animation': {'seconds': 2}}")]
    [InlineData("{'openForm': {'route': 'A'}}")]
    [InlineData("{'note': {}, 'instrument': {'name': 'clarinet'}}")]
    [InlineData("{'instrument': {'name': 'string'}}")]
    public void Every_tool_is_explored_repeatably_and_a_single_favourite_is_all_that_is_left(string json)
    {
        var request = new ExploreRecipesRequest { Recipe = JsonParser.Default.Parse<Recipe>(json.Replace('\'', '"')) };
        RecipeExploration Explore() => Variations.Explore(request, request.Recipe.OpenForm is null ? Material.Of(MidiWriter.Write(Tunes.Compose(1, 12))) : null, default);

        var first = Explore();
        Assert.Equal(first, Explore());
        request.Steps.Add(new Favourites { Keys = { first.Candidates[4].Key } });

        Assert.Equal(9, first.Candidates.DistinctBy(candidate => candidate.Recipe).Count());
        Assert.Equal(first.Candidates[4], Assert.Single(Explore().Candidates));
        request.Steps.Add(new Favourites { Keys = { first.Candidates[0].Key } });
        Assert.Throws<InvalidDataException>(Explore);
    }

    [Fact]
    public void The_curves_meet_at_each_resonance_and_each_medium_moves_the_other()
    {
        Work Make(double contraction) => new Tools(new Recipe { Animation = new() { Speeds = { 2, 4, 6 }, Seconds = 4, Contraction = contraction } }, null, default).Make();

        var curves = Make(0.5).Describe().Animation.Curves.ToDictionary(curve => curve.Name, curve => curve.Values);

        Assert.Equal([0, 60], Enumerable.Range(0, 120).Where(frame => curves["resonance"][frame] > 0.9999));
        Assert.Equal(3, Make(0.5).Tones.Count(tone => tone.Onset == 2));
        Assert.True(Make(0.65).Tones.Average(tone => tone.Force) > Make(0.35).Tones.Average(tone => tone.Force) + 0.1);
        Assert.InRange(curves["amplitude"].Average(), 0.1, 0.9);
    }

    [Fact]
    public void A_gesture_glides_on_the_clarinet()
    {
        var gesture = new Gesture { Points = { new GesturePoint { Pitch = 55, Level = 0.7 }, new GesturePoint { Seconds = 2, Pitch = 67, Level = 0.7 } } };
        using var sound = new Tools(new Recipe { Gesture = gesture }, null, default).Make().Open();

        var frames = Audio.Pitch.VoicePitch.Track(sound).Frames;

        Assert.All((int[])[50, 100, 150], frame => Assert.Equal(55 + (0.06 * frame), frames[frame].Semitones, 0.4));
    }
}

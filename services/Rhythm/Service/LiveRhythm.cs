using Incipit.Audio.Mixing;
using Incipit.Rhythm.Grouping;
using Incipit.Rhythm.Pulse;
using Incipit.Rhythm.Ratios;
using Incipit.V1;

namespace Incipit.Rhythm.Service;

/// <summary>One FollowRhythm call: turns each request into the response that tells what it brought to light.</summary>
internal sealed class LiveRhythm
{
    private readonly CausalGrouping grouping = new();
    private readonly RatioAnalysis ratios = new();
    private readonly LiveInput input = new(Listener.SampleRate);

    public FollowRhythmResponse Hear(FollowRhythmRequest request)
    {
        grouping.Push(input.Push(request.SampleRate, request.Samples.Span));
        return News();
    }

    public FollowRhythmResponse Finish()
    {
        grouping.Push(input.Finish());
        grouping.Finish();
        return News();
    }

    private FollowRhythmResponse News()
    {
        var news = new FollowRhythmResponse
        {
            Seconds = RhythmReport.Rounded(input.Seconds),
            Onsets = { grouping.Onsets.Select(onset => RhythmReport.Event(onset.Seconds, onset.Confidence)) },
            Ratios = { grouping.Onsets.Select(onset => ratios.Hear(onset.Seconds)).OfType<RatioReading>().Select(RhythmReport.Ratio) },
            Novelty = { grouping.Novelties.Select(novelty => new NoveltyPoint { Seconds = RhythmReport.Rounded(novelty.Seconds), Value = novelty.Value }) },
            Boundaries = { grouping.Boundaries.Select(boundary => RhythmReport.Event(boundary.Seconds, boundary.Confidence)) },
        };
        grouping.Onsets.Clear();
        grouping.Novelties.Clear();
        grouping.Boundaries.Clear();
        return news;
    }
}

using Incipit.Rhythm;
using Incipit.Rhythm.Pulse;
using Incipit.Rhythm.Ratios;

namespace Incipit.Cli.Analyze.Kinds;

internal sealed class RatiosKind : AnalysisKind
{
    public override string Name => "ratios";

    public override string Description => "For each onset: the ratio of the last two intervals, consonance, irregularity and deviation.";

    public override IReadOnlyList<string> Methods => RhythmAnalysis.OnsetMethods;

    public override Layout Layout => Layout.Curve;

    public override IEnumerable<Row> Analyze(AnalysisJob job) =>
        RatioAnalysis.Of(new RhythmAnalysis(job.OpenAudio, Attention.Onsets).Onsets(job.Method).Select(onset => onset.Seconds))
            .Select(each => Row.Curve(each.Seconds, (float)(double)each.Ratio, (float)each.Consonance, (float)each.Irregularity, (float)each.Deviation));
}

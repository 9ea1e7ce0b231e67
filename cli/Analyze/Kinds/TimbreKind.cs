using Incipit.Audio.Timbre;
using Incipit.Features.Spectrum;

namespace Incipit.Cli.Analyze.Kinds;

internal sealed class TimbreKind : AnalysisKind
{
    public override string Name => "timbre";

    public override string Description => "Of a single note: fundamental, attack time, centroid, irregularity and inharmonicity.";

    public override Layout Layout => Layout.Measures;

    public override IEnumerable<Row> Analyze(AnalysisJob job)
    {
        var note = NoteTimbre.Of(job.OpenAudio().ToCentredMono(SpectrumFrames.SampleRate).ReadAll(NoteTimbre.LongestSeconds));
        return Row.Measures(
            ("fundamental_hz", note?.FundamentalHertz),
            ("attack_seconds", note?.AttackSeconds),
            ("centroid_hz", note?.CentroidHertz),
            ("irregularity", note?.Irregularity),
            ("inharmonicity", note?.Inharmonicity));
    }
}

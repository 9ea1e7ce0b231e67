using Incipit.Audio;
using Incipit.Rhythm.Beats;
using Incipit.Rhythm.Pulse;
using Incipit.Rhythm.Ratios;
using Incipit.Rhythm.Tempo;
using Incipit.V1;

namespace Incipit.Rhythm.Service;

/// <summary>Puts all that is known of a recording's rhythm into the API's message.</summary>
internal static class RhythmReport
{
    public static IReadOnlyList<string> Methods { get; } =
        [.. RhythmAnalysis.OnsetMethods.Union(RhythmAnalysis.BeatMethods).Union(RhythmAnalysis.TempoMethods).Union(RhythmAnalysis.SectionMethods)];

    /// <param name="method">Used for the parts that have it; the others keep their default.</param>
    public static AudioRhythm Of(Func<AudioSource> open, string method = "")
    {
        var analysis = new RhythmAnalysis(open, Attention.Sections);
        var onsets = analysis.Onsets(Among(RhythmAnalysis.OnsetMethods));
        var beats = analysis.Beats(Among(RhythmAnalysis.BeatMethods));
        var sections = analysis.Sections(Among(RhythmAnalysis.SectionMethods));
        return new AudioRhythm
        {
            Seconds = Rounded(analysis.Seconds),
            Tempo = analysis.Tempo(Among(RhythmAnalysis.TempoMethods)) is { } tempo
                ? new TempoEstimate { Bpm = Math.Round(tempo.Bpm, 2), AlternativeBpm = Math.Round(tempo.AlternativeBpm, 2), Confidence = Rounded(tempo.Confidence) }
                : null,
            Tatum = Tatum.Of(onsets) is { } tatum ? new TatumEstimate { Seconds = Rounded(tatum.Seconds), Confidence = Rounded(tatum.Confidence) } : null,
            Metres = { Bars.MetresOf(beats).Select(metre => new MetreSpan { Start = Rounded(metre.Start), End = Rounded(metre.End), BeatsPerBar = metre.BeatsPerBar }) },
            Beats = { beats.Select(beat => new RhythmBeat { Seconds = Rounded(beat.Seconds), Place = beat.Place, Confidence = Rounded(beat.Confidence) }) },
            Sections = { sections.Select(part => new RhythmSection { Start = Rounded(part.Start), End = Rounded(part.End), Label = part.Label, Confidence = Rounded(part.Confidence) }) },
            Onsets = { onsets.Select(onset => Event(onset.Seconds, onset.Confidence)) },
            Ratios = { RatioAnalysis.Of(onsets.Select(onset => onset.Seconds)).Select(Ratio) },
        };

        string Among(IReadOnlyList<string> methods) => methods.Contains(method) ? method : methods[0];
    }

    public static RhythmEvent Event(double seconds, double confidence) => new() { Seconds = Rounded(seconds), Confidence = Rounded(confidence) };

    public static RhythmRatio Ratio(RatioReading reading) => new()
    {
        Seconds = Rounded(reading.Seconds),
        Ratio = reading.Ratio.ToString(),
        Consonance = Rounded(reading.Consonance),
        Irregularity = Rounded(reading.Irregularity),
        Deviation = Rounded(reading.Deviation),
    };

    public static double Rounded(double value) => Math.Round(value, 3);
}

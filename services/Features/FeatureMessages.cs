using Incipit.Audio;
using Incipit.Audio.Timbre;
using Incipit.Features.Faults;
using Incipit.Features.Loudness;
using Incipit.Features.Spectrum;
using Incipit.V1;

namespace Incipit.Features;

/// <summary>Features as the API gives them, which is also how they are stored.</summary>
internal static class FeatureMessages
{
    public static AudioFeatures ToMessage(this RecordingFeatures features, AudioSource original) => new()
    {
        Seconds = features.Seconds,
        SampleRate = original.SampleRate,
        Channels = original.Channels,
        Warning = original.Warning ?? "",
        Loudness = features.Loudness?.ToMessage(),
        Faults = features.Faults.ToMessage(),
        Spectrum = features.Spectrum?.ToMessage(),
        Tuning = features.Tonality?.Tuning is { Confidence: > 0 } tuning ? new TuningEstimate { A4Hz = tuning.Hertz, Confidence = tuning.Confidence } : null,
        Key = features.Tonality?.Key is { } key ? new KeyEstimate { Name = key.Name, Confidence = key.Confidence } : null,
        Chroma = { features.Tonality?.Chroma ?? [] },
        Note = features.Note?.ToMessage(),
    };

    private static LoudnessFeatures ToMessage(this LoudnessReading reading)
    {
        var message = new LoudnessFeatures { TruePeakDbtp = reading.TruePeakDbtp, SamplePeakDbfs = reading.SamplePeakDbfs };
        SetIfAny(reading.IntegratedLufs, value => message.IntegratedLufs = value);
        SetIfAny(reading.RangeLu, value => message.RangeLu = value);
        SetIfAny(reading.MaxMomentaryLufs, value => message.MaxMomentaryLufs = value);
        SetIfAny(reading.MaxShortTermLufs, value => message.MaxShortTermLufs = value);
        return message;
    }

    private static FaultFeatures ToMessage(this FaultReport report) => new()
    {
        ClippedSamples = report.ClippedSamples,
        SilentSeconds = report.SilentSeconds,
        DcOffset = report.Offset,
        Passages = { report.Passages.Select(passage => new FaultyPassage { Start = passage.StartSeconds, End = passage.EndSeconds, Fault = passage.Fault }) },
    };

    private static SpectrumFeatures ToMessage(this SpectrumSummary summary) => new()
    {
        CentroidHz = summary.CentroidHertz,
        BandwidthHz = summary.BandwidthHertz,
        Flux = summary.Flux,
        Mfcc = { summary.Cepstrum },
        MfccDeviation = { summary.CepstrumDeviation },
    };

    private static NoteFeatures ToMessage(this NoteTimbre note)
    {
        var message = new NoteFeatures
        {
            FundamentalHz = note.FundamentalHertz,
            AttackSeconds = note.AttackSeconds,
            CentroidHz = note.CentroidHertz,
            Irregularity = note.Irregularity,
        };
        SetIfAny(note.Inharmonicity, value => message.Inharmonicity = value);
        return message;
    }

    private static void SetIfAny(double? value, Action<double> set)
    {
        if (value is { } present)
        {
            set(present);
        }
    }
}

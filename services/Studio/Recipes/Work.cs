using Incipit.Audio;
using Incipit.Notation;
using Incipit.Notation.Midi;
using Incipit.Notation.MusicXml;
using Incipit.Studio.Instruments;
using Incipit.V1;

namespace Incipit.Studio.Recipes;

/// <summary>What a recipe is made from. Each gives its content when it is asked, and refuses if it is of another kind.</summary>
internal sealed record Material(string Title, Func<Score> ReadScore, Func<AudioSource> OpenAudio)
{
    public static Material Of(byte[] file) => new("", () => ScoreFile.Read(file), () => AudioFile.Open(file));
}

/// <summary>What a recipe makes.</summary>
/// <param name="Tool">The command that makes it.</param>
/// <param name="Open">Gives its sound from the start.</param>
internal sealed record Work(string Tool, string Title, Tone[] Tones, Func<AudioSource> Open)
{
    public static readonly string[] Formats = ["wav", "midi", "musicxml"];

    /// <summary>If it is written music.</summary>
    public Score? Score { get; init; }

    /// <summary>Adds what its tool has to say.</summary>
    public Action<StudioWork> Detail { get; init; } = _ => { };

    public static string FormatOf(string name) => Formats[Control.Choice("format", name, Formats)];

    public static IEnumerable<TimedNote> NotesOf(IEnumerable<Tone> tones) =>
        tones.Select(tone => new TimedNote { Onset = Math.Round(tone.Onset, 4), Offset = Math.Round(tone.Offset, 4), Pitch = (float)tone.Pitch });

    public StudioWork Describe()
    {
        var described = new StudioWork { Title = Title, Seconds = Tones.Select(tone => tone.Offset).DefaultIfEmpty().Max(), Notes = { NotesOf(Tones.Take(10_000)) } };
        Detail(described);
        return described;
    }

    /// <exception cref="InvalidDataException">It is too long, or has no notes to write.</exception>
    public void Write(Stream file, string format, double mostSeconds, CancellationToken cancel)
    {
        if (format != "wav")
        {
            var played = Tones.Length > 0
                ? MidiWriter.Write([.. Tones.Select(tone => new Note(tone.Onset, tone.Offset, (float)tone.Pitch))], Title)
                : throw new InvalidDataException("This has no notes, so it can only be written as wav.");
            file.Write(format == "musicxml" ? MusicXmlWriter.Write(Score ?? ScoreFile.Read(played)) : Score is null ? played : MidiWriter.Write(Score));
            return;
        }

        using var audio = Open();
        using var writer = new WavWriter(file, audio.SampleRate, audio.Channels);
        var (block, seconds) = (new float[16384], 0.0);
        while (audio.Read(block) is var read and > 0)
        {
            cancel.ThrowIfCancellationRequested();
            seconds += (double)read / audio.Channels / audio.SampleRate;
            writer.Write(Math.Max(seconds, audio.Seconds ?? 0) <= mostSeconds
                ? block.AsSpan(0, read)
                : throw new InvalidDataException($"The sound would last more than {mostSeconds / 60} minutes, which is the limit here."));
        }
    }
}

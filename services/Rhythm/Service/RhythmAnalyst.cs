using Google.Protobuf;
using Incipit.Audio;
using Incipit.Contracts;
using Incipit.Contracts.Messages;
using Incipit.Hosting.Data;
using Incipit.Hosting.Messaging;
using Incipit.Hosting.Objects;
using Incipit.V1;

namespace Incipit.Rhythm.Service;

/// <summary>Finds the rhythm of a new recording, and stores it as the message that GetRhythm answers with.</summary>
internal sealed class RhythmAnalyst(IObjectStore store, Database<RhythmModule> database) : IHandler<AudioPrepared>
{
    public const string Part = ObjectKeys.RhythmPart;

    /// <summary>Rises whenever the same recording would give another result.</summary>
    private const int Version = 2;

    public async Task HandleAsync(AudioPrepared message, CancellationToken cancel)
    {
        var key = ObjectKeys.Artifact(message.Item.Sha256, ServiceNames.Rhythm, Version, Part);
        if (!await store.ExistsAsync(key, cancel))
        {
            using var file = await store.FetchAsync(message.AudioKey, cancel);
            using var audio = new Readings(() => AudioFile.Open(file.Path), double.PositiveInfinity, cancel);
            var rhythm = await Task.Factory.StartNew(() => RhythmReport.Of(audio.Open), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await store.PutAsync(key, rhythm.ToByteArray(), cancel);
        }

        var found = AudioRhythm.Parser.ParseFrom(await store.ReadAsync(key, cancel));
        var traits = new Traits(found.Tempo?.Bpm, Sections: [.. found.Sections.Select(part => new SectionSpan(part.Start, part.End, part.Label))]);
        await database.PublishAsync([new AnalysisFinished(message.Item, ServiceNames.Rhythm, Version, traits)], cancel);
    }
}

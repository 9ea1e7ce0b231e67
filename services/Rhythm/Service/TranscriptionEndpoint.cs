using System.Text;
using Google.Api;
using Grpc.Core;
using Incipit.Audio;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.Notation;
using Incipit.Notation.MusicXml;
using Incipit.Rhythm.Quantisation;
using Incipit.Rhythm.Quantisation.Kant;
using Incipit.Rhythm.Transcription;
using Incipit.V1;

namespace Incipit.Rhythm.Service;

internal sealed class TranscriptionEndpoint(ItemArtifacts artifacts, IObjectStore store, Turns turns, MelodyService.MelodyServiceClient melodies)
    : TranscriptionService.TranscriptionServiceBase
{
    private const double MostPostedSeconds = 600;
    private const int MostParts = 64;

    public override async Task<HttpBody> TranscribeItem(TranscribeItemRequest request, ServerCallContext context)
    {
        var (hints, format) = (RhythmHints.Read(request.Metre, request.Tempo), ScoreWriter.FormatOf(request.Format));
        return await WriteAsync(await TakeAsync(request.Id, context), request.Method, hints, format, context.CancellationToken);
    }

    public override async Task<HttpBody> TranscribeFile(TranscribeFileRequest request, ServerCallContext context)
    {
        var (hints, format, cancel) = (RhythmHints.Read(request.Metre, request.Tempo), ScoreWriter.FormatOf(request.Format), context.CancellationToken);
        var file = Bodies.FileOf(request.File);
        var take = await turns.RunAsync(
            () => ScoreFile.Recognise(new MemoryStream(file)) is not null ? Take.Of(ScoreFile.Read(file))
                : Take.SingleVoice(() => new WatchedAudio(AudioFile.Open(file), MostPostedSeconds, cancel), request.Source) is { } sung ? Take.Of(sung)
                : null,
            cancel);
        take ??= TakeOf(await melodies.AnalyzeMelodyAsync(new() { Audio = request.File }, context.Onward()));
        return await WriteAsync(take, request.Method, hints, format, cancel);
    }

    public override async Task<KantQuantization> QuantizeWithKant(QuantizeWithKantRequest request, ServerCallContext context)
    {
        var options = KantMessages.OptionsOf(request.Choices);
        var take = request.Id != "" ? await TakeAsync(request.Id, context) : new Take([.. request.Notes.Select(NoteOf).OrderBy(note => note.Onset)]);
        Quantisers.Check(take.Notes);
        return await turns.RunAsync(
            () =>
            {
                var result = KantQuantiser.Quantise(take.Notes, options, context.CancellationToken);
                return new KantQuantization
                {
                    ArchiMeasures = { result.ArchiMeasures.Select(KantMessages.Of) },
                    Notes = { take.Notes.Select(note => new PerformedNote { Onset = note.Onset, Offset = note.Offset, Pitch = note.Pitch, Part = note.Part }) },
                    Musicxml = Encoding.UTF8.GetString(MusicXmlWriter.Write(take.Written(result.Rhythm))),
                };
            },
            context.CancellationToken);
    }

    private static PlayedNote NoteOf(PerformedNote note) =>
        note is { Onset: >= 0, Offset: <= ScoreLimits.Hours * 3600, Pitch: >= 0 and <= 127, Part: >= 0 and < MostParts } && note.Offset >= note.Onset
            ? new PlayedNote(note.Onset, note.Offset, note.Pitch, Part: note.Part)
            : throw Refusal.Invalid($"Each note needs an onset from 0, an offset from there to {ScoreLimits.Hours} hours, a pitch from 0 to 127 and a part below {MostParts}.");

    private static Take TakeOf(RecordedMelody melody, string? title = null) => Take.Of(melody.Notes.Select(note => new Note(note.Onset, note.Offset, note.Pitch)), title);

    private async Task<Take> TakeAsync(string id, ServerCallContext call)
    {
        var item = await artifacts.ItemAsync(id, call);
        if (!item.HasAnalysis(ServiceNames.Scores))
        {
            return TakeOf(await melodies.GetMelodyAsync(new() { Id = id, Points = 1 }, call.Onward()), item.Title);
        }

        var bytes = await store.ReadAsync(ObjectKeys.Original(item.Sha256), call.CancellationToken);
        return await turns.RunAsync(() => Take.Of(ScoreFile.Read(bytes)) with { Title = item.Title }, call.CancellationToken);
    }

    private Task<HttpBody> WriteAsync(Take take, string method, RhythmHints hints, ScoreFormat format, CancellationToken cancel) =>
        turns.RunAsync(() => Bodies.Of(ScoreWriter.Write(take.Written(Quantisers.Quantise(take.Notes, method, hints, cancel)), format), format.MediaType), cancel);
}

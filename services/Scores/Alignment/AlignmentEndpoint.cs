using Google.Protobuf;
using Grpc.Core;
using Incipit.Audio;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.Notation;
using Incipit.Scores.Alignment.Annotation;
using Incipit.Scores.Alignment.Notes;
using Incipit.Scores.Alignment.Recordings;
using Incipit.Scores.Following;
using Incipit.V1;

namespace Incipit.Scores.Alignment;

internal sealed class AlignmentEndpoint(ItemScores scores, ItemArtifacts artifacts, IObjectStore store, Turns turns) : AlignmentService.AlignmentServiceBase
{
    /// <summary>Rises whenever the same score and recording would give another alignment.</summary>
    private const int Version = 1;

    public override async Task<ScoreAlignment> GetAlignment(GetAlignmentRequest request, ServerCallContext context)
    {
        var (method, cancel) = (AudioAligner.MethodOf(request.Method), context.CancellationToken);
        var (written, _) = await artifacts.FindAsync(request.Id, ServiceNames.Scores, context);
        var performance = await artifacts.ItemAsync(request.PerformanceId, context);
        if (performance.HasAnalysis(ServiceNames.Scores))
        {
            var (score, played) = (await scores.GetAsync(request.Id, context), await scores.GetAsync(request.PerformanceId, context));
            return await turns.RunAsync(() => OfNotes(score, played, cancel), cancel);
        }

        var key = ObjectKeys.Artifact(performance.Sha256, ServiceNames.Scores, Version, $"{method}-{written.Sha256}");
        if (!await store.ExistsAsync(key, cancel))
        {
            var score = await scores.GetAsync(request.Id, context);
            using var file = await store.FetchAsync(ObjectKeys.Original(performance.Sha256), cancel);
            var found = await turns.RunAsync(() => AlignmentMessages.Of(score, AudioAligner.Align(score, () => AudioFile.Open(file.Path), method, cancel)), cancel);
            await store.PutAsync(key, found.ToByteArray(), cancel);
        }

        return ScoreAlignment.Parser.ParseFrom(await store.ReadAsync(key, cancel));
    }

    public override async Task<ScoreAlignment> AlignFile(AlignFileRequest request, ServerCallContext context)
    {
        var (method, file, cancel) = (AudioAligner.MethodOf(request.Method), Bodies.FileOf(request.Performance), context.CancellationToken);
        var score = await scores.GetAsync(request.Id, context);
        return await turns.RunAsync(
            () => ScoreFile.Recognise(new MemoryStream(file)) is null
                ? AlignmentMessages.Of(score, AudioAligner.Align(score, () => AudioFile.Open(file), method, cancel))
                : OfNotes(score, ScoreFile.Read(file), cancel),
            cancel);
    }

    public override async Task FollowScore(IAsyncStreamReader<FollowScoreRequest> requestStream, IServerStreamWriter<FollowScoreResponse> responseStream, ServerCallContext context)
    {
        var start = (await requestStream.MoveNext(context.CancellationToken) ? requestStream.Current.Start : null) ?? throw Refusal.Invalid("The first request must be a start, with the score's id.");
        var options = PracticeOptions.Read(start.Hands, start.Decay, start.ForcedTempo);
        var score = await scores.GetAsync(start.Id, context);
        var practice = await turns.RunAsync(() => new Practice(score, options), context.CancellationToken);
        await responseStream.WriteAsync(new FollowScoreResponse());
        await foreach (var request in requestStream.ReadAllAsync(context.CancellationToken))
        {
            var key = request.Key ?? throw Refusal.Invalid("Each request after the first must be a key.");
            await responseStream.WriteAsync(new FollowScoreResponse { Place = AlignmentMessages.Of(score, practice.Hear(key.Seconds, key.Pitch)) });
        }
    }

    private static ScoreAlignment OfNotes(Score score, Score played, CancellationToken cancel) =>
        AlignmentMessages.Of(score, NoteAligner.Align(score, NoteAligner.PlayedIn(played), EditCosts.Usual, cancel));
}

using Google.Api;
using Grpc.Core;
using Incipit.Hosting.Calls;
using Incipit.Notation;
using Incipit.Notation.Voices;
using Incipit.Scores.Spelling;
using Incipit.Scores.Voices;
using Incipit.V1;

namespace Incipit.Scores;

internal sealed class ScoreEndpoint(ItemScores scores, Turns turns) : ScoreService.ScoreServiceBase
{
    public override async Task<GetNotesResponse> GetNotes(GetNotesRequest request, ServerCallContext context)
    {
        var score = await scores.GetAsync(request.Id, context);
        var notes = score.Notes.Select(score.Sounding).OrderBy(note => note.OnsetSeconds);
        return new GetNotesResponse
        {
            Notes = { notes.Select(note => new TimedNote { Onset = note.OnsetSeconds, Offset = note.OffsetSeconds, Pitch = note.Pitch }) },
        };
    }

    public override async Task<ScoreContents> GetScore(GetScoreRequest request, ServerCallContext context) =>
        await DescribeAsync(Methods.Of(request.Voices, request.Spelling), await scores.GetAsync(request.Id, context), context);

    public override async Task<ScoreContents> AnalyzeScore(AnalyzeScoreRequest request, ServerCallContext context) =>
        await DescribeAsync(Methods.Of(request.Voices, request.Spelling), await scores.ReadAsync(request.Score, context), context);

    public override async Task<HttpBody> ExportScore(ExportScoreRequest request, ServerCallContext context) =>
        await WriteAsync(ScoreWriter.FormatOf(request.Format), Methods.Of(request.Voices, request.Spelling), request.Open, await scores.GetAsync(request.Id, context), context);

    public override async Task<HttpBody> ConvertScore(ConvertScoreRequest request, ServerCallContext context) =>
        await WriteAsync(ScoreWriter.FormatOf(request.Format), Methods.Of(request.Voices, request.Spelling), request.Open, await scores.ReadAsync(request.Score, context), context);

    private Task<ScoreContents> DescribeAsync(Methods methods, Score score, ServerCallContext context) => turns.RunAsync(
        () =>
        {
            var (voiced, voices) = VoiceMethods.Apply(score, methods.Voices);
            var (named, names) = SpellingMethods.Apply(voiced, methods.Spelling);
            return ScoreMessages.Of(named, voices, names);
        },
        context.CancellationToken);

    private Task<HttpBody> WriteAsync(ScoreFormat format, Methods methods, bool isOpen, Score score, ServerCallContext context) => turns.RunAsync(
        () =>
        {
            // Unless voices are asked for, the writer is left to gather a keyboard's notes into chords.
            score = isOpen || methods.Voices != "" ? VoiceMethods.Apply(score, methods.Voices).Score : score;
            score = methods.Spelling != "" ? SpellingMethods.Apply(score, methods.Spelling).Score : score;
            score = isOpen ? score.VoicesAsParts() : score;
            return Bodies.Of(ScoreWriter.Write(score, format), format.MediaType);
        },
        context.CancellationToken);

    private sealed record Methods(string Voices, string Spelling)
    {
        public static Methods Of(string voices, string spelling) => new(Known("voices", voices, VoiceMethods.All.Keys), Known("spelling", spelling, SpellingMethods.All.Keys));

        private static string Known(string field, string given, IEnumerable<string> names) => given.ToLowerInvariant() is var name && (name == "" || names.Contains(name))
            ? name
            : throw Refusal.Invalid($"{field} must be one of {string.Join(", ", names)}.");
    }
}

using Grpc.Core;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Data;
using Incipit.Recommendation.Reviews;
using Incipit.Recommendation.Text;
using Incipit.V1;

namespace Incipit.Recommendation.Serving;

internal sealed class ReviewEndpoint(ReviewStore reviews, Database<RecommendationModule> database) : ArtistReviewService.ArtistReviewServiceBase
{
    private const int MostOnPage = 100;

    public override async Task<AddedArtistReviews> ImportArtistReviews(ImportArtistReviewsRequest request, ServerCallContext context)
    {
        using var content = new MemoryStream(request.Content?.Data.ToByteArray() ?? []);
        var file = new ReviewFile(content, request.File, request.Artist, request.Encoding);
        var stored = await reviews.AddAsync([.. file.Read()], moreToCome: false, context.CancellationToken);
        return file.Include(stored).Conclude();
    }

    public override Task<AddedArtistReviews> AddArtistReviews(AddArtistReviewsRequest request, ServerCallContext context) =>
        reviews.AddAsync(request.Reviews, request.MoreToCome, context.CancellationToken);

    public override async Task<ListArtistReviewsResponse> ListArtistReviews(ListArtistReviewsRequest request, ServerCallContext context)
    {
        var size = Refusal.Count("page_size", request.PageSize, 50, MostOnPage);
        var found = await reviews.ListAsync(request.Artist, request.PageToken, size + 1, context.CancellationToken);
        return new ListArtistReviewsResponse { Reviews = { found.Take(size) }, NextPageToken = found.Count > size ? found[size - 1].Id : "" };
    }

    public override async Task<RemoveArtistReviewsResponse> RemoveArtistReviews(RemoveArtistReviewsRequest request, ServerCallContext context)
    {
        if (request is { Id: "", Artist: "", Source: "" })
        {
            throw Refusal.Invalid("Say which reviews: by id, artist or source.");
        }

        return await reviews.RemoveAsync(request, context.CancellationToken) is var removed and > 0
            ? new RemoveArtistReviewsResponse { Removed = removed }
            : throw Refusal.NotFound("There are no such reviews.");
    }

    public override async Task<MusicalWordList> GetMusicalWords(GetMusicalWordsRequest request, ServerCallContext context) =>
        Describe(await reviews.WordsAsync(context.CancellationToken));

    public override async Task<MusicalWordList> SetMusicalWords(MusicalWordList request, ServerCallContext context)
    {
        var musical = MusicalWords.Of(request.Words, request.Boost);
        await reviews.SetWordsAsync(musical, context.CancellationToken);
        return Describe(musical);
    }

    public override async Task<ArtistTraining> GetArtistTraining(GetArtistTrainingRequest request, ServerCallContext context) =>
        (await database.ReadAsync(TrainingState.ReadAsync, context.CancellationToken)).ToMessage();

    public override Task<ArtistTraining> StartArtistTraining(StartArtistTrainingRequest request, ServerCallContext context) => database.WriteAsync(
        async session =>
        {
            await TrainingState.LockAsync(session);
            await TrainingState.NoteAsync(session, changed: true, train: true);
            return (await TrainingState.ReadAsync(session)).ToMessage();
        },
        context.CancellationToken);

    private static MusicalWordList Describe(MusicalWords musical) => new() { Words = { musical.Words }, Boost = musical.Boost };
}

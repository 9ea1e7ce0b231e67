using Google.Api;
using Google.Protobuf;
using Grpc.Core;
using Incipit.Audio;
using Incipit.Audio.Mixing;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.Notation;
using Incipit.Studio.Instruments;
using Incipit.Studio.Instruments.Piano;
using Incipit.Studio.OpenForms;
using Incipit.Studio.Recipes;
using Incipit.V1;

namespace Incipit.Studio.Serving;

internal sealed class StudioEndpoint(ArchiveMusic music, Keeper keeper, Scratch scratch, Turns turns) : StudioService.StudioServiceBase
{
    private const double MostExportedSeconds = 600, MostKeptSeconds = 1800;

    public override async Task<StudioWork> DescribeWork(Recipe request, ServerCallContext context)
    {
        using var borrowed = await music.BorrowAsync(request, context);
        return await turns.RunAsync(() => new Tools(request, borrowed.Material, context.CancellationToken).Make().Describe(), context.CancellationToken);
    }

    public override async Task<HttpBody> ExportWork(ExportWorkRequest request, ServerCallContext context)
    {
        var format = Work.FormatOf(request.Format);
        using var borrowed = await music.BorrowAsync(request.Recipe, context);
        using var file = new MemoryStream();
        await WriteAsync(request.Recipe, borrowed, file, format, MostExportedSeconds, context.CancellationToken);
        return Bodies.Of(file.GetBuffer().AsMemory(0, (int)file.Length), format == "wav" ? AudioFormat.Wav.MediaType : ScoreWriter.FormatOf(format).MediaType);
    }

    public override async Task<ImportFileResponse> KeepWork(KeepWorkRequest request, ServerCallContext context)
    {
        var format = Work.FormatOf(request.Format);
        using var borrowed = await music.BorrowAsync(request.Recipe, context);
        using var draft = scratch.NewFile();
        await using var file = File.Create(draft.Path);
        var work = await WriteAsync(request.Recipe, borrowed, file, format, MostKeptSeconds, context.CancellationToken);
        file.Position = 0;
        var origin = new Provenance(work.Tool, work.Title, request.Recipe, borrowed.Item is { } source ? [source] : []);
        return await keeper.KeepAsync(file, format == "midi" ? ".mid" : $".{format}", origin, request.Keeping, context);
    }

    public override async Task ReadRendering(ReadRenderingRequest request, IServerStreamWriter<RenderingPart> responseStream, ServerCallContext context)
    {
        var (instrument, cancel) = (Sounders.Of(request.Instrument), context.CancellationToken);
        using var borrowed = await music.BorrowAsync(new Recipe { Id = request.Id }, context);
        var material = borrowed.Material ?? throw Refusal.Invalid("id must name a score.");
        using var sound = await turns.RunAsync(() => new Rendering(Tools.TonesOf(material.ReadScore()), instrument), cancel);
        var header = WavWriter.HeaderOf(2 * sound.Samples, sound.SampleRate, 1);
        var bytes = header.Length + (2 * sound.Samples);
        var (at, end) = request.Offset >= 0 && request.Offset <= bytes && request.Length >= 0
            ? (request.Offset, request.HasLength ? request.Offset + Math.Min(request.Length, bytes - request.Offset) : bytes)
            : throw Refusal.Invalid($"offset must be from 0 to {bytes}, and length 0 or more.");
        await responseStream.WriteAsync(new RenderingPart { Bytes = bytes });

        // A range may start within the header, or in the middle of a sample.
        var (part, partStart, block) = (header, 0L, new float[Limits.ChunkBytes / 2]);
        for (var isFirst = true; at < end; isFirst = false)
        {
            if (at >= partStart + part.Length || !isFirst)
            {
                var sample = (at - header.Length) / 2;
                (part, partStart) = (await turns.RunAsync(() => Next(sample, isSkip: partStart == 0), cancel), header.Length + (2 * sample));
            }

            var count = (int)(Math.Min(end, partStart + part.Length) - at);
            await responseStream.WriteAsync(new RenderingPart { Data = UnsafeByteOperations.UnsafeWrap(part.AsMemory((int)(at - partStart), count)) });
            at += count;
        }

        byte[] Next(long sample, bool isSkip)
        {
            if (isSkip)
            {
                sound.SkipTo(sample, cancel);
            }

            return WavWriter.PcmOf(block.AsSpan(0, sound.Fill(block)));
        }
    }

    public override async Task<RecipeExploration> ExploreRecipes(ExploreRecipesRequest request, ServerCallContext context)
    {
        using var borrowed = await music.BorrowAsync(request.Recipe, context);
        return await turns.RunAsync(() => Variations.Explore(request, borrowed.Material, context.CancellationToken), context.CancellationToken);
    }

    public override Task<TimbreMap> MapTimbre(Instrument request, ServerCallContext context) =>
        turns.RunAsync(() => Sounders.MapOf(request, context.CancellationToken), context.CancellationToken);

    public override Task<PianoFit> FitPiano(FitPianoRequest request, ServerCallContext context) => turns.RunAsync(
        () =>
        {
            using var audio = AudioFile.Open(Bodies.FileOf(request.Audio));
            return Sounders.FitOf(PianoNote.Measure(audio));
        },
        context.CancellationToken);

    public override Task<LoopPaths> TraceLoops(TraceLoopsRequest request, ServerCallContext context) => Task.FromResult(Sounders.PathsOf(request));

    public override async Task FollowRoute(IAsyncStreamReader<FollowRouteRequest> requestStream, IServerStreamWriter<FollowRouteResponse> responseStream, ServerCallContext context)
    {
        Accompanist? accompanist = null;
        var input = new LiveInput(Salience.SampleRate);
        await foreach (var request in requestStream.ReadAllAsync(context.CancellationToken))
        {
            accompanist ??= new Accompanist(Tools.WorkOf(request.Work), request.Seed);
            var texture = accompanist.Hear(input.Push(request.SampleRate, request.Samples.Span), player: 0);
            await responseStream.WriteAsync(new FollowRouteResponse
            {
                Statements = { accompanist.Route.Select(Tools.MessageOf) },
                Texture = UnsafeByteOperations.UnsafeWrap(WavWriter.PcmOf(texture)),
            });
            accompanist.Route.Clear();
        }
    }

    private Task<Work> WriteAsync(Recipe? recipe, Borrowed borrowed, Stream file, string format, double mostSeconds, CancellationToken cancel) => turns.RunAsync(
        () =>
        {
            var work = new Tools(recipe ?? new Recipe(), borrowed.Material, cancel).Make();
            work.Write(file, format, mostSeconds, cancel);
            return work;
        },
        cancel);
}

using Google.Protobuf;
using Grpc.Core;
using Incipit.Audio;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.Rhythm.Separation;
using Incipit.V1;

namespace Incipit.Rhythm.Service;

internal sealed class RhythmEndpoint(ItemArtifacts artifacts, IObjectStore store, Turns turns) : RhythmService.RhythmServiceBase
{
    private const double MostPostedSeconds = 20 * 60;
    private const double MostSeparatedSamples = 32e6;

    public override async Task<AudioRhythm> GetRhythm(GetRhythmRequest request, ServerCallContext context)
    {
        var key = await artifacts.KeyAsync(request.Id, ServiceNames.Rhythm, RhythmAnalyst.Part, context);
        var rhythm = AudioRhythm.Parser.ParseFrom(await store.ReadAsync(key, context.CancellationToken));
        if (!request.Onsets)
        {
            rhythm.Onsets.Clear();
        }

        if (!request.Ratios)
        {
            rhythm.Ratios.Clear();
        }

        return rhythm;
    }

    public override async Task<AudioRhythm> AnalyzeRhythm(AnalyzeRhythmRequest request, ServerCallContext context)
    {
        var method = Choose(request.Method, RhythmReport.Methods);
        var file = Bodies.FileOf(request.Audio);
        using var audio = new Readings(() => AudioFile.Open(file), MostPostedSeconds, context.CancellationToken);
        return await turns.RunAsync(() => RhythmReport.Of(audio.Open, method), context.CancellationToken);
    }

    public override Task<SeparateSourcesResponse> SeparateSources(SeparateSourcesRequest request, ServerCallContext context)
    {
        var method = Choose(request.Method, Sources.Methods);
        var count = Refusal.Count("count", request.Count, Sources.DefaultCount, Sources.MostRefiltered);
        var file = Bodies.FileOf(request.Audio);
        return turns.RunAsync(() => Separate(file, method, count, context.CancellationToken), context.CancellationToken);
    }

    public override async Task FollowRhythm(IAsyncStreamReader<FollowRhythmRequest> requestStream, IServerStreamWriter<FollowRhythmResponse> responseStream, ServerCallContext context)
    {
        var live = new LiveRhythm();
        await foreach (var request in requestStream.ReadAllAsync(context.CancellationToken))
        {
            await responseStream.WriteAsync(live.Hear(request));
        }

        await responseStream.WriteAsync(live.Finish());
    }

    private static string Choose(string method, IReadOnlyList<string> methods) =>
        methods.FirstOrDefault(known => method.Length == 0 || known.Equals(method, StringComparison.OrdinalIgnoreCase))
        ?? throw Refusal.Invalid($"There is no such method. The methods are: {string.Join(", ", methods)}.");

    private static SeparateSourcesResponse Separate(byte[] file, string method, int count, CancellationToken cancel)
    {
        double mostSeconds;
        using (var head = AudioFile.Open(file))
        {
            mostSeconds = Math.Min(MostPostedSeconds, MostSeparatedSamples / head.SampleRate / Math.Max(head.Channels, count));
        }

        using var audio = new Readings(() => AudioFile.Open(file), mostSeconds, cancel);
        var wavs = new List<MemoryStream>();
        Sources.WriteWavs(audio.Open, method, count, source =>
        {
            wavs.Add(new MemoryStream());
            return wavs[source];
        });
        return new SeparateSourcesResponse { Sources = { wavs.Select(wav => UnsafeByteOperations.UnsafeWrap(wav.GetBuffer().AsMemory(0, (int)wav.Length))) } };
    }
}

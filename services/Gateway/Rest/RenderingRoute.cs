using System.Globalization;
using System.Security.Cryptography;
using Google.Protobuf;
using Grpc.Core;
using Incipit.Gateway.Access;
using Incipit.Hosting.Calls;
using Incipit.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Net.Http.Headers;

namespace Incipit.Gateway.Rest;

/// <summary>Streams a score as the studio plays it. Nothing is stored: any range is made afresh, and is always the same.</summary>
internal static class RenderingRoute
{
    public const string Path = "/v1/items/{id}/rendering";

    public static readonly string[] Controls = ["stiffness", "phantoms", "brightness", "pressure", "aperture", "ends", "position", "across"];

    public static void Map(WebApplication app)
    {
        var studio = new StudioService.StudioServiceClient(app.Services.GetRequiredService<CallInvoker>());
        app.MapMethods(Path, [HttpMethods.Get, HttpMethods.Head], (RequestDelegate)(http => AnswerAsync(http, studio))).WithMetadata(new Terms(Role.Anonymous, IsCostly: true));
    }

    private static Instrument InstrumentOf(IQueryCollection query)
    {
        var instrument = new Instrument { Name = query["instrument"].ToString(), Ends = query["ends"].ToString() };
        foreach (var name in Controls.Where(name => name != "ends" && query.ContainsKey(name)))
        {
            var value = double.TryParse(query[name], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : throw Refusal.Invalid($"{name} must be a number.");
            Instrument.Descriptor.FindFieldByName(name).Accessor.SetValue(instrument, value);
        }

        return instrument;
    }

    private static async Task AnswerAsync(HttpContext http, StudioService.StudioServiceClient studio)
    {
        var (response, options) = (http.Response, new CallOptions(http.Caller().ToHeaders(), cancellationToken: http.RequestAborted));
        var request = new ReadRenderingRequest { Id = $"{http.Request.RouteValues["id"]}", Instrument = InstrumentOf(http.Request.Query), Length = 0 };
        using var sizing = studio.ReadRendering(request, options);
        var bytes = (await sizing.ResponseStream.ReadAllAsync().ToListAsync())[0].Bytes;

        // Another release may play it differently.
        var tag = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(request.ToByteArray()))[..24]}-{typeof(RenderingRoute).Assembly.GetName().Version}\"");
        var range = ByteRange.For(http.Request, tag, bytes);
        (response.StatusCode, response.Headers.ETag, response.Headers.AcceptRanges, response.Headers.CacheControl) = (range.Status, tag.ToString(), "bytes", "private, no-cache");
        response.Headers.ContentRange = range.Status switch
        {
            StatusCodes.Status206PartialContent => $"bytes {range.Offset}-{range.Offset + range.Length - 1}/{bytes}",
            StatusCodes.Status416RangeNotSatisfiable => $"bytes */{bytes}",
            _ => null,
        };
        if (range.Length == 0)
        {
            return;
        }

        (response.ContentType, response.ContentLength) = ("audio/wav", range.Length);
        if (HttpMethods.IsGet(http.Request.Method))
        {
            using var call = studio.ReadRendering(new ReadRenderingRequest(request) { Offset = range.Offset, Length = range.Length }, options);
            try
            {
                await foreach (var part in call.ResponseStream.ReadAllAsync())
                {
                    await response.Body.WriteAsync(part.Data.Memory, http.RequestAborted);
                }
            }
            catch (RpcException) when (http.RequestAborted.IsCancellationRequested)
            {
                // A player that seeks drops its request.
            }
        }
    }
}

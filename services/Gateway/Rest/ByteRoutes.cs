using Google.Protobuf;
using Grpc.Core;
using Incipit.Contracts;
using Incipit.Gateway.Access;
using Incipit.Hosting.Calls;
using Incipit.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Incipit.Gateway.Rest;

/// <summary>The two routes that stream files, which JSON transcoding cannot do.</summary>
internal static class ByteRoutes
{
    public const string Import = "/v1/items";
    public const string Audio = "/v1/items/{id}/audio";

    private static readonly JsonFormatter Json = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    public static void MapByteRoutes(this WebApplication app)
    {
        var archive = app.Services.GetRequiredService<ArchiveService.ArchiveServiceClient>();
        var audio = ActivatorUtilities.CreateInstance<AudioRoute>(app.Services);
        app.MapPost(Import, (RequestDelegate)(http => ImportAsync(http, archive))).Needs(Role.Listener, Limits.ImportBytes);
        app.MapMethods(Audio, [HttpMethods.Get, HttpMethods.Head], (RequestDelegate)audio.AnswerAsync).Needs(Role.Anonymous);
    }

    private static CallOptions Options(HttpContext http) => new(http.Caller().ToHeaders(), cancellationToken: http.RequestAborted);

    private static bool Flag(IQueryCollection query, string name) =>
        query.TryGetValue(name, out var text) && (bool.TryParse(text, out var flag) ? flag : throw Refusal.Invalid($"{name} must be true or false."));

    private static async Task ImportAsync(HttpContext http, ArchiveService.ArchiveServiceClient archive)
    {
        var query = http.Request.Query;
        var label = new ImportFileRequest
        {
            File = query["file"].ToString(),
            Collection = query["collection"].ToString(),
            Access = query["access"].ToString(),
            Sha256 = query["sha256"].ToString(),
            Material = Flag(query, "material"),
            DryRun = Flag(query, "dryRun"),
        };
        var result = await archive.ImportAsync(label, http.Request.Body, Options(http));
        http.Response.ContentType = "application/json; charset=utf-8";
        await http.Response.WriteAsync(Json.Format(result));
    }
}

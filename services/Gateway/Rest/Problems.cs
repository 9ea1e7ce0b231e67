using System.Text.Json;
using Grpc.Core;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Incipit.Gateway.Rest;

/// <summary>Writes errors as the client's protocol expects: a gRPC status, or problem+json (RFC 9457).</summary>
internal static class Problems
{
    public static bool IsGrpc(HttpRequest request) => request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

    public static Task WriteAsync(HttpContext http, Status status, int? httpStatus = null)
    {
        var response = http.Response;
        if (status.StatusCode is StatusCode.ResourceExhausted or StatusCode.Unavailable)
        {
            response.Headers.TryAdd("Retry-After", "1");
        }

        if (IsGrpc(http.Request))
        {
            response.ContentType = "application/grpc";
            response.Headers.GrpcStatus = $"{(int)status.StatusCode}";
            response.Headers.GrpcMessage = Uri.EscapeDataString(status.Detail);
            return Task.CompletedTask;
        }

        var code = response.StatusCode = httpStatus ?? HttpStatusOf(status.StatusCode);
        if (code == StatusCodes.Status401Unauthorized)
        {
            response.Headers.WWWAuthenticate = "Bearer";
        }

        response.ContentLength = null;
        var problem = new { title = ReasonPhrases.GetReasonPhrase(code), status = code, detail = status.Detail };
        return response.WriteAsJsonAsync(problem, options: null, "application/problem+json");
    }

    /// <summary>JSON transcoding writes errors as google.rpc.Status and offers no hook, so they are caught on their way out.</summary>
    public static async Task RewriteAsync(HttpContext http, RequestDelegate next)
    {
        if (http.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is not { } route)
        {
            await next(http);
            return;
        }

        var wire = http.Response.Body;
        using var caught = new ErrorCatcher(http.Response, wire);
        http.Response.Body = caught;
        try
        {
            await next(http);
            if (caught.Error.Length == 0)
            {
                await http.Response.BodyWriter.FlushAsync(CancellationToken.None);
            }
        }
        finally
        {
            http.Response.Body = wire;
        }

        if (caught.Error.Length > 0)
        {
            var error = JsonSerializer.Deserialize<JsonElement>(caught.Error.ToArray());
            var code = (StatusCode)error.GetProperty("code").GetInt32();
            var fault = code == StatusCode.InvalidArgument ? QueryFaults.Describe(route.MethodDescriptor.InputType, http.Request.Query) : null;
            await WriteAsync(http, new Status(code, fault ?? error.GetProperty("message").GetString()!));
        }
    }

    private static int HttpStatusOf(StatusCode code) => code switch
    {
        StatusCode.InvalidArgument or StatusCode.OutOfRange => StatusCodes.Status400BadRequest,
        StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.AlreadyExists or StatusCode.Aborted => StatusCodes.Status409Conflict,
        StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
        StatusCode.Cancelled => StatusCodes.Status499ClientClosedRequest,
        StatusCode.Unimplemented => StatusCodes.Status501NotImplemented,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        StatusCode.DeadlineExceeded => StatusCodes.Status504GatewayTimeout,
        _ => StatusCodes.Status500InternalServerError,
    };

    /// <summary>Passes a good answer straight through, and keeps back transcoding's error.</summary>
    private sealed class ErrorCatcher(HttpResponse response, Stream wire) : Stream
    {
        public MemoryStream Error { get; } = new();

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        private Stream Target => response.StatusCode >= 400 && !response.HasStarted && response.ContentType != "application/problem+json" ? Error : wire;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            Target.WriteAsync(buffer, cancellationToken);

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            Target.WriteAsync(buffer, offset, count, cancellationToken);

        public override void Write(byte[] buffer, int offset, int count) => Target.Write(buffer, offset, count);

        public override Task FlushAsync(CancellationToken cancellationToken) => Target.FlushAsync(cancellationToken);

        public override void Flush() => Target.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}

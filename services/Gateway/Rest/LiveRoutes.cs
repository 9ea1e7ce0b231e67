using System.Buffers;
using System.Net.WebSockets;
using System.Reflection;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Grpc.Core;
using Incipit.Gateway.Access;
using Incipit.Gateway.Forwarding;
using Incipit.Hosting;
using Incipit.Hosting.Calls;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Incipit.Gateway.Rest;

/// <summary>
/// Offers each RPC that streams both ways as a WebSocket at /v1/live/{method}, since a browser cannot stream gRPC requests.
/// A text message is one request or response as JSON. A failure is a last message, {"error": {"code", "detail"}}.
/// </summary>
internal sealed class LiveRoutes(CallInvoker services, Settings settings)
{
    public const int MostBytes = 256 * 1024;

    /// <summary>Well below the gateway's capacity, so that open sockets never keep searches out.</summary>
    public const int MostSockets = 48;

    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(15);
    private static readonly JsonFormatter Json = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    private int sockets;

    public static void Map(WebApplication app)
    {
        var routes = ActivatorUtilities.CreateInstance<LiveRoutes>(app.Services);
        var bridge = typeof(LiveRoutes).GetMethod(nameof(BridgeAsync), BindingFlags.Instance | BindingFlags.NonPublic)!;
        foreach (var rpc in RpcCatalogue.All.Where(rpc => rpc is { IsPublic: true, Descriptor: { IsClientStreaming: true, IsServerStreaming: true } }))
        {
            var answer = bridge.MakeGenericMethod(rpc.Descriptor.InputType.ClrType, rpc.Descriptor.OutputType.ClrType).CreateDelegate<Func<HttpContext, Rpc, Task>>(routes);
            app.MapGet($"/v1/live/{rpc.Descriptor.Name}", (RequestDelegate)(http => answer(http, rpc))).WithMetadata(new Terms(rpc.LeastRole, IsCostly: true));
        }
    }

    private static async IAsyncEnumerable<T> RequestsOf<T>(WebSocket socket, MessageParser parser, CancellationTokenSource ended)
    {
        var bytes = new ArrayBufferWriter<byte>();
        while (true)
        {
            ended.CancelAfter(LongestSilence);
            var part = await socket.ReceiveAsync(bytes.GetMemory(4096), ended.Token);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                yield break;
            }

            bytes.Advance(bytes.WrittenCount + part.Count <= MostBytes ? part.Count : throw Refusal.Invalid($"A message is larger than {MostBytes >> 10} kB, which is the limit."));
            if (part.EndOfMessage)
            {
                yield return (T)Parse(parser, Encoding.UTF8.GetString(bytes.WrittenSpan));
                bytes.ResetWrittenCount();
            }
        }
    }

    private static IMessage Parse(MessageParser parser, string json)
    {
        try
        {
            return parser.ParseJson(json);
        }
        catch (Exception error) when (error is InvalidJsonException or InvalidProtocolBufferException)
        {
            throw Refusal.Invalid($"The message is not the JSON of a request: {error.Message}");
        }
    }

    private static Task SendAsync(WebSocket socket, string json, CancellationToken cancel) => socket.SendAsync(Encoding.UTF8.GetBytes(json), WebSocketMessageType.Text, true, cancel);

    private static async Task AnswerAsync<T>(IAsyncStreamReader<T> responses, WebSocket socket, CancellationToken cancel)
        where T : IMessage
    {
        await foreach (var response in responses.ReadAllAsync(CancellationToken.None))
        {
            await SendAsync(socket, Json.Format(response), cancel);
        }
    }

    private async Task BridgeAsync<TRequest, TResponse>(HttpContext http, Rpc rpc)
        where TRequest : class
        where TResponse : class, IMessage
    {
        var caller = http.WebSockets.IsWebSocketRequest ? CallerOf(http) : throw Refusal.Invalid("This route is a WebSocket.");
        caller.Require(rpc.LeastRole);
        try
        {
            using var socket = Interlocked.Increment(ref sockets) <= MostSockets
                ? await http.WebSockets.AcceptWebSocketAsync()
                : throw Refusal.Of(StatusCode.ResourceExhausted, "The server has all the live sessions that it can take. Try again in a moment.");
            var stopping = http.RequestServices.GetRequiredService<Microsoft.Extensions.Hosting.IHostApplicationLifetime>().ApplicationStopping;
            using var ended = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
            var method = Forwarder.MethodOf<TRequest, TResponse>(rpc, MethodType.DuplexStreaming);
            using var call = services.AsyncDuplexStreamingCall(method, null, new CallOptions(caller.ToHeaders(), cancellationToken: ended.Token));
            var sending = Forwarder.SendAsync(RequestsOf<TRequest>(socket, rpc.Descriptor.InputType.Parser, ended), call.RequestStream);
            var answering = AnswerAsync(call.ResponseStream, socket, ended.Token);
            var first = await Task.WhenAny(sending, answering);
            if (!first.IsCompletedSuccessfully)
            {
                call.Dispose();
            }

            await answering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await CloseAsync(socket, (first.Exception ?? answering.Exception)?.InnerException, ended.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // The client gets a moment to answer the close.
            ended.CancelAfter(TimeSpan.FromSeconds(1));
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            Interlocked.Decrement(ref sockets);
        }
    }

    private static async Task CloseAsync(WebSocket socket, Exception? failure, CancellationToken cancel)
    {
        if (failure is not null && Forwarder.Explain(failure) is { } refusal)
        {
            await SendAsync(socket, JsonSerializer.Serialize(new { error = new { code = $"{refusal.StatusCode}", detail = refusal.Status.Detail } }), cancel);
        }

        await socket.CloseOutputAsync(failure is null ? WebSocketCloseStatus.NormalClosure : WebSocketCloseStatus.PolicyViolation, null, cancel);
    }

    /// <summary>Browsers let any page open a socket, so here is the check that CORS makes elsewhere. Another site's page never counts as signed in.</summary>
    private Caller CallerOf(HttpContext http)
    {
        var origin = http.Request.Headers.Origin.ToString();
        var isOurs = origin == "" || (Uri.TryCreate(origin, UriKind.Absolute, out var page) && page.Authority.Equals(http.Request.Host.Value, StringComparison.OrdinalIgnoreCase));
        return isOurs || http.Request.Headers.Authorization.Count > 0 ? http.Caller()
            : settings.List(Setting.CorsOrigins).Any(allowed => allowed == "*" || allowed.TrimEnd('/') == origin) ? Caller.Anonymous
            : throw Refusal.Of(StatusCode.PermissionDenied, $"Pages of other sites may open this only if {Setting.CorsOrigins} lists them.");
    }
}

using System.Collections.Concurrent;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Incipit.Gateway.Access;
using Incipit.Hosting;
using Incipit.Hosting.Calls;

namespace Incipit.Gateway.Forwarding;

/// <summary>
/// Passes every public RPC, however it arrived, to the service that implements it. The gateway maps only the generated base
/// classes and never reaches their methods, so a new RPC needs no code here. None of the client's headers are passed on.
/// </summary>
internal sealed class Forwarder(CallInvoker services) : Interceptor
{
    private static readonly TimeSpan LongestUnaryCall = TimeSpan.FromMinutes(5);
    private static readonly ConcurrentDictionary<string, IMethod> Methods = [];

    /// <summary>Gives a failure of the network or of our settings words that help, and that name no inner address.</summary>
    public static RpcException? Explain(Exception error) => error switch
    {
        _ when RemoteInvoker.IsUnreachable(error) => Refusal.Of(StatusCode.Unavailable, "A service behind the gateway is not answering. Try again shortly."),
        RpcException { StatusCode: StatusCode.DeadlineExceeded } => Refusal.Of(StatusCode.DeadlineExceeded, "The answer took too long."),
        RpcException refusal => new RpcException(new Status(refusal.StatusCode, refusal.Status.Detail)),
        UnavailableException => Refusal.Of(StatusCode.Unavailable, error.Message),
        SettingException => Refusal.Of(StatusCode.FailedPrecondition, error.Message),
        _ => null,
    };

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        if (Find<TRequest, TResponse>(context, MethodType.Unary) is not { } method)
        {
            return await continuation(request, context);
        }

        var latest = DateTime.UtcNow + LongestUnaryCall;
        using var call = services.AsyncUnaryCall(method, null, Options(context).WithDeadline(context.Deadline < latest ? context.Deadline : latest), request);
        return await ExplainAsync(call.ResponseAsync);
    }

    public override async Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream, ServerCallContext context, ClientStreamingServerMethod<TRequest, TResponse> continuation)
    {
        if (Find<TRequest, TResponse>(context, MethodType.ClientStreaming) is not { } method)
        {
            return await continuation(requestStream, context);
        }

        using var call = services.AsyncClientStreamingCall(method, null, Options(context));
        await SendAsync(requestStream.ReadAllAsync(context.CancellationToken), call.RequestStream);
        return await ExplainAsync(call.ResponseAsync);
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request, IServerStreamWriter<TResponse> responseStream, ServerCallContext context, ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        if (Find<TRequest, TResponse>(context, MethodType.ServerStreaming) is not { } method)
        {
            await continuation(request, responseStream, context);
            return;
        }

        using var call = services.AsyncServerStreamingCall(method, null, Options(context), request);
        await AnswerAsync(call.ResponseStream, responseStream);
    }

    public override async Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream, IServerStreamWriter<TResponse> responseStream, ServerCallContext context, DuplexStreamingServerMethod<TRequest, TResponse> continuation)
    {
        if (Find<TRequest, TResponse>(context, MethodType.DuplexStreaming) is not { } method)
        {
            await continuation(requestStream, responseStream, context);
            return;
        }

        using var call = services.AsyncDuplexStreamingCall(method, null, Options(context));
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken);
        var sending = SendAsync(requestStream.ReadAllAsync(ended.Token), call.RequestStream);
        var answering = AnswerAsync(call.ResponseStream, responseStream);
        try
        {
            // A service may end the call while the client still sends; a client that fails ends it at once.
            await await Task.WhenAny(sending, answering);
            await answering;
        }
        finally
        {
            // Kestrel reuses the stream, so nothing may still be reading or writing it when we return.
            await ended.CancelAsync();
            call.Dispose();
            await Task.WhenAll(sending, answering).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public static Method<TRequest, TResponse> MethodOf<TRequest, TResponse>(Rpc rpc, MethodType type) => (Method<TRequest, TResponse>)Methods.GetOrAdd(
        rpc.Path,
        (_, method) => new Method<TRequest, TResponse>(type, method.Service.FullName, method.Name, Marshal<TRequest>(method.InputType.Parser), Marshal<TResponse>(method.OutputType.Parser)),
        rpc.Descriptor);

    /// <summary>Sends all of a stream. If the source fails, so does this, and the stream is never completed.</summary>
    public static async Task SendAsync<T>(IAsyncEnumerable<T> requests, IClientStreamWriter<T> service)
    {
        await foreach (var request in requests)
        {
            if (!await service.TryWriteAsync(request))
            {
                return;
            }
        }

        await service.CompleteAsync();
    }

    private static async Task AnswerAsync<T>(IAsyncStreamReader<T> service, IServerStreamWriter<T> client)
    {
        while (await ExplainAsync(service.MoveNext(CancellationToken.None)))
        {
            await client.WriteAsync(service.Current);
        }
    }

    private static async Task<T> ExplainAsync<T>(Task<T> answer)
    {
        try
        {
            return await answer;
        }
        catch (Exception error) when (Explain(error) is { } refusal)
        {
            throw refusal;
        }
    }

    private static CallOptions Options(ServerCallContext call) =>
        new(call.GetHttpContext().Caller().ToHeaders(), call.Deadline, call.CancellationToken);

    private static Method<TRequest, TResponse>? Find<TRequest, TResponse>(ServerCallContext call, MethodType type) =>
        RpcCatalogue.Find(call.Method) is { } rpc ? MethodOf<TRequest, TResponse>(rpc, type) : null;

    private static Marshaller<T> Marshal<T>(MessageParser parser) => Marshallers.Create<T>(
        (message, context) =>
        {
            context.SetPayloadLength(((IMessage)message!).CalculateSize());
            ((IMessage)message).WriteTo(context.GetBufferWriter());
            context.Complete();
        },
        context => (T)parser.ParseFrom(context.PayloadAsReadOnlySequence()));
}

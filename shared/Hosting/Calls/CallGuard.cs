using Grpc.Core;
using Grpc.Core.Interceptors;
using Incipit.Hosting.Objects;
using Incipit.V1;
using Microsoft.Extensions.Logging;

namespace Incipit.Hosting.Calls;

/// <summary>Stands before every endpoint: checks the caller's role, and turns exceptions into statuses that name the cause.</summary>
internal class CallGuard(ILogger<CallGuard> log) : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(context, () => continuation(request, context));

    public override Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream, ServerCallContext context, ClientStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(context, () => continuation(requestStream, context));

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request, IServerStreamWriter<TResponse> responseStream, ServerCallContext context, ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(context, () => Completion(continuation(request, responseStream, context)));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream, IServerStreamWriter<TResponse> responseStream, ServerCallContext context, DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(context, () => Completion(continuation(requestStream, responseStream, context)));

    public async Task<T> RunAsync<T>(ServerCallContext call, Func<Task<T>> answer)
    {
        try
        {
            Admit(call);
            return await answer();
        }
        catch (Exception error) when (error is not RpcException)
        {
            throw Explain(error, call);
        }
    }

    protected virtual void Admit(ServerCallContext call)
    {
        var caller = call.Caller();
        if (caller.Role != Role.Admin && RpcCatalogue.Find(call.Method) is { } rpc)
        {
            caller.Require(rpc.LeastRole);
        }
    }

    private static async Task<bool> Completion(Task task)
    {
        await task;
        return true;
    }

    private RpcException Explain(Exception error, ServerCallContext call)
    {
        switch (error)
        {
            case InvalidDataException:
                return Refusal.Invalid(error.Message);
            case UnavailableException:
                log.LogWarning("{Method}: {Reason} ({Cause})", call.Method, error.Message, error.InnerException?.Message);
                return Refusal.Of(StatusCode.Unavailable, error.Message);
            case IOException when UnavailableException.IsFullDisk(error):
                log.LogWarning("{Method}: {Reason}", call.Method, error.Message);
                return Refusal.Of(StatusCode.Unavailable, "The server's disk is full. Try again when it has room.");
            case SettingException:
                return Refusal.Of(StatusCode.FailedPrecondition, error.Message);
            case MissingObjectException:
                return Refusal.Of(StatusCode.DataLoss, error.Message);
            case not null when call.CancellationToken.IsCancellationRequested:
                return call.Deadline <= DateTime.UtcNow
                    ? Refusal.Of(StatusCode.DeadlineExceeded, "The answer took too long.")
                    : Refusal.Of(StatusCode.Cancelled, "The call was cancelled.");
            default:
                log.LogError(error, "{Method} failed", call.Method);
                return Refusal.Of(StatusCode.Internal, "Incipit met a fault of its own. The server's log has the details.");
        }
    }
}

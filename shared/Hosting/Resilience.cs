using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;

namespace Incipit.Hosting;

/// <summary>Something that we depend on is out of reach for now. The same work may well succeed later.</summary>
internal sealed class UnavailableException(string message, Exception? cause = null) : Exception(message, cause)
{
    private const int NoSpaceOnUnix = 28;
    private const int NoSpaceOnWindows = unchecked((int)0x80070070);

    /// <summary>A full disk is an outage too, wherever it is met: the work waits until there is room.</summary>
    public static bool IsFullDisk(Exception error) => error is IOException { HResult: NoSpaceOnUnix or NoSpaceOnWindows };
}

/// <summary>Guards the calls to one dependency: retries with jitter, then a circuit breaker, around a timeout.</summary>
internal sealed class Resilience(string dependency, Func<Exception, bool> isPassing, TimeSpan timeout)
{
    private static readonly ResiliencePropertyKey<TimeSpan> ExtraTime = new(nameof(ExtraTime));

    private readonly ResiliencePipeline pipeline = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = attempt => ValueTask.FromResult(IsPassing(attempt.Outcome.Exception, isPassing)),
            MaxRetryAttempts = 3,
            Delay = TimeSpan.FromMilliseconds(100),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
        })
        .AddCircuitBreaker(new()
        {
            ShouldHandle = attempt => ValueTask.FromResult(IsPassing(attempt.Outcome.Exception, isPassing)),
            FailureRatio = 0.8,
            MinimumThroughput = 20,
            SamplingDuration = TimeSpan.FromSeconds(5),
            BreakDuration = TimeSpan.FromSeconds(1),
        })
        .AddTimeout(new TimeoutStrategyOptions
        {
            TimeoutGenerator = call => ValueTask.FromResult(timeout + call.Context.Properties.GetValue(ExtraTime, TimeSpan.Zero)),
        })
        .Build();

    /// <exception cref="UnavailableException">The retries are used up, or the circuit is open.</exception>
    public async Task<T> RunAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken cancel, TimeSpan extraTime = default)
    {
        var context = ResilienceContextPool.Shared.Get(cancel);
        context.Properties.Set(ExtraTime, extraTime);
        try
        {
            return await pipeline.ExecuteAsync(async attempt => await call(attempt.CancellationToken), context);
        }
        catch (Exception error) when (error is BrokenCircuitException || IsPassing(error, isPassing))
        {
            throw new UnavailableException($"{dependency} is not answering. Try again shortly.", error);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    private static bool IsPassing(Exception? error, Func<Exception, bool> isPassing) =>
        error is TimeoutRejectedException || (error is not (null or BrokenCircuitException) && isPassing(error));
}

using System.Diagnostics;
using System.Diagnostics.Metrics;
using Grpc.Core;
using Incipit.Contracts;
using Incipit.Contracts.Messages;
using Incipit.Hosting.Data;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace Incipit.Hosting.Messaging;

/// <summary>Learns that a message needs no further delivery.</summary>
internal interface IDeliveryEnd
{
    Task DoneAsync(ConsumeContext message);

    /// <summary>Sets the message aside until somebody asks for a retry.</summary>
    Task ParkAsync(ConsumeContext message, Exception cause);
}

/// <summary>
/// Decides what a failure means. Bad input fails the item at once. An outage is waited out. Anything else is tried three
/// times; then the message is parked and its item shows the reason.
/// </summary>
internal sealed class Delivery(Databases databases, IDeliveryEnd end, ILogger<Delivery> log) : IDisposable
{
    /// <summary>How often a consumer died while it held the message. RabbitMQ's quorum queues set it, and so does our embedded relay.</summary>
    public const string CrashesHeader = "x-delivery-count";

    private const int MostAttempts = 3;
    private const int MostCrashes = 10;

    private static readonly Histogram<double> Duration = Telemetry.Meter.CreateHistogram<double>(
        "incipit.message.duration", "s", "Time spent on a message, by queue and outcome", tags: null, new() { HistogramBucketBoundaries = [0.01, 0.1, 1, 10, 100, 1000] });

    private readonly CancellationTokenSource stopping = new();

    /// <summary>Interrupts the handlers. Their messages stay unacknowledged, and so are delivered again.</summary>
    public void Stop() => stopping.Cancel();

    public async Task RunAsync(Subscription subscription, ConsumeContext<IBusMessage> context, Func<CancellationToken, Task> handle)
    {
        var started = Stopwatch.GetTimestamp();
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, stopping.Token);
        Exception? failure;
        try
        {
            failure = context.Headers.Get<long>(CrashesHeader) >= MostCrashes
                ? new InvalidOperationException($"The service stopped abruptly {MostCrashes} times while it had this item.")
                : await TryAsync(subscription, handle, cancel.Token);
            if (failure is not null)
            {
                await ReportAsync(subscription, (context.Message as IItemMessage)?.Item, failure, cancel.Token);
            }
        }
        catch (Exception) when (cancel.IsCancellationRequested)
        {
            // MassTransit would treat any other ending as done or as a fault, so wait for the cancellation that is its own.
            await Task.Delay(Timeout.Infinite, context.CancellationToken);
            throw;
        }

        var outcome = failure switch { null => "done", InvalidDataException => "refused", _ => "parked" };
        Duration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, new("queue", subscription.Queue), new("outcome", outcome));
        await (failure is null or InvalidDataException ? end.DoneAsync(context) : end.ParkAsync(context, failure));
    }

    public void Dispose() => stopping.Dispose();

    private static bool IsOutage(Exception error) => error is UnavailableException or RpcException { StatusCode: StatusCode.Unavailable } || UnavailableException.IsFullDisk(error);

    private async Task<Exception?> TryAsync(Subscription subscription, Func<CancellationToken, Task> work, CancellationToken cancel)
    {
        var failures = 0;
        for (var round = 0; ; round++)
        {
            try
            {
                cancel.ThrowIfCancellationRequested();
                await work(cancel);
                return null;
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                if (error is InvalidDataException || (!IsOutage(error) && ++failures == MostAttempts))
                {
                    return error;
                }

                log.LogInformation("{Queue} will try again: {Reason}", subscription.Queue, error.Message);
            }

            var seconds = Math.Min(5, 0.2 * Math.Pow(2, Math.Min(round, 10))) * (0.5 + Random.Shared.NextDouble());
            await Task.Delay(TimeSpan.FromSeconds(seconds), cancel);
        }
    }

    private async Task ReportAsync(Subscription subscription, ItemRef? item, Exception failure, CancellationToken cancel)
    {
        if (failure is not InvalidDataException)
        {
            log.LogError(failure, "{Queue} parked a message about {Item}", subscription.Queue, item?.Id ?? "no item");
        }

        // Archive is who would be told.
        if (item is not null && subscription.Service != ServiceNames.Archive)
        {
            var report = new AnalysisFailed(item, subscription.Service, failure.Message);
            await TryAsync(subscription, token => databases.Of(subscription.Service).PublishAsync([report], token), cancel);
        }
    }
}

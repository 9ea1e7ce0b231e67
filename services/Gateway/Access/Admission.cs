using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using Google.Api;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Incipit.Contracts;
using Incipit.Gateway.Forwarding;
using Incipit.Gateway.Rest;
using Incipit.Hosting;
using Incipit.Hosting.Calls;
using Incipit.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Incipit.Gateway.Access;

/// <summary>What a route asks of a request. For an RPC it comes from the .proto file.</summary>
/// <param name="IsCostly">It carries audio to work on, and so counts against the rate limit and the gateway's capacity.</param>
internal sealed record Terms(Role LeastRole, bool IsCostly = false, long? MostBytes = Limits.PostedBytes);

internal static class AdmissionExtensions
{
    public static T Needs<T>(this T route, Role leastRole, long mostBytes = Limits.PostedBytes)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Terms(leastRole, MostBytes: mostBytes));

    /// <summary>Throws for a request that was not admitted, so that no route can run unchecked by mistake.</summary>
    public static Caller Caller(this HttpContext http) => http.Features.GetRequiredFeature<Caller>();
}

/// <summary>Checks credentials, role, size, rate and capacity, all before a byte of the body is read.</summary>
internal sealed class Admission : IDisposable
{
    /// <summary>Each costly request takes one place, and another for every two megabytes that it declares.</summary>
    private const int Places = 96;
    private const int BytesPerPlace = 2 * 1024 * 1024;

    private readonly Credentials credentials;
    private readonly ConcurrentDictionary<(RouteEndpoint, bool), Terms?> known = [];
    private readonly ConcurrencyLimiter capacity = new(new() { PermitLimit = Places });
    private readonly PartitionedRateLimiter<string>? rate;

    public Admission(Credentials credentials, Settings settings)
    {
        this.credentials = credentials;

        // The embedded archive listens on loopback, where every caller has the same address.
        var perMinute = settings.Number(Setting.RateLimit, settings.IsEmbedded ? 0 : 60, 0, 1_000_000);
        rate = perMinute == 0 ? null : PartitionedRateLimiter.Create<string, string>(
            client => RateLimitPartition.GetFixedWindowLimiter(client, _ => new() { PermitLimit = perMinute, Window = TimeSpan.FromMinutes(1) }));
    }

    public async Task AdmitAsync(HttpContext http, RequestDelegate next)
    {
        // Routing makes a new endpoint of another type for each request that it rejects.
        if (http.GetEndpoint() is not RouteEndpoint endpoint || known.GetOrAdd((endpoint, Problems.IsGrpc(http.Request)), TermsOf) is not { } terms)
        {
            await next(http);
            return;
        }

        try
        {
            var caller = await credentials.IdentifyAsync(http.Request);
            caller.Require(terms.LeastRole);
            http.Features.Set(caller);
            if (http.Request.ContentLength > terms.MostBytes)
            {
                var limit = terms.MostBytes == Limits.ImportBytes ? Limits.ImportTooLarge : Limits.PostedTooLarge;
                await Problems.WriteAsync(http, new Status(StatusCode.InvalidArgument, limit), StatusCodes.Status413PayloadTooLarge);
                return;
            }

            if (http.Request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            {
                throw Refusal.Invalid("Send the file itself as the body, not a form (curl --data-binary @FILE).");
            }

            if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
            {
                size.MaxRequestBodySize = terms.MostBytes;
            }

            using var place = terms.IsCostly ? TakePlace(http, caller) : null;
            await next(http);
        }
        catch (Exception error) when (!http.Response.HasStarted && Forwarder.Explain(error) is { } refusal)
        {
            await Problems.WriteAsync(http, refusal.Status);
        }
        catch (BadHttpRequestException error) when (!http.Response.HasStarted)
        {
            await Problems.WriteAsync(http, new Status(StatusCode.InvalidArgument, error.Message), error.StatusCode);
        }
    }

    public void Dispose()
    {
        capacity.Dispose();
        rate?.Dispose();
    }

    /// <returns>Null for health, reflection and the page, which know no caller.</returns>
    private static Terms? TermsOf((RouteEndpoint Endpoint, bool IsGrpc) route)
    {
        var metadata = route.Endpoint.Metadata;
        var path = metadata.GetMetadata<GrpcMethodMetadata>()?.Method.FullName
            ?? (metadata.GetMetadata<Microsoft.AspNetCore.Grpc.JsonTranscoding.GrpcJsonTranscodingMetadata>()?.MethodDescriptor is { } rest
                ? $"/{rest.Service.FullName}/{rest.Name}"
                : null);
        if (path is null || RpcCatalogue.Find(path) is not { Descriptor: var method } rpc)
        {
            return metadata.GetMetadata<Terms>();
        }

        var carriesFile = method.InputType.Fields.InDeclarationOrder()
            .Any(field => field.FieldType == FieldType.Message && field.MessageType == HttpBody.Descriptor);
        var isLive = method.IsClientStreaming && method.IsServerStreaming;
        long? mostBytes = method.IsClientStreaming ? null : route.IsGrpc ? Limits.RequestBytes : Limits.PostedBytes;
        return new Terms(rpc.LeastRole, carriesFile || isLive || method.GetOptions().GetExtension(AccessExtensions.IsCostly), mostBytes);
    }

    /// <summary>One IPv6 customer has a whole /64.</summary>
    private static string ClientOf(IPAddress? address) => address is { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false }
        ? Convert.ToHexString(address.GetAddressBytes(), 0, 8)
        : $"{address}";

    private RateLimitLease TakePlace(HttpContext http, Caller caller)
    {
        if (caller.Role == Role.Anonymous && rate?.AttemptAcquire(ClientOf(http.Connection.RemoteIpAddress)) is { IsAcquired: false } refused)
        {
            refused.TryGetMetadata(MetadataName.RetryAfter, out var wait);
            http.Response.Headers.RetryAfter = $"{Math.Max(1, (int)wait.TotalSeconds)}";
            throw Refusal.Of(StatusCode.ResourceExhausted, "Too many requests from this address. Wait a minute, or use a key.");
        }

        var place = capacity.AttemptAcquire((int)Math.Min(Places, 1 + ((http.Request.ContentLength ?? 0) / BytesPerPlace)));
        return place.IsAcquired ? place : throw Refusal.Of(StatusCode.ResourceExhausted, "The server is at capacity. Try again in a moment.");
    }
}

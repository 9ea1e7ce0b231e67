using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Minio;
using Minio.DataModel.Args;
using Minio.Exceptions;

namespace Incipit.Hosting.Objects;

/// <summary>
/// Objects in a bucket of any S3 server. The Minio client writes and signs; reads go by presigned URL, because its own
/// ranged reads throw and its callbacks can truncate. Every write is read back and compared by hash.
/// </summary>
internal sealed class S3Store : IObjectStore, IDisposable
{
    private const int SlowestBytesPerSecond = 1024 * 1024;

    private readonly HttpClient http;
    private readonly IMinioClient minio;
    private readonly string bucket;
    private readonly Scratch scratch;
    private readonly Resilience resilience = new("The object store", IsPassing, TimeSpan.FromSeconds(30));

    public S3Store(Settings settings, Scratch scratch)
    {
        var url = settings.Url(Setting.StoreUrl, "http", "https");
        this.scratch = scratch;
        bucket = BucketOf(settings);
        http = new HttpClient(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(5) }) { Timeout = Timeout.InfiniteTimeSpan };
        minio = ClientFor(url, settings).WithHttpClient(http).Build();
    }

    public static string BucketOf(Settings settings) => settings.Optional(Setting.StoreBucket) ?? "incipit";

    public static IMinioClient ClientFor(Uri url, Settings settings) => new MinioClient()
        .WithEndpoint(url.Host, url.Port)
        .WithSSL(url.Scheme == "https")
        .WithRegion(settings.Optional(Setting.StoreRegion) ?? "us-east-1")
        .WithCredentials(settings.Required(Setting.StoreAccessKey), settings.Required(Setting.StoreSecretKey));

    public Task<long?> LengthAsync(string key, CancellationToken cancel) => resilience.RunAsync(
        async token =>
        {
            using var response = await GetAsync(key, new RangeHeaderValue(0, 0), token);
            return response?.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable
                ? 0
                : response?.Content.Headers.ContentRange?.Length ?? response?.Content.Headers.ContentLength;
        },
        cancel);

    public Task DeleteAsync(string key, CancellationToken cancel) => resilience.RunAsync(
        async token =>
        {
            await minio.RemoveObjectAsync(new RemoveObjectArgs().WithBucket(bucket).WithObject(key), token);
            return true;
        },
        cancel);

    public async Task PutAsync(string key, Stream content, CancellationToken cancel)
    {
        content.Position = 0;
        var hash = await SHA256.HashDataAsync(content, cancel);
        await resilience.RunAsync(
            async token =>
            {
                await UploadAsync(key, content, token);
                using var stored = await GetAsync(key, null, token) ?? throw new HttpIOException(HttpRequestError.Unknown, $"{key} was not kept.");
                var storedHash = await SHA256.HashDataAsync(await stored.Content.ReadAsStreamAsync(token), token);
                return storedHash.SequenceEqual(hash) ? true : throw new HttpIOException(HttpRequestError.Unknown, $"{key} was stored damaged.");
            },
            cancel,
            TimeFor(2 * content.Length));
    }

    public Task<Stream> OpenAsync(string key, long offset, CancellationToken cancel) => OpenAsync(key, offset > 0 ? new RangeHeaderValue(offset, null) : null, cancel);

    /// <summary>A server that is not told where to stop sends megabytes ahead, and the connection is lost with them.</summary>
    public Task<Stream> OpenAsync(string key, long offset, long length, CancellationToken cancel) => OpenAsync(key, new RangeHeaderValue(offset, offset + length - 1), cancel);

    public async Task<LocalFile> FetchAsync(string key, CancellationToken cancel)
    {
        var length = await LengthAsync(key, cancel) ?? throw new MissingObjectException(key);
        var copy = scratch.NewFile();
        try
        {
            return await resilience.RunAsync(
                async token =>
                {
                    using var response = await GetAsync(key, null, token) ?? throw new MissingObjectException(key);
                    await using var file = File.Create(copy.Path);
                    await response.Content.CopyToAsync(file, token);
                    return copy;
                },
                cancel,
                TimeFor(length));
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    public async IAsyncEnumerable<string> ListAsync(string folder, [EnumeratorCancellation] CancellationToken cancel)
    {
        await using var objects = minio.ListObjectsEnumAsync(new ListObjectsArgs().WithBucket(bucket).WithPrefix(folder).WithRecursive(true), cancel).GetAsyncEnumerator(cancel);
        while (await NextAsync(objects))
        {
            yield return objects.Current.Key;
        }
    }

    public void Dispose()
    {
        minio.Dispose();
        http.Dispose();
    }

    private static async Task<bool> NextAsync<T>(IAsyncEnumerator<T> listing)
    {
        try
        {
            return await listing.MoveNextAsync();
        }
        catch (BucketNotFoundException)
        {
            // The first write makes the bucket.
            return false;
        }
        catch (Exception error) when (IsPassing(error))
        {
            throw new UnavailableException("The object store is not answering. Try again shortly.", error);
        }
    }

    private static TimeSpan TimeFor(long bytes) => TimeSpan.FromSeconds(bytes / SlowestBytesPerSecond);

    /// <summary>The Minio client reports a server's 5xx under many types, so all but a refusal of our keys count as passing.</summary>
    private static bool IsPassing(Exception error) =>
        error is HttpRequestException or HttpIOException or SocketException or IOException { InnerException: SocketException }
        or (MinioException and not (AccessDeniedException or ForbiddenException));

    private Task<Stream> OpenAsync(string key, RangeHeaderValue? range, CancellationToken cancel) => resilience.RunAsync(
        async token =>
        {
            var response = await GetAsync(key, range, token) ?? throw new MissingObjectException(key);
            if (response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
            {
                response.Dispose();
                return Stream.Null;
            }

            return await response.Content.ReadAsStreamAsync(token);
        },
        cancel);

    private async Task UploadAsync(string key, Stream content, CancellationToken cancel)
    {
        content.Position = 0;
        try
        {
            // The client cannot send an empty object.
            ArgumentOutOfRangeException.ThrowIfZero(content.Length);
            await minio.PutObjectAsync(
                new PutObjectArgs().WithBucket(bucket).WithObject(key).WithStreamData(content).WithObjectSize(content.Length),
                cancel);
        }
        catch (BucketNotFoundException)
        {
            // The retry that follows finds the bucket.
            await MakeBucketAsync(cancel);
            throw;
        }
    }

    private async Task MakeBucketAsync(CancellationToken cancel)
    {
        try
        {
            await minio.MakeBucketAsync(new MakeBucketArgs().WithBucket(bucket), cancel);
        }
        catch (ArgumentException error) when (error.Message.StartsWith("Bucket already owned by you", StringComparison.Ordinal))
        {
            // Another write made it first. The client has no type for this answer.
        }
    }

    /// <returns>Null when there is no such object.</returns>
    private async Task<HttpResponseMessage?> GetAsync(string key, RangeHeaderValue? range, CancellationToken cancel)
    {
        var url = await minio.PresignedGetObjectAsync(new PresignedGetObjectArgs().WithBucket(bucket).WithObject(key).WithExpiry(600));
        using var request = new HttpRequestMessage(HttpMethod.Get, url) { Headers = { Range = range } };
        var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        if (response.IsSuccessStatusCode || response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            return response;
        }

        response.Dispose();
        return response.StatusCode switch
        {
            HttpStatusCode.NotFound => null,
            HttpStatusCode.Forbidden => throw new SettingException(
                $"The object store refuses access to the bucket \"{bucket}\": check {Setting.StoreAccessKey}, {Setting.StoreSecretKey} and {Setting.StoreRegion}."),
            var status => throw new HttpRequestException($"The object store answered {(int)status}.", null, status),
        };
    }
}

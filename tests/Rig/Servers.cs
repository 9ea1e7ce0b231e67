namespace Incipit.Rig;

/// <summary>Real PostgreSQL, RabbitMQ and S3 servers on loopback, with room for a few separate archives.</summary>
internal sealed class Servers : IAsyncDisposable
{
    private static readonly string[] Names = [.. Enumerable.Range(1, 24).Select(number => $"archive{number}")];

    private int used;

    public PostgresServer Postgres { get; } = new();

    public RabbitServer Rabbit { get; } = new(Names);

    public S3Server Store { get; } = S3Server.Installed();

    public Task StartAsync() => Task.WhenAll(Postgres.CreateAsync(), Rabbit.CreateAsync(), Store.CreateAsync());

    /// <summary>The settings of an empty archive: a database, a virtual host and a bucket of its own.</summary>
    public async Task<Dictionary<string, string>> NewArchiveAsync()
    {
        var name = Names[Interlocked.Increment(ref used) - 1];
        await Postgres.AddDatabaseAsync(name);
        return new()
        {
            ["INCIPIT_DATABASE"] = Postgres.ConnectionString(name),
            ["INCIPIT_BROKER"] = Rabbit.Url(name),
            ["INCIPIT_STORE_URL"] = Store.Url,
            ["INCIPIT_STORE_BUCKET"] = name,
            ["INCIPIT_STORE_ACCESS_KEY"] = S3Server.AccessKey,
            ["INCIPIT_STORE_SECRET_KEY"] = S3Server.SecretKey,
            ["INCIPIT_SERVICE_KEY"] = $"{Guid.NewGuid()}",
        };
    }

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(Postgres.DisposeAsync().AsTask(), Rabbit.DisposeAsync().AsTask(), Store.DisposeAsync().AsTask());
}

using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Data.Sqlite;

namespace Incipit.Hosting.Data;

/// <summary>
/// A SQLite file in write-ahead mode, which several processes may open. Writes that wait together share one commit,
/// each inside a savepoint of its own, because syncing to disk costs far more than the statements do.
/// </summary>
internal sealed class SqliteDatabase : Database
{
    private const int MostWritesPerCommit = 128;
    private const string Savepoint = "one_write";

    private readonly string connectionString;
    private readonly Func<string> owner;
    private readonly Lazy<Task> writer;
    private readonly Channel<PendingWrite> writes = Channel.CreateUnbounded<PendingWrite>(new() { SingleReader = true });
    private Lazy<Task> migrated;

    public SqliteDatabase(ServiceModule module, string dataFolder, Func<string> owner)
        : base(module)
    {
        var path = PathOf(dataFolder, module.Name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        connectionString = new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 60 }.ToString();
        this.owner = owner;
        migrated = new(MigrateAsync);
        writer = new(() => Task.Run(WriteForEverAsync));
    }

    public static string PathOf(string dataFolder, string service) => Path.Combine(dataFolder, "db", $"{service}.sqlite");

    public override async Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancel)
    {
        await MigratedAsync();
        using var connection = Open();
        return await read(new Session(connection, null, isPostgres: false, default, cancel));
    }

    public override async Task<T> WriteAsync<T>(Func<Session, Task<T>> write, CancellationToken cancel)
    {
        await MigratedAsync();
        cancel.ThrowIfCancellationRequested();
        _ = writer.Value;
        var pending = new PendingWrite(async session => await write(session), new Origin(owner(), Activity.Current?.Id));
        ObjectDisposedException.ThrowIf(!writes.Writer.TryWrite(pending), this);
        return (T)(await pending.Done.Task)!;
    }

    public override async ValueTask DisposeAsync()
    {
        writes.Writer.TryComplete();
        if (writer.IsValueCreated)
        {
            await writer.Value;
        }

        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
    }

    private static object? Run(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection(connectionString);
        connection.Open();
        return connection;
    }

    private async Task MigratedAsync()
    {
        var attempt = migrated;
        try
        {
            await attempt.Value;
        }
        catch (SqliteException error) when (Explain(error) is UnavailableException outage)
        {
            // The disk may have room by the next call.
            Interlocked.CompareExchange(ref migrated, new(MigrateAsync), attempt);
            throw outage;
        }
    }

    private async Task MigrateAsync()
    {
        using var connection = Open();
        var wanted = Schema.Fingerprint(new Session(connection, null, isPostgres: false, default, default), Module);
        if ((long)Run(connection, "PRAGMA user_version")! == wanted)
        {
            return;
        }

        Run(connection, "PRAGMA journal_mode = WAL");
        using var transaction = connection.BeginTransaction();
        var session = new Session(connection, transaction, isPostgres: false, default, default);
        await Schema.MigrateAsync(session, Module);
        await session.ExecuteAsync($"PRAGMA user_version = {wanted}");
        transaction.Commit();
    }

    private async Task WriteForEverAsync()
    {
        Activity.Current = null;
        var batch = new List<PendingWrite>();
        while (await writes.Reader.WaitToReadAsync())
        {
            batch.Clear();
            while (batch.Count < MostWritesPerCommit && writes.Reader.TryRead(out var pending))
            {
                batch.Add(pending);
            }

            try
            {
                await CommitAsync(batch);
                batch.ForEach(pending => pending.Done.TrySetResult(pending.Result));
            }
            catch (Exception error)
            {
                batch.ForEach(pending => pending.Done.TrySetException(Explain(error)));
            }
        }
    }

    private async Task CommitAsync(List<PendingWrite> batch)
    {
        using var connection = Open();
        Run(connection, "PRAGMA synchronous = FULL");
        using var transaction = connection.BeginTransaction();
        var published = false;
        foreach (var pending in batch)
        {
            var session = new Session(connection, transaction, isPostgres: false, pending.Origin, default);
            transaction.Save(Savepoint);
            try
            {
                pending.Result = await pending.Write(session);
                published |= session.HasPublished;
            }
            catch (Exception error) when (Explain(error) is not UnavailableException)
            {
                transaction.Rollback(Savepoint);
                pending.Done.SetException(error);
            }

            transaction.Release(Savepoint);
        }

        transaction.Commit();
        if (published)
        {
            Published.Raise();
        }
    }

    /// <summary>Result codes 5 (busy), 10 (I/O error) and 13 (full) may pass, and can end the whole transaction.</summary>
    private Exception Explain(Exception error) => error is SqliteException { SqliteErrorCode: 5 or 10 or 13 }
        ? new UnavailableException($"The {Module.Name} database cannot be written: {error.Message}", error)
        : error;

    private sealed record PendingWrite(Func<Session, Task<object?>> Write, Origin Origin)
    {
        public TaskCompletionSource<object?> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public object? Result { get; set; }
    }
}

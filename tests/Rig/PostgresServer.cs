using System.Diagnostics;
using Npgsql;

namespace Incipit.Rig;

internal sealed class PostgresServer : IAsyncDisposable
{
    private static readonly string Binaries = Path.Combine(Directory.GetDirectories("/usr/lib/postgresql").Max()!, "bin");

    private readonly TemporaryFolder folder = new();
    private readonly int port = Programs.FreePorts();
    private Process? server;

    /// <summary>PostgreSQL will not run as root.</summary>
    private static object[] AsItsUser => Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"] : [];

    public string ConnectionString(string database) => $"Host=127.0.0.1;Port={port};Username=incipit;Database={database}";

    public async Task CreateAsync()
    {
        if (Environment.IsPrivilegedProcess)
        {
            (await Programs.RunAsync("chown", ["postgres", folder.Path])).Succeeded();
        }

        (await Programs.RunAsync("env", [.. AsItsUser, $"{Binaries}/initdb", folder["data"], "--username=incipit", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"])).Succeeded();
        await StartAsync();
    }

    public async Task StartAsync()
    {
        server = Programs.Start(folder["log"], "env", [.. AsItsUser, $"{Binaries}/postgres", "-D", folder["data"], "-h", "127.0.0.1", "-p", port, "-k", "", "-N", 300]);
        await Programs.AwaitPortAsync(port, server, folder["log"]);
        await Programs.UntilAsync("PostgreSQL", async () => (await Programs.RunAsync($"{Binaries}/pg_isready", ["-h", "127.0.0.1", "-p", port, "-U", "incipit"])).ExitCode == 0);
    }

    /// <summary>An immediate shutdown: connections are cut, and the next start recovers from the log.</summary>
    public Task CrashAsync() => server is { HasExited: false } ? server.SignalAsync("QUIT") : Task.CompletedTask;

    public async Task AddDatabaseAsync(string name)
    {
        await using var source = NpgsqlDataSource.Create(ConnectionString("postgres"));
        await using var create = source.CreateCommand($"CREATE DATABASE {name}");
        await create.ExecuteNonQueryAsync();
    }

    /// <summary>Runs one of PostgreSQL's own clients, such as pg_dump, on the database of a connection string.</summary>
    public async Task ClientAsync(string program, string connectionString, params object[] arguments)
    {
        var database = new NpgsqlConnectionStringBuilder(connectionString).Database!;
        (await Programs.RunAsync($"{Binaries}/{program}", ["-h", "127.0.0.1", "-p", port, "-U", "incipit", "-d", database, .. arguments])).Succeeded();
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        folder.Dispose();
    }
}

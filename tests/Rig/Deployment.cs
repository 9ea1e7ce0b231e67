using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Headers;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using Incipit.Hosting;

namespace Incipit.Rig;

/// <summary>A running Incipit, started as its users start it.</summary>
internal abstract class Deployment : IAsyncDisposable
{
    private readonly GrpcChannel channel;

    protected Deployment(Dictionary<string, string> variables, int ports)
    {
        Port = Programs.FreePorts(ports);
        Variables = new(variables) { ["INCIPIT_ADMIN_KEY"] = AdminKey, ["INCIPIT_PORT"] = $"{Port}", ["INCIPIT_CACHE"] = Folder["own-cache"] };
        channel = GrpcChannel.ForAddress($"http://127.0.0.1:{Port + 1}", new() { MaxReconnectBackoff = TimeSpan.FromSeconds(1) });
    }

    public TemporaryFolder Folder { get; } = new();

    public int Port { get; }

    public string Url => $"http://127.0.0.1:{Port}";

    public string AdminKey { get; } = $"{Guid.NewGuid()}";

    public Dictionary<string, string> Variables { get; }

    /// <summary>For reaching its database and store from outside.</summary>
    public abstract Settings Settings { get; }

    public abstract Task StartAsync();

    public HttpClient Http(string? token = null) => new(new SocketsHttpHandler { UseCookies = false, UseProxy = false })
    {
        BaseAddress = new Uri(Url),
        DefaultRequestHeaders = { Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token) },
    };

    public CallInvoker Grpc(string? token = null) => channel.Intercept(_ => token is null ? [] : [new("authorization", $"Bearer {token}")]);

    /// <summary>Runs a command against the server, as its admin, with --json.</summary>
    public Task<Outcome> CommandAsync(params object[] arguments) =>
        Programs.RunAsync(Programs.Launcher, [.. arguments, "--server", Url, "--json"], new Dictionary<string, string> { ["INCIPIT_TOKEN"] = AdminKey });

    public async ValueTask DisposeAsync()
    {
        channel.Dispose();
        await StopAsync();
        Folder.Dispose();
    }

    protected abstract Task StopAsync();
}

/// <summary>`incipit serve`.</summary>
internal sealed class EmbeddedDeployment(Dictionary<string, string> variables) : Deployment(variables, ports: 2)
{
    public Process? Process { get; private set; }

    public string Data => Folder["data"];

    /// <summary>Puts the archive on a disk of this size, which only its own process sees.</summary>
    public int? DiskMegabytes { get; init; }

    public string Log => File.ReadAllText(Folder["log"]);

    public override Settings Settings => new(Data, Variables.GetValueOrDefault);

    public override async Task StartAsync()
    {
        File.WriteAllText(Folder["log"], "");
        object[] disk = [];
        if (DiskMegabytes is { } size)
        {
            disk = ["unshare", "-Urm", "sh", "-c", $"""mkdir -p "$0" && mount -t tmpfs -o size={size}m none "$0" && exec "$@" """, Data];
            Variables.Remove("INCIPIT_CACHE");
        }

        Process = Programs.Start(Folder["log"], "env", [.. disk, Programs.Launcher, "serve", "--data", Data, "--port", Port], Variables);
        await Programs.AwaitPortAsync(Port, Process, Folder["log"]);
        await Programs.UntilAsync("the links", () => Task.FromResult(Log.Contains("/docs", StringComparison.Ordinal)));
    }

    protected override Task StopAsync() => Process is { HasExited: false } ? Process.SignalAsync("TERM") : Task.CompletedTask;
}

/// <summary>deploy/processes, with Search in shards of one replica each.</summary>
internal sealed class DistributedDeployment : Deployment
{
    public DistributedDeployment(Dictionary<string, string> variables, int shards)
        : base(variables, ports: 40) => Variables["SHARDS"] = $"{shards}";

    public override Settings Settings => new(null, Variables.GetValueOrDefault);

    /// <summary>The processes that were started, by name.</summary>
    public Dictionary<string, int> ProcessIds => Directory.GetFiles(Folder.Path, "*.pid")
        .ToDictionary(file => Path.GetFileNameWithoutExtension(file), file => int.Parse(File.ReadAllText(file), CultureInfo.InvariantCulture));

    /// <summary>Starts every process that is not running.</summary>
    public override Task StartAsync() => ControlAsync("start");

    public async Task<Outcome> ControlAsync(string verb, params string[] names) =>
        (await Programs.RunAsync(Path.Combine(Programs.Root, "deploy", "processes"), [Folder.Path, verb, .. names], Variables)).Succeeded();

    public async Task KillAsync(string name)
    {
        using var process = Process.GetProcessById(ProcessIds[name]);
        process.Kill();
        await ControlAsync("stop", name);
    }

    protected override Task StopAsync() => ControlAsync("stop");
}

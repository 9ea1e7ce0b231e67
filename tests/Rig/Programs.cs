using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace Incipit.Rig;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public IReadOnlyList<JsonElement> Lines =>
        [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    public Outcome Succeeded() => ExitCode == 0 ? this : throw new InvalidOperationException($"Exit {ExitCode}: {Errors}{Output[..Math.Min(2000, Output.Length)]}");
}

/// <summary>Starts the programs that tests and benchmarks need.</summary>
internal static class Programs
{
    public static readonly string Root = FindRoot();

    public static readonly string Launcher = Path.Combine(Root, "incipit");

    private static int nextPort = 20_000 + (Environment.ProcessId % 40 * 300);

    /// <summary>A program that tests/install fetched, or that is on the PATH; null if there is none.</summary>
    public static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Prepend(Path.Combine(Root, "artifacts", "tools"))
        .Select(folder => Path.Combine(folder, program))
        .FirstOrDefault(File.Exists);

    public static async Task<Outcome> RunAsync(string program, IEnumerable<object> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = Describe(program, arguments, environment);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        using var _ = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new Outcome(process.ExitCode, await output, await errors);
    }

    /// <summary>Starts a server whose output goes to a file. The process that is returned is the server itself.</summary>
    public static Process Start(string log, string program, IEnumerable<object> arguments, IReadOnlyDictionary<string, string>? environment = null) =>
        Process.Start(Describe("sh", ["-c", """exec "$@" >>"$0" 2>&1 </dev/null""", log, program, .. arguments], environment))!;

    public static async Task SignalAsync(this Process process, string signal)
    {
        await RunAsync("sh", ["-c", $"kill -{signal} {process.Id}"]);
        await process.WaitForExitAsync();
    }

    /// <summary>The first of some free ports in a row, below those that the system hands out by itself.</summary>
    public static int FreePorts(int count = 1)
    {
        while (true)
        {
            var first = Interlocked.Add(ref nextPort, count) - count;
            if (Enumerable.Range(first, count).All(IsFree))
            {
                return first;
            }
        }
    }

    public static Task AwaitPortAsync(int port, Process server, string log) => UntilAsync($"port {port}", async () =>
    {
        if (server.HasExited)
        {
            throw new InvalidOperationException($"The server ended: {string.Join('\n', File.ReadLines(log).TakeLast(20))}");
        }

        using var client = new TcpClient();
        await ((Task)client.ConnectAsync(IPAddress.Loopback, port)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return client.Connected;
    });

    /// <summary>Waits for something that must come about. The limit only keeps a broken run from hanging.</summary>
    public static async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        while (!await holds())
        {
            await Task.Delay(waited.Elapsed < TimeSpan.FromMinutes(4) ? 150 : throw new TimeoutException($"Gave up waiting for {what}."));
        }
    }

    public static double ResidentMegabytes(int processId)
    {
        using var process = Process.GetProcessById(processId);
        return process.WorkingSet64 / 1e6;
    }

    private static ProcessStartInfo Describe(string program, IEnumerable<object> arguments, IReadOnlyDictionary<string, string>? environment)
    {
        var start = new ProcessStartInfo(program, arguments.Select(argument => $"{argument}")) { WorkingDirectory = Path.GetTempPath() };

        // A developer's own settings must not steer a test towards a real archive.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("INCIPIT_", StringComparison.Ordinal) || name.StartsWith("OTEL_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Platform.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("This must run inside the repository.");
        }

        return folder.FullName;
    }
}

internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("incipit-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string Write(string name, byte[] content)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], content);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}

using System.Diagnostics;

namespace Incipit.Rig;

/// <summary>A real S3 server on loopback.</summary>
internal abstract class S3Server : IAsyncDisposable
{
    public const string AccessKey = "rig";
    public const string SecretKey = "rig-secret";

    private Process? server;

    public string Url => $"http://127.0.0.1:{Port}";

    protected TemporaryFolder Folder { get; } = new();

    /// <summary>The next one is free too.</summary>
    protected int Port { get; } = Programs.FreePorts(2);

    /// <summary>MinIO where it is installed. Debian has none, so otherwise Ceph.</summary>
    public static S3Server Installed() => Programs.Find("minio") is { } minio ? new MinioServer(minio) : new CephServer();

    public virtual Task CreateAsync() => StartAsync();

    public virtual async Task StartAsync()
    {
        server = Launch();
        await Programs.AwaitPortAsync(Port, server, Folder["log"]);
    }

    /// <summary>Connections are refused, and the objects stay.</summary>
    public Task CrashAsync() => server is { HasExited: false } ? server.SignalAsync("KILL") : Task.CompletedTask;

    /// <summary>Runs rclone, to which this server is the remote "store:".</summary>
    public async Task RcloneAsync(params object[] arguments)
    {
        var remote = new Dictionary<string, string>
        {
            ["RCLONE_CONFIG"] = Folder["no-rclone.conf"],

            // Debian's rclone fails if this is set, and plain HTTP has no use for it.
            ["AWS_CA_BUNDLE"] = "",
            ["RCLONE_CONFIG_STORE_TYPE"] = "s3",
            ["RCLONE_CONFIG_STORE_PROVIDER"] = "Other",
            ["RCLONE_CONFIG_STORE_ENDPOINT"] = Url,
            ["RCLONE_CONFIG_STORE_ACCESS_KEY_ID"] = AccessKey,
            ["RCLONE_CONFIG_STORE_SECRET_ACCESS_KEY"] = SecretKey,
        };
        (await Programs.RunAsync("rclone", arguments, remote)).Succeeded();
    }

    public virtual async ValueTask DisposeAsync()
    {
        await CrashAsync();
        Folder.Dispose();
    }

    protected abstract Process Launch();
}

using System.Diagnostics;

namespace Incipit.Rig;

internal sealed class MinioServer(string program) : S3Server
{
    public override async Task StartAsync()
    {
        await base.StartAsync();

        // It listens before it has opened its disk.
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await Programs.UntilAsync("MinIO", async () => (await http.GetAsync($"{Url}/minio/health/cluster")).IsSuccessStatusCode);
    }

    protected override Process Launch() => Programs.Start(
        Folder["log"],
        program,
        ["server", "--quiet", "--address", $"127.0.0.1:{Port}", "--certs-dir", Folder["certificates"], Folder["data"]],
        new Dictionary<string, string>
        {
            ["MINIO_ROOT_USER"] = AccessKey,
            ["MINIO_ROOT_PASSWORD"] = SecretKey,
            ["MINIO_BROWSER"] = "off",
            ["MINIO_UPDATE"] = "off",
        });
}

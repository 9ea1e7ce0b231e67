using System.Net.Http.Json;
using System.Text.Json;
using Incipit.Audio;
using Incipit.Robustness.Tests;

[assembly: AssemblyFixture(typeof(CappedServer))]

namespace Incipit.Robustness.Tests;

/// <summary>`incipit serve` in a heap of 512 MB, with one score and one recording of eleven minutes.</summary>
public sealed class CappedServer : IAsyncLifetime
{
    public const int RateLimit = 20;

    private readonly EmbeddedDeployment server = new(new(Cap) { ["INCIPIT_RATE_LIMIT"] = $"{RateLimit}" });

    public static Dictionary<string, string> Cap => new() { ["DOTNET_GCHeapHardLimit"] = "0x20000000" };

    public HttpClient Admin { get; private set; } = null!;

    public HttpClient Listener { get; private set; } = null!;

    public string Score { get; private set; } = "";

    public string Recording { get; private set; } = "";

    internal EmbeddedDeployment Deployment => server;

    /// <summary>A tone as a WAV file that takes 16 kB a second.</summary>
    public static byte[] Tone(double seconds) => WavWriter.ToBytes([.. Enumerable.Range(0, (int)(seconds * 8000)).Select(i => 0.3f * MathF.Sin(i % 32 * MathF.Tau / 32))], 8000);

    public async ValueTask InitializeAsync()
    {
        await server.StartAsync();
        Admin = server.Http(server.AdminKey);
        var key = await AnswerAsync(Admin.PostAsJsonAsync("/v1/keys", new { name = "a listener", role = "listener" }));
        Listener = server.Http(key.GetProperty("secret").GetString());
        Score = await AddAsync("tune.mid", Tunes.Score(1));
        Recording = await AddAsync("long.wav", Tone(660));
    }

    public async Task<string> AddAsync(string file, byte[] content)
    {
        var id = (await AnswerAsync(Admin.PostAsync($"/v1/items?file={file}&access=public", new ByteArrayContent(content)))).GetProperty("id").GetString()!;
        await Programs.UntilAsync(file, async () => (await AnswerAsync(Admin.GetAsync($"/v1/items/{id}"))).GetProperty("status").GetString() != "analysing");
        return id;
    }

    /// <summary>Runs a command that needs no archive, in the same heap.</summary>
    internal static Task<Outcome> CommandAsync(params object[] arguments) => Programs.RunAsync(Programs.Launcher, arguments, Cap);

    /// <summary>The request fails with this status and a sentence that holds the limit, and the server lives on.</summary>
    public async Task RefusesAsync(string limit, Task<HttpResponseMessage> request, int status = 400)
    {
        using var response = await request;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True((int)response.StatusCode == status, $"{response.StatusCode}: {text[..Math.Min(text.Length, 500)]}");
        Assert.Contains(limit.Replace(",", ""), JsonSerializer.Deserialize<JsonElement>(text).GetProperty("detail").GetString()!.Replace(",", ""));
        Assert.Equal("Healthy", await Admin.GetStringAsync("/healthz"));
    }

    public Task RefusesAsync(string limit, string route) => RefusesAsync(limit, Admin.GetAsync(route));

    public Task RefusesAsync(string limit, string route, object json) => RefusesAsync(limit, Admin.PostAsJsonAsync(route, json));

    public Task RefusesAsync(string limit, string route, byte[] file, int status = 400) => RefusesAsync(
        limit,
        Admin.SendAsync(new(HttpMethod.Post, route) { Content = new ByteArrayContent(file), Headers = { ExpectContinue = true } }),
        status);

    public async ValueTask DisposeAsync()
    {
        Admin.Dispose();
        Listener.Dispose();
        await server.DisposeAsync();
    }

    private static async Task<JsonElement> AnswerAsync(Task<HttpResponseMessage> request) => await (await request).EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
}

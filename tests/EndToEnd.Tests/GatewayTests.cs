using System.Diagnostics;
using System.Net;
using Grpc.Health.V1;
using Grpc.Reflection.V1;
using Incipit.Hosting.Calls;

namespace Incipit.EndToEnd.Tests;

public class GatewayTests(World world)
{
    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task It_offers_health_reflection_metrics_the_reference_and_the_page(Mode mode)
    {
        var archive = await world.InAsync(mode);
        using var http = archive.Http(archive.AdminKey);
        using var reflection = new ServerReflection.ServerReflectionClient(archive.Grpc()).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });
        await reflection.ResponseStream.MoveNext(default);

        Assert.Equal("Healthy", await http.GetStringAsync("/healthz"));
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, (await new Health.HealthClient(archive.Grpc()).CheckAsync(new())).Status);
        Assert.Equal(
            RpcCatalogue.All.Where(rpc => rpc.IsPublic).Select(rpc => rpc.Descriptor.Service.FullName).Distinct().Order(),
            reflection.ResponseStream.Current.ListServicesResponse.Service.Select(service => service.Name).Where(name => name.StartsWith("incipit", StringComparison.Ordinal)).Order());
        Assert.Contains("http_server_request_duration_seconds_bucket", await http.GetStringAsync("/metrics"));
        Assert.Contains("Finds the items in which a hummed", await http.GetStringAsync("/openapi/v1.json"));
        Assert.Contains("swagger-ui", await http.GetStringAsync("/docs"));
        Assert.Contains("<script type=\"module\"", await http.GetStringAsync("/items/any"));
        Assert.Equal("application/problem+json", (await http.GetAsync("/v1/nothing")).Content.Headers.ContentType?.MediaType);
    }

    [Theory]
    [InlineData("/v1/search/hum")]
    [InlineData("/v1/items?file=hum.wav")]
    [InlineData("/v1/artists/reviews:import")]
    public async Task A_file_in_a_form_is_answered_with_how_to_send_it(string route)
    {
        var archive = await world.EmbeddedAsync();
        using var http = archive.Http(archive.AdminKey);

        using var response = await http.PostAsync(route, new MultipartFormDataContent { { new ByteArrayContent([1, 2, 3]), "file", "hum.wav" } });

        Assert.Contains("--data-binary", (await response.JsonAsync()).Text("detail"));
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task Only_the_origins_in_the_setting_may_call_from_their_pages_and_never_with_cookies(Mode mode)
    {
        using var http = (await world.InAsync(mode)).Http();
        Task<HttpResponseMessage> PreflightAsync(string origin) => http.SendAsync(new(HttpMethod.Options, "/v1/search/hum")
        {
            Headers = { { "Origin", origin }, { "Access-Control-Request-Method", "POST" }, { "Access-Control-Request-Headers", "content-type" } },
        });

        var friend = (await PreflightAsync(World.FriendlyOrigin)).Headers;

        Assert.Equal([World.FriendlyOrigin], friend.GetValues("Access-Control-Allow-Origin"));
        Assert.False(friend.Contains("Access-Control-Allow-Credentials"));
        Assert.False((await PreflightAsync("https://stranger.example")).Headers.Contains("Access-Control-Allow-Origin"));
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task An_address_past_its_rate_is_told_when_to_come_back_and_others_go_on(Mode mode)
    {
        var archive = await world.InAsync(mode);
        async Task<HttpResponseMessage> HumAsync(HttpClient http, string address) =>
            await http.SendAsync(new(HttpMethod.Post, "/v1/search/hum") { Headers = { { "X-Forwarded-For", address } }, Content = new ByteArrayContent([]) });
        using var anonymous = archive.Http();
        using var withKey = archive.Http(archive.AdminKey);

        var answered = 0;
        HttpResponseMessage last;
        while ((last = await HumAsync(anonymous, "192.0.2.1")).StatusCode == HttpStatusCode.BadRequest && answered < 5 * World.RateLimit)
        {
            answered++;
        }

        Assert.Equal(HttpStatusCode.TooManyRequests, last.StatusCode);
        Assert.True(answered >= World.RateLimit);
        Assert.InRange(last.Headers.RetryAfter!.Delta!.Value.TotalSeconds, 1, 60);
        Assert.Equal(HttpStatusCode.BadRequest, (await HumAsync(anonymous, "192.0.2.2")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await HumAsync(withKey, "192.0.2.1")).StatusCode);
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task One_trace_runs_from_the_upload_across_the_bus_to_searchable(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var trace = ActivityTraceId.CreateRandom().ToHexString();
        using var http = archive.Http(archive.AdminKey);
        http.DefaultRequestHeaders.Add("traceparent", $"00-{trace}-0000000000000001-01");

        (await http.PostAsync("/v1/items?file=traced.mid", new ByteArrayContent(Tunes.Score(world.NewSeed())))).EnsureSuccessStatusCode();

        string[] spans = ["POST /v1/items", "incipit.scores.score-stored receive", "incipit.search.melody-found receive", "incipit.archive.analysis-finished receive"];
        bool Arrived(string span) => world.Neighbours.HasSpan(Convert.FromHexString(trace), span);
        await Programs.UntilAsync("the spans", () => Task.FromResult(spans.All(Arrived)));
        Assert.False(Arrived("incipit.features.recording-stored receive"));
    }
}

using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using Google.Protobuf;
using Grpc.Core;
using Incipit.V1;

namespace Incipit.Robustness.Tests;

public class CallLimitTests(CappedServer server)
{
    private static readonly byte[] TooLarge = new byte[(20 << 20) + 1];

    [Fact, Rows("Requests with audio at once")]
    public async Task Requests_that_fill_the_places_keep_the_next_out_until_they_end()
    {
        // Each declares 6 MB, which takes four of the 96 places, and sends nothing.
        var held = new List<TcpClient>();
        for (var i = 0; i < 24; i++)
        {
            held.Add(new TcpClient("127.0.0.1", server.Deployment.Port));
            var head = $"POST /v1/search/hum HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {server.Deployment.AdminKey}\r\nExpect: 100-continue\r\nContent-Length: {6 << 20}\r\n\r\n";
            await held[i].GetStream().WriteAsync(Encoding.ASCII.GetBytes(head));
            Assert.Equal("HTTP/1.1 100 Continue", await new StreamReader(held[i].GetStream()).ReadLineAsync());
        }

        await server.RefusesAsync("capacity", "/v1/search/hum", Tunes.Hum(1), 429);
        held.ForEach(client => client.Dispose());
        await Programs.UntilAsync("a free place", async () => (await server.Admin.PostAsync("/v1/search/hum", new ByteArrayContent(Tunes.Hum(1)))).IsSuccessStatusCode);
    }

    [Fact, Rows("The same from one address")]
    public async Task One_address_without_a_key_is_slowed()
    {
        using var anonymous = server.Deployment.Http();
        var statuses = new List<HttpStatusCode>();
        for (var i = 0; i <= 2 * CappedServer.RateLimit; i++)
        {
            statuses.Add((await anonymous.GetAsync("/v1/search/notes?q=C+D+E+F+G")).StatusCode);
        }

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.TooManyRequests], statuses.Distinct());
    }

    [Fact, Rows("A call that is not a stream")]
    public async Task A_call_ends_at_its_deadline()
    {
        var melody = new MelodyService.MelodyServiceClient(server.Deployment.Grpc(server.Deployment.AdminKey));
        var request = new AnalyzeMelodyRequest { Audio = new() { Data = ByteString.CopyFrom(CappedServer.Tone(590)) } };

        var error = await Assert.ThrowsAsync<RpcException>(() => melody.AnalyzeMelodyAsync(request, deadline: DateTime.UtcNow.AddMilliseconds(100)).ResponseAsync);

        Assert.Equal(StatusCode.DeadlineExceeded, error.StatusCode);
    }

    [Fact, Rows("Matches; items on a page", "Words; chosen facet values")]
    public async Task Lists_are_bounded()
    {
        await server.RefusesAsync("100", "/v1/search/notes?q=C+D+E+F+G&top=101");
        await server.RefusesAsync("100", "/v1/search/hum?top=101", Tunes.Hum(1));
        await server.RefusesAsync("1,000", "/v1/items?page_size=1001");
        await server.RefusesAsync("1,000", $"/v1/items:batchGet?{string.Join('&', Enumerable.Range(0, 1001).Select(i => $"ids={i % 10}"))}");
        await server.RefusesAsync("20 words", $"/v1/items?q={string.Join('+', Enumerable.Range(0, 21).Select(i => $"w{i}"))}");
        await server.RefusesAsync("30", $"/v1/items?{string.Join('&', Enumerable.Range(0, 31).Select(i => $"facet=genre:g{i}"))}");
    }

    [Fact, Rows("WebSockets")]
    public async Task Sockets_are_bounded_in_number_and_in_what_they_send()
    {
        var sockets = new List<ClientWebSocket>();
        async Task OpenAsync()
        {
            sockets.Add(new() { Options = { CollectHttpResponseDetails = true, Proxy = null } });
            sockets[^1].Options.SetRequestHeader("Authorization", $"Bearer {server.Deployment.AdminKey}");
            await sockets[^1].ConnectAsync(new Uri($"ws://127.0.0.1:{server.Deployment.Port}/v1/live/FollowTaps"), default);
        }

        for (var i = 0; i < 48; i++)
        {
            await OpenAsync();
        }

        await Assert.ThrowsAsync<WebSocketException>(OpenAsync);
        await sockets[0].SendAsync(new byte[(256 << 10) + 1], WebSocketMessageType.Text, true, default);
        var answer = new byte[1000];
        var length = (await sockets[0].ReceiveAsync(answer, default)).Count;

        Assert.Equal(HttpStatusCode.TooManyRequests, sockets[^1].HttpStatusCode);
        Assert.Contains("256 kB", Encoding.UTF8.GetString(answer, 0, length));
        sockets.ForEach(socket => socket.Dispose());
    }

    [Fact, Rows("A hum", "Any analysis", "A file sent to the API")]
    public async Task A_posted_file_is_bounded()
    {
        await server.RefusesAsync("60", "/v1/search/hum", CappedServer.Tone(62));
        foreach (var route in "search/hum analyze/features analyze/melody analyze/rhythm analyze/transcription artists/reviews:import".Split())
        {
            await server.RefusesAsync("20 MB", $"/v1/{route}", TooLarge, 413);
        }
    }

    [Theory, Rows("Features and rhythm", "Separation")]
    [InlineData("features", 1205, "20 minutes")]
    [InlineData("rhythm", 1205, "20 minutes")]
    [InlineData("melody", 605, "10 minutes")]
    [InlineData("transcription", 605, "10 minutes")]
    [InlineData("separation?count=8", 505, "8.3 minutes")]
    public Task Posted_audio_is_bounded_in_length(string route, int seconds, string limit) => server.RefusesAsync(limit, $"/v1/analyze/{route}", CappedServer.Tone(seconds));
}

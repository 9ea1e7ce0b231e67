using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json;
using Grpc.Core;
using Grpc.Net.Client;
using Incipit.Cli.Archives;
using Incipit.Hosting.Calls;

namespace Incipit.EndToEnd.Tests;

public class AccessTests(World world)
{
    /// <summary>Written out, so that a method cannot be opened to all by a slip in a .proto file alone.</summary>
    private static readonly Dictionary<string, Role> Guarded = new()
    {
        ["ImportFile"] = Role.Listener,
        ["KeepWork"] = Role.Listener,
        ["UpdateItem"] = Role.Archivist,
        ["AcceptItem"] = Role.Archivist,
        ["UpdateEntry"] = Role.Archivist,
        ["ListChanges"] = Role.Archivist,
        ["ListHeldItems"] = Role.Archivist,
        ["DeleteItem"] = Role.Archivist,
        ["RetryItem"] = Role.Archivist,
        ["ListQueues"] = Role.Archivist,
        ["RetryJobs"] = Role.Archivist,
        ["CreateKey"] = Role.Admin,
        ["ListKeys"] = Role.Admin,
        ["RevokeKey"] = Role.Admin,
    };

    [Fact]
    public void Callers_without_credentials_can_only_ask()
    {
        var open = RpcCatalogue.All.Where(rpc => rpc is { IsPublic: true, LeastRole: Role.Anonymous }).Select(rpc => rpc.Descriptor.Name);

        // A link is signed, an artist placed, and music written down, followed or made, without anything being added to the archive.
        Assert.All(open, name => Assert.Matches("^(Get|BatchGet|List|Find|Search|Read|Explore|Export|CreateAudioLink$|PlaceArtist$|Transcribe|Quantize|Expand|Relax|Follow|Describe|MapTimbre$|FitPiano$|TraceLoops$)", name));
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task Every_RPC_and_route_refuses_no_wrong_revoked_and_too_weak_credentials(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var revoked = await archive.NewKeyAsync("admin");
        await archive.RevokeAsync(revoked);
        (string? Token, Role? Role)[] callers =
        [
            (null, Role.Anonymous),
            ("incipit_wrong", null),
            (revoked.Secret, null),
            ((await archive.NewKeyAsync("listener")).Secret, Role.Listener),
            ((await archive.NewKeyAsync("archivist")).Secret, Role.Archivist),
            (archive.AdminKey, Role.Admin),
        ];
        var routes = await Route.AllAsync(archive);
        Assert.All(Guarded, guarded => Assert.Equal(guarded.Value, RpcCatalogue.All.Single(rpc => rpc.Descriptor.Name == guarded.Key).LeastRole));
        Assert.Equal(
            ["ExportCatalogue", "ExportOriginal", "FollowRhythm", "FollowRoute", "FollowScore", "FollowTaps", "ImportRow", "RestoreCatalogue"],
            RpcCatalogue.All.Where(rpc => rpc.IsPublic).Except(routes.Select(route => route.Rpc)).Select(rpc => rpc.Descriptor.Name).Order());

        foreach (var (token, role) in callers)
        {
            using var http = archive.Http(token);
            await using var web = Connection.Remote(archive.Url, token);
            foreach (var rpc in RpcCatalogue.All.Where(rpc => rpc.IsPublic))
            {
                var expected = role is null || (role == Role.Anonymous && rpc.LeastRole > role) ? "unknown" : role < rpc.LeastRole ? "too weak" : "let in";
                Assert.Equal((rpc.Path, role, expected), (rpc.Path, role, Verdict(await CallAsync(archive.Grpc(token), rpc))));
                Assert.Equal((rpc.Path, role, expected), (rpc.Path, role, Verdict(await CallAsync(web.Invoker, rpc))));
                foreach (var route in routes.Where(route => route.Rpc == rpc))
                {
                    using var response = await http.SendAsync(new(route.Method, route.With("0")) { Content = JsonContent.Create(new { }) });
                    Assert.Equal((route.Path, role, expected), (route.Path, role, Verdict(response.StatusCode)));
                }
            }

            Assert.Equal(role >= Role.Listener, (await http.GetAsync("/metrics")).IsSuccessStatusCode);
        }
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task A_browser_session_writes_only_from_our_page_and_ends_with_its_key(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var key = await archive.NewKeyAsync("archivist");
        using var http = archive.Http();
        async Task<string> RoleAsync() => (await http.GetFromJsonAsync<JsonElement>("/auth/session")).Text("role");

        Assert.Equal(HttpStatusCode.Unauthorized, (await http.PostAsJsonAsync("/auth/session", new { key = "wrong" })).StatusCode);
        var cookie = (await http.PostAsJsonAsync("/auth/session", new { key = key.Secret })).Headers.GetValues("Set-Cookie").Single();
        Assert.Contains("httponly", cookie);
        Assert.DoesNotContain(key.Secret, cookie);
        http.DefaultRequestHeaders.Add("Cookie", cookie.Split(';')[0]);
        Assert.Equal("archivist", await RoleAsync());

        Assert.Equal(HttpStatusCode.Unauthorized, (await http.DeleteAsync("/v1/items/0")).StatusCode);
        http.DefaultRequestHeaders.Add("X-Incipit-Page", "1");
        Assert.Equal(HttpStatusCode.NotFound, (await http.DeleteAsync("/v1/items/0")).StatusCode);

        await archive.RevokeAsync(key);
        Assert.Equal("anonymous", await RoleAsync());
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task An_OIDC_token_gives_its_role_only_if_the_issuer_signed_it_for_us_and_it_is_fresh(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var issuer = world.Neighbours;
        using var stranger = RSA.Create(2048);
        async Task<HttpStatusCode> AskAsync(string token)
        {
            using var http = archive.Http(token);
            return (await http.GetAsync("/v1/jobs")).StatusCode;
        }

        Assert.Equal(HttpStatusCode.OK, await AskAsync(issuer.Token("archivist")));
        Assert.Equal(HttpStatusCode.Forbidden, await AskAsync(issuer.Token("listener")));
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(issuer.Token("archivist", audience: "another")));
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(issuer.Token("archivist", issuer: "https://another.example")));
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(issuer.Token("archivist", minutesLeft: -5)));
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(issuer.Token("archivist", signer: stranger)));
    }

    [Fact]
    public async Task Services_refuse_calls_that_bypass_the_gateway_and_the_gateway_believes_no_client_about_who_it_is()
    {
        var archive = await world.DistributedAsync();
        var status = (await archive.ControlAsync("status")).Output.Trim().Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToList();
        var forged = Caller.Owner.ToHeaders();
        forged.Add(CallProof.Header, $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}.00");

        foreach (var rpc in RpcCatalogue.All.Where(rpc => rpc.ServedBy != "gateway"))
        {
            var port = int.Parse(status.First(line => line[0].StartsWith(rpc.ServedBy, StringComparison.Ordinal))[3], null);
            using var direct = GrpcChannel.ForAddress($"http://127.0.0.1:{port + 1}");
            Assert.Equal(StatusCode.Unauthenticated, await CallAsync(direct.CreateCallInvoker(), rpc));
            Assert.Equal(StatusCode.Unauthenticated, await CallAsync(direct.CreateCallInvoker(), rpc, forged));
        }

        using var gateway = GrpcChannel.ForAddress($"http://127.0.0.1:{archive.Port + 1}");
        Assert.Equal(StatusCode.Unauthenticated, await CallAsync(gateway.CreateCallInvoker(), RpcCatalogue.Find("/incipit.v1.JobService/ListQueues")!, forged));
        Assert.Equal(StatusCode.Unimplemented, await CallAsync(archive.Grpc(archive.AdminKey), RpcCatalogue.All.First(rpc => !rpc.IsPublic)));
    }

    [Fact]
    public async Task The_link_that_serve_prints_signs_in_and_no_secret_is_stored()
    {
        var archive = await world.EmbeddedAsync();
        var secret = archive.Log.Split('#')[1].Split('\n')[0];
        using var http = archive.Http();

        var session = await (await http.PostAsJsonAsync("/auth/session", new { key = secret })).JsonAsync();
        var search = await Programs.RunAsync("grep", ["-rlF", "-e", secret, "-e", archive.AdminKey, archive.Data]);

        Assert.Equal("admin", session.Text("role"));
        Assert.Equal((1, ""), (search.ExitCode, search.Output));
    }

    private static string Verdict(StatusCode code) => code switch
    {
        StatusCode.Unauthenticated => "unknown",
        StatusCode.PermissionDenied => "too weak",
        StatusCode.OK or StatusCode.NotFound or StatusCode.InvalidArgument or StatusCode.FailedPrecondition => "let in",
        _ => $"{code}",
    };

    private static string Verdict(HttpStatusCode code) => (int)code switch
    {
        401 => "unknown",
        403 => "too weak",
        200 or 400 or 404 => "let in",
        _ => $"{code}",
    };

    /// <summary>Sends one empty message, which on the wire suits a method of any kind.</summary>
    private static async Task<StatusCode> CallAsync(CallInvoker invoker, Rpc rpc, Metadata? headers = null)
    {
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);
        var method = new Method<byte[], byte[]>(MethodType.ServerStreaming, rpc.Descriptor.Service.FullName, rpc.Descriptor.Name, bytes, bytes);
        using var call = invoker.AsyncServerStreamingCall(method, null, new CallOptions(headers), []);
        try
        {
            await call.ResponseStream.ReadAllAsync().CountAsync();
            return StatusCode.OK;
        }
        catch (RpcException refusal)
        {
            return refusal.StatusCode;
        }
    }
}

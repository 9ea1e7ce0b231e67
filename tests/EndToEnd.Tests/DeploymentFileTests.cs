using System.Text.RegularExpressions;
using Incipit.Cli.Archives;
using Incipit.Contracts;
using Incipit.Contracts.Messages;
using Incipit.Gateway;
using Incipit.Hosting;
using Incipit.Hosting.Data;
using Incipit.Hosting.Serving;
using Microsoft.Extensions.DependencyInjection;
using Xunit.Sdk;
using YamlDotNet.RepresentationModel;

namespace Incipit.EndToEnd.Tests;

public partial class DeploymentFileTests
{
    private const string Everything = "searchShards=2,keda.enabled=true,ingress.enabled=true,ingress.tlsSecretName=tls,otlpEndpoint=http://collector:4317,"
        + "gateway.corsOrigins={https://a.example},gateway.trustedProxies={10.0.0.0/8},gateway.oidc.authority=https://id.example,gateway.oidc.audience=incipit";

    private static readonly string Chart = Path.Combine(Programs.Root, "helm", "incipit");

    private static string Helm => Programs.Find("helm") ?? throw SkipException.ForSkip("Helm is not installed.");

    [Fact]
    public async Task The_chart_passes_strict_lint_with_its_defaults_and_with_everything_on()
    {
        Assert.Contains(" 0 chart(s) failed", (await Programs.RunAsync(Helm, ["lint", "--strict", Chart])).Output);
        Assert.Contains(" 0 chart(s) failed", (await Programs.RunAsync(Helm, ["lint", "--strict", Chart, "--set", Everything])).Output);
    }

    [Fact]
    public async Task The_chart_gives_each_service_the_settings_that_it_reads_and_names_queues_and_hosts_that_exist()
    {
        var objects = Parse((await Programs.RunAsync(Helm, ["template", "test", Chart, "--set", Everything])).Succeeded().Output).ToLookup(node => $"{node["kind"]}");
        var secrets = new Dictionary<string, string> { ["database"] = "Host=db", ["broker"] = "amqp://broker" };
        string ValueOf(YamlMappingNode variable) => variable.Children.TryGetValue("value", out var value)
            ? $"{value}"
            : secrets.GetValueOrDefault($"{variable["valueFrom"]["secretKeyRef"]["key"]}", new string('s', 32));
        var containers = objects["Deployment"].Select(deployment => deployment["spec"]["template"]["spec"]["containers"][0]).Select(container => new Container(
            $"{container["command"][0]}",
            ((YamlSequenceNode)container["env"]).Cast<YamlMappingNode>().ToDictionary(variable => $"{variable["name"]}", ValueOf)));

        await AssertSettingsFitAsync([.. containers], objects["Service"].Select(service => $"{service["metadata"]["name"]}"));
        Assert.Equal(objects["Deployment"].Count(), objects["PodDisruptionBudget"].Count());
        Assert.Equal(Modules.All.Count, ((YamlSequenceNode)objects["Job"].Single()["spec"]["template"]["spec"]["containers"]).Count());
        Assert.ProperSubset(
            Flow.Subscriptions.Select(subscription => subscription.Queue).ToHashSet(),
            objects["ScaledObject"].Select(scaler => $"{scaler["spec"]["triggers"][0]["metadata"]["queueName"]}").ToHashSet());
    }

    [Fact]
    public async Task The_Compose_file_validates_and_gives_each_service_the_settings_that_it_reads()
    {
        var secrets = (await Programs.RunAsync(Path.Combine(Programs.Root, "deploy", "secrets"), [])).Succeeded().Output;
        var variables = secrets.Trim().Split('\n').Select(line => line.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        variables["INCIPIT_OIDC_AUTHORITY"] = "https://id.example";
        variables["INCIPIT_OIDC_AUDIENCE"] = "incipit";

        var services = (YamlMappingNode)Parse((await ComposeConfigAsync(variables)).Succeeded().Output).Single()["services"];
        var containers = services.Select(service => service.Value).Where(service => $"{service["image"]}".StartsWith("incipit", StringComparison.Ordinal))
            .Select(service => new Container($"{service["command"][0]}", ((YamlMappingNode)service["environment"]).ToDictionary(pair => $"{pair.Key}", pair => $"{pair.Value}")));

        await AssertSettingsFitAsync([.. containers], services.Select(service => $"{service.Key}"));
        Assert.Contains("run deploy/secrets", (await ComposeConfigAsync([])).Errors);
    }

    [Fact]
    public void The_manual_lists_exactly_the_settings_that_there_are()
    {
        var manual = File.ReadAllText(Path.Combine(Programs.Root, "docs", "settings.md"));

        Assert.Equal(
            Setting.All.Select(setting => setting.Name).Append("INCIPIT_TOKEN").Order(),
            SettingName().Matches(manual).Select(name => name.Value).Distinct().Order());
    }

    [GeneratedRegex("INCIPIT_[A-Z_]+")]
    private static partial Regex SettingName();

    private static async Task<Outcome> ComposeConfigAsync(Dictionary<string, string> variables)
    {
        var hasPlugin = (await Programs.RunAsync("sh", ["-c", "docker compose version"])).ExitCode == 0;
        object[] compose = hasPlugin ? ["docker", "compose"] : ["docker-compose"];
        using var folder = new TemporaryFolder();
        return await Programs.RunAsync("env", [.. compose, "--env-file", folder.Write("no.env", []), "-f", Path.Combine(Programs.Root, "docker-compose.yml"), "config"], variables);
    }

    private static List<YamlNode> Parse(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return [.. stream.Documents.Select(document => document.RootNode)];
    }

    /// <summary>Builds each service's real host, unstarted, on what its container is given, and notes which settings it asks for.</summary>
    private static async Task AssertSettingsFitAsync(List<Container> containers, IEnumerable<string> hosts)
    {
        Assert.Equal(Modules.All.Select(module => module.GetType().Assembly.GetName().Name).Order(), containers.Select(container => container.Program).Distinct().Order());
        using var cache = new TemporaryFolder();
        var unread = containers.SelectMany(container => container.Variables.Keys).Where(name => name != "OTEL_EXPORTER_OTLP_ENDPOINT").ToHashSet();

        // A call for each, because MassTransit keeps its logger in the async context.
        async Task CheckAsync(string program, Dictionary<string, string> variables)
        {
            Assert.True(File.Exists(Path.Combine(Programs.Root, "artifacts", "app", program)), $"The image has no {program}.");
            var module = Modules.All.Single(module => module.GetType().Assembly.GetName().Name == program);
            var settings = new Settings(null, name =>
            {
                unread.ExceptWith(variables.ContainsKey(name) ? [name] : []);
                return name == Setting.Cache.Name ? cache.Path : variables.GetValueOrDefault(name);
            });
            await using var host = module.Name == ServiceNames.Gateway ? GatewayHost.Build(settings, [module]) : ServiceHost.Build(settings, module);
            Assert.Single(host.Services.GetRequiredService<Databases>().All);

            var peers = ServiceNames.BehindGateway.Select(Setting.UrlOf).Append(Setting.ShardUrls)
                .SelectMany(setting => variables.GetValueOrDefault(setting.Name)?.Split(';') ?? [])
                .Select(url => new Uri(url));
            Assert.All(peers, peer => Assert.Contains(peer.Authority, hosts.Select(name => $"{name}:{ServiceHost.DefaultPort + 1}")));
        }

        foreach (var (program, variables) in containers)
        {
            await CheckAsync(program, variables);
        }

        Assert.Empty(unread);
    }

    private sealed record Container(string Program, Dictionary<string, string> Variables);
}

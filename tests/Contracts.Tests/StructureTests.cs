using System.Reflection;
using System.Text.RegularExpressions;

namespace Incipit.Contracts.Tests;

/// <summary>The rules of docs/architecture.md.</summary>
public partial class StructureTests
{
    private static readonly string[] Services = ProjectsIn("services");
    private static readonly string[] Libraries = ProjectsIn("shared");

    /// <summary>The folders of the musical services that may know of calls, messages and storage, beside each one's top folder.</summary>
    private static readonly string[] Serving = ["Serving", "Service", "Storage", "Search/Following", "Search/Sharding", "Recommendation/Reviews", "Recommendation/Tracks"];

    [Fact]
    public void Only_the_command_refers_to_services()
    {
        Assert.All(Services.Concat(Libraries), project => Assert.Empty(References(project).Intersect(Services.Select(service => $"Incipit.{service}"))));
        Assert.Subset(Assembly.Load("incipit").GetReferencedAssemblies().Select(name => name.Name!).ToHashSet(), Services.Select(service => $"Incipit.{service}").ToHashSet());
    }

    [Theory]
    [InlineData("Audio")]
    [InlineData("Notation")]
    [InlineData("Sheets")]
    public void The_pure_libraries_know_nothing_of_hosting(string library) => Assert.DoesNotContain(References(library), Hosting().IsMatch);

    [Fact]
    public void The_client_needs_no_other_project() => Assert.DoesNotContain(References("Contracts"), name => name.StartsWith("Incipit.", StringComparison.Ordinal));

    [Fact]
    public void Only_the_client_has_public_types()
    {
        Assert.All(Services.Concat(Libraries).Except(["Contracts"]), project => Assert.DoesNotContain(Assembly.Load($"Incipit.{project}").GetExportedTypes(), type => type.Name != "Program"));
        Assert.DoesNotContain(Assembly.Load("Incipit.Contracts").GetExportedTypes(), type => type.Namespace == "Incipit.Inner");
    }

    [Fact]
    public void Algorithms_know_nothing_of_calls_messages_or_storage()
    {
        var files = Services.Except(["Archive", "Gateway"])
            .SelectMany(service => Directory.GetDirectories(Path.Combine(Programs.Root, "services", service)))
            .Where(folder => !Serving.Any(name => folder.EndsWith($"/{name}", StringComparison.Ordinal)))
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            .Where(file => !file.EndsWith("Endpoint.cs", StringComparison.Ordinal))
            .ToList();

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.DoesNotContain(File.ReadLines(file), line => line.StartsWith("using ", StringComparison.Ordinal) && Hosting().IsMatch(line[6..])));
    }

    [GeneratedRegex(@"^(Grpc|MassTransit|Dapper|Npgsql|Minio|Microsoft\.(AspNetCore|Data|Extensions)|Incipit\.(Hosting|Contracts))")]
    private static partial Regex Hosting();

    private static string[] ProjectsIn(string folder) => [.. Directory.GetDirectories(Path.Combine(Programs.Root, folder)).Select(path => Path.GetFileName(path))];

    private static IEnumerable<string> References(string project) => Assembly.Load($"Incipit.{project}").GetReferencedAssemblies().Select(name => name.Name!);
}

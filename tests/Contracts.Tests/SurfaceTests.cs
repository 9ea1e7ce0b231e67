using System.CommandLine;
using Google.Api;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Incipit.Cli;
using Incipit.Hosting.Calls;

namespace Incipit.Contracts.Tests;

public class SurfaceTests
{
    private static readonly Rpc[] Offered = [.. RpcCatalogue.All.Where(rpc => rpc.IsPublic).OrderBy(rpc => rpc.Path, StringComparer.Ordinal)];

    [Fact]
    public void Every_command_keeps_its_arguments_and_flags()
    {
        Assert.Empty(Promised.Changes("commands.txt", CommandTree.Create().Subcommands.SelectMany(command => LinesOf(command, command.Name))));

        static IEnumerable<string> LinesOf(Command command, string path) =>
        [
            path,
            .. command.Arguments.Select((argument, place) => $"{path} <{place + 1}>{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}"),
            .. command.Options.Select(option => $"{path} {option.Name}{(option.Required ? " (required)" : "")}"),
            .. command.Subcommands.SelectMany(below => LinesOf(below, $"{path} {below.Name}")),
        ];
    }

    [Fact]
    public void Every_rpc_keeps_its_route_and_its_role()
    {
        Assert.Empty(Promised.Changes("routes.txt", Offered.Select(rpc => $"{rpc.Path} {rpc.LeastRole} {rpc.Descriptor.GetOptions().GetExtension(AnnotationsExtensions.Http)}".TrimEnd())));
    }

    [Fact]
    public async Task Buf_finds_no_break_in_the_protos_and_would_find_a_lost_field()
    {
        var (now, promised) = (Protos(), Promised.PathOf("protos.binpb"));
        var broken = now.Clone();
        broken.File.SelectMany(file => file.MessageType).Single(message => message.Name == "SearchHumResponse").Field.RemoveAt(0);
        if (Promised.IsRecording && (!File.Exists(promised) || (await BreakingAsync(now, promised)).ExitCode == 0))
        {
            File.WriteAllBytes(promised, now.ToByteArray());
        }

        (await BreakingAsync(now, promised)).Succeeded();
        Assert.Contains("was deleted", (await BreakingAsync(broken, promised)).Output);
        Assert.True(Names(now).SetEquals(Names(FileDescriptorSet.Parser.ParseFrom(File.ReadAllBytes(promised)))), "There are new fields, so run with RECORD=1.");

        static HashSet<string> Names(FileDescriptorSet set) =>
            [.. set.File.Where(file => file.Package == "incipit.v1").SelectMany(file => file.MessageType).SelectMany(message => message.Field.Select(field => $"{message.Name}.{field.Name}"))];
    }

    private static FileDescriptorSet Protos()
    {
        return new() { File = { Offered.SelectMany(rpc => WithImports(rpc.Descriptor.File)).Distinct().Select(file => file.ToProto()) } };

        static IEnumerable<FileDescriptor> WithImports(FileDescriptor file) => file.Dependencies.SelectMany(WithImports).Append(file);
    }

    private static async Task<Outcome> BreakingAsync(FileDescriptorSet protos, string against)
    {
        using var folder = new TemporaryFolder();
        const string Rules = """{"version": "v2", "breaking": {"use": ["FILE"], "ignore": ["google"]}}""";
        return await Programs.RunAsync(Programs.Find("buf")!, ["breaking", folder.Write("now.binpb", protos.ToByteArray()), "--against", against, "--config", Rules]);
    }
}

using System.CommandLine;

namespace Incipit.Cli.Studio;

/// <summary><c>incipit studio ...</c>: synthesis and generation. Each subcommand has a file of its own.</summary>
internal static class StudioCommand
{
    public static Command Create() => new("studio", "Hear scores on modelled instruments, and make new music.")
    {
    };
}

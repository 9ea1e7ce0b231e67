using System.CommandLine;
using Incipit.Hosting;

namespace Incipit.Cli;

/// <summary>A single result. It takes its name only once it is whole, so a failure or an interruption leaves an older one as it was.</summary>
internal static class OutFile
{
    public static Option<string> Option(string description, bool isRequired = true) => new("--out") { Description = description, HelpName = "FILE", Required = isRequired };

    /// <param name="inputs">Paths that must not be overwritten.</param>
    public static void Write(string path, byte[] bytes, params string?[] inputs) => Write(path, file => file.Write(bytes), inputs);

    public static void Write(string path, Action<Stream> write, params string?[] inputs)
    {
        var full = path.Trim() == "" || Directory.Exists(path) ? throw new SettingException("The result needs the name of a file, not of a folder.") : Path.GetFullPath(path);
        if (inputs.Any(input => !string.IsNullOrEmpty(input) && Path.GetFullPath(input) == full))
        {
            throw new SettingException($"The result would overwrite {path}. Give it another name.");
        }

        // A device such as /dev/stdout must be written to, not replaced.
        var draft = full.StartsWith("/dev/", StringComparison.Ordinal) ? full : Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(full)!).FullName, $".incipit-{Environment.ProcessId}.part");
        try
        {
            using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
            {
                write(file);
            }

            if (draft != full)
            {
                File.Move(draft, full, overwrite: true);
            }
        }
        finally
        {
            if (draft != full)
            {
                File.Delete(draft);
            }
        }
    }
}

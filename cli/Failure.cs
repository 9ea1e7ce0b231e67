using System.Data.Common;
using Grpc.Core;
using Incipit.Hosting;

namespace Incipit.Cli;

/// <summary>An error that ends a command with a sentence. Any other is a fault of ours, and keeps its stack trace.</summary>
internal sealed record Failure(string Message, int ExitCode)
{
    private const int Interrupted = 130;

    public static Failure? Of(Exception error) => error switch
    {
        OperationCanceledException or RpcException { StatusCode: StatusCode.Cancelled } => new("Stopped.", Interrupted),
        SettingException => new(error.Message, Cli.ExitCode.WrongCall),
        RpcException { StatusCode: StatusCode.Unauthenticated or StatusCode.PermissionDenied } refusal =>
            new($"{refusal.Status.Detail} (The key is read from INCIPIT_TOKEN.)", Cli.ExitCode.WrongCall),
        RpcException { Status.DebugException: { } cause } => new($"The server cannot be reached: {cause.Message}", Cli.ExitCode.InputFailed),
        RpcException { StatusCode: StatusCode.InvalidArgument or StatusCode.FailedPrecondition } refusal => new(refusal.Status.Detail, Cli.ExitCode.WrongCall),
        RpcException refusal => new(refusal.Status.Detail, Cli.ExitCode.InputFailed),
        InvalidDataException or UnavailableException or IOException or UnauthorizedAccessException or DbException => new(error.Message, Cli.ExitCode.InputFailed),
        _ => null,
    };

    /// <summary>Does some work on one file. An error names the file.</summary>
    public static T Naming<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (IsOfFile(error))
        {
            throw new InvalidDataException($"{path}: {OfFile(error, path)}", error);
        }
    }

    public static bool IsOfFile(Exception error) => error is InvalidDataException or IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>Why a file could not be opened, without repeating its name.</summary>
    public static string OfFile(Exception error, string path) => error switch
    {
        _ when Directory.Exists(path) && error is not IOException => "It is a folder, or may not be read.",
        FileNotFoundException or DirectoryNotFoundException =>
            path.Contains('\uFFFD') ? "Its name is not in UTF-8, so it cannot be opened. Rename it; convmv does that for a whole folder."
            : new FileInfo(path).LinkTarget is not null ? "It is a link to a file that is not there."
            : "There is no such file.",
        UnauthorizedAccessException => "You may not read it.",
        _ => error.Message,
    };
}

using System.CommandLine;
using Incipit.Cli;
using Incipit.Hosting;

Platform.PrepareProcess();
Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// A file's name may begin with @.
var call = CommandTree.Create().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
try
{
    var code = await call.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(25) });
    return call.Errors.Count > 0 ? ExitCode.WrongCall : code;
}
catch (Exception error) when (Failure.Of(error) is { } failure)
{
    Printer.Warn(failure.Message);
    return failure.ExitCode;
}

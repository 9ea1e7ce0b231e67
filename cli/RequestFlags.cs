using System.Collections;
using System.CommandLine;
using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Incipit.Hosting;

namespace Incipit.Cli;

/// <summary>Flags that fill the fields of the same names in an API's request, so that a command and its RPC take the same values.</summary>
/// <param name="flags">Each without its dashes. One without a word for its value is a switch.</param>
internal sealed class RequestFlags(params (string Name, string Value, string Description)[] flags)
{
    public Option[] Options { get; } = Array.ConvertAll(flags, flag => flag.Value == ""
        ? new Option<bool>($"--{flag.Name}") { Description = flag.Description }
        : (Option)new Option<string>($"--{flag.Name}") { Description = flag.Description, HelpName = flag.Value });

    /// <summary>For work on a call's own values, in which bad data is a wrong call and not a failed input.</summary>
    public static T Checked<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidDataException error)
        {
            throw new SettingException(error.Message);
        }
    }

    public Command AddTo(Command command)
    {
        Array.ForEach(Options, command.Add);
        return command;
    }

    /// <exception cref="SettingException">A value is not of its field's type.</exception>
    public T Fill<T>(T request, ParseResult call)
        where T : IMessage
    {
        foreach (var option in Options.Where(option => call.GetResult(option) is { Implicit: false }))
        {
            var field = request.Descriptor.FindFieldByName(option.Name[2..].Replace('-', '_'));
            if (option is not Option<string> valued)
            {
                field.Accessor.SetValue(request, call.GetValue((Option<bool>)option));
            }
            else if (field.IsRepeated)
            {
                var values = (IList)field.Accessor.GetValue(request);
                values.Clear();
                Array.ForEach(call.GetRequiredValue(valued).Split([',', ' '], StringSplitOptions.RemoveEmptyEntries), word => values.Add(ValueOf(word, field, option)));
            }
            else
            {
                field.Accessor.SetValue(request, ValueOf(call.GetRequiredValue(valued), field, option));
            }
        }

        return request;
    }

    private static object ValueOf(string text, FieldDescriptor field, Option option) => field.FieldType switch
    {
        FieldType.String => text,
        FieldType.Int32 => int.TryParse(text, CultureInfo.InvariantCulture, out var whole) ? whole : throw new SettingException($"{option.Name} takes whole numbers, not \"{text}\"."),
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : throw new SettingException($"{option.Name} takes numbers, not \"{text}\"."),
    };
}

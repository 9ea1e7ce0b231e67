using System.Globalization;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http;

namespace Incipit.Gateway.Rest;

/// <summary>JSON transcoding refuses a query value that it cannot convert, without saying whose it is. This finds the field.</summary>
internal static class QueryFaults
{
    /// <summary>A sentence about the first value that its field cannot hold, or null if there is none.</summary>
    public static string? Describe(MessageDescriptor request, IQueryCollection query) => query
        .SelectMany(pair => pair.Value.Select(text => (Name: pair.Key, Text: text, Kind: KindOf(FieldAt(request, pair.Key)))))
        .Where(value => value.Kind is { } kind && !Converts(value.Text, kind.Type))
        .Select(value => $"{value.Name} must be {value.Kind?.Wanted}.")
        .FirstOrDefault();

    /// <summary>A path such as <c>filter.minTempo</c>, whose steps may also have their names in the .proto file.</summary>
    private static FieldDescriptor? FieldAt(MessageDescriptor message, string path)
    {
        var steps = path.Split('.', 2);
        var field = message.Fields.InDeclarationOrder().FirstOrDefault(field => field.Name == steps[0] || field.JsonName == steps[0]);
        return steps.Length == 1 ? field : field?.FieldType == FieldType.Message ? FieldAt(field.MessageType, steps[1]) : null;
    }

    private static (Type Type, string Wanted)? KindOf(FieldDescriptor? field) => field?.FieldType switch
    {
        FieldType.Int32 => (typeof(int), "a whole number that fits in 32 bits"),
        FieldType.Int64 => (typeof(long), "a whole number that fits in 64 bits"),
        FieldType.Float or FieldType.Double => (typeof(double), "a number"),
        FieldType.Bool => (typeof(bool), "true or false"),
        _ => null,
    };

    private static bool Converts(string? text, Type type)
    {
        try
        {
            _ = Convert.ChangeType(text, type, CultureInfo.InvariantCulture);
            return true;
        }
        catch (Exception error) when (error is FormatException or OverflowException or InvalidCastException)
        {
            return false;
        }
    }
}

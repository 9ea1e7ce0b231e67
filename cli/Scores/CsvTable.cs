using System.Globalization;
using System.Text;

namespace Incipit.Cli.Scores;

/// <summary>Tables whose cells are numbers and our own words, and so need no quoting.</summary>
internal static class CsvTable
{
    public static byte[] Of<T>(IEnumerable<T> rows, params (string Name, Func<T, object?> Of)[] columns)
    {
        var table = new StringBuilder().AppendJoin(',', columns.Select(column => column.Name)).Append('\n');
        foreach (var row in rows)
        {
            table.AppendJoin(',', columns.Select(column => Cell(column.Of(row)))).Append('\n');
        }

        return Encoding.UTF8.GetBytes(table.ToString());
    }

    private static string? Cell(object? value) => value is double number
        ? Math.Round(number, 6).ToString("0.0#####", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture);
}

using System.Reflection;

namespace Incipit.Robustness.Tests;

/// <summary>Names the rows of docs/limits.md that a test passes, by how their second cell begins.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class RowsAttribute(params string[] rows) : Attribute
{
    public string[] Rows => rows;
}

public class LimitTableTests
{
    [Fact]
    public void Every_row_of_the_manuals_table_has_a_test()
    {
        var rows = File.ReadLines(Path.Combine(Programs.Root, "docs", "limits.md")).Where(line => line.StartsWith('|')).Skip(2).Select(line => line.Split('|')[2].Trim()).ToList();
        var tested = typeof(LimitTableTests).Assembly.GetTypes().SelectMany(type => type.GetMethods())
            .SelectMany(method => method.GetCustomAttribute<RowsAttribute>()?.Rows ?? [])
            .Select(start => rows.Find(row => row == start) ?? rows.Single(row => row.StartsWith(start, StringComparison.Ordinal)));

        Assert.Empty(rows.Except(tested));
    }

    [Fact]
    public void The_heap_is_capped() => Assert.Equal(512L << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
}

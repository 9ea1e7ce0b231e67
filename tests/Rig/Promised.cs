namespace Incipit.Rig;

/// <summary>What programs and archives may rely on, as it is kept in tests/promised.</summary>
internal static class Promised
{
    /// <summary>With RECORD=1 the tests add what is new. They never take anything away.</summary>
    public static bool IsRecording => Environment.GetEnvironmentVariable("RECORD") == "1";

    public static string PathOf(string name) => Path.Combine(Programs.Root, "tests", "promised", name);

    /// <summary>How these lines differ from those in the file.</summary>
    public static List<string> Changes(string name, IEnumerable<string> lines)
    {
        var (offered, promised) = (lines.ToHashSet(), File.ReadAllLines(PathOf(name)).ToHashSet());
        if (IsRecording)
        {
            promised.UnionWith(offered);
            File.WriteAllLines(PathOf(name), promised.Order(StringComparer.Ordinal));
        }

        return [.. promised.Except(offered).Select(line => $"Gone: {line}"), .. offered.Except(promised).Select(line => $"New, so run with RECORD=1: {line}")];
    }
}

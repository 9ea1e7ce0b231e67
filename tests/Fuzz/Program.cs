using Incipit.Fuzz;
using SharpFuzz;

// tests/Fuzz/run calls these in turn.
switch (args)
{
    case ["examples", var folder]:
        foreach (var (name, parser) in Parsers.All)
        {
            var own = Directory.CreateDirectory(Path.Combine(folder, name)).FullName;
            foreach (var (index, example) in parser.Examples().Index())
            {
                File.WriteAllBytes(Path.Combine(own, $"{index}"), example);
            }
        }

        break;
    case ["instrument", .. var assemblies]:
        foreach (var assembly in assemblies)
        {
            Fuzzer.Instrument(assembly, type => type.StartsWith("Incipit.", StringComparison.Ordinal), Options.Value);
        }

        break;
    case ["replay", var name, var file]:
        Console.WriteLine(Parsers.All[name].RefusalOf(File.ReadAllBytes(file)) ?? "Read.");
        break;
    case ["fuzz", var name]:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var bytes = new MemoryStream();
            stream.CopyTo(bytes);
            Parsers.All[name].RefusalOf(bytes.ToArray());
        });
        break;
    default:
        Console.Error.WriteLine("Usage: examples DIR | instrument ASSEMBLY... | replay PARSER FILE | fuzz PARSER");
        return 2;
}

return 0;

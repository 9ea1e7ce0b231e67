using System.Text;

// The tests share one small heap, and some fill the server's places.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Incipit.Robustness.Tests;

public class DamageTests
{
    private static readonly byte[][] Extremes =
    [
        [0, 0, 0, 0], [0xFF, 0xFF, 0xFF, 0xFF], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0x80],
        .. "0 -1 /0 2147483647 99999999999999999999 1e308 NaN ٣ \uFFFF \U0001F3B5".Split(' ').Select(Encoding.UTF8.GetBytes),
    ];

    public static TheoryData<string> Names => [.. Parsers.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Good_input_is_read_and_damaged_input_is_read_or_refused_with_a_reason(string name)
    {
        var (parser, random) = (Parsers.All[name], new Random(1));
        var examples = parser.Examples();
        Assert.All(examples, example => Assert.Null(parser.RefusalOf(example)));

        var faults = Enumerable.Range(0, 3000)
            .Select(turn => Damaged(examples[turn % examples.Length], random))
            .Select(input => (Input: input, Fault: Record.Exception(() => Assert.NotEqual("", parser.RefusalOf(input)))))
            .Where(result => result.Fault is not null)
            .DistinctBy(result => result.Fault!.StackTrace)
            .Select(result => $"{result.Fault}\n{Convert.ToBase64String(result.Input)}")
            .ToList();

        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
    }

    [Fact]
    public void Inputs_that_the_fuzzer_found_are_refused_with_a_reason()
    {
        var files = Directory.GetFiles(Path.Combine(Programs.Root, "tests", "Fuzz", "kept"));

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.NotEmpty(Parsers.All[Path.GetFileNameWithoutExtension(file)].RefusalOf(File.ReadAllBytes(file))!));
    }

    private static byte[] Damaged(byte[] bytes, Random random)
    {
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            // Headers are where most of a parser is.
            var at = random.Next(random.Next(3) == 0 ? Math.Min(64, bytes.Length) : bytes.Length);
            var end = Math.Min(bytes.Length, at + random.Next(1, 12));
            var extreme = Extremes[random.Next(Extremes.Length)];
            bytes = random.Next(7) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..at], .. Enumerable.Repeat(bytes[at..end], random.Next(2, 40)).SelectMany(part => part), .. bytes[end..]],
                3 => [.. bytes[..at], .. extreme, .. bytes[at..]],
                4 => [.. bytes[..at], .. extreme, .. bytes[Math.Min(bytes.Length, at + extreme.Length)..]],
                5 => [.. bytes[..at], bytes[random.Next(bytes.Length)], .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
            };
        }

        return bytes;
    }
}

using System.Text;
using Incipit.Notation;
using Incipit.Rig;

namespace Incipit.Fuzz;

/// <summary>Small files that use much of their formats.</summary>
internal static class Examples
{
    public const string Abc = """
        X:1
        T:A tune
        M:3/4
        L:1/8
        Q:1/4=96
        P:A2B
        K:Dmix
        V:1
        P:A
        |:"D"{g}A>B (3cde [DFA]2-|1 [DFA]2 z2 ^c/_B/=c:|2 !trill!d6||
        w:one two_ three
        P:B
        [M:6/8][K:Gm] G,2 g' & B3|Z2|]
        V:2 clef=bass
        |:D,6|1 A,6:|2 D,6||G,3|]

        """;

    public const string Kern = "!!!OTL: A tune\n**kern\t**kern\n*clefF4\t*clefG2\n*k[f#]\t*k[f#]\n*M3/4\t*M3/4\n*MM96\t*MM96\n*>[A,A]\t*>[A,A]\n*>A\t*>A\n=1\t=1\n"
        + "2.GG\t[4g 4b\n.\t4g]\n.\t8qcc\n.\t12a\n.\t12b-\n.\t12cc#\n=2\t=2\n*\t*^\n2.r\t2.dd\t2.f#\n*\t*v\t*v\n==\t==\n*-\t*-\n";

    public const string Catalogue = "file,title,performers,date,access,copy of,md5\r\na.wav,Été,A; B,17.5.1932,members,,0cc175b9c0f1b6a831c399e269772661\r\nb.wav,,,1930s,,a.wav,\r\n";

    public const string Scheme = """
        {"facets": [{"name": "mode", "fields": ["raga"], "spelling": "indic", "values": [{"name": "Kalyan"}, {"name": "Yaman", "also": ["Iman"], "under": ["Kalyan"]}]},
        {"name": "pace", "fields": ["bpm"], "values": [{"name": "Slow", "least": 0, "below": 80, "onlyWith": ["mode:Yaman"]}]}]}
        """;

    public static Dictionary<string, string> Bag => new()
    {
        ["bag/bagit.txt"] = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
        ["bag/bag-info.txt"] = "Payload-Oxum: 1.1\nExternal-Description: Two\n  lines\n",
        ["bag/manifest-md5.txt"] = "0cc175b9c0f1b6a831c399e269772661  data/a%25.wav\n",
        ["bag/data/a%.wav"] = "a",
    };

    public static Score Score => ScoreFile.Read(Encoding.UTF8.GetBytes(Abc));

    public static byte[] Sound(string extension, params string[] options) => Made(
        extension, ["-i", "sine=440:r=8000:d=0.03", "-ac", "2", "-metadata", "title=Été", "-metadata", "artist=A; B", "-metadata", "date=1932", "-metadata", "genre=(13)", .. options]);

    public static byte[] Picture(string extension) => Made(extension, ["-i", "color=red:s=16x16", "-frames:v", "1"]);

    private static byte[] Made(string extension, string[] options)
    {
        using var folder = new TemporaryFolder();
        Programs.RunAsync("ffmpeg", ["-v", "error", "-f", "lavfi", .. options, "-bitexact", folder[$"made.{extension}"]]).GetAwaiter().GetResult().Succeeded();
        return File.ReadAllBytes(folder[$"made.{extension}"]);
    }
}

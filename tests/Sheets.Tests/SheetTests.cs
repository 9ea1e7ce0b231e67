using System.Text;
using Incipit.Rig;

namespace Incipit.Sheets.Tests;

public sealed class SheetTests
{
    private const string Clean = "file,title\na.wav,\"Café, noir\"\nb.wav,Größe\n";
    private static readonly string[] Expected = ["a.wav|Café, noir", "b.wav|Größe"];

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    [InlineData("macintosh", false)]
    [InlineData("cp850", false)]
    public void Every_encoding_reads_alike(string name, bool marked)
    {
        var encoding = TextEncoding.Named(name);
        var sheet = Open([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)])!;
        Assert.Equal(Expected, Cells(sheet));
        Assert.Equal(encoding.IsSingleByte, sheet.GuessedEncoding is not null);
    }

    [Theory]
    [InlineData("file;title\r\na.wav;Café, noir\r\nb.wav;Größe")]
    [InlineData("sep=;\nFILE ; Title\n a.wav ; \"Café, noir\"\n;\n\nb.wav;Größe;;\n")]
    [InlineData("Title\n\nFile\tTitle\ra.wav\tCafe\u0301, noir\rFile\tTitle\rb.wav\tGröße\r")]
    [InlineData("Tapes, 1932; box 4\n,\nfile|title\na.wav|Café, noir\nb.wav|Größe\n\u001A")]
    [InlineData("file\ttitle\tnote\na.wav\tCafé, noir\t\nb.wav\tGröße\n")]
    public void Separators_titles_and_empty_rows_change_nothing(string text) => Assert.Equal(Expected, Cells(Open(Encoding.UTF8.GetBytes(text))!));

    [Fact]
    public void An_empty_cell_between_tabs_keeps_its_column() => Assert.Equal(["a||c", "|b"], Cells(Open("file\tnote\ttitle\na\t\tc\n\tb\n"u8.ToArray())!));

    [Fact]
    public void Rows_are_numbered_as_a_spreadsheet_shows_them() =>
        Assert.Equal([4, 6], Open("Box 4\n\nfile,title\na,\"two\nlines\"\n\nb,c\n"u8.ToArray())!.Rows.Select(row => row.Number));

    [Fact]
    public void Quotes_that_were_typed_are_kept() =>
        Assert.Equal(["a|\"Heroes\" (live)|x,y", "b|12\" mix"], Cells(Open("file,title\na,\"Heroes\" (live),\"x,y\"\nb,12\" mix\n"u8.ToArray())!));

    [Theory]
    [InlineData("file,title\na,b\nc,\"open\nd,e\n")]
    [InlineData("file,title\na,b\nc,\"open\nd,\"e\"\n")]
    public void An_unclosed_quote_is_refused_with_its_row(string text) =>
        Assert.StartsWith("Row 3 ", Assert.Throws<InvalidDataException>(() => Cells(Open(Encoding.UTF8.GetBytes(text))!)).Message);

    [Fact]
    public void A_table_of_something_else_is_no_sheet() => Assert.Null(Open("seconds,hz\n0.1,220\n"u8.ToArray()));

    [Fact]
    public void An_accent_in_the_last_of_many_rows_still_decides_the_encoding()
    {
        var text = "file,title\n" + string.Concat(Enumerable.Repeat("a.wav,plain\n", 20_000)) + "b.wav,Café\n";
        Assert.Equal("b.wav|Café", Cells(Open(TextEncoding.Named("1252").GetBytes(text))!)[^1]);
    }

    [Fact]
    public void A_stray_byte_in_UTF_8_spoils_only_itself() =>
        Assert.Equal(["Zoë Brontë", "Größe", "Caf\uFFFD"], Cells(Open([.. "file\nZoë Brontë\nGröße\nCaf"u8, 0xE9])!));

    [Fact]
    public void A_named_encoding_is_believed()
    {
        var sheet = Sheet.Open(new MemoryStream([.. "file\nCaf"u8, 0xE8]), key => key == "file", "windows-1250")!;
        Assert.Equal(["Cafč"], Cells(sheet));
        Assert.Null(sheet.GuessedEncoding);
    }

    [Theory]
    [InlineData(1252, "Björk Guðmundsdóttir")]
    [InlineData(1252, "Don’t Stop – “live”")]
    [InlineData(1252, "Mi Korasón")]
    [InlineData(1252, "À la claire fontaine")]
    [InlineData(1252, "Coração de São João")]
    [InlineData(1250, "Antonín Dvořák, Měsíčku na nebi")]
    [InlineData(1250, "Witold Lutosławski, Pieśń")]
    [InlineData(1254, "Aşık Veysel, Uzun ince bir yoldayım")]
    [InlineData(1251, "Подмосковные вечера")]
    [InlineData(1251, "Кино")]
    [InlineData(20866, "Подмосковные вечера")]
    [InlineData(866, "Подмосковные вечера")]
    [InlineData(1253, "Μίκης Θεοδωράκης")]
    [InlineData(1255, "ירושלים של זהב")]
    [InlineData(1256, "أم كلثوم انت عمري")]
    [InlineData(936, "茉莉花 宋祖英")]
    [InlineData(936, "月亮代表我的心")]
    [InlineData(950, "月亮代表我的心 鄧麗君")]
    [InlineData(932, "さくらさくら")]
    [InlineData(932, "美空ひばり")]
    [InlineData(949, "아리랑 김소희")]
    public void A_few_words_tell_their_code_page(int page, string text)
    {
        var bytes = TextEncoding.Named($"{page}").GetBytes(text);
        Assert.Equal(text, CodePages.Guess(bytes).GetString(bytes));
    }

    [Fact]
    public void A_workbook_gives_the_worksheet_that_has_the_header_with_dates_as_they_are_shown()
    {
        var sheet = Open(Zips.Workbook())!;
        Assert.Equal(["a.wav|1932-05-17|1932-05|0042|1932"], Cells(sheet));
        Assert.Equal(4, sheet.Rows.Single().Number);
    }

    [Fact]
    public void Damage_gives_a_message_and_never_another_exception()
    {
        byte[][] samples = [Zips.Workbook(), Encoding.UTF8.GetBytes(Clean)];
        var random = new Random(1);
        for (var round = 0; round < 600; round++)
        {
            var bytes = samples[round % 2].ToArray();
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            var error = Record.Exception(() => Open(bytes)?.Rows.Count());
            Assert.True(error is null or InvalidDataException, error?.ToString());
        }
    }

    private static Sheet? Open(byte[] bytes) => Sheet.Open(new MemoryStream(bytes), key => key is "file" or "title");

    private static string[] Cells(Sheet sheet) => [.. sheet.Rows.Select(row => string.Join('|', row.Cells))];
}

using System.IO.Compression;

namespace Incipit.Rig;

internal static class Zips
{
    /// <summary>An xlsx file whose second worksheet holds dates and numbers in several formats.</summary>
    public static byte[] Workbook()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string cell, string text) => $"<c r='{cell}' t='inlineStr'><is><t>{text}</t></is></c>";
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='About' sheetId='1' r:id='a'/><sheet name='Tapes' sheetId='2' r:id='b'/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/><Relationship Id='b' Type='{Relations}/worksheet' Target='worksheets/sheet2.xml'/></Relationships>",
            ["xl/styles.xml"] = $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='0000'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/><xf numFmtId='17' applyNumberFormat='1'/><xf numFmtId='164' applyNumberFormat='1'/></cellXfs></styleSheet>",
            ["xl/worksheets/sheet1.xml"] = $"<worksheet {Main}><sheetData><row r='1'>{Text("A1", "Read me")}</row></sheetData></worksheet>",
            ["xl/worksheets/sheet2.xml"] = $"<worksheet {Main}><sheetData><row r='2'>{Text("A2", "File")}{Text("B2", "Title")}</row><row r='4'>{Text("A4", "a.wav")}"
                + "<c r='B4' s='1'><v>11826</v></c><c r='C4' s='2'><v>11810</v></c><c r='D4' s='3'><v>42</v></c><c r='E4'><v>1932</v></c></row></sheetData></worksheet>",
        };
        return Of(parts);
    }

    /// <summary>Texts by their names, stored as they are.</summary>
    public static byte[] Of(Dictionary<string, string> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }
}

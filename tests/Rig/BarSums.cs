using System.Xml.Linq;
using Incipit.Notation;
using Incipit.Notation.MusicXml;

namespace Incipit.Rig;

internal static class BarSums
{
    /// <summary>The bars of a MusicXML file in which the voices differ in length, miss the metre, or hold a note that is not as long as it looks.</summary>
    public static List<string> Faults(byte[] musicXml)
    {
        var faults = new List<string>();
        foreach (var part in XDocument.Load(new MemoryStream(musicXml)).Descendants("part"))
        {
            var divisions = (long)part.Descendants("divisions").Single();
            Fraction full = 0;
            foreach (var bar in part.Elements("measure"))
            {
                full = bar.Descendants("time").SingleOrDefault() is { } time ? new Fraction(4 * divisions * (long)time.Element("beats")!, (long)time.Element("beat-type")!) : full;
                var notes = bar.Elements("note").Where(note => note.Element("chord") is null && note.Element("grace") is null).ToList();
                var lengths = notes.GroupBy(note => (int)note.Element("voice")!).Select(voice => voice.Sum(note => (long)note.Element("duration")!)).Distinct().ToList();
                var addsUp = lengths is [var length] && (bar.Attribute("implicit") is null ? length == full : length < full);
                var looksRight = notes.Where(note => note.Element("type") is not null).All(note => (long)note.Element("duration")! == LooksLike(note) * divisions);
                faults.AddRange(addsUp && looksRight ? [] : [$"bar {bar.Attribute("number")?.Value}: {string.Join(", ", lengths)} of {full}"]);
            }
        }

        return faults;
    }

    private static Fraction LooksLike(XElement note) => NoteValue.Named(note.Element("type")!.Value, note.Elements("dot").Count())!.Value.Quarters
        * new Fraction((long?)note.Descendants("normal-notes").SingleOrDefault() ?? 1, (long?)note.Descendants("actual-notes").SingleOrDefault() ?? 1);
}

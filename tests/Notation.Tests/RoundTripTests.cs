using System.Text;
using System.Xml.Linq;
using Incipit.Notation.Midi;
using Incipit.Notation.MusicXml;

namespace Incipit.Notation.Tests;

/// <summary>Properties of the writers, over seeded random scores.</summary>
public class RoundTripTests
{
    private const int Seeds = 60;

    private static readonly Metre[] Metres = [new(4, 4), new(3, 4), new(6, 8), new(5, 8), new(2, 2), new(7, 16)];

    [Theory]
    [InlineData(new[] { 1, 2, 4, 8 }, true)]
    [InlineData(new[] { 1, 2, 3, 4, 5, 6, 7, 12 }, true)]
    [InlineData(new[] { 1, 2, 3, 4 }, false)]
    [InlineData(new[] { 480 }, false)]
    public void MusicXML_reads_back_to_the_same_notes_and_every_voice_fills_every_bar(int[] denominators, bool isNotated)
    {
        foreach (var score in Enumerable.Range(0, Seeds).Select(seed => Invent(seed, denominators, isNotated)))
        {
            var xml = MusicXmlWriter.Write(score);
            var back = ScoreFile.Read(xml);

            Assert.Equal(Facts(score, isNotated), Facts(back, isNotated));
            Assert.Equal(score.Seconds, back.Seconds, 6);
            Assert.Empty(Rig.BarSums.Faults(xml));
        }
    }

    [Fact]
    public void MIDI_reads_back_to_the_same_notes_bars_and_tempo()
    {
        foreach (var invented in Enumerable.Range(0, Seeds).Select(seed => Invent(seed, [1, 2, 3, 4, 5, 7], isNotated: false)))
        {
            // One key cannot sound twice at once.
            var score = invented with { Notes = [.. invented.Notes.DistinctBy(note => (note.Part, note.Pitch))] };
            var back = ScoreFile.Read(MidiWriter.Write(score));

            Assert.Equal(Facts(score, withNames: false), Facts(back, withNames: false));
            Assert.Equal(score.Bars.Take(back.Bars.Count).Select(bar => (bar.Start, bar.Key?.Fifths)), back.Bars.Select(bar => (bar.Start, bar.Key?.Fifths)));
            Assert.Equal(score.Seconds, back.Seconds, 3);
        }
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_what_is_read_can_be_written()
    {
        string[] texts =
        [
            "X:1\nM:6/8\nL:1/8\nQ:3/8=90\nP:AB2\nK:Dm\nP:A\n|:\"Dm\"A>B (3cde {g}[df]2-|1[df]3 z3:|2^c6 & A3 G3||\nw:la-la\nP:B\nV:2 transpose=-3\nZ2|d6|]",
            "**kern\t**kern\n*M3/4\t*M3/4\n*>[A,A]\t*>[A,A]\n*>A\t*>A\n*^\t*\n[4.C\t2.E\t12a\n.\t.\t6qb-\n=1\t=1\t=1\n8C]\t.\t4c 4e\n*v\t*v\t*\n*-\t*-\n",
            Encoding.UTF8.GetString(MusicXmlWriter.Write(Notated.Read("X:1\nM:3/4\nK:D\nA|(3Bcd e2-[eg]2|"))),
        ];
        var chance = new Random(1);
        var read = 0;
        for (var i = 0; i < 1500; i++)
        {
            var text = texts[i % 3].ToCharArray();
            for (var edits = chance.Next(1, 4); edits > 0; edits--)
            {
                // In XML only the digits are changed, or it would seldom get past the parser.
                var at = Enumerable.Range(0, 99).Select(_ => chance.Next(text.Length)).FirstOrDefault(at => i % 3 < 2 || char.IsDigit(text[at]));
                text[at] = i % 3 < 2 ? text[chance.Next(text.Length)] : "0123789-."[chance.Next(9)];
            }

            var error = Record.Exception(() => MidiWriter.Write(ScoreFile.Read(MusicXmlWriter.Write(Notated.Read(new string(text))))));
            Assert.True(error is null or InvalidDataException, $"{error}\n{new string(text)}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 500, 1450);
    }

    [Fact]
    public void A_played_file_is_written_in_plain_values_with_its_key_and_two_staves()
    {
        int[] scale = [62, 64, 66, 67, 69, 71, 73, 74];
        var played = scale.Select((pitch, i) => new ScoreNote(new Fraction((240 * i) + (i % 3 * 7), 480), new Fraction(221, 480), pitch)).Append(new ScoreNote(0, new Fraction(1901, 480), 38));
        var xml = XDocument.Load(new MemoryStream(MusicXmlWriter.Write(Score.Of(played) with { Title = "<b>&\u0001" })));

        Assert.Equal([.. Enumerable.Repeat("eighth", 8), "whole"], xml.Descendants("type").Select(type => type.Value));
        Assert.Equal(("2", "2", "<b>&"), (xml.Descendants("fifths").Single().Value, xml.Descendants("staves").Single().Value, xml.Descendants("movement-title").Single().Value));
        Assert.Empty(xml.Descendants("accidental"));
    }

    private static IEnumerable<string> Facts(Score score, bool withNames) =>
        score.Notes.Select(note => $"{note.Onset} {note.Duration} {note.Pitch} {note.Part} {note.Velocity} {(withNames ? note.Name : null)}").Order();

    private static Score Invent(int seed, int[] denominators, bool isNotated)
    {
        var chance = new Random(seed);
        Fraction Time(int least, int quarters) => denominators[chance.Next(denominators.Length)] is var below ? new Fraction(chance.Next(least, quarters * below), below) : 0;
        var notes = Enumerable.Range(0, chance.Next(2, 30)).Select(i =>
        {
            var note = new ScoreNote(Time(0, 16), Time(1, 6), chance.Next(36, 90)) { Part = i % 2, Velocity = chance.Next(1, 128) };
            return isNotated
                ? note with { Duration = i > 1 && chance.Next(12) == 0 ? 0 : note.Duration, Name = NoteName.Nearest(note.Pitch, chance.Next(-6, 9)), Voice = (2 * note.Part) + chance.Next(1, 3), Staff = chance.Next(1, 3) }
                : note;
        });
        var tempo = new TempoMap([new(0, chance.Next(40, 200)), new(chance.Next(1, 3) * new Fraction(1, 2), chance.Next(40, 200))]);
        var score = Score.Of(notes, Metres[seed % Metres.Length], new KeySignature(chance.Next(-7, 8)), tempo, pickup: new Fraction(chance.Next(3), 2));
        return score with { Parts = [new("Horn", 60, isNotated ? chance.Next(-14, 4) : 0), new("")] };
    }
}

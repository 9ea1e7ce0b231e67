using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;
using Google.Protobuf;
using Grpc.Core;
using Incipit.Archive.Catalogue;
using Incipit.Archive.Finding.Facets;
using Incipit.Archive.Harvest.Iiif;
using Incipit.Archive.Harvest.Oai;
using Incipit.Archive.Ingest;
using Incipit.Archive.Ingest.Batches;
using Incipit.Archive.Ingest.Tags;
using Incipit.Audio;
using Incipit.Audio.Decoding;
using Incipit.Audio.Decoding.Flac;
using Incipit.Audio.Decoding.Vorbis;
using Incipit.Notation;
using Incipit.Notation.Abc;
using Incipit.Notation.Midi;
using Incipit.Notation.MusicXml;
using Incipit.Recommendation.Reviews;
using Incipit.Recommendation.Text;
using Incipit.Rhythm.Polymetry;
using Incipit.Rhythm.Quantisation.Kant;
using Incipit.Rig;
using Incipit.Scores.Alignment.Annotation;
using Incipit.Search.Queries;
using Incipit.Search.Typed;
using Incipit.Sheets;
using Incipit.Studio.Aperiodic;
using Incipit.Studio.OpenForms;
using Scheme = Incipit.V1.Scheme;

namespace Incipit.Fuzz;

/// <param name="Examples">Good input, to start from.</param>
internal sealed record Parser(Action<byte[]> Read, Func<byte[][]> Examples)
{
    /// <summary>The sentence for the user, or null if the input was read. Any exception that gets out is a fault.</summary>
    public string? RefusalOf(byte[] input)
    {
        try
        {
            Read(input);
            return null;
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException or OaiException or RpcException { StatusCode: StatusCode.InvalidArgument })
        {
            return error.Message;
        }
    }
}

/// <summary>The project's own readers of what comes from outside.</summary>
internal static class Parsers
{
    public static readonly Dictionary<string, Parser> All = new()
    {
        ["midi"] = new(bytes => ScoreFile.Read(bytes), () => [MidiWriter.Write(Examples.Score)]),
        ["musicxml"] = new(bytes => ScoreFile.Read(bytes), () => [MusicXmlWriter.Write(Examples.Score)]),
        ["abc"] = OfText(text => (AbcBook.Split(text), ScoreFile.Read(Encoding.UTF8.GetBytes(text))), Examples.Abc),
        ["kern"] = new(bytes => ScoreFile.Read(bytes), () => [Encoding.UTF8.GetBytes(Examples.Kern)]),
        ["wav"] = new(bytes => Drain(WavSource.TryOpen(new MemoryStream(bytes))), () => [Examples.Sound("wav"), Examples.Sound("wav", "-c:a", "pcm_f32le", "-rf64", "always")]),
        ["flac"] = new(bytes => Drain(FlacSource.TryOpen(new MemoryStream(bytes))), () => [Examples.Sound("flac", "-metadata_header_padding", "0")]),
        ["vorbis"] = new(bytes => Drain(VorbisSource.TryOpen(new MemoryStream(Sealed(bytes)))), () => [Examples.Sound("ogg")]),
        ["id3"] = OfTags(
            (file, tags) =>
            {
                Id3.ReadVersion2(file, tags);
                Id3.ReadVersion1(file, tags);
            },
            () => [Examples.Sound("mp3", "-write_id3v1", "1"), Examples.Sound("mp3", "-id3v2_version", "3")]),
        ["chunks"] = OfTags(Chunks.Read, () => [Examples.Sound("wav", "-write_bext", "1"), Examples.Sound("aiff", "-write_id3v2", "1")]),
        ["flac-tags"] = OfTags(VorbisComments.ReadFlac, () => [Examples.Sound("flac", "-metadata_header_padding", "0")]),
        ["ogg-tags"] = OfTags(VorbisComments.ReadOgg, () => [Examples.Sound("ogg"), Examples.Sound("opus")]),
        ["signatures"] = new(bytes => _ = (AudioFormat.Sniff(bytes), PictureSize.Read(bytes)), () => [Examples.Picture("png"), Examples.Picture("jpg"), Examples.Sound("m4a")]),
        ["zip"] = new(bytes => Plan(("a.zip", bytes)), () => [Zips.Of(Examples.Bag)]),
        ["bag"] = new(
            bytes => Plan([.. Examples.Bag.Keys.Zip(Encoding.Latin1.GetString(bytes).Split('\f'), (name, text) => (name, Encoding.Latin1.GetBytes(text)))]),
            () => Bytes(string.Join('\f', Examples.Bag.Values))),
        ["catalogue"] = new(bytes => Plan(("a.wav", [97]), ("b.wav", [98]), ("catalogue.csv", bytes)), () => Bytes(Examples.Catalogue)),
        ["workbook"] = new(ReadSheet, () => [Zips.Workbook()]),
        ["scheme"] = new(bytes => SchemeRules.Clean("a", Scheme.Parser.ParseFrom(bytes)), () => [Scheme.Parser.ParseJson(Examples.Scheme).ToByteArray()]),
        ["resumption"] = new(bytes => Resumption.Read(Base64Url.EncodeToString(bytes)), () => Bytes("1 0 1700000000 abc 0123456789abcdef 100 250")),
        ["sheet"] = new(
            ReadSheet,
            () => [Encoding.UTF8.GetBytes("file,title\r\na.wav,\"One, \"\"two\"\"\nthree\"\n"), [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("sep=;\nFile;Title\né.wav;Été\n")]]),
        ["reviews"] = new(
            bytes => _ = new ReviewFile(new MemoryStream(bytes), "reviews", "", "").Read().Count(),
            () => Bytes("artist,review\nBach,Fugues for the organ\n", """{"artist": "Bach", "review": "Fugues"}""", """[{"artist": "Bach", "review": "<p>Fugues</p>"}]""")),
        ["pitch-track"] = new(bytes => PitchTrackText.Parse(PitchTrackText.Decode(bytes) ?? "", 60), () => Bytes("time,hz\n0.00,220\n0.01,221.5\n0.02,0\n0.03,-230\n", "0,00;220\n0,02;221,5\n0,04;0\n")),
        ["markup"] = OfText(Markup.Strip, "<p>A <b>bold</b> &amp; &#233; [link](x)</p><script>a</script><!-- b -->"),
        ["date"] = OfText(text => Dates.Read(text), "1932-05-17", "c. 1932", "1930s", "17 May 1932", "1932-1935", "17.5.1932", "Spring 1932"),
        ["typed-notes"] = OfText(text => Notations.Read(text), "C4 D4 Eb4 F#4 G4", "*UUDRD", "1 2 3 5 6 5", "%G-2$bB@3/4 '4C8DE(6FGA)/2''C", "K:G\n|:GABc d2 (3efg:|", "0.5 0.5 1.0 0.25 2"),
        ["polymetric"] = OfText(text => BolProcessor.Expand(text, patterns: "t1=1 t2=3/2"), "{abcde, f{g-, hi_}}/3 ab.cde.C4", "{t1 t2, do4 re4 mi4}"),
        ["criteria"] = OfText(text => new Combination(text, name => [name.Length > 5, true]).Evaluate(), "(maxima and chords) or not rests"),
        ["divisions"] = OfText(text => DivisionRule.Read(text, forces: true), "2,4 3:6 4.2:3"),
        ["substitution"] = OfText(text => new Substitution(text).Words(1).Take(3).ToList(), "a=ab|ba b=a", "a=abc b=ac c=b"),
        ["open-form"] = OfText(OpenWork.Read, "open form 1\ntitle: Two\ntempo: 120\n# A remark\nstrand A\nE5! B5! G5! F#5:2\nstrand B\nEb3!:0.5 G3! B3!:2 A3\n"),
        ["route"] = OfText(text => OpenWork.Sample.Route(text), "A1 B1 A2 C1"),
        ["annotation"] = new(
            bytes => AnnotationSheet.Read(new MemoryStream(bytes)),
            () => Bytes("onset,pitch,score_onset,label,offset,score_duration,score_pitch\n0,60,0,match,0.5,1,60\n0.5,61,,ornament,0.6,,\n0.6,62,1,match,1,1,62\n,64,2,deletion,,1,64\n1.5,65,3,match,2,1,65\n")),
        ["costs"] = new(bytes => EditCosts.Read(Encoding.UTF8.GetString(bytes)), () => Bytes(EditCosts.Usual.ToJson())),
        ["page-token"] = new(bytes => PageTokens.Read(Encoding.UTF8.GetString(bytes)), () => Bytes(PageTokens.After("title", "0123456789abcdef"))),
        ["oai"] = OfText(
            text => new OaiQuery([.. text.Split('&').Select(pair => pair.Split('=', 2)).Select(pair => new Inner.OaiArgument { Name = pair[0], Value = pair[^1] })]),
            "verb=ListRecords&metadataPrefix=oai_dc&from=2020-01-01&until=2021-02-03&set=a",
            "verb=GetRecord&identifier=oai:a:b&metadataPrefix=oai_dc"),
    };

    private static byte[][] Bytes(params string[] texts) => Array.ConvertAll(texts, Encoding.UTF8.GetBytes);

    private static Parser OfText<T>(Func<string, T> read, params string[] examples) => new(bytes => read(Encoding.UTF8.GetString(bytes)), () => Bytes(examples));

    private static Parser OfTags(Action<Stream, TagList> read, Func<byte[][]> examples) => new(
        bytes =>
        {
            var tags = new TagList();
            read(new MemoryStream(bytes), tags);
            tags.Decode();
        },
        examples);

    private static void ReadSheet(byte[] bytes) => _ = Sheet.Open(new MemoryStream(bytes), key => key is "file" or "title")?.Rows.Count();

    /// <summary>Plans an import of these files, and reads those that it would send.</summary>
    private static void Plan(params (string Path, byte[] Content)[] files)
    {
        var found = files.Select(file => new BatchFile(file.Path, "") { Bytes = file.Content.Length, Open = () => new MemoryStream(file.Content) });
        using var batch = Batch.Plan(found, BatchOptions.Of(new()), default);
        foreach (var file in batch.Files)
        {
            using var content = file.Result is null ? file.Open!() : file.Result.Status == "failed" ? throw new InvalidDataException(file.Result.Reason) : Stream.Null;
            content.CopyTo(Stream.Null);
        }
    }

    private static void Drain(AudioSource? source)
    {
        using (source)
        {
            var samples = new float[4096 * (source?.Channels ?? 0)];
            for (var block = 0; block < 100 && source?.Read(samples) > 0;)
            {
                block++;
            }
        }
    }

    /// <summary>Gives each Ogg page its right checksum, or no change would reach the decoder.</summary>
    private static byte[] Sealed(byte[] file)
    {
        byte[] copy = [.. file];
        for (var rest = copy.AsSpan(); rest.Length > 27 && rest.Length >= 27 + rest[26];)
        {
            var page = rest[..Math.Min(rest.Length, 27 + rest[26] + rest.Slice(27, rest[26]).ToArray().Sum(lace => lace))];
            page[22..26].Clear();
            BinaryPrimitives.WriteUInt32LittleEndian(page[22..], Audio.Decoding.Checksum.Ogg.Of(page));
            rest = rest[page.Length..];
        }

        return copy;
    }
}

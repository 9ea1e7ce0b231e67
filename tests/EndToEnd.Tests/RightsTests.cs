using Incipit.Notation.Midi;

namespace Incipit.EndToEnd.Tests;

/// <summary>Gives items a word that nothing else has, and looks for it, and for their ids, on every route that a visitor can read.</summary>
public class RightsTests(World world)
{
    private const string Secret = "Quetzal";

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task An_item_leaves_no_trace_on_any_path_until_the_last_restriction_is_lifted(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var scene = await Scene.SetAsync(archive, world.NewSeed(), world.NewSeed());
        var catalogue = new CatalogueService.CatalogueServiceClient(archive.Grpc(archive.AdminKey));
        var listener = (await archive.NewKeyAsync("listener")).Secret;
        var collection = scene.Hidden[0].Links.Single(link => link.Type == "collection").Id;
        async Task SetAsync(string own, string shared, string embargo)
        {
            await catalogue.UpdateEntryAsync(new() { Id = collection, Entry = new() { Access = shared, EmbargoUntil = embargo } });
            await Task.WhenAll(scene.Hidden.Select(item => catalogue.UpdateItemAsync(new() { Id = item.Id, Description = new() { Access = own } }).ResponseAsync));
        }

        Assert.Empty(await scene.TracesAsync(listener));
        await SetAsync("public", "public", "2999-01-01");
        Assert.Empty(await scene.TracesAsync(listener));
        await SetAsync("public", "members", "2001-01-01");
        Assert.Empty(await scene.TracesAsync(null));
        Assert.Contains("/v1/items?q=ocelot", await scene.TracesAsync(listener));

        // The search for traces does find them where they may be.
        await SetAsync("public", "public", "2001-01-01");
        string[] telling =
        [
            "hum", "/v1/items?q=ocelot", "/v1/explore?q=ocelot", "/v1/entries?type=person", "/oai?verb=ListSets", "/iiif/collections", "/v1/lessons/{lesson}",
            "/v1/items/{twin}", "/v1/items/{twin}/copies", "/v1/items/{twin}/similar?top=100", "/v1/items/{hidden}/audio?format=mp3", "/v1/items/{hidden}/melody",
            "/v1/items/{hidden}/notes", "/v1/items/{hidden}/annotations", "/iiif/items/{hidden}/manifest",
        ];
        Assert.Empty(telling.Except(await scene.TracesAsync(null)));

        // Harvesters are told that the ids which they knew are withdrawn, and nothing more.
        await SetAsync("restricted", "public", "2001-01-01");
        Assert.Empty(await scene.TracesAsync(null, harvestersKnowIds: true));
    }

    [Theory]
    [MemberData(nameof(World.Modes), MemberType = typeof(World))]
    public async Task A_hundred_hidden_settings_of_a_tune_do_not_crowd_out_the_public_one(Mode mode)
    {
        var archive = await world.InAsync(mode);
        var seed = world.NewSeed();
        var varied = Tunes.Compose(seed);
        varied[20] = varied[20] with { Pitch = varied[20].Pitch + 3 };
        var sent = new ImportFileResponse[100];
        await Parallel.ForAsync(0, sent.Length, async (copy, _) => sent[copy] = await archive.SendAsync("hidden.mid", Tunes.Score(seed, $"Setting {copy}"), "restricted"));
        var open = await archive.AddAsync("open.mid", MidiWriter.Write(varied, "Open"));
        foreach (var result in sent)
        {
            await archive.SettledAsync(result.Id);
        }

        Assert.Equal(open.Id, (await archive.Grpc().FindAsync(seed)).Matches[0].Id);
    }

    /// <summary>A restricted recording and score, a public copy of the recording, and a public lesson on it.</summary>
    private sealed record Scene(Deployment Archive, Item[] Hidden, int[] Seeds, Item Twin, string Lesson, List<Route> Routes)
    {
        private static readonly string[] Queries =
        [
            "/v1/items?q=ocelot", "/v1/items?entry={entry}", "/v1/items?accompanies={hidden}", "/v1/items:batchGet?ids={hidden}", "/v1/explore?q=ocelot",
            "/v1/explore?choices=1000", "/v1/explore?collection={entry}", "/v1/items/{twin}/similar?top=100",
            "/v1/entries?type=person", "/v1/entries?type=piece", "/v1/entries?type=collection",
            "/v1/items/{hidden}/audio?format=mp3", "/v1/items/{hidden}/audio?format=opus&start=1&end=3",
            "/iiif/items/{hidden}/manifest", "/iiif/items/{twin}/manifest", "/iiif/collections", "/iiif/collections/{entry}",
            "/oai?verb=ListSets", "/oai?verb=ListRecords&metadataPrefix=oai_dc&set={entry}", "/oai?verb=ListRecords&metadataPrefix=oai_dc",
        ];

        private static int asked;

        public static async Task<Scene> SetAsync(Deployment archive, int recording, int score)
        {
            var notes = Tunes.Compose(recording);
            Item[] added =
            [
                await archive.AddAsync("a.wav", Tunes.Sound(notes), "restricted"),
                await archive.AddAsync("b.mid", Tunes.Score(score), "restricted"),
                await archive.AddAsync("c.wav", Tunes.Sound(notes[..^2])),
            ];
            var secret = new Description
            {
                Title = $"{Secret} song",
                Artist = $"{Secret} singer",
                Piece = $"{Secret} piece",
                Collection = $"{Secret} papers",
                Summary = "ocelot",
                Fields = { new Field { Name = "genre", Value = Secret } },
            };
            var catalogue = new CatalogueService.CatalogueServiceClient(archive.Grpc(archive.AdminKey));
            var items = await Task.WhenAll(added.Select((item, index) =>
                catalogue.UpdateItemAsync(new() { Id = item.Id, Description = index < 2 ? secret : new() { Accompanies = added[0].Id } }).ResponseAsync));
            var listening = new ListeningService.ListeningServiceClient(archive.Grpc(archive.AdminKey));
            await listening.CreateAnnotationAsync(new() { ItemId = items[0].Id, Annotation = new() { Start = 1, Text = Secret } });
            var lesson = await listening.CreateLessonAsync(new()
            {
                Lesson = new() { Title = "Two takes", Access = "public", Steps = { items.Select(item => new LessonStep { ItemId = item.Id, End = 2 }) } },
            });
            return new Scene(archive, items[..2], [recording, score], items[2], lesson.Id, await Route.AllAsync(archive));
        }

        /// <summary>The requests whose answers hold the secret word or a hidden id, or differ from those for an id that does not exist.</summary>
        public async Task<HashSet<string>> TracesAsync(string? token, bool harvestersKnowIds = false)
        {
            var ids = new Dictionary<string, string[]>
            {
                ["{hidden}"] = [.. Hidden.Select(item => item.Id)],
                ["{entry}"] = [.. Hidden[0].Links.Select(link => link.Id)],
                ["{twin}"] = [Twin.Id],
                ["{lesson}"] = [Lesson],
            };
            var requests = Routes.Where(route => route.Method == HttpMethod.Get).SelectMany(route => ids.Keys.Select(route.With)).Concat(Queries).Distinct();
            using var http = Archive.Http(token);
            var traces = new HashSet<string>();
            foreach (var request in requests)
            {
                var blank = ids.Keys.FirstOrDefault(request.Contains) ?? "{twin}";
                foreach (var id in ids[blank])
                {
                    var answer = await AskAsync(http, request, blank, id);
                    var mayKnow = harvestersKnowIds && request.StartsWith("/oai", StringComparison.Ordinal);
                    var differs = blank is "{hidden}" or "{entry}" && !request.StartsWith("/oai", StringComparison.Ordinal)
                        && answer != await AskAsync(http, request, blank, new string('0', id.Length));
                    if (differs || answer.Contains(Secret, StringComparison.OrdinalIgnoreCase) || (!mayKnow && ids["{hidden}"].Any(answer.Contains)))
                    {
                        traces.Add(request);
                    }
                }
            }

            foreach (var seed in Seeds)
            {
                traces.UnionWith((await Archive.Grpc(token).FindAsync(seed)).Matches.Where(match => ids["{hidden}"].Contains(match.Id)).Select(_ => "hum"));
            }

            return traces;
        }

        /// <summary>An answer may repeat the id that it was asked for.</summary>
        private static async Task<string> AskAsync(HttpClient http, string request, string blank, string id)
        {
            // So many requests from one address would be slowed.
            var address = $"198.51.100.{Interlocked.Increment(ref asked) % 250}";
            using var response = await http.SendAsync(new(HttpMethod.Get, request.Replace(blank, id)) { Headers = { { "X-Forwarded-For", address } } });
            Assert.True((int)response.StatusCode is < 500 and not 429, $"{request}: {response.StatusCode}");
            return $"{response.StatusCode} {System.Text.Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync()).Replace(id, blank)}";
        }
    }
}

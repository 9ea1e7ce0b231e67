using Grpc.Core;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.Notation;
using Incipit.Scores.Expectation;
using Incipit.V1;

namespace Incipit.Scores;

/// <summary>
/// Learns collections on demand and keeps the last few. Archive lists the scores anew for each caller, and a model is reused only for
/// exactly the same list, so nobody is served by one that has learnt from what they may not see.
/// </summary>
internal sealed class Corpora(ArchiveService.ArchiveServiceClient archive, IObjectStore store, Turns turns) : IDisposable
{
    private const int MostScores = 500;
    private const int MostKept = 3;
    private const long LargestFile = 2 * 1024 * 1024;

    private readonly SemaphoreSlim learning = new(1);
    private volatile (string[] Hashes, Corpus Corpus)[] kept = [];

    /// <param name="collection">A name or id; empty for the whole archive.</param>
    /// <param name="call">Whose rights apply.</param>
    public async Task<Corpus> OfAsync(string collection, ServerCallContext call)
    {
        var listed = await archive.ListItemsAsync(new ListItemsRequest { Kind = ItemKind.Score, Collection = collection, PageSize = MostScores }, call.Onward());
        if (listed.Items.Count == 0 && collection != "")
        {
            throw Refusal.NotFound($"There is no collection \"{collection}\" with scores to learn from.");
        }

        var hashes = listed.Items.Where(item => item.Bytes <= LargestFile).Select(item => item.Sha256).Order(StringComparer.Ordinal).ToArray();
        return Kept(hashes) ?? await LearnAsync(hashes, call.CancellationToken);
    }

    public void Dispose() => learning.Dispose();

    private static bool TryLearn(Corpus corpus, byte[] file)
    {
        try
        {
            corpus.Learn(ScoreFile.Read(file, Repeats.AsPrinted));
            return true;
        }
        catch (InvalidDataException)
        {
            // Its own page says why it cannot be read.
            return false;
        }
    }

    private Corpus? Kept(string[] hashes) => Array.Find(kept, entry => entry.Hashes.SequenceEqual(hashes)).Corpus;

    private async Task<Corpus> LearnAsync(string[] hashes, CancellationToken cancel)
    {
        const int Batch = 16;
        await learning.WaitAsync(cancel);
        try
        {
            if (Kept(hashes) is { } meanwhile)
            {
                return meanwhile;
            }

            var corpus = new Corpus();
            foreach (var batch in hashes.Chunk(Batch).TakeWhile(_ => !corpus.IsFull))
            {
                var files = await Task.WhenAll(batch.Select(sha256 => store.ReadAsync(ObjectKeys.Original(sha256), cancel)));
                await turns.RunAsync(() => files.Count(file => TryLearn(corpus, file)), cancel);
            }

            kept = [(hashes, corpus), .. kept.Take(MostKept - 1)];
            return corpus;
        }
        finally
        {
            learning.Release();
        }
    }
}

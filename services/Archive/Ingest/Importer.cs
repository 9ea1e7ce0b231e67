using Grpc.Core;
using Incipit.Archive.Catalogue;
using Incipit.Archive.Ingest.Uploads;
using Incipit.Archive.Preservation;
using Incipit.Contracts;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Objects;
using Incipit.V1;
using Microsoft.Extensions.DependencyInjection;

namespace Incipit.Archive.Ingest;

/// <summary>Takes one file in. The original is stored before its item, so an item that was acknowledged always has its bytes.</summary>
internal sealed class Importer(IServiceProvider provider, IObjectStore store, ItemWriter writer, Duplicates duplicates, UploadStore uploads, Fixity fixity)
{
    public async Task<ImportFileResponse> ImportAsync(IAsyncStreamReader<ImportFileRequest> parts, Caller caller, CancellationToken cancel)
    {
        var label = await parts.MoveNext(cancel) ? Label.Of(parts.Current, caller) : throw Refusal.Invalid("No file was sent.");
        using var arrival = new Arrival(provider.GetRequiredService<Scratch>(), caller);
        ImportFileResponse answer;
        try
        {
            await ReceiveAsync(parts, label.Upload, arrival, caller, cancel);
            var sha256 = arrival.Close();
            answer = label.Sha256 == "" || label.Sha256 == sha256 ? await TakeAsync(label, arrival, sha256, caller, cancel)
                : arrival.Bytes == 0 && label.Upload == "" ? await duplicates.AnswerWithoutBytesAsync(label, caller, cancel)
                : throw new InvalidDataException($"Its SHA-256 is {sha256}, not the {label.Sha256} that was stated. It has changed, or was damaged on the way.");
        }
        catch (InvalidDataException error)
        {
            answer = new ImportFileResponse { Status = ImportStatus.Failed, Reason = error.Message };
        }

        answer.File = label.File;
        return answer;
    }

    private static Description Describe(ImportFileRequest label, Description tagged)
    {
        var description = Overlay.Of(new Description(tagged) { Collection = label.Collection }, label.Description ?? new());
        description.Access = Array.IndexOf(ItemAccess.All, label.Access) > Array.IndexOf(ItemAccess.All, description.Access) ? label.Access : description.Access;
        return Descriptions.Clean(description);
    }

    private async Task ReceiveAsync(IAsyncStreamReader<ImportFileRequest> parts, string upload, Arrival arrival, Caller caller, CancellationToken cancel)
    {
        do
        {
            arrival.Append(upload == "" || parts.Current.Data.IsEmpty ? parts.Current.Data.Span : throw Refusal.Invalid("Give data or upload, not both."));
        }
        while (await parts.MoveNext(cancel));

        // A stream that was broken off must not pass for a short file.
        cancel.ThrowIfCancellationRequested();
        if (upload != "")
        {
            await using var content = uploads.Open(await uploads.FindAsync(upload, caller, cancel), cancel);
            var buffer = new byte[Limits.ChunkBytes];
            while (await content.ReadAsync(buffer, cancel) is var read and > 0)
            {
                arrival.Append(buffer.AsSpan(0, read));
            }
        }
    }

    private async Task<ImportFileResponse> TakeAsync(ImportFileRequest label, Arrival arrival, string sha256, Caller caller, CancellationToken cancel)
    {
        var id = ItemRow.IdOf(sha256);
        var (held, isVisible) = await duplicates.FindAsync(id, caller, cancel);
        if (held is not null && (isVisible || label.OriginalOnly))
        {
            var mended = await fixity.MendAsync(held, arrival.Path, label.DryRun, cancel);
            return await duplicates.AnswerAsync(held, label, mended, caller, cancel);
        }

        if (label.OriginalOnly)
        {
            await KeepAsync(label, arrival.Bytes > 0 ? arrival : throw new InvalidDataException("The file is empty."), sha256, held, cancel);
            return new ImportFileResponse { Status = ImportStatus.Imported, Id = id };
        }

        var format = Recognition.ScoreFormatOf(arrival.Path, label.File);
        if (Books.Read(arrival.Path, format) is { } book)
        {
            var whole = new Recognised(ItemKind.Material, "text/plain", 0, new Description());
            return await Books.ImportAsync(label, book, (tune, bytes) => TakeTuneAsync(tune, bytes, caller, cancel), () => AddAsync(label, arrival, sha256, whole, held, caller, cancel));
        }

        var whyNot = "";
        var found = format is null ? Recognition.Of(arrival.Path, label.File, label.Material, out whyNot) : Recognition.OfScore(arrival.Path, format);
        return found is null
            ? new ImportFileResponse { Status = ImportStatus.Skipped, Reason = whyNot }
            : await AddAsync(label, arrival, sha256, found, held, caller, cancel);
    }

    private async Task<ImportFileResponse> TakeTuneAsync(ImportFileRequest label, byte[] tune, Caller caller, CancellationToken cancel)
    {
        using var arrival = new Arrival(provider.GetRequiredService<Scratch>(), caller);
        arrival.Append(tune);
        return await TakeAsync(label, arrival, arrival.Close(), caller, cancel);
    }

    private async Task<ImportFileResponse> AddAsync(ImportFileRequest label, Arrival arrival, string sha256, Recognised found, Item? held, Caller caller, CancellationToken cancel)
    {
        var id = ItemRow.IdOf(sha256);
        var description = Describe(label, found.Description);
        var item = new NewItem(sha256, arrival.Bytes, found.MediaType, found.Kind, Math.Round(found.Seconds, 3), label.File, description);
        await KeepAsync(label, arrival, sha256, held, cancel);
        var added = label.DryRun || await writer.AddAsync(item, caller, cancel);
        var answer = new ImportFileResponse { Status = ImportStatus.Imported, Description = label.DryRun ? description : null };
        if (caller.Role < Role.Archivist)
        {
            // The same answer whether the file is new or held out of the listener's sight, which they must not be able to tell.
            return new ImportFileResponse(answer) { Reason = "An archivist reviews it before it is shown." };
        }

        return added || await duplicates.FindAsync(id, caller, cancel) is not ({ } rival, true)
            ? new ImportFileResponse(answer) { Id = id, Reason = held is null ? "" : "It had been deleted, and this brings it back." }
            : await duplicates.AnswerAsync(rival, label, mended: false, caller, cancel);
    }

    private Task KeepAsync(ImportFileRequest label, Arrival arrival, string sha256, Item? held, CancellationToken cancel) =>
        label.DryRun ? Task.CompletedTask
        : held is null ? store.MoveInAsync(ObjectKeys.Original(sha256), arrival.Path, cancel)
        : fixity.MendAsync(held, arrival.Path, isDryRun: false, cancel);
}

using Google.Api;
using Google.Protobuf;
using Incipit.Contracts;

namespace Incipit.Hosting.Calls;

/// <summary>Files inside messages.</summary>
internal static class Bodies
{
    public static byte[] FileOf(HttpBody? body) => body?.Data.Length > Limits.PostedBytes ? throw Refusal.Invalid(Limits.PostedTooLarge) : body?.Data.ToByteArray() ?? [];

    public static HttpBody Of(ReadOnlyMemory<byte> file, string mediaType) => file.Length <= Limits.ResponseBytes - Limits.ChunkBytes
        ? new HttpBody { ContentType = mediaType, Data = UnsafeByteOperations.UnsafeWrap(file) }
        : throw Refusal.Invalid($"The result is larger than {(Limits.ResponseBytes - Limits.ChunkBytes) >> 20} MB, which is the limit.");
}

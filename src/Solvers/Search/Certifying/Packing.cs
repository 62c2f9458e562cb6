using System.IO.Compression;

namespace Qmax.Solvers.Search.Certifying;

/// <summary>
/// Gzips a certificate in pieces. Members of a gzip file may follow each other (RFC 1952, 2.2), so a piece is packed
/// once, by the thread that made it, and from then on only copied.
/// </summary>
internal static class Packing
{
    /// <summary>A shorter text packs better together with its neighbours.</summary>
    private const int LeastMemberBytes = 4096;

    private const int MostPlainBytes = 1 << 20;

    /// <summary>A gzip member, or the text itself if it is short.</summary>
    public static byte[] Pack(ReadOnlySpan<byte> text) => text.Length < LeastMemberBytes ? text.ToArray() : Gzip(text);

    /// <summary>Turns pieces, each packed or not, into the members of one file.</summary>
    public static IEnumerable<byte[]> Join(IEnumerable<byte[]> pieces)
    {
        using var plain = new MemoryStream();
        foreach (var piece in pieces)
        {
            var isPacked = piece is [0x1f, ..];
            if (!isPacked)
            {
                plain.Write(piece);
            }

            if (plain.Length > (isPacked ? 0 : MostPlainBytes))
            {
                yield return Drain(plain);
            }

            if (isPacked)
            {
                yield return piece;
            }
        }

        if (plain.Length > 0)
        {
            yield return Drain(plain);
        }
    }

    /// <summary>The same members as one packed piece.</summary>
    public static byte[] AsOne(IEnumerable<byte[]> pieces)
    {
        // A buffer that grows would take several times the proof's memory.
        var members = Join(pieces).ToList();
        var whole = new byte[members.Sum(member => member.Length)];
        using var packed = new MemoryStream(whole);
        members.ForEach(member => packed.Write(member));
        return whole;
    }

    private static byte[] Drain(MemoryStream plain)
    {
        var member = Gzip(plain.GetBuffer().AsSpan(0, (int)plain.Length));
        plain.SetLength(0);
        return member;
    }

    private static byte[] Gzip(ReadOnlySpan<byte> text)
    {
        using var member = new MemoryStream();
        using (var packed = new GZipStream(member, new ZLibCompressionOptions { CompressionLevel = 2 }))
        {
            packed.Write(text);
        }

        return member.ToArray();
    }
}

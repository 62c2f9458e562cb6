using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using Qmax.Models.Formats;

namespace Qmax.Models.Certificates;

/// <summary>A partition with the proof of a bound, which can be checked in exact arithmetic and without a solver.</summary>
public sealed class Certificate
{
    internal const string Signature = "qmax-certificate";
    internal const int Version = 1;

    private readonly byte[] _content;

    /// <param name="content">The text, gzipped or not.</param>
    internal Certificate(byte[] content) => _content = content;

    /// <summary>Reads a certificate, gzipped or as plain text.</summary>
    /// <exception cref="InputException">The file cannot be read, is no certificate, or has a later format version.</exception>
    public static Certificate Read(string path)
    {
        try
        {
            // An editor or a shell may have saved the unpacked text with a byte-order mark.
            var content = File.ReadAllBytes(path);
            var certificate = new Certificate(content is [0xef or 0xfe or 0xff, ..] ? Encoding.UTF8.GetBytes(File.ReadAllText(path)) : content);
            using var text = certificate.OpenText();
            var version = new Tokens(text, default).Expect(Signature).Whole(1, int.MaxValue);
            return version <= Version ? certificate : throw new InputException(path, 1, $"a certificate of format version {version} needs a later release of Qmax");
        }
        catch (Exception error) when (error is FalseCertificateException or InvalidDataException)
        {
            throw new InputException(path, 1, $"not a certificate: {error.Message}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, null, error is FileNotFoundException or DirectoryNotFoundException ? "no such file" : $"cannot read: {error.Message}", error);
        }
    }

    /// <summary>Writes the certificate, whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Write(string path) => AtomicFile.Write(path, stream => stream.Write(_content));

    /// <summary>Checks every step and claim against the graph.</summary>
    /// <exception cref="OperationCanceledException">The check was cancelled.</exception>
    public Verification Verify(Graph graph, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        using var text = OpenText();
        var tokens = new Tokens(text, cancellation);
        try
        {
            tokens.Expect(Signature).Whole(Version, Version);
            return new Checker(graph, tokens).Check();
        }
        catch (Exception error) when (error is FalseCertificateException or InvalidDataException or InsufficientExecutionStackException or OverflowException)
        {
            var cause = error switch
            {
                InvalidDataException => "the compressed data is damaged",
                InsufficientExecutionStackException => "the tree is too deep",
                OverflowException => "the multipliers are too large",
                _ => error.Message,
            };
            return new Verification { Failure = $"line {tokens.Line}: {cause}" };
        }
    }

    /// <summary>SHA-256 of little-endian 64-bit words: the node count, 1 if directed, and each edge's source, target and weight.</summary>
    internal static string Fingerprint(Graph graph)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var (buffer, used) = (new byte[1 << 12], 0);
        Append(graph.NodeCount);
        Append(graph.IsDirected ? 1 : 0);
        foreach (var (source, target, weight) in graph.Edges)
        {
            Append(source);
            Append(target);
            Append(BitConverter.DoubleToInt64Bits(weight));
        }

        hash.AppendData(buffer, 0, used);
        return Convert.ToHexStringLower(hash.GetHashAndReset());

        void Append(long word)
        {
            BinaryPrimitives.WriteInt64LittleEndian(buffer.AsSpan(used), word);
            if ((used = (used + sizeof(long)) % buffer.Length) == 0)
            {
                hash.AppendData(buffer);
            }
        }
    }

    private Stream OpenText() => _content is [0x1f, 0x8b, ..] ? new GZipStream(new MemoryStream(_content), CompressionMode.Decompress) : new MemoryStream(_content);
}

using System.IO.Compression;
using Qmax.Models.Certificates.Exact;
using Qmax.Models.Formats;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Certificates;

/// <summary>A partition with the proof of a bound, which can be checked in exact arithmetic without a solver.</summary>
public sealed class Certificate
{
    internal const string Signature = "qmax-certificate";
    internal const int LatestVersion = 3;

    private readonly IEnumerable<byte[]> _chunks;

    /// <param name="chunks">The text, gzipped or not. It is gone through at each use, and never held whole.</param>
    internal Certificate(params IEnumerable<byte[]> chunks) => _chunks = chunks;

    internal IEnumerable<byte[]> Chunks => _chunks;

    /// <summary>Reads a certificate, gzipped or as plain text.</summary>
    /// <exception cref="InputException">The file is unreadable, no certificate, or of a later version.</exception>
    public static Certificate Read(string path)
    {
        InputFile.CheckName(path);
        try
        {
            var certificate = new Certificate(CertificateFile.Open(path));
            var version = certificate.ReadVersion();
            return version <= LatestVersion
                ? certificate
                : throw new InputException(
                    path, 1, $"a certificate of format version {version} needs a later release of Qmax");
        }
        catch (Exception error) when (error is FalseCertificateException or InvalidDataException)
        {
            throw new InputException(path, 1, $"not a certificate: {error.Message}", error);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, null, "no such file", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, null, $"cannot read: {error.Message}", error);
        }
    }

    /// <summary>Writes the certificate, whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Write(string path) => AtomicFile.Write(path, stream =>
    {
        foreach (var chunk in _chunks)
        {
            stream.Write(chunk);
        }
    });

    /// <summary>Checks every step and claim against the graph.</summary>
    /// <exception cref="OperationCanceledException">The check was cancelled.</exception>
    public Verification Verify(Graph graph, CancellationToken cancellation = default) =>
        Verify(graph, Workers.DefaultThreads, cancellation);

    /// <summary>The same, on at most so many threads.</summary>
    /// <exception cref="OperationCanceledException">The check was cancelled.</exception>
    public Verification Verify(Graph graph, int threads, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        using var text = OpenText();
        var words = new WordReader(text, cancellation) { Threads = threads };
        try
        {
            words.ReadSignature(LatestVersion);
            var result = words.Accept("sweep")
                ? new SweepChecker(graph, words).Check()
                : new Checker(graph, words).Check();
            words.Expect("");
            return result;
        }
        catch (Exception error) when (CauseOfRejection(error) is { } cause)
        {
            return new Verification { Failure = $"line {words.Line}: {cause}" };
        }
    }

    /// <summary>
    /// Writes the graph and the proof as plain text for qmax-check, the checker that is proven in Lean. The proof is
    /// not checked here.
    /// </summary>
    /// <exception cref="InputException">
    /// The certificate is damaged, of a sweep or for another graph, or the file cannot be written.
    /// </exception>
    /// <exception cref="OperationCanceledException">The export was cancelled.</exception>
    public void Export(Graph graph, string path, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        try
        {
            using var head = OpenText();
            var words = new WordReader(head, cancellation);
            words.ReadSignature(LatestVersion);
            FalseCertificateException.ThrowUnless(!words.Accept("sweep"), "qmax-check does not cover a sweep");
            var subject = Subject.Read(graph, words);
            var magnitude = subject.Optimality().Magnitude(0);
            using var text = new StreamReader(OpenText());
            AtomicFile.WriteText(path, output => ProofExport.Write(subject, magnitude, text, output, cancellation));
        }
        catch (Exception error) when (CauseOfRejection(error) is { } cause)
        {
            throw new InputException($"cannot export the certificate: {cause}", error);
        }
    }

    private int ReadVersion()
    {
        using var text = OpenText();
        var words = new WordReader(text, default);
        words.ReadSignature(int.MaxValue);
        return words.Version;
    }

    /// <summary>Null for an error that is not the certificate's fault.</summary>
    private static string? CauseOfRejection(Exception error) => error switch
    {
        FalseCertificateException => error.Message,
        InvalidDataException => "the compressed data is damaged",
        InsufficientExecutionStackException => "the tree is too deep",
        OverflowException => "the multipliers are too large",
        _ => null,
    };

    private Stream OpenText()
    {
        var bytes = new ChunkStream(_chunks);
        var isGzipped = _chunks.FirstOrDefault() is [0x1f, 0x8b, ..];
        return isGzipped ? new GZipStream(bytes, CompressionMode.Decompress) : bytes;
    }
}

using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace Qmax.Models.Formats.Input;

/// <summary>The one place where input is opened, unpacked and decoded, and where faults get their file and line.</summary>
internal sealed class InputFile
{
    private const int HeadBytes = 1 << 16;
    private readonly List<string> _notes = [];
    private readonly CancellationToken _cancellation;
    private long _itemStart = long.MaxValue;

    private InputFile(string name, Stream source, CancellationToken cancellation)
    {
        (Name, _cancellation) = (name, cancellation);
        Stream = new WatchedStream(source, 4);
    }

    public string Name { get; }

    /// <summary>In lower case, with its dot, and without a final ".gz".</summary>
    public string Extension => FormatNames.ExtensionOf(Name);

    /// <summary>The unpacked bytes; unless <see cref="IsWorkbook"/>, text in UTF-8 or in a code page that nothing marks.</summary>
    public WatchedStream Stream { get; private set; }

    /// <summary>The start of the text, without its byte-order mark.</summary>
    public ReadOnlySpan<byte> Head => Stream.Head.StartsWith(Encodings.ByteOrderMark) ? Stream.Head[3..] : Stream.Head;

    public bool IsWorkbook { get; private set; }

    public bool IsTranscoded { get; private set; }

    /// <summary>The line being read, from 1; 0 where no line is to blame.</summary>
    public long Line { get; set; }

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Reads a file, or standard input for "-". Every failure to do so is an <see cref="InputException"/>.</summary>
    public static T Read<T>(string path, Func<InputFile, T> read, string? encoding = null, Action<string>? note = null, CancellationToken cancellation = default)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw path.Length == 0 ? new InputException("the name of a file is empty") : new InputException(path, null, "it is a folder, not a file");
        }

        return Read(path == "-" ? "standard input" : path, () => Open(path, cancellation), read, encoding, note, cancellation);
    }

    public static T Read<T>(string name, Func<Stream> open, Func<InputFile, T> read, string? encoding = null, Action<string>? note = null, CancellationToken cancellation = default)
    {
        try
        {
            using var source = open();
            var input = new InputFile(name, source, cancellation);
            try
            {
                input.Prepare(encoding);
                var result = read(input);
                input._notes.ForEach(remark => note?.Invoke($"{name}: {remark}"));
                return result;
            }
            finally
            {
                input.Stream.Dispose();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new InputException(name, null, error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "no such file",
                UnauthorizedAccessException => "no permission to read it",
                InvalidDataException => "its packed data is damaged or cut short",
                _ => error.Message,
            }, error);
        }
    }

    /// <summary>Users' text for a message: in quotes, short and on one line.</summary>
    public static string Quote(string text) => $"'{(text.Length > 60 ? text[..57] + "..." : text).ReplaceLineEndings(" ")}'";

    public string Quote(ReadOnlySpan<byte> text) => Quote(Text(text[..Math.Min(text.Length, 256)]));

    public InputException Fail(string cause) => new(Name, Line > 0 ? Line : null, cause);

    public InputException FailFile(string cause) => new(Name, null, cause);

    /// <summary>Shows how the graph does name its nodes, since files often count from 0 where others count from 1.</summary>
    public InputException UnknownNode(string name, Graph graph) =>
        Fail($"the graph has no node {Quote(name)}{(graph.NodeCount > 0 ? $"; its nodes run from {Quote(graph.Names[0])} to {Quote(graph.Names[^1])}" : "")}");

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    /// <summary>Decodes a name or a cell.</summary>
    public string Text(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > Limits.NameBytes)
        {
            throw Fail($"a name is longer than the limit of {Limits.NameBytes >> 10} KiB");
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        return Legacy().GetString(bytes);
    }

    /// <summary>The code page for text that is not UTF-8. The guess is never silent.</summary>
    public Encoding Legacy()
    {
        Note("the text is not UTF-8, so it was read as Windows-1252; --encoding names another code page");
        return Encodings.Named("windows-1252")!;
    }

    /// <summary>For parsers that are not ours: fails the read if a line's worth of bytes passes before the next call.</summary>
    public void StartItem() => _itemStart = Stream.Position;

    public void CheckCancellation() => _cancellation.ThrowIfCancellationRequested();

    public void CheckUnpacked(long packed, long unpacked)
    {
        if (Limits.IsBomb(packed, unpacked))
        {
            throw FailFile($"it unpacks to more than the limit of {Limits.PackingRatio} times its size or {Limits.UnpackedBytes >> 30} GiB; unpack it first if it is genuine");
        }
    }

    /// <summary>A pipe has the length 0, and opening or reading it may block.</summary>
    private static Stream Open(string path, CancellationToken cancellation)
    {
        return path == "-" ? new ReadAhead(Console.OpenStandardInput, cancellation)
            : new FileInfo(path) is { Exists: true, Length: > 0, LinkTarget: null } ? OpenFile() : new ReadAhead(OpenFile, cancellation);

        Stream OpenFile() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    /// <summary>Puts unpacking and decoding in front of the bytes.</summary>
    private void Prepare(string? encodingName)
    {
        if (Stream is { Head: [0x1f, 0x8b, ..] } packed)
        {
            // Without this switch, a download that was cut short reads as a smaller network. The command sets it at start-up.
            AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
            var unpacking = new ReadAhead(() => new GZipStream(packed, CompressionMode.Decompress), _cancellation);
            Stream = new WatchedStream(unpacking, 0, unpacked => CheckUnpacked(packed.Position, unpacked));
        }

        Stream = new WatchedStream(Stream, HeadBytes, Watch);
        IsWorkbook = Stream.Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..];
        if (IsWorkbook)
        {
            return;
        }

        if (Encodings.OtherPacking(Stream.Head) is { } packing)
        {
            throw FailFile($"it is packed with {packing}; unpack it, or use gzip");
        }

        if ((Encodings.Detect(Stream.Head) ?? Encodings.Named(encodingName)) is { } encoding and not UTF8Encoding)
        {
            Stream = new WatchedStream(Encoding.CreateTranscodingStream(Stream, encoding, Encoding.UTF8), HeadBytes, Watch);
            IsTranscoded = true;
        }

        if (Stream.Head.Contains((byte)0))
        {
            throw FailFile("it is a binary file, not text");
        }
    }

    private void Watch(long position)
    {
        CheckCancellation();
        if (position == Stream.Position && position - _itemStart > Limits.LineBytes)
        {
            throw Fail($"an element is longer than the limit of {Limits.LineBytes >> 20} MiB");
        }
    }
}

using System.IO.Hashing;
using Qmax.Models.Formats;
using Qmax.Solvers.Search.Certifying;

namespace Qmax.Solvers.Search.Checkpoints;

/// <summary>
/// A file of a checkpoint: a signature, the format version, a short head with its checksum, a body, and a checksum of
/// all before it. It is replaced whole or not at all, and nothing of it is parsed before its checksum holds.
/// </summary>
internal sealed class SealedFile : IDisposable
{
    public const int Version = 2;

    private const int BufferBytes = 1 << 16;

    private readonly FileStream _stream;
    private readonly Reader _reader;

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    /// <exception cref="InputException">It is of a later version.</exception>
    public SealedFile(string path)
    {
        const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;
        _stream = new FileStream(path, FileMode.Open, FileAccess.Read, Sharing, BufferBytes);
        _reader = new Reader(_stream);
        try
        {
            Head = new BinaryReader(new MemoryStream(ReadHead(path)));
        }
        catch
        {
            _reader.Dispose();
            throw;
        }
    }

    public BinaryReader Head { get; }

    private static ReadOnlySpan<byte> Signature => "qmax-checkpoint\n"u8;

    private string Name => Path.GetFileName(_stream.Name);

    /// <summary>Only one process may write a path at a time.</summary>
    public static void Write(string path, Action<BinaryWriter> writeHead, Action<BinaryWriter> writeBody)
    {
        // A fixed name, so that killed writers leave no more than one behind.
        var unfinished = path + ".new";
        try
        {
            WriteInPlace(unfinished, BytesOf(writeHead), writeBody);
            Disk.Rename(unfinished, path);
        }
        finally
        {
            if (File.Exists(unfinished))
            {
                File.Delete(unfinished);
            }
        }
    }

    public static byte[] BytesOf(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public BinaryReader OpenBody()
    {
        var start = _stream.Position;
        var end = _stream.Length - sizeof(ulong);
        Require(end >= start);
        _stream.Position = end;
        Require(_reader.ReadUInt64() == ProofFiles.HashOf(_stream.SafeFileHandle, end));
        _stream.Position = start;
        return _reader;
    }

    public void Dispose() => _reader.Dispose();

    private static void WriteInPlace(string path, byte[] head, Action<BinaryWriter> writeBody)
    {
        using var stream = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, BufferBytes);
        using var writer = new BinaryWriter(stream);
        writer.Write(Signature);
        writer.Write(Version);
        writer.WriteAll<byte>(head);
        writer.Write(XxHash3.HashToUInt64(head));
        writeBody(writer);
        writer.Flush();
        writer.Write(ProofFiles.HashOf(stream.SafeFileHandle, stream.Length));
        Disk.Flush(stream);
    }

    private byte[] ReadHead(string path)
    {
        const int Numbers = sizeof(int) + sizeof(int) + sizeof(ulong);
        Require(_stream.Length >= Signature.Length + Numbers);
        Require(Signature.SequenceEqual(_reader.ReadBytes(Signature.Length)));
        var version = _reader.ReadInt32();
        if (version > Version)
        {
            throw new InputException(
                path, null, $"a checkpoint of format version {version} needs a later release of Qmax");
        }

        var length = _reader.ReadInt32();
        _reader.Version = version;
        Require(version >= 1 && length >= 0 && length <= _stream.Length - Signature.Length - Numbers);
        var head = _reader.ReadBytes(length);
        Require(_reader.ReadUInt64() == XxHash3.HashToUInt64(head));
        return head;
    }

    private void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException($"{Name} is cut short, or has changed since it was saved");
        }
    }

    /// <summary>Reads a body, and knows its format.</summary>
    internal sealed class Reader(Stream stream) : BinaryReader(stream)
    {
        public int Version { get; set; }
    }
}

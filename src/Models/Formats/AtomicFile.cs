using System.Text;

namespace Qmax.Models.Formats;

/// <summary>Writes a file whole or not at all: to a temporary neighbour, flushed to disk, then renamed.</summary>
internal static class AtomicFile
{
    /// <summary>Fails now, with an <see cref="InputException"/>, if writing to the path would fail later.</summary>
    public static void CheckWritable(string path) => Guard(path, temporary => File.Create(temporary).Dispose());

    public static void Write(string path, Action<Stream> write) => Guard(path, temporary =>
    {
        using (var stream = File.Create(temporary))
        {
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        File.Move(temporary, path, overwrite: true);
    });

    /// <summary>UTF-8 without a byte-order mark, and line feeds on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    private static void Guard(string path, Action<string> useTemporary)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, null, "cannot write: it is a folder");
        }

        var temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            useTemporary(temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error is DirectoryNotFoundException ? "its folder does not exist" : error.Message.Replace(temporary, path, StringComparison.Ordinal);
            throw new InputException(path, null, $"cannot write: {cause}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}

using System.IO.Compression;
using System.Text;

namespace Qmax.Models.Formats;

/// <summary>Writes a file whole or not at all: to a temporary neighbour, flushed to disk, then renamed.</summary>
internal static class AtomicFile
{
    /// <summary>Fails now, with an <see cref="InputException"/>, if writing to the path would fail later.</summary>
    public static void CheckWritable(string path)
    {
        if (!IsDevice(path))
        {
            Guard(path, (_, temporary) => File.Create(temporary).Dispose());
        }
    }

    /// <summary>Fails if an output would take the place of an input.</summary>
    public static void CheckDistinct(string output, string input)
    {
        if (output != "-" && File.Exists(output) && File.Exists(input) && !IsDevice(output) && Target(output) == Target(input))
        {
            throw new InputException(output, null, "cannot write: it is also the input, which would be lost");
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        Guard(path, (target, temporary) =>
        {
            using (var stream = File.Create(temporary))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        });
    }

    /// <summary>UTF-8 without a byte-order mark, and line feeds on every system; gzipped if the path ends in .gz.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var packed = FormatNames.IsGzip(path) ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true) : null;
        using var writer = new StreamWriter(packed ?? stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>A rename would replace the device itself, so these are written in place.</summary>
    private static bool IsDevice(string path) => path is "/dev/null" or "/dev/stdout" or "/dev/stderr" or "/dev/tty" or "/dev/full"
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal) || path.StartsWith("/proc/self/fd/", StringComparison.Ordinal);

    /// <summary>A link stays a link, and the file behind it is replaced.</summary>
    private static string Target(string path) => new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : Path.GetFullPath(path);

    private static void Guard(string path, Action<string, string> useTargetAndTemporary)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw path.Length == 0 ? new InputException("the name of an output file is empty") : new InputException(path, null, "cannot write: it is a folder");
        }

        string? temporary = null;
        try
        {
            var target = Target(path);
            temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp");
            if (Path.GetDirectoryName(target) == "/dev" || (File.Exists(target) && new FileInfo(target).IsReadOnly))
            {
                throw new UnauthorizedAccessException();
            }

            useTargetAndTemporary(target, temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, null, "cannot write: " + error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "no permission",
                _ => error.Message.Replace(temporary ?? path, path, StringComparison.Ordinal),
            }, error);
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

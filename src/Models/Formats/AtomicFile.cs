using System.IO.Compression;
using System.Text;

namespace Qmax.Models.Formats;

/// <summary>
/// Writes a file whole or not at all: to a temporary neighbour, flushed to disk, then renamed.
/// A pipe or a device is written to in place.
/// </summary>
internal static class AtomicFile
{
    public const string StandardOutput = "/dev/stdout";
    private const string StandardError = "/dev/stderr";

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
        var source = input == "-" ? "/dev/stdin" : input;
        if (File.Exists(output) && File.Exists(source) && Collide(output, source))
        {
            throw new InputException(output, null, "cannot write: it is also the input, which would be lost");
        }
    }

    /// <summary>Whether writing to the first path would spoil what the second holds.</summary>
    public static bool Collide(string output, string other) =>
        !FileIdentity.IsSpecial(output) && FileIdentity.AreSame(output, other);

    public static void Write(string path, Action<Stream> write)
    {
        if (IsDevice(path))
        {
            WriteInPlace(path, write);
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
                Disk.Flush(stream);
            }

            Disk.Rename(temporary, target);
        });
    }

    /// <summary>
    /// UTF-8 without a byte-order mark, and line feeds on every system; gzipped if the path ends in .gz.
    /// </summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var packed = FormatNames.IsGzip(path)
            ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true)
            : null;
        using var writer = new StreamWriter(packed ?? stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        writer.NewLine = "\n";
        write(writer);
    });

    /// <summary>
    /// Opens a text that others may read while it grows. That alone is not written whole or not at all.
    /// </summary>
    public static StreamWriter OpenLog(string path, bool appends)
    {
        try
        {
            var mode = appends ? FileMode.Append : FileMode.Create;
            var stream = IsDevice(path)
                ? OpenInPlace(path)
                : new FileStream(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);
            return new StreamWriter(stream) { NewLine = "\n" };
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw Refusal(path, path, error);
        }
    }

    /// <summary>
    /// Whether it is written in place: a rename would replace the pipe or device itself, or part a file from the
    /// process that has it open.
    /// </summary>
    public static bool IsDevice(string path) => FileIdentity.IsSpecial(path)
        || IsOpenAs(path, StandardOutput)
        || IsOpenAs(path, StandardError)
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || path.StartsWith("/proc/self/fd/", StringComparison.Ordinal);

    private static bool IsOpenAs(string path, string stream) =>
        path == stream || (File.Exists(path) && File.Exists(stream) && FileIdentity.AreSame(path, stream));

    private static void WriteInPlace(string path, Action<Stream> write)
    {
        try
        {
            using var device = OpenInPlace(path);
            write(device);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw Refusal(path, path, error);
        }
    }

    /// <summary>
    /// Opened a second time, a redirected standard stream would have a position of its own, and overwrite.
    /// </summary>
    private static Stream OpenInPlace(string path)
    {
        if (IsOpenAs(path, StandardOutput))
        {
            return Console.OpenStandardOutput();
        }

        return IsOpenAs(path, StandardError)
            ? Console.OpenStandardError()
            : new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }

    private static InputException Refusal(string path, string written, Exception error)
    {
        var cause = error switch
        {
            DirectoryNotFoundException => "its folder does not exist",
            UnauthorizedAccessException => "no permission",
            _ => Disk.CauseOf(error).Replace(written, path, StringComparison.Ordinal),
        };
        return new InputException(path, null, $"cannot write: {cause}", error);
    }

    private static void Guard(string path, Action<string, string> useTargetAndTemporary)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw path.Length == 0
                ? new InputException("the name of an output file is empty")
                : new InputException(path, null, "cannot write: it is a folder");
        }

        string? temporary = null;
        try
        {
            // A link stays a link, and the file behind it is replaced.
            var target = FileIdentity.Resolve(path);
            temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp");
            if (Path.GetDirectoryName(target) == "/dev" || (File.Exists(target) && new FileInfo(target).IsReadOnly))
            {
                throw new UnauthorizedAccessException();
            }

            useTargetAndTemporary(target, temporary);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw Refusal(path, temporary ?? path, error);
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

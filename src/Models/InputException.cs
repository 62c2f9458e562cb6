namespace Qmax.Models;

/// <summary>A file, option or problem that cannot be used. The message is one line that names the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports a fault that belongs to no file.</summary>
    public InputException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }

    /// <summary>Reports a fault in a file, at a line counted from 1 where one is known.</summary>
    public InputException(string file, long? line, string cause, Exception? inner = null)
        : base(line is null ? $"{file}: {cause}" : $"{file}: line {line}: {cause}", inner)
    {
        File = file;
        Line = line;
    }

    /// <summary>The file at fault, if any.</summary>
    public string? File { get; }

    /// <summary>The line at fault, counted from 1, if any.</summary>
    public long? Line { get; }
}

using System.Diagnostics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Qmax.Runner.Commands;

/// <summary>A command's view of the process.</summary>
/// <param name="Out">Results only.</param>
/// <param name="Error">Progress, notes and errors.</param>
/// <param name="IsInteractive">Whether <paramref name="Error"/> is a terminal that can redraw a line.</param>
/// <param name="Started">The <see cref="Stopwatch"/> timestamp from which time limits count.</param>
/// <param name="Interruption">Cancelled by Ctrl-C or SIGTERM.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive, long Started, CancellationToken Interruption)
{
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(Started);

    /// <summary>Reads the input, or says that the time limit passed first and returns null. A late result beats none, so reading may overrun a little.</summary>
    public T? ReadWithin<T>(TimeSpan limit, Func<Terminal, T> read)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Interruption);
        stop.CancelAfter((int)Math.Clamp(Math.Max(limit.TotalMilliseconds + 400, 1000) - Elapsed.TotalMilliseconds, 0, int.MaxValue));
        try
        {
            return read(this with { Interruption = stop.Token });
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !Interruption.IsCancellationRequested)
        {
            Note("qmax: the time limit passed while the input was still being read; raise --time-limit");
            return null;
        }
    }

    /// <summary>Prints one JSON object that opens with its schema version.</summary>
    public void WriteJson(Action<Utf8JsonWriter> writeProperties)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", 1);
            writeProperties(json);
            json.WriteEndObject();
        }

        Out.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    /// <summary>Tells of a guess, or of a change to what a file lists.</summary>
    public void Remark(string remark) => Note($"Note: {remark}");

    /// <summary>Prints one line to standard error. Control characters from users' files cannot reach the terminal.</summary>
    public void Note(string note) => Error.WriteLine(Printable(note));

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}

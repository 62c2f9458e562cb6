using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Tables;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class Worksheet : IRowSource
{
    private readonly InputFile _input;
    private readonly IExcelDataReader _reader;
    private long _line;

    private Worksheet(InputFile input, string? sheet)
    {
        _input = input;
        Encodings.RegisterCodePages();
        var bytes = new MemoryStream();
        input.StartItem();
        input.Stream.CopyTo(bytes);
        if (input.Stream.Head[0] == 'P')
        {
            CheckArchive(bytes);
        }

        bytes.Position = 0;
        _reader = ExcelReaderFactory.CreateReader(bytes);
        Choose(sheet);
    }

    public static IRowSource Open(InputFile input, string? sheet) => Guard(input, () => new Worksheet(input, sheet));

    public bool Fill(Row row) => Guard(_input, () =>
    {
        _input.CheckCancellation();
        if (!_reader.Read())
        {
            return false;
        }

        row.Start(_input.Line = ++_line);
        for (var column = 0; column < _reader.FieldCount; column++)
        {
            row.Add(_reader.GetValue(column) switch
            {
                null => "",
                DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
                var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
            });
        }

        return true;
    });

    public void Dispose() => _reader.Dispose();

    // The library lets many kinds of exception out of a damaged workbook.
    private static T Guard<T>(InputFile input, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException(input.Name, null, $"it is not a readable Excel workbook: {error.Message.ReplaceLineEndings(" ")}", error);
        }
    }

    private void CheckArchive(MemoryStream bytes)
    {
        using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.FullName.Contains("workbook", StringComparison.OrdinalIgnoreCase)))
        {
            throw _input.FailFile("it is a zip archive, but no Excel workbook; unpack it, or save it as xlsx or CSV");
        }

        // An entry's stream ends at its stated length, so the directory cannot understate it.
        _input.CheckUnpacked(bytes.Length, archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, Limits.UnpackedBytes + 1)));
    }

    /// <summary>The sheet asked for, else one named "edges", else the first that is visible and not empty.</summary>
    private void Choose(string? wanted)
    {
        var names = new List<string>();
        var filled = new List<int>();
        do
        {
            if (_reader.RowCount > 0 && _reader.FieldCount > 0 && _reader.VisibleState == "visible")
            {
                filled.Add(names.Count);
            }

            names.Add(_reader.Name ?? "");
        }
        while (_reader.NextResult());

        var chosen = names.FindIndex(name => name.Equals(wanted ?? "edges", StringComparison.OrdinalIgnoreCase));
        if (chosen < 0 && wanted is not null)
        {
            throw _input.FailFile($"it has no sheet {InputFile.Quote(wanted)}, only {string.Join(", ", names.Select(InputFile.Quote))}");
        }

        chosen = chosen >= 0 ? chosen : filled.FirstOrDefault();
        if (wanted is null && filled.Count > 1)
        {
            _input.Note($"read the sheet {InputFile.Quote(names[chosen])} of {filled.Count}; --sheet names another");
        }

        _reader.Reset();
        for (var skipped = 0; skipped < chosen; skipped++)
        {
            _reader.NextResult();
        }
    }
}

using System.Runtime.CompilerServices;
using System.Text;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Tables;

/// <summary>The trimmed cells of one row, as bytes in a buffer that is used again for the next row.</summary>
internal sealed class Row(InputFile input)
{
    private byte[] _bytes = new byte[64];
    private int[] _ends = new int[8];
    private int _cells;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Count { get; private set; }

    public long Line { get; private set; }

    /// <summary>Empty beyond the end of the row.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)column < (uint)Count ? _bytes.AsSpan(_ends[column], _ends[column + 1] - _ends[column]) : default;
    }

    public void Start(long line) => (Count, _cells, Line) = (0, 0, line);

    public void Add(ReadOnlySpan<byte> cell)
    {
        cell = Words.Trim(cell);
        var start = _ends[_cells];
        if (_cells + 2 > _ends.Length || start + cell.Length > _bytes.Length)
        {
            Grow(start + cell.Length);
        }

        cell.CopyTo(_bytes.AsSpan(start));
        _ends[++_cells] = start + cell.Length;
        Count = cell.IsEmpty ? Count : _cells;
    }

    public void Add(string cell) => Add(Encoding.UTF8.GetBytes(cell));

    public string Text(int column) => CsvOutput.Unescape(input.Text(this[column]));

    /// <summary>The cell as a column's name: lower-case letters and digits only.</summary>
    public string Key(int column) => this[column].Length > 256 ? "" : KeyOf(Text(column));

    public static string KeyOf(string name)
    {
        var key = new StringBuilder();
        foreach (var letter in name)
        {
            if (char.IsLetterOrDigit(letter))
            {
                key.Append(char.ToLowerInvariant(letter));
            }
        }

        return key.ToString();
    }

    /// <summary>The first column that has the first of these keys to occur, or -1.</summary>
    public int Find(params ReadOnlySpan<string> keys)
    {
        var (best, found) = (keys.Length, -1);
        for (var column = 0; column < Math.Min(Count, 1000); column++)
        {
            if (!Numbers.TryCount(this[column], out _) && keys[..best].IndexOf(Key(column)) is >= 0 and var rank)
            {
                (best, found) = (rank, column);
            }
        }

        return found;
    }

    public bool IsNumber(int column) => Numbers.IsNumber(this[column]);

    private void Grow(int bytes)
    {
        if (_cells >= Limits.Columns)
        {
            throw input.Fail($"the row has more than the limit of {Numbers.Counted(Limits.Columns, "column")}");
        }

        Array.Resize(ref _ends, _cells + 2 > _ends.Length ? Math.Min(2 * _ends.Length, Limits.Columns + 1) : _ends.Length);
        Array.Resize(ref _bytes, bytes > _bytes.Length ? 2 * bytes : _bytes.Length);
    }
}

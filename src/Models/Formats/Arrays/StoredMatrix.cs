using System.Text;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Arrays;

/// <summary>An array in a NumPy or MATLAB file.</summary>
internal abstract record StoredMatrix(string Name, int Rows, int Columns)
{
    /// <summary>Repeats add up.</summary>
    public abstract IEnumerable<Edge> Cells();

    /// <summary>The matrix that a shape holds once its axes of length 1 are dropped, or why it holds none.</summary>
    public static StoredMatrix Of(string name, int[] shape, Func<int, int, StoredMatrix> read)
    {
        var axes = shape.Length > 2 ? Array.FindAll(shape, size => size != 1) : shape;
        return axes is [var rows, var columns] ? read(rows, columns) : UnreadArray.Of(name, axes,
            $"the array {InputFile.Quote(name)} has the shape ({string.Join(", ", shape)}), but a matrix or a list of "
                + "edges has two dimensions");
    }
}

/// <summary>One that cannot be read. It still competes with the others, so that no lesser one passes for it.</summary>
internal sealed record UnreadArray(string Name, int Rows, int Columns, string Cause) : StoredMatrix(Name, Rows, Columns)
{
    public const string Complex = "its entries are complex numbers, and weights must be real";

    /// <summary>A stack of square matrices counts as a square.</summary>
    public static UnreadArray Of(string name, int[] shape, string cause) => shape.Length < 2
        ? new(name, 0, 0, cause)
        : new(name, shape[1], shape.Skip(2).Contains(shape[1]) ? shape[1] : shape[0], cause);

    public override IEnumerable<Edge> Cells() => [];
}

/// <summary>One that lists only some cells.</summary>
internal sealed record SparseStoredMatrix(string Name, int Rows, int Columns, IEnumerable<Edge> Listed)
    : StoredMatrix(Name, Rows, Columns)
{
    public override IEnumerable<Edge> Cells() => Listed;
}

/// <summary>One that holds every cell: numbers, or with the kind 'U' or 'S' NumPy's padded text.</summary>
internal sealed record DenseStoredMatrix(string Name, int Rows, int Columns, NumberList Values, bool IsByColumns)
    : StoredMatrix(Name, Rows, Columns), ICells
{
    public bool HoldsText => Values.Type.Kind is 'U' or 'S';

    public double this[int row, int column] => Values[Place(row, column)];

    public DenseStoredMatrix Transposed() => new(Name, Columns, Rows, Values, !IsByColumns);

    public override IEnumerable<Edge> Cells() => Cells(withZeros: false);

    public IEnumerable<Edge> Cells(bool withZeros)
    {
        for (var row = 0; row < Rows && Columns > 0; row++)
        {
            for (var column = 0; column < Columns; column++)
            {
                if (this[row, column] is var weight && (withZeros || weight != 0))
                {
                    yield return new Edge(row, column, weight);
                }
            }
        }
    }

    public double Number(int row, int column) => HoldsText ? double.NaN : this[row, column];

    public string Text(int row, int column)
    {
        var type = Values.Type;
        var bytes = Values.Bytes.Span.Slice((int)Place(row, column) * type.Size, type.Size);
        if (!HoldsText)
        {
            return type.Text(bytes);
        }

        var encoding = type.Kind == 'S' ? Encoding.UTF8 : new UTF32Encoding(type.IsBigEndian, byteOrderMark: false);
        return encoding.GetString(bytes).TrimEnd('\0');
    }

    private long Place(long row, long column) => IsByColumns ? (column * Rows) + row : (row * Columns) + column;
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Qmax.Models;

/// <summary>
/// The lower triangle of a symmetric matrix A, from which pivots are eliminated in order: A −= ℓ ℓᵀ, where ℓ is the
/// pivot's column over its root. What remains is the Schur complement. The factor is not kept.
/// </summary>
internal sealed class Cholesky
{
    public const int MostRows = 20_000;

    /// <summary>So many pivots are applied to the rest of the matrix at once.</summary>
    private const int PanelWidth = 128;

    /// <summary>The rows of one job. Their part of the panel stays in the second-level cache.</summary>
    private const int JobRows = 64;

    /// <summary>Vectors may run so far beyond the end of a row, and beyond the last row.</summary>
    private const int Padding = 16;

    private readonly bool _isWhole;
    private double[] _entries = [];

    /// <summary>The panel's ℓ below its pivots: for each strip of rows, and each pivot, two vectors.</summary>
    private double[] _panel = [];

    /// <param name="size">It starts as so many rows of zeros.</param>
    /// <param name="isWhole">
    /// Rounds each ℓ to whole numbers. On whole entries of at most 2⁵² every subtraction is then exact, unless a later
    /// pivot fails, and leaves at most half of the root, plus 1, in the pivot's column.
    /// </param>
    public Cholesky(int size, bool isWhole = false)
    {
        _isWhole = isWhole;
        Reset(size);
    }

    public int Size { get; private set; }

    public int Eliminated { get; private set; }

    private static int StripRows => 2 * Vector<double>.Count;

    public static long BytesOf(int size) => 8 * (Offset(size + Padding) + ((long)PanelWidth * size));

    /// <summary>The multiplications that eliminate so many pivots.</summary>
    public static double Cost(int size, int pivots) => (Math.Pow(size, 3) - Math.Pow(size - pivots, 3)) / 6;

    /// <summary>Starts on a matrix of zeros.</summary>
    public void Reset(int size)
    {
        var length = (int)Offset(size + Padding);
        if (_entries.Length < length)
        {
            _entries = new double[length];
            _panel = new double[PanelWidth * (size + Padding)];
        }
        else
        {
            Array.Clear(_entries, 0, length);
        }

        (Size, Eliminated) = (size, 0);
    }

    /// <summary>The entries up to the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => _entries.AsSpan((int)Offset(row), row + 1);

    /// <summary>
    /// Adds what remains to another matrix, in which its rows are the ascending <paramref name="rows"/>.
    /// </summary>
    public void AddRestTo(Cholesky other, ReadOnlySpan<int> rows)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var source = Row(Eliminated + i)[Eliminated..];
            var target = other.Row(rows[i]);
            for (var j = 0; j < source.Length; j++)
            {
                target[rows[j]] += source[j];
            }
        }
    }

    /// <summary>
    /// Eliminates the next few of the pivots before <paramref name="end"/>; false if one is not positive.
    /// </summary>
    public bool Advance(int end, int threads)
    {
        var (first, last) = (Eliminated, Math.Min(end, Eliminated + PanelWidth));
        if (!FactorPivots(first, last))
        {
            return false;
        }

        var jobs = (Size - last + JobRows - 1) / JobRows;
        threads = Cost(Size - first, last - first) < 1e7 ? 1 : threads;
        Workers.Share(jobs, threads, job => FillPanel(first, last, last + (job * JobRows)));
        Workers.Share(jobs, threads, job => Subtract(last - first, last, last + ((jobs - 1 - job) * JobRows)));
        Eliminated = last;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Offset(int row) => ((long)row * (row + 1) / 2) + ((long)Padding * row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ref double start, int offset) => Vector.LoadUnsafe(ref start, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Take(ref double row, Vector<double> left, Vector<double> right)
    {
        (Load(ref row, 0) - left).StoreUnsafe(ref row);
        (Load(ref row, Vector<double>.Count) - right).StoreUnsafe(ref row, (nuint)Vector<double>.Count);
    }

    /// <summary>
    /// Four rows, of which the first has the given length. With any call in here, the sums would be spilled.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SubtractProducts(ref double down, ref double across, int width, ref double row, int length)
    {
        Vector<double> a0 = default, a1 = default, b0 = default, b1 = default;
        Vector<double> c0 = default, c1 = default, d0 = default, d1 = default;
        for (var k = 0; k < width; k++)
        {
            var (left, right) = (Load(ref across, 0), Load(ref across, Vector<double>.Count));
            var factor = new Vector<double>(down);
            a0 = Vector.MultiplyAddEstimate(factor, left, a0);
            a1 = Vector.MultiplyAddEstimate(factor, right, a1);
            factor = new Vector<double>(Unsafe.Add(ref down, 1));
            b0 = Vector.MultiplyAddEstimate(factor, left, b0);
            b1 = Vector.MultiplyAddEstimate(factor, right, b1);
            factor = new Vector<double>(Unsafe.Add(ref down, 2));
            c0 = Vector.MultiplyAddEstimate(factor, left, c0);
            c1 = Vector.MultiplyAddEstimate(factor, right, c1);
            factor = new Vector<double>(Unsafe.Add(ref down, 3));
            d0 = Vector.MultiplyAddEstimate(factor, left, d0);
            d1 = Vector.MultiplyAddEstimate(factor, right, d1);
            down = ref Unsafe.Add(ref down, 2 * Vector<double>.Count);
            across = ref Unsafe.Add(ref across, 2 * Vector<double>.Count);
        }

        Take(ref row, a0, a1);
        Take(ref Unsafe.Add(ref row, length), b0, b1);
        Take(ref Unsafe.Add(ref row, (2 * length) + 1), c0, c1);
        Take(ref Unsafe.Add(ref row, (3 * length) + 3), d0, d1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorPivots(int first, int last)
    {
        for (var i = first; i < last; i++)
        {
            var row = Row(i)[first..];
            for (var j = 0; j < row.Length; j++)
            {
                var pivot = Row(first + j)[first..];
                var rest = row[j];
                for (var k = 0; k < j; k++)
                {
                    rest -= row[k] * pivot[k];
                }

                if (j < row.Length - 1)
                {
                    row[j] = _isWhole ? Math.Round(rest / pivot[j]) : rest / pivot[j];
                }
                else if (rest > 0)
                {
                    // Below 2⁵², the root of a whole number is never rounded up to a whole number.
                    row[j] = _isWhole ? Math.Floor(Math.Sqrt(rest)) : Math.Sqrt(rest);
                }
                else
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPanel(int first, int last, int jobStart)
    {
        var (width, half) = (last - first, Vector<double>.Count);
        for (var start = jobStart; start < Math.Min(Size, jobStart + JobRows); start += StripRows)
        {
            var strip = _panel.AsSpan((start - last) * width, StripRows * width);
            for (var i = 0; i < StripRows; i++)
            {
                var row = Row(start + i).Slice(first, width);
                for (var j = 0; j < row.Length; j++)
                {
                    strip[(j * StripRows) + i] = row[j];
                }
            }

            ref var cells = ref strip[0];
            for (var j = 0; j < width; j++)
            {
                var pivot = Row(first + j)[first..];
                var (left, right) = (Load(ref cells, j * StripRows), Load(ref cells, (j * StripRows) + half));
                for (var k = 0; k < j; k++)
                {
                    var factor = new Vector<double>(-pivot[k]);
                    left = Vector.MultiplyAddEstimate(factor, Load(ref cells, k * StripRows), left);
                    right = Vector.MultiplyAddEstimate(factor, Load(ref cells, (k * StripRows) + half), right);
                }

                (left, right) = (left / pivot[j], right / pivot[j]);
                (_isWhole ? Vector.Round(left) : left).CopyTo(strip[(j * StripRows)..]);
                (_isWhole ? Vector.Round(right) : right).CopyTo(strip[((j * StripRows) + half)..]);
            }
        }
    }

    /// <summary>Takes the panel's ℓ ℓᵀ from a job's rows, four rows and one strip of columns at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(int width, int last, int jobStart)
    {
        var jobEnd = Math.Min(Size, jobStart + JobRows);
        for (var column = last; column < jobEnd; column += StripRows)
        {
            for (var row = Math.Max(jobStart, column); row < jobEnd; row += 4)
            {
                var within = (row - last) % StripRows;
                ref var down = ref _panel[((row - last - within) * width) + within];
                ref var across = ref _panel[(column - last) * width];
                SubtractProducts(ref down, ref across, width, ref _entries[Offset(row) + column], row + 1 + Padding);
            }
        }
    }
}

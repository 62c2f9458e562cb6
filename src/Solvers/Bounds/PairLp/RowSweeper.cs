using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>A variable as the sweeps see it: x = clip(Z, 0, 1), and Z falls by Tau for each unit of load.</summary>
internal struct SweepCell<T>
{
    public T Z;
    public T Tau;
}

/// <summary>
/// One thread's rows, with its own copy of the variables. These loops take most of a proof's time, so they take a batch
/// of rows at once, one in each lane of a vector of T, which is float or double. No bound rests on their precision:
/// only <see cref="Load"/> is exact.
/// </summary>
internal sealed unsafe class RowSweeper(RowStore store)
{
    /// <summary>Cells are fetched so many entries before their use. The entries need that much spare room.</summary>
    public const int Lookahead = 256;

    /// <summary>Fewer cells stay in the cache without that.</summary>
    private const int LeastFetchedCells = 60_000;

    /// <summary>Keeps the step finite for a row whose pairs cannot move.</summary>
    private const double LeastCurvature = 1e-12;

    private readonly List<Batch> _batches = [];
    private byte[] _uses = [];
    private int _first;
    private int _end;
    private int _cellCount;

    /// <summary>The cells during the sweeps, and the loads after them.</summary>
    private double[] _memory = [];

    /// <summary>How many entries of these rows hold each variable, up to what a byte can count.</summary>
    public byte[] Uses => _uses;

    /// <summary>Aᵀy over these rows, after <see cref="Load"/>.</summary>
    public double[] Loads => _memory;

    private Span<StoredRow> Rows => store.All[_first.._end];

    private Span<Batch> Batches => CollectionsMarshal.AsSpan(_batches);

    /// <summary>The variables, padded to whole vectors of cells.</summary>
    public static int CellCount(int variables) => (variables + 3) & -4;

    public void Take(int first, int end, int variableCount)
    {
        _first = first;
        _end = end;
        _cellCount = CellCount(variableCount);
        Buffers.Reserve(ref _memory, _cellCount);
    }

    /// <summary>The variables, and then one idle cell for each lane, with which short rows are padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<SweepCell<T>> Cells<T>()
        where T : unmanaged => MemoryMarshal.Cast<double, SweepCell<T>>(_memory.AsSpan());

    /// <summary>Cuts the rows into batches of like length, and returns the entries that those take.</summary>
    public int Plan<T>()
        where T : unmanaged
    {
        var lanes = Vector256<T>.Count;
        var rows = Rows;
        var size = 0;
        _batches.Clear();
        for (var next = 0; next < rows.Length;)
        {
            var batch = new Batch { FirstRow = next };
            var length = rows[next].Length;
            for (; next < rows.Length && batch.Count < lanes && AreAlike(length, rows[next].Length); next++)
            {
                batch.Plus = Math.Max(batch.Plus, lanes * (rows[next].Minus - rows[next].Plus));
                batch.Minus = Math.Max(batch.Minus, lanes * (rows[next].End - rows[next].Minus));
                batch.Count++;
            }

            size = checked(size + batch.Plus + batch.Minus);
            _batches.Add(batch);
        }

        Buffers.Reserve(ref _memory, (_cellCount + lanes) * sizeof(T) / sizeof(float));
        Cells<T>().Slice(_cellCount, lanes).Clear();
        return size;

        static bool AreAlike(int a, int b) => a <= (2 * b) + 8 && b <= (2 * a) + 8;
    }

    /// <summary>Writes each batch's entries, lane by lane in turns, and notes which variables they hold.</summary>
    public void Interleave<T>(int[] entries, int start)
        where T : unmanaged
    {
        var lanes = Vector256<T>.Count;
        Buffers.Reserve(ref _uses, _cellCount);
        _uses.AsSpan(0, _cellCount).Clear();
        foreach (ref var batch in Batches)
        {
            batch.Start = start;
            var plus = entries.AsSpan(start, batch.Plus);
            var minus = entries.AsSpan(start + batch.Plus, batch.Minus);
            for (var lane = 0; lane < lanes; lane++)
            {
                var row = lane < batch.Count ? Rows[batch.FirstRow + lane] : default;
                WriteLane(store.Data.AsSpan(row.Plus..row.Minus), plus, lane, lanes);
                WriteLane(store.Data.AsSpan(row.Minus..row.End), minus, lane, lanes);
            }

            start += batch.Plus + batch.Minus;
        }
    }

    /// <summary>
    /// Gain = 1 / Σ_j |a_j| n_j τ_j, where the batch holds variable j n_j times. For a row that shares nothing, that
    /// is the step that would just remove its violation if nothing were clipped; rows that share cannot overshoot
    /// together. Z must be 0, and is used for counting.
    /// </summary>
    public void SetGains<T>(int[] entries, double unit)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var lanes = Vector256<T>.Count;
        fixed (int* data = entries)
        fixed (SweepCell<T>* cells = Cells<T>())
        {
            foreach (ref var batch in Batches)
            {
                var start = data + batch.Start;
                var end = start + batch.Plus + batch.Minus;
                FetchAhead(cells, start, end);
                for (var entry = start; entry < end; entry++)
                {
                    cells[*entry].Z += cells[*entry].Tau;
                }

                var curvature = Vector256.Create(T.CreateTruncating(LeastCurvature));
                for (var entry = start; entry < end; entry += lanes)
                {
                    curvature += Gather(cells, entry);
                }

                for (var entry = start; entry < end; entry++)
                {
                    cells[*entry].Z = T.Zero;
                }

                batch.Gain = (Vector256<T>.One / curvature).AsByte();
                ReadRows<T>(ref batch, unit);
            }
        }
    }

    /// <summary>One step of projected coordinate ascent for each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep<T>(int[] entries)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var lanes = Vector256<T>.Count;
        var changes = stackalloc T[lanes];
        fixed (int* data = entries)
        fixed (SweepCell<T>* cells = Cells<T>())
        {
            foreach (ref var batch in Batches)
            {
                var plus = data + batch.Start;
                var minus = plus + batch.Plus;
                var end = minus + batch.Minus;
                FetchAhead(cells, plus, end);
                var violation = -batch.Limit.As<byte, T>();
                for (var entry = plus; entry < minus; entry += lanes)
                {
                    violation += Clip(Gather(cells, entry));
                }

                for (var entry = minus; entry < end; entry += lanes)
                {
                    violation -= Clip(Gather(cells, entry));
                }

                var y = batch.Y.As<byte, T>();
                var next = Vector256.MaxNative(y + (violation * batch.Gain.As<byte, T>()), Vector256<T>.Zero);

                // The change as y can hold it, or rounding would part the cells from the multipliers.
                var change = next - y;
                if (change == Vector256<T>.Zero)
                {
                    continue;
                }

                batch.Y = next.AsByte();
                (-change).Store(changes);
                Scatter(cells, plus, minus, changes);
                change.Store(changes);
                Scatter(cells, minus, end, changes);
            }
        }
    }

    /// <summary>Hands the multipliers back to the rows, and returns Σ Δy² / gain.</summary>
    public double WriteRows<T>(double unit)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var travel = 0.0;
        var rows = Rows;
        foreach (ref var batch in Batches)
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                var y = unit * double.CreateTruncating(Lanes<T>(ref batch.Y)[lane]);
                ref var row = ref rows[batch.FirstRow + lane];
                y = double.IsFinite(y) && y > 0 ? y : 0;
                var change = (y - row.Y) / unit;
                travel += change * change / double.CreateTruncating(Lanes<T>(ref batch.Gain)[lane]);
                row.Y = y;
            }
        }

        return travel;
    }

    /// <summary>Σ y (entries + |limit|), which no load and no partial sum exceeds.</summary>
    public double Magnitude()
    {
        var sum = 0.0;
        foreach (ref var row in Rows)
        {
            sum += row.Y * (row.Length + Math.Abs(row.Limit));
        }

        return sum;
    }

    /// <summary>Rounds the multipliers to the grid, sets <see cref="Loads"/>, and returns Σ y · limit.</summary>
    public double Load(double grid)
    {
        var loads = _memory.AsSpan(0, _cellCount);
        var sum = 0.0;
        var inverse = 1 / grid;
        loads.Clear();
        foreach (ref var row in Rows)
        {
            var y = Math.Round(row.Y * inverse) * grid;
            row.Y = y;
            if (y > 0)
            {
                sum += y * row.Limit;
                foreach (var entry in store.Data.AsSpan(row.Plus, row.Minus - row.Plus))
                {
                    loads[entry] += y;
                }

                foreach (var entry in store.Data.AsSpan(row.Minus, row.End - row.Minus))
                {
                    loads[entry] -= y;
                }
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> Lanes<T>(ref Vector256<byte> vector)
        where T : unmanaged => MemoryMarshal.Cast<Vector256<byte>, T>(new Span<Vector256<byte>>(ref vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Clip<T>(Vector256<T> z) =>
        Vector256.MinNative(Vector256.MaxNative(z, Vector256<T>.Zero), Vector256<T>.One);

    /// <summary>Single loads are quicker here than the processors' own instructions for gathering.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Gather<T>(SweepCell<T>* cells, int* entries)
        where T : unmanaged
    {
        var at = (uint*)entries;
        if (typeof(T) == typeof(double))
        {
            var wide = (SweepCell<double>*)cells;
            return Vector256.Create(wide[at[0]].Z, wide[at[1]].Z, wide[at[2]].Z, wide[at[3]].Z).As<double, T>();
        }

        var narrow = (SweepCell<float>*)cells;
        var lower = Vector128.Create(narrow[at[0]].Z, narrow[at[1]].Z, narrow[at[2]].Z, narrow[at[3]].Z);
        var upper = Vector128.Create(narrow[at[4]].Z, narrow[at[5]].Z, narrow[at[6]].Z, narrow[at[7]].Z);
        return Vector256.Create(lower, upper).As<float, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchAhead<T>(SweepCell<T>* cells, int* start, int* end)
        where T : unmanaged
    {
        if (_cellCount < LeastFetchedCells)
        {
            return;
        }

        for (var entry = (uint*)start + Lookahead; entry < end + Lookahead; entry += 4)
        {
            Buffers.Prefetch(cells + entry[0]);
            Buffers.Prefetch(cells + entry[1]);
            Buffers.Prefetch(cells + entry[2]);
            Buffers.Prefetch(cells + entry[3]);
        }
    }

    /// <summary>Raises each entry's Z by its τ times its lane's change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter<T>(SweepCell<T>* cells, int* start, int* end, T* changes)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (var entry = (uint*)start; entry < end; entry += Vector256<T>.Count)
        {
            Raise(cells + entry[0], changes[0]);
            Raise(cells + entry[1], changes[1]);
            Raise(cells + entry[2], changes[2]);
            Raise(cells + entry[3], changes[3]);
            if (Vector256<T>.Count > 4)
            {
                Raise(cells + entry[4], changes[4]);
                Raise(cells + entry[5], changes[5]);
                Raise(cells + entry[6], changes[6]);
                Raise(cells + entry[7], changes[7]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Raise(SweepCell<T>* cell, T change) => cell->Z += change * cell->Tau;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteLane(ReadOnlySpan<int> variables, Span<int> entries, int lane, int lanes)
    {
        var uses = Uses;
        var at = lane;
        foreach (var variable in variables)
        {
            uses[variable] = (byte)Math.Min(uses[variable] + 1, byte.MaxValue);
            entries[at] = variable;
            at += lanes;
        }

        for (; at < entries.Length; at += lanes)
        {
            entries[at] = _cellCount + lane;
        }
    }

    private void ReadRows<T>(ref Batch batch, double unit)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var rows = Rows.Slice(batch.FirstRow, batch.Count);
        for (var lane = 0; lane < rows.Length; lane++)
        {
            Lanes<T>(ref batch.Y)[lane] = T.CreateTruncating(rows[lane].Y / unit);
            Lanes<T>(ref batch.Limit)[lane] = T.CreateTruncating(rows[lane].Limit);
        }
    }

    /// <summary>Rows that move at once. The vectors are of T, and Y is in units of a typical link.</summary>
    private struct Batch
    {
        public Vector256<byte> Y;
        public Vector256<byte> Gain;
        public Vector256<byte> Limit;
        public int FirstRow;
        public int Count;

        /// <summary>Where its entries start, and how many it has of each sign, with the padding.</summary>
        public int Start;
        public int Plus;
        public int Minus;
    }
}

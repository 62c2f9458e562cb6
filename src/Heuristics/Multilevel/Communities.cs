using System.Runtime.CompilerServices;

namespace Qmax.Heuristics.Multilevel;

/// <summary>The running totals of a partition of one level: each community's mass and size, and which labels are in use.</summary>
internal sealed unsafe class Communities(Workspace space)
{
    private readonly int[] _sizes = Buffers.Uninitialized<int>(space.Capacity + 1);
    private readonly int[] _slotOf = Buffers.Uninitialized<int>(space.Capacity + 1);

    /// <summary>The sum of the masses in each community, laid out as <see cref="Level.Mass"/>.</summary>
    public double[] Totals { get; } = Buffers.Uninitialized<double>((space.Capacity + 1) * space.Rank);

    /// <summary>All labels: the <see cref="Count"/> in use come first.</summary>
    public int[] Slots { get; } = Buffers.Uninitialized<int>(space.Capacity + 1);

    public int[] Sizes => _sizes;

    public int Count { get; private set; }

    /// <summary>A label that no node has. It is a valid one whenever some community has two nodes.</summary>
    public int Unused => Slots[Count];

    [MethodImpl(Kernel.Hot)]
    public void Load(Level level, int[] labels)
    {
        var (size, rank, mass, totals, sizes) = (level.Size, level.Rank, level.Mass, Totals, _sizes);
        Array.Clear(totals, 0, (size + 1) * rank);
        Array.Clear(sizes, 0, size + 1);
        for (var node = 0; node < size; node++)
        {
            sizes[labels[node]]++;
            for (var term = 0; term < rank; term++)
            {
                totals[(labels[node] * rank) + term] += mass[(node * rank) + term];
            }
        }

        var (used, free) = (0, size);
        for (var label = 0; label < size; label++)
        {
            var slot = sizes[label] > 0 ? used++ : --free;
            Slots[slot] = label;
            _slotOf[label] = slot;
        }

        (Slots[size], Count) = (size, used);
        space.Work += size;
    }

    /// <summary>Loads the labels and returns Σ c_ij over the pairs that are together: the raw value above that of singletons.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Value(Level level, int[] labels)
    {
        Load(level, labels);
        var (rank, sum) = (level.Rank, 0.0);
        fixed (int* label = labels, columns = level.Columns)
        fixed (double* values = level.Values, mass = level.Mass, field = level.Field, totals = Totals)
        {
            for (var node = 0; node < level.Size; node++)
            {
                var (own, inside) = (label[node], 0.0);
                for (nint at = level.Starts[node], end = level.Ends[node]; at < end; at++)
                {
                    inside += BitConverter.Int64BitsToDouble(((long*)values)[at] & -(long)(label[columns[at]] == own ? 1 : 0));
                }

                for (var term = 0; term < rank; term++)
                {
                    inside -= field[(node * rank) + term] * (totals[(own * rank) + term] - mass[(node * rank) + term]);
                }

                sum += inside;
            }
        }

        space.Work += level.EntryCount / 2;
        return sum / 2;
    }

    /// <summary>Books the move of a node with this mass. <paramref name="totals"/> points to <see cref="Totals"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move<TRank>(double* totals, double* mass, int from, int to, int rank)
        where TRank : struct, IRank
    {
        TRank.Add(TRank.At(totals, to, rank), mass, 1, rank);
        if (_sizes[to]++ == 0)
        {
            Place(to, Count++);
        }

        var left = TRank.At(totals, from, rank);
        if (--_sizes[from] == 0)
        {
            // Subtracting the total from itself leaves no rounding residue for the next owner of the label.
            mass = left;
            Place(from, --Count);
        }

        TRank.Add(left, mass, -1, rank);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int label, int slot)
    {
        var (displaced, vacated) = (Slots[slot], _slotOf[label]);
        Slots[vacated] = displaced;
        _slotOf[displaced] = vacated;
        Slots[slot] = label;
        _slotOf[label] = slot;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Qmax.Solvers.Bounds.Communities;

/// <summary>The sets that hold the members and any of the candidates. Nodes are numbered by ascending price.</summary>
internal readonly record struct SetBranch(UInt128 Members, UInt128 Candidates);

/// <summary>Finds every community of positive profit, by branch and bound.</summary>
/// <remarks>
/// Each node in turn grows into sets, with the cheaper nodes as candidates, as in a Russian-doll search. No set T of
/// those has a profit above the greatest so far, M. So profit(S ∪ T) ≤ profit(S) + M + Σ max(0, g_j) over the
/// candidates j, whose gain g_j is their weight to S. The search branches on the greatest g_j + price_j / 2, which
/// takes a thousand times fewer steps than a fixed order on dense problems.
/// </remarks>
internal sealed unsafe class ExactPricing(RoundedWeights weights, int[] prices) : IWalker<SetBranch>
{
    private const int Stride = NodeSets.MostNodes;
    private const int Lanes = 16;

    /// <summary>So many branches take a step together. They are independent, so the processor overlaps them.</summary>
    private const int Batch = 16;

    private const int Slots = 16 * Batch;
    private const long LoadWork = 300;

    private readonly int[] _byPrice = [.. Enumerable.Range(0, weights.Count).OrderBy(node => prices[node])];
    private readonly Item[] _items = new Item[Stride];

    /// <summary>A row for each node, then the preferences, then the gains of each slot; all on cache lines.</summary>
    private readonly short[] _numbers = GC.AllocateArray<short>((Stride + Slots + 2) * Stride, pinned: true);

    /// <summary>A slot holds a branch. Those of the open branches form a stack, and so do the free ones.</summary>
    private readonly Slot[] _slots = new Slot[Slots];
    private readonly int[] _open = new int[Slots + 1];
    private readonly int[] _free = [.. Enumerable.Range(0, Slots + 1)];
    private int _openCount;
    private int _width;
    private long _bestBefore;

    /// <summary>The number of nodes that are searched.</summary>
    public int Count { get; private set; }

    /// <summary>The communities that were met. The caller takes them away.</summary>
    public List<Community> Found { get; } = [];

    /// <summary>The greatest profit that was met, also among sets that are too small; at least 0.</summary>
    public long Best { get; private set; }

    private long StepWork => 5 + (2 * _width / Lanes);

    private short* Rows => (short*)(((nint)Unsafe.AsPointer(ref _numbers[0]) + 63) & ~(nint)63);

    private short* Preferences => Rows + (Stride * Stride);

    private short* Gains => Preferences + Stride;

    /// <summary>Turns to the sets among some nodes, with each price lower by the cut.</summary>
    public void Prepare(UInt128 nodes, long cut)
    {
        var order = Array.FindAll(_byPrice, node => nodes.Has(node));
        (Count, Best) = (order.Length, 0);
        Found.Clear();
        var rows = Rows;
        for (var a = 0; a < order.Length; a++)
        {
            var row = weights.Row(order[a]);
            var partners = NodeSets.Below(Count) & ~NodeSets.Of(a);
            for (var b = 0; b < order.Length; b++)
            {
                rows[(a * Stride) + b] = a == b ? RoundedWeights.Forbidden : row[order[b]];
                if (row[order[b]] == RoundedWeights.Forbidden && !weights.Partners[order[a]].Has(order[b]))
                {
                    partners &= ~NodeSets.Of(b);
                }
            }

            var price = prices[order[a]] - cut;
            _items[a] = new Item(NodeSets.Of(a), partners, price, weights.Sizes[order[a]], order[a]);
            var preference = weights.HasMaxSize ? 0 : Math.Clamp(price / 2, 0, RoundedWeights.MostAttraction);
            Preferences[a] = (short)((preference & -Stride) + a);
        }
    }

    /// <summary>Turns to the sets whose dearest node is the given one.</summary>
    /// <param name="dearest">Its place by price.</param>
    /// <param name="bestBefore">At least 0, and the profit of each set of cheaper nodes.</param>
    public void Turn(int dearest, long bestBefore) =>
        (_width, _bestBefore) = ((dearest + Lanes - 1) / Lanes * Lanes, bestBefore);

    /// <summary>Visits a node alone, and returns the branch of the other sets in which it is the dearest.</summary>
    public SetBranch Open(int dearest)
    {
        var item = _items[dearest];
        if (item.Price < 0)
        {
            Record(item.Bit);
        }

        return new SetBranch(item.Bit, NodeSets.Below(dearest) & item.Partners);
    }

    /// <summary>Searches all turns. Returns whether it got to their end within the budget.</summary>
    public bool FindAll(long budget, out long work, CancellationToken token)
    {
        List<SetBranch> open = [];
        work = 4L * Count * Count;
        for (var dearest = 0; dearest < Count && open.Count == 0; dearest++)
        {
            Turn(dearest, Best);
            open.Add(Open(dearest));
            work += Walk(open, budget - work, token);
        }

        return open.Count == 0;
    }

    public long Walk(List<SetBranch> open, long work, CancellationToken token)
    {
        var done = 0L;
        while (done < work && (_openCount > 0 || open.Count > 0) && !token.IsCancellationRequested)
        {
            if (_openCount > Slots - Batch)
            {
                Unload(open);
            }
            else if (_openCount < Batch && open.Count > 0)
            {
                Load(open[^1]);
                open.RemoveAt(open.Count - 1);
                done += LoadWork;
            }

            done += StepWork * (1 + Step());
        }

        Unload(open);
        return done;
    }

    public (double Cost, long Work) Split(
        SetBranch branch, List<(SetBranch Branch, double Slack)> children, long budget, CancellationToken token)
    {
        Load(branch);
        Step();
        while (_openCount > 0)
        {
            var slot = _slots[Release()];
            children.Add((new SetBranch(slot.Members, slot.Candidates), slot.Slack));
        }

        return (StepWork, 2 * LoadWork);
    }

    /// <summary>A key is a gain plus a preference, with the node's number in place of its low bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int GreatestKey(short* gains, short* preferences, nint width)
    {
        var keys = Vector256.Create(short.MinValue);
        for (nint at = 0; at < width; at += Lanes)
        {
            var coarse = Vector256.Load(gains + at) & Vector256.Create((short)-Stride);
            keys = Vector256.Max(keys, coarse + Vector256.Load(preferences + at));
        }

        var few = Vector128.Max(keys.GetLower(), keys.GetUpper());
        few = Vector128.Max(few, Vector128.Shuffle(few.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        few = Vector128.Max(few, (few.AsUInt64() >> 32).AsInt16());
        return Vector128.Max(few, (few.AsUInt32() >> 16).AsInt16()).ToScalar();
    }

    /// <summary>Returns the sum of the positive gains. A gain that saturates is overstated, which is safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddRow(short* gains, short* row, short* result, nint width)
    {
        var sum = Vector256<int>.Zero;
        for (nint at = 0; at < width; at += Lanes)
        {
            var added = Vector256.AddSaturate(Vector256.Load(gains + at), Vector256.Load(row + at));
            added.Store(result + at);
            var positive = Vector256.Max(added, Vector256<short>.Zero);
            sum += Avx2.IsSupported
                ? Avx2.MultiplyAddAdjacent(positive, Vector256<short>.One)
                : Vector256.WidenLower(positive) + Vector256.WidenUpper(positive);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>Branches on a node in each of the last open branches, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Step()
    {
        var count = Math.Min(Batch, _openCount);
        var taken = stackalloc int[2 * Batch];
        var keys = taken + Batch;
        var rows = Rows;
        var allGains = Gains;
        fixed (Slot* slots = _slots)
        fixed (Item* items = _items)
        fixed (int* open = _open, free = _free)
        {
            var openEnd = open + _openCount - count;
            var freeEnd = free + Slots - _openCount;
            for (nint at = 0, width = _width; at < count; at++)
            {
                taken[at] = openEnd[at];
                keys[at] = GreatestKey(allGains + (taken[at] * Stride), allGains - Stride, width);
            }

            var hasMaxSize = weights.HasMaxSize;
            for (nint at = 0; at < count; at++)
            {
                var (index, key) = (taken[at], keys[at]);
                var slot = slots + index;

                // A node that is no candidate has a negative key, and so has any other only if its gain is negative.
                nint node = key & (Stride - 1);
                if (key < 0 || hasMaxSize)
                {
                    node = Choose(*slot, key);
                    if (node < 0)
                    {
                        *freeEnd++ = index;
                        continue;
                    }
                }

                var item = items + node;
                var gains = allGains + (index * Stride);
                var childIndex = *--freeEnd;
                var child = slots + childIndex;
                var profit = slot->Profit + gains[node] - item->Price;
                var slack = AddRow(gains, rows + (node * Stride), allGains + (childIndex * Stride), _width);
                child->Members = slot->Members | item->Bit;
                child->Candidates = slot->Candidates & item->Partners;
                child->Profit = profit;
                child->Slack = profit + _bestBefore + slack;
                child->Room = slot->Room - item->Size;
                slot->Candidates &= ~item->Bit;
                slot->Slack -= gains[node] & ~(gains[node] >> 31);
                gains[node] = RoundedWeights.Forbidden;

                // Each goes on both stacks, and stays on one: half of all branches close, so a jump would be missed.
                var isOpen = (nint)((ulong)-slot->Slack >> 63);
                *openEnd = *freeEnd = index;
                openEnd += isOpen;
                freeEnd += 1 - isOpen;
                isOpen = (nint)((ulong)-child->Slack >> 63);
                *openEnd = *freeEnd = childIndex;
                openEnd += isOpen;
                freeEnd += 1 - isOpen;
                if (profit > 0 && child->Room >= 0)
                {
                    Record(child->Members);
                }
            }

            _openCount = (int)(openEnd - open);
        }

        return count;
    }

    /// <summary>The node to branch on; −1 if the branch is closed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Choose(in Slot slot, int key)
    {
        var mostGained = (long)slot.Room * Math.Max(0, key | (Stride - 1));
        if (slot.Room <= 0 || slot.Candidates == 0 || slot.Profit + _bestBefore + mostGained <= 0)
        {
            return -1;
        }

        return key < 0 ? slot.Candidates.First() : key & (Stride - 1);
    }

    private void Load(SetBranch branch)
    {
        var index = _free[Slots - 1 - _openCount];
        var (room, profit, positive) = (weights.MaxSize, 0L, 0);
        var gains = Gains + (index * Stride);
        new Span<short>(gains, Stride).Clear();
        for (var rest = branch.Members; rest != 0; rest &= rest - 1)
        {
            var item = _items[rest.First()];
            (room, profit) = (room - item.Size, profit + gains[rest.First()] - item.Price);
            AddRow(gains, Rows + (rest.First() * Stride), gains, Stride);
        }

        for (var node = 0; node < _width; node++)
        {
            gains[node] = branch.Candidates.Has(node) ? gains[node] : RoundedWeights.Forbidden;
            positive += Math.Max(0, (int)gains[node]);
        }

        var slack = profit + _bestBefore + positive;
        if (slack > 0)
        {
            _slots[index] = new Slot(branch.Members, branch.Candidates, profit, slack, room);
            _open[_openCount++] = index;
        }
    }

    /// <summary>Frees the slot of the last open branch, and returns it.</summary>
    private int Release() => _free[Slots - _openCount] = _open[--_openCount];

    private void Unload(List<SetBranch> open)
    {
        var first = open.Count;
        while (_openCount > 0)
        {
            var slot = _slots[Release()];
            open.Add(new SetBranch(slot.Members, slot.Candidates));
        }

        open.Reverse(first, open.Count - first);
    }

    /// <summary>The profit is added up anew, since a saturated gain overstates it.</summary>
    private void Record(UInt128 set)
    {
        var (nodes, members, price, size) = (set.Nodes(), UInt128.Zero, 0L, 0);
        foreach (ref var node in nodes.AsSpan())
        {
            var item = _items[node];
            (node, members) = (item.Node, members | NodeSets.Of(item.Node));
            (price, size) = (price + item.Price, size + item.Size);
        }

        var profit = weights.WeightOf(nodes) - price;
        Best = Math.Max(Best, profit);
        if (profit > 0 && size >= weights.MinSize)
        {
            Found.Add(Community.Of(members, profit));
        }
    }

    /// <summary>A node in its place by price. Its partners are the others that it is not apart from.</summary>
    private readonly record struct Item(UInt128 Bit, UInt128 Partners, long Price, int Size, int Node);

    /// <summary>A branch, with its members' profit, its bound, and the size that its sets may still add.</summary>
    private record struct Slot(UInt128 Members, UInt128 Candidates, long Profit, long Slack, int Room);
}

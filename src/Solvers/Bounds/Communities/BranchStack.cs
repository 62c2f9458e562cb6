using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Qmax.Solvers.Bounds.Communities;

/// <summary>The open branches of <see cref="ExactPricing"/> with their gains, laid out for quick steps.</summary>
internal sealed unsafe class BranchStack
{
    /// <summary>So many branches take a step together. They are independent, so the processor overlaps them.</summary>
    public const int Batch = 16;

    private const int Stride = NodeSets.MostNodes;
    private const int Slots = 16 * Batch;

    /// <summary>Branches share the rows of preferences, and each new one overwrites the oldest.</summary>
    private const int PreferenceRows = 32;

    private const long PreferenceWork = 100;

    private readonly RoundedWeights _weights;
    private readonly BranchPreferences _preferences;
    private readonly Action<UInt128> _record;
    private readonly Item[] _items = new Item[Stride];
    private readonly short[] _surcharges = new short[Stride];

    /// <summary>Holds the rows, the preferences and the slots, on cache lines.</summary>
    private readonly byte[] _memory = GC.AllocateArray<byte>(
        (sizeof(short) * Stride * (Stride + PreferenceRows + 1)) + (sizeof(Slot) * Slots), pinned: true);

    private readonly short* _rows;
    private readonly short* _preferenceRows;

    /// <summary>A slot holds a branch. Those of the open branches form a stack, and so do the free ones.</summary>
    private readonly Slot*[] _open = new Slot*[Slots + 1];
    private readonly Slot*[] _free = new Slot*[Slots + 1];
    private int _width;
    private long _flat;
    private long _preferencesMade;

    /// <param name="weights">The problem.</param>
    /// <param name="record">Gets each set that may have a positive profit.</param>
    public BranchStack(RoundedWeights weights, Action<UInt128> record)
    {
        (_weights, _preferences, _record) = (weights, weights.NewPreferences(), record);
        _rows = (short*)(((nint)Unsafe.AsPointer(ref _memory[0]) + 63) & ~(nint)63);
        _preferenceRows = _rows + (Stride * Stride);
        for (var slot = 0; slot < Slots; slot++)
        {
            _free[slot] = (Slot*)(_preferenceRows + (PreferenceRows * Stride)) + slot;
        }
    }

    public int Count { get; private set; }

    /// <summary>Whether a step might run out of slots.</summary>
    public bool IsFull => Count > Slots - Batch;

    /// <summary>Numbers the nodes by their place in the order, and lowers each price by the cut.</summary>
    public void Prepare(int[] order, int[] prices, long cut)
    {
        new Span<short>(_rows, order.Length * Stride).Clear();
        Array.Clear(_surcharges);
        for (var a = 0; a < order.Length; a++)
        {
            var (node, partners) = (order[a], NodeSets.Below(order.Length) & ~NodeSets.Of(a));
            var row = _weights.Row(node);
            for (var b = 0; b < order.Length; b++)
            {
                _rows[(a * Stride) + b] = row[order[b]];
                if (row[order[b]] == RoundedWeights.Forbidden && !_weights.Partners[node].Has(order[b]))
                {
                    partners &= ~NodeSets.Of(b);
                }
            }

            _items[a] = new Item(Bits(NodeSets.Of(a)), Bits(partners), prices[node] - cut, _weights.Sizes[node]);
            _preferences.SetPrice(a, prices[node] - cut);
        }
    }

    /// <summary>The stack is empty, and only the first nodes of the order will be candidates.</summary>
    public void Turn(ReadOnlySpan<int> first, Surcharges surcharges)
    {
        (_width, _flat) = (((Math.Max(1, first.Length) - 1) | (GainRows.Lanes - 1)) + 1, surcharges.Flat);
        for (var place = 0; place < first.Length; place++)
        {
            _items[place].Price += surcharges[first[place]] - _surcharges[place];
            _surcharges[place] = (short)surcharges[first[place]];
        }
    }

    public UInt128 Partners(int place) => Set(_items[place].Partners);

    /// <summary>Drops a branch that its bound closes.</summary>
    public void Push(SetBranch branch)
    {
        var slot = _free[Slots - 1 - Count];
        (slot->Members, slot->Candidates) = (Bits(branch.Members), Bits(branch.Candidates));
        (slot->Base, slot->Room) = (_flat, _weights.MaxSize);
        _surcharges.CopyTo(new Span<short>(slot->Gains, Stride));
        for (var rest = branch.Members; rest != 0; rest &= rest - 1)
        {
            slot->Room -= _items[rest.First()].Size;
            slot->Base += slot->Gains[rest.First()] - _items[rest.First()].Price;
            GainRows.AddRow(slot->Gains, _rows + (rest.First() * Stride), slot->Gains, Stride);
        }

        slot->Slack = slot->Base;
        for (var node = 0; node < _width; node++)
        {
            slot->Gains[node] = branch.Candidates.Has(node) ? slot->Gains[node] : RoundedWeights.Forbidden;
            slot->Slack += Math.Max(0, (int)slot->Gains[node]);
        }

        if (slot->Slack > 0)
        {
            _open[Count++] = slot;
            RenewPreferences(slot);
        }
    }

    public (SetBranch Branch, double Slack) Pop()
    {
        var slot = _free[Slots - Count] = _open[--Count];
        return (new SetBranch(Set(slot->Members), Set(slot->Candidates)), slot->Slack);
    }

    /// <summary>Branches on a node in each of the last open branches, and returns the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public long Step()
    {
        var (count, madeBefore) = (Math.Min(Batch, Count), _preferencesMade);
        var moves = stackalloc Move[Batch];
        var end = moves;
        fixed (Slot** open = _open)
        {
            for (Slot** at = open + Count - count, last = at + count; at < last; at++)
            {
                var slot = *at;
                if (slot->Expiry <= _preferencesMade)
                {
                    RenewPreferences(slot);
                }

                var key = GainRows.GreatestKey(slot->Gains, PreferencesOf(slot), _width);
                end->Slot = slot;
                end->Node = key & (Stride - 1);

                // A node that is no candidate has a negative key, and so has any other only if its gain is negative.
                if ((key >= 0 && !_weights.HasMaxSize) || TryChoose(end, key))
                {
                    end++;
                }
            }
        }

        Count -= (int)(end - moves);
        Branch(moves, (nint)(end - moves));
        return ((5 + (2 * _width / GainRows.Lanes)) * (count + 1)) + (PreferenceWork * (_preferencesMade - madeBefore));
    }

    private static Vector128<ulong> Bits(UInt128 set) => Unsafe.BitCast<UInt128, Vector128<ulong>>(set);

    private static UInt128 Set(Vector128<ulong> bits) => Unsafe.BitCast<Vector128<ulong>, UInt128>(bits);

    /// <summary>Each slot goes on without its move's node, and a free one takes the sets with that node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Branch(Move* moves, nint count)
    {
        fixed (Item* items = _items)
        fixed (Slot** open = _open, free = _free)
        {
            var openEnd = open + Count;
            var freeEnd = free + Slots - Count - (2 * count);
            var areOpen = 0UL;
            for (var at = count - 1; at >= 0; at--)
            {
                var slot = moves[at].Slot;
                var child = moves[at].Child = freeEnd[at];
                var node = moves[at].Node;
                var positive = GainRows.AddRow(slot->Gains, _rows + (node * Stride), child->Gains, _width);
                long gain = slot->Gains[node];
                slot->Gains[node] = child->Gains[node] = RoundedWeights.Forbidden;

                var item = items + node;
                child->Members = slot->Members | item->Bit;
                child->Candidates = slot->Candidates & item->Partners;
                slot->Candidates = Vector128.AndNot(slot->Candidates, item->Bit);
                child->Room = slot->Room - item->Size;
                child->Base = slot->Base + gain - item->Price;

                // Half of all branches close, so signs decide in place of jumps, which would be mispredicted.
                gain &= ~(gain >> 63);
                var slack = child->Slack = child->Base + positive - gain;
                child->Expiry = slot->Expiry & ((slack - _preferences.RenewedFrom) >> 63);
                areOpen = (4 * areOpen) + (2 * ((ulong)-slack >> 63)) + ((ulong)-(slot->Slack -= gain) >> 63);
            }

            // Each goes on both stacks, and stays on one.
            for (var move = moves; move < moves + count; move++, areOpen >>= 2)
            {
                *openEnd = *freeEnd = move->Slot;
                openEnd += areOpen & 1;
                freeEnd += ~areOpen & 1;
                *openEnd = *freeEnd = move->Child;
                openEnd += (areOpen >> 1) & 1;
                freeEnd += (~areOpen >> 1) & 1;
            }

            Count = (int)(openEnd - open);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private short* PreferencesOf(Slot* slot) => _preferenceRows + ((slot->Expiry & (PreferenceRows - 1)) * Stride);

    private void RenewPreferences(Slot* slot)
    {
        slot->Expiry = ++_preferencesMade + PreferenceRows;
        ReadOnlySpan<short> rows = new(_rows, Stride * Stride), gains = new(slot->Gains, _width);
        _preferences.Write(new(PreferencesOf(slot), Stride), rows, gains, deficit: -slot->Base, slot->Slack);
    }

    /// <summary>Closes a branch that can take no further node. Only its members are left to be recorded.</summary>
    private bool TryChoose(Move* move, int key)
    {
        var slot = move->Slot;
        var (candidates, mostGained) = (Set(slot->Candidates), (long)slot->Room * Math.Max(0, key | (Stride - 1)));
        if (slot->Room > 0 && candidates != 0 && slot->Base + mostGained > 0)
        {
            move->Node = key < 0 ? candidates.First() : move->Node;
            return true;
        }

        if (slot->Base > _flat && slot->Room >= 0)
        {
            _record(Set(slot->Members));
        }

        _free[Slots - Count--] = slot;
        return false;
    }

    /// <summary>A node in its place. Its price includes its surcharge, as its gains do.</summary>
    private record struct Item(Vector128<ulong> Bit, Vector128<ulong> Partners, long Price, int Size);

    private struct Move
    {
        public Slot* Slot;
        public nint Node;
        public Slot* Child;
    }

    /// <summary>A branch, on whole cache lines.</summary>
    private struct Slot
    {
        public fixed short Gains[Stride];
        public Vector128<ulong> Members;
        public Vector128<ulong> Candidates;

        /// <summary>The members' profit plus the flat amount. With the positive gains, that is the slack.</summary>
        public long Base;
        public long Slack;

        /// <summary>Names its row of preferences, which is overwritten when so many have been made.</summary>
        public long Expiry;

        /// <summary>The size that its sets may still add.</summary>
        public int Room;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>Maps keys to indices by linear probing: one cache line a look-up, where a dictionary takes two.</summary>
internal sealed class KeyTable
{
    private Slot[] _slots = new Slot[16];
    private int _count;

    /// <summary>The key's index, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long key) => SlotOf(key).IndexPlusOne - 1;

    public void Prefetch(long key) => Buffers.Prefetch(in _slots[FirstSlot(key)]);

    /// <summary>The key must be new.</summary>
    public void Add(long key, int index)
    {
        if (2 * _count >= _slots.Length)
        {
            Grow();
        }

        ref var slot = ref SlotOf(key);
        slot.Key = key;
        slot.IndexPlusOne = index + 1;
        _count++;
    }

    /// <summary>Empties the table, with room for about so many keys.</summary>
    public void Reset(int expected)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * expected) + 16));
        if (size > _slots.Length || size < _slots.Length / 2)
        {
            _slots = new Slot[size];
        }
        else
        {
            Array.Clear(_slots);
        }

        _count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot SlotOf(long key)
    {
        var slots = _slots;
        var at = FirstSlot(key);
        while (slots[at].Key != key && slots[at].IndexPlusOne != 0)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return ref slots[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstSlot(long key) => (int)(((ulong)key * 0x9E3779B97F4A7C15) >> 33) & (_slots.Length - 1);

    private void Grow()
    {
        var old = _slots;
        _slots = new Slot[2 * old.Length];
        foreach (var slot in old)
        {
            if (slot.IndexPlusOne != 0)
            {
                SlotOf(slot.Key) = slot;
            }
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Slot
    {
        public long Key;
        public int IndexPlusOne;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>
/// A Bloom filter of rows' hashes, small enough for the cache. It takes about one new row in a hundred for known; each
/// round hashes anew, so that row gets its turn in the next.
/// </summary>
internal sealed class RowFilter
{
    private ulong[] _words = [];
    private ulong _salt = 0x9E3779B97F4A7C15;
    private int _mask;

    public void Reset(int expected)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)((expected / 3) + 1024));
        _words = _words.Length >= length ? _words : new ulong[length];
        _words.AsSpan(0, length).Clear();
        _mask = length - 1;
        _salt += 0x3C6EF372FE94F82A;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(long hash) => (~Word(hash, out var bits) & bits) == 0;

    public void Prefetch(long hash) => Buffers.Prefetch(in Word(hash, out _));

    /// <summary>Returns whether the row was new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(long hash)
    {
        ref var word = ref Word(hash, out var bits);
        var isNew = (~word & bits) != 0;
        word |= bits;
        return isNew;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong Word(long hash, out ulong bits)
    {
        var mixed = (ulong)hash * _salt;
        bits = (1UL << (int)(mixed >> 58)) | (1UL << (int)(mixed >> 52)) | (1UL << (int)(mixed >> 46));
        return ref _words[(int)(mixed >> 16) & _mask];
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Qmax.Models.Certificates.Communities.RoundedCase;

namespace Qmax.Models.Certificates.Communities;

/// <summary>One thread's search of a turn of <see cref="ProfitableSets"/>, depth first.</summary>
/// <remarks>
/// A candidate's gain g_j is its weight to the members S, plus its surcharge. For any set T of candidates,
/// profit(S ∪ T) ≤ profit(S) + flat + Σ max(0, g_j), which is the slack. A gain cannot overflow upwards, and where it
/// saturates downwards it is overstated.
/// </remarks>
internal sealed class SetWalk(ProfitableSets sets, CancellationToken cancellation)
{
    private const int Lanes = 16;

    /// <summary>The branches that threads share have so many members, besides the block whose turn it is.</summary>
    private const int SharedDepth = 3;

    private static readonly short[] NoPreferences = new short[MostBlocks];

    /// <summary>A row for each depth. A block that is no candidate has a negative gain.</summary>
    private readonly short[] _gains = new short[(MostBlocks + 1) * MostBlocks];
    private readonly short[] _preferences = new short[MostBlocks * MostBlocks];
    private readonly short[] _rows = sets.Rows;
    private readonly Place[] _places = sets.Places;
    private List<(Branch Branch, short[] Gains)>? _shared;
    private int _width;

    /// <summary>Records each profitable set that has this block and none after it, and perhaps some others.</summary>
    public static void Search(SetWalk[] walks, int turn)
    {
        List<(Branch Branch, short[] Gains)> shared = [];
        walks[0].Start(turn, walks.Length > 1 ? shared : null);
        Workers.Share(
            shared.Count, walks.Length, (at, lane) => walks[lane].Resume(shared[at].Branch, shared[at].Gains, null));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector256<short> At(ref short row, nint index) =>
        ref Unsafe.As<short, Vector256<short>>(ref Unsafe.Add(ref row, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref short Row(short[] rows, int row) => ref rows[row * MostBlocks];

    /// <summary>Makes the gains of a larger set, and returns the sum of the positive ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddRow(ref short gains, ref short row, ref short result, nint width)
    {
        var sum = Vector256<int>.Zero;
        for (nint at = 0; at < width; at += 2 * Lanes)
        {
            var lower = At(ref result, at) = Vector256.AddSaturate(At(ref gains, at), At(ref row, at));
            var upper = Vector256.AddSaturate(At(ref gains, at + Lanes), At(ref row, at + Lanes));
            At(ref result, at + Lanes) = upper;
            var fours = (Vector256.Max(lower, default) + Vector256.Max(upper, default)).AsInt32();
            sum += (fours & Vector256.Create(0xFFFF)) + (fours >> 16);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>A key is a gain plus a preference, which has the block's number in place of the low bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int GreatestKey(ref short gains, ref short preferences, nint width)
    {
        var (keys, high) = (Vector256.Create(short.MinValue), Vector256.Create((short)-MostBlocks));
        for (nint at = 0; at < width; at += 2 * Lanes)
        {
            var lower = (At(ref gains, at) & high) + At(ref preferences, at);
            var upper = (At(ref gains, at + Lanes) & high) + At(ref preferences, at + Lanes);
            keys = Vector256.Max(keys, Vector256.Max(lower, upper));
        }

        var few = Vector128.Max(keys.GetLower(), keys.GetUpper());
        few = Vector128.Max(few, Vector128.Shuffle(few.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        few = Vector128.Max(few, (few.AsUInt64() >> 32).AsInt16());
        return Vector128.Max(few, (few.AsUInt32() >> 16).AsInt16()).ToScalar();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int MostGain(ref short gains, nint width) =>
        Math.Max(0, GreatestKey(ref gains, ref NoPreferences[0], width) | (MostBlocks - 1));

    private void Start(int turn, List<(Branch, short[])>? shared)
    {
        var (place, positive) = (_places[turn], 0);
        var gains = new short[((turn / (2 * Lanes)) + 1) * 2 * Lanes];
        for (var at = 0; at < gains.Length; at++)
        {
            gains[at] = at < turn ? (short)(sets.Surcharges[at] + _rows[(turn * MostBlocks) + at]) : short.MinValue;
            positive += Math.Max(0, (int)gains[at]);
        }

        var (candidates, room) = ((place.Bit - 1) & place.Partners, sets.Rounded.Case.Limits.MaxSize - place.Size);
        var slack = sets.Flat + positive - place.Price;
        Resume(new Branch(place.Bit, candidates, -place.Price, slack, room), gains, shared);
    }

    private void Resume(Branch branch, short[] gains, List<(Branch, short[])>? shared)
    {
        (_width, _shared) = (gains.Length, shared);
        gains.CopyTo(_gains, 0);
        Grow(branch, depth: 0, preferred: 0, key: 0);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Share(in Branch branch, int depth) =>
        _shared!.Add((branch, _gains.AsSpan(depth * MostBlocks, _width).ToArray()));

    /// <summary>Returns the greatest key under them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int RenewPreferences(in Branch branch, int depth)
    {
        var gains = _gains.AsSpan(depth * MostBlocks, _width);
        var preferences = _preferences.AsSpan(depth * MostBlocks, MostBlocks);
        sets.Preferences.Write(preferences, _rows, gains, -branch.Profit - sets.Flat, Math.Max(1, branch.Slack));
        return GreatestKey(ref gains[0], ref preferences[0], _width);
    }

    /// <summary>Visits a set, and what it can become with the candidates.</summary>
    /// <param name="branch">Its gains are in the row of its depth.</param>
    /// <param name="depth">The blocks that have joined it since the walk began.</param>
    /// <param name="preferred">The depth whose preferences hold. At depth 0 they are made anew.</param>
    /// <param name="key">The greatest under those. It is found early, while the processor waits for the slack.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(in Branch branch, int depth, int preferred, int key)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_shared is not null && depth == SharedDepth)
        {
            Share(branch, depth);
            return;
        }

        var (members, candidates, profit, slack, room) = branch;
        if (profit > 0 && room >= 0)
        {
            sets.Record(members);
        }

        if (depth == 0 || slack >= sets.Preferences.RenewedFrom)
        {
            (preferred, key) = (depth, RenewPreferences(branch, depth));
        }

        ref var gains = ref Row(_gains, depth);
        ref var below = ref Row(_gains, depth + 1);
        ref var preferences = ref Row(_preferences, preferred);
        while (slack > 0 && candidates != 0 && room > 0)
        {
            if (sets.Rounded.LimitsSize && profit + sets.Flat + ((long)room * MostGain(ref gains, _width)) <= 0)
            {
                return;
            }

            // Any candidate would do.
            var next = key & (MostBlocks - 1);
            next = (candidates & _places[next].Bit) != 0 ? next : (int)UInt128.TrailingZeroCount(candidates);
            ref readonly var place = ref _places[next];
            int gain = Unsafe.Add(ref gains, next);
            (candidates, slack) = (candidates & ~place.Bit, slack - Math.Max(0, gain));

            // The next loads would have to wait for a store of one number.
            ref var vector = ref At(ref gains, next & -Lanes);
            var isNext = Vector256.Equals(Vector256<short>.Indices, Vector256.Create((short)(next % Lanes)));
            vector = Vector256.ConditionalSelect(isNext, Vector256.Create(short.MinValue), vector);

            var joined = profit + gain - sets.Surcharges[next] - place.Price;
            var positive = AddRow(ref gains, ref Row(_rows, next), ref below, _width);
            var largerKey = GreatestKey(ref below, ref preferences, _width);
            key = GreatestKey(ref gains, ref preferences, _width);
            if (joined + sets.Flat + positive is > 0 and var bound)
            {
                Branch larger = new(members | place.Bit, candidates & place.Partners, joined, bound, room - place.Size);
                Grow(larger, depth + 1, preferred, largerKey);
            }
        }
    }

    /// <param name="Members">The set.</param>
    /// <param name="Candidates">The blocks that may still join it.</param>
    /// <param name="Profit">At least that of the set.</param>
    /// <param name="Slack">At least that of all that it can become.</param>
    /// <param name="Room">The nodes that it may still take.</param>
    private readonly record struct Branch(UInt128 Members, UInt128 Candidates, long Profit, long Slack, int Room);
}

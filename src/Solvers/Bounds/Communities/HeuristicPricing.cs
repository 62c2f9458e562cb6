namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Looks for profitable communities by moving single nodes in and out of a set. It may miss some.</summary>
internal sealed class HeuristicPricing(RoundedWeights weights, Rng rng)
{
    private const int Moves = 150;
    private const int RandomMoves = 3;

    /// <summary>A node that joins stays for up to so many moves, and one that leaves for up to twice as many.</summary>
    private const int Tenure = 5;

    /// <summary>What each node adds to the profit as a member.</summary>
    private readonly int[] _gains = new int[weights.Count];

    /// <summary>1 for a node that may join, and −1 for a member.</summary>
    private readonly int[] _signs = new int[weights.Count];

    private UInt128 _members;
    private long _profit;
    private int _size;

    public long Work { get; private set; }

    /// <summary>The best unknown community with the start that a tabu walk meets, if any.</summary>
    public (UInt128 Members, long Profit)? Walk(int start, int[] prices, HashSet<UInt128> known)
    {
        Reset(NodeSets.Of(start), prices);
        var freeAt = new int[weights.Count];
        freeAt[start] = Moves;
        (UInt128 Members, long Profit)? best = null;
        for (var move = 0; move < Moves; move++)
        {
            var node = move < RandomMoves ? rng.Next(weights.Count) : BestMove(freeAt, move);
            if (node < 0 || node == start || !MayMove(node))
            {
                continue;
            }

            freeAt[node] = move + 2 + rng.Next(_signs[node] > 0 ? Tenure : 2 * Tenure);
            Flip(node);
            if (!(_profit <= best?.Profit) && !known.Contains(_members) && weights.Admits(_members))
            {
                best = (_members, _profit);
            }
        }

        Work += 3L * Moves * weights.Count;
        return best;
    }

    /// <summary>
    /// The profitable ones among the seeds, and all that profitable moves and swaps lead to; null if they are more
    /// than the most.
    /// </summary>
    public Community[]? Spread(IEnumerable<Community> seeds, int[] prices, long most, CancellationToken token)
    {
        List<Community> found = [.. seeds];
        var seen = found.Select(community => community.Members).ToHashSet();
        for (var at = 0; at < found.Count; at++)
        {
            if (found.Count > most || token.IsCancellationRequested)
            {
                return null;
            }

            Reset(found[at].Members, prices);
            Work += SpreadWork(_members.Count());
            for (var node = 0; node < weights.Count; node++)
            {
                var (moved, profit) = (_members ^ NodeSets.Of(node), _profit + (_signs[node] * _gains[node]));
                Try(moved, profit);
                var row = _signs[node] < 0 ? weights.Row(node) : [];
                for (var other = 0; other < row.Length; other++)
                {
                    if (profit + _gains[other] - row[other] > 0 && _signs[other] > 0)
                    {
                        Try(moved | NodeSets.Of(other), profit + _gains[other] - row[other]);
                    }
                }
            }
        }

        return Community.ByFallingRate(found);

        void Try(UInt128 members, long profit)
        {
            if (profit > 0 && !seen.Contains(members) && weights.Admits(members))
            {
                seen.Add(members);
                found.Add(Community.Of(members, profit));
            }
        }
    }

    private long SpreadWork(int members) => 2000 + (4L * members * weights.Count);

    private void Reset(UInt128 members, int[] prices)
    {
        (_members, _profit, _size) = (0, 0, 0);
        for (var node = 0; node < _gains.Length; node++)
        {
            (_gains[node], _signs[node]) = (-prices[node], 1);
        }

        for (var rest = members; rest != 0; rest &= rest - 1)
        {
            Flip(rest.First());
        }
    }

    private bool MayMove(int node) => _signs[node] < 0
        ? _size >= weights.MinSize
        : _size + weights.Sizes[node] <= weights.MaxSize && (_members & ~weights.Partners[node]) == 0;

    private int BestMove(int[] freeAt, int move)
    {
        var (best, bestGain) = (-1, int.MinValue);
        for (var node = 0; node < _gains.Length; node++)
        {
            var gain = _signs[node] * _gains[node];
            if (gain > bestGain && freeAt[node] <= move && MayMove(node))
            {
                (best, bestGain) = (node, gain);
            }
        }

        return best;
    }

    private void Flip(int node)
    {
        var (sign, gains) = (_signs[node], _gains);
        _profit += sign * gains[node];
        _size += sign * weights.Sizes[node];
        _members ^= NodeSets.Of(node);
        _signs[node] = -sign;
        var row = weights.Row(node);
        for (var other = 0; other < row.Length; other++)
        {
            gains[other] += sign * row[other];
        }
    }
}

namespace Qmax.Solvers.Bounds.Communities;

/// <summary>The sets that hold the members and any of the candidates. Nodes are numbered by ascending price.</summary>
internal readonly record struct SetBranch(UInt128 Members, UInt128 Candidates);

/// <summary>Finds every community of positive profit, by branch and bound.</summary>
/// <remarks>
/// Each node in turn grows into sets, with the cheaper nodes as candidates, as in a Russian-doll search. The earlier
/// turns have left <see cref="Surcharges"/>, which bound the profit of any set T of those. So profit(S ∪ T) ≤
/// profit(S) + flat + Σ max(0, g_j) over the candidates j, whose gain g_j is their weight to S plus their surcharge.
/// Branching on a high gain takes a thousand times fewer steps than a fixed order on dense problems.
/// </remarks>
internal sealed class ExactPricing : IWalker<SetBranch>
{
    /// <summary>A sample goes so deep at once. It would flatter the search if each step had new preferences.</summary>
    private const int SampledSteps = 4;

    private const long LoadWork = 300;

    private readonly RoundedWeights _weights;
    private readonly int[] _prices;
    private readonly int[] _byPrice;
    private readonly BranchStack _stack;
    private int[] _order = [];
    private long _cut;

    public ExactPricing(RoundedWeights weights, int[] prices)
    {
        (_weights, _prices, _stack) = (weights, prices, new BranchStack(weights, Record));
        _byPrice = [.. Enumerable.Range(0, weights.Count).OrderBy(node => prices[node])];
    }

    /// <summary>The communities that were met. The caller takes them away.</summary>
    public List<Community> Found { get; } = [];

    /// <summary>The greatest profit among the sets that were met and are too small; at least 0.</summary>
    public long BestTooSmall { get; private set; }

    /// <summary>Turns to the sets among some nodes, with each price lower by the cut.</summary>
    public void Prepare(UInt128 nodes, long cut)
    {
        (_order, _cut, BestTooSmall) = (Array.FindAll(_byPrice, node => nodes.Has(node)), cut, 0);
        Found.Clear();
        _stack.Prepare(_order, _prices, cut);
    }

    /// <summary>Turns to the sets whose dearest node is the given one.</summary>
    /// <param name="dearest">Its place by price.</param>
    /// <param name="before">They bound the profit of each set of cheaper nodes.</param>
    public void Turn(int dearest, Surcharges before) => _stack.Turn(_order.AsSpan(0, dearest), before);

    /// <summary>The branch of the sets in which a node is the dearest.</summary>
    public SetBranch Open(int dearest) => new(NodeSets.Of(dearest), NodeSets.Below(dearest) & _stack.Partners(dearest));

    /// <summary>Searches all turns. Returns whether it got to their end within the budget.</summary>
    public bool FindAll(long budget, out long work, CancellationToken token)
    {
        List<SetBranch> open = [];
        var before = new Surcharges(_weights, _prices);
        work = 4L * _order.Length * _order.Length;
        for (var dearest = 0; dearest < _order.Length && open.Count == 0; dearest++)
        {
            var known = Found.Count;
            Turn(dearest, before);
            open.Add(Open(dearest));
            work += Walk(open, budget - work, token);
            before.Add(Found.Skip(known), BestTooSmall);
        }

        return open.Count == 0;
    }

    public long Walk(List<SetBranch> open, long work, CancellationToken token)
    {
        var done = 0L;
        while (done < work && (_stack.Count > 0 || open.Count > 0) && !token.IsCancellationRequested)
        {
            if (_stack.IsFull)
            {
                Unload(open);
            }
            else if (_stack.Count < BranchStack.Batch && open.Count > 0)
            {
                _stack.Push(open[^1]);
                open.RemoveAt(open.Count - 1);
                done += LoadWork;
            }

            done += _stack.Step();
        }

        Unload(open);
        return done;
    }

    public (double Cost, long Work) Split(
        SetBranch branch, List<(SetBranch Branch, double Slack)> children, long budget, CancellationToken token)
    {
        _stack.Push(branch);
        var work = 0L;
        for (var step = 0; step < SampledSteps; step++)
        {
            work += _stack.Step();
        }

        while (_stack.Count > 0)
        {
            children.Add(_stack.Pop());
        }

        return (work, work + (2 * LoadWork));
    }

    private void Unload(List<SetBranch> open)
    {
        var first = open.Count;
        while (_stack.Count > 0)
        {
            open.Add(_stack.Pop().Branch);
        }

        open.Reverse(first, open.Count - first);
    }

    /// <summary>The profit is added up anew, since a saturated gain overstates it.</summary>
    private void Record(UInt128 places)
    {
        var (nodes, members, price, size) = (places.Nodes(), UInt128.Zero, 0L, 0);
        foreach (ref var node in nodes.AsSpan())
        {
            node = _order[node];
            members |= NodeSets.Of(node);
            (price, size) = (price + _prices[node] - _cut, size + _weights.Sizes[node]);
        }

        var profit = _weights.WeightOf(nodes) - price;
        if (size < _weights.MinSize)
        {
            BestTooSmall = Math.Max(BestTooSmall, profit);
        }
        else if (profit > 0)
        {
            Found.Add(Community.Of(members, profit));
        }
    }
}

using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// Local search that honours the problem's constraints. Must-links are contracted; all else is paid for, at a price
/// that rises until the partition is feasible. So the cheapest repairs come first, and the search can cross infeasible
/// ground. Communities that must be connected are so throughout, and spanning trees mend what no price does.
/// </summary>
internal sealed class ConstrainedSearch
{
    /// <summary>Up to this many links and blocks the price rises in small steps.</summary>
    private const int SmallSize = 50_000;

    /// <summary>Divided by the size, the shakes in a row that may fail.</summary>
    private const int ShakeBudget = 10_000;
    private const int HurriedShakeBudget = 2_500;

    private const int MostFailedShakes = 16;
    private const int MostRedraws = 3;
    private const int WalkBudget = 200_000;

    /// <summary>The first price for an infeasible partition, in units of a typical link.</summary>
    private const double FirstPrice = 0.125;

    private readonly Blocks _blocks;
    private readonly PricedMoves _moves;
    private readonly TreeCutter? _cutter;
    private readonly Rng _rng;
    private readonly bool _contradictory;

    /// <summary>More than any move can gain.</summary>
    private readonly double _prohibitive;

    public ConstrainedSearch(Problem problem, Rng rng)
        : this(Blocks.Of(problem), rng) => _contradictory = Conflicts.Find(problem) is not null;

    /// <param name="blocks">Of a problem in which <see cref="Conflicts"/> finds nothing.</param>
    /// <param name="rng">The source of all choices.</param>
    public ConstrainedSearch(Blocks blocks, Rng rng)
    {
        _blocks = blocks;
        _rng = rng;
        Multilevel = new MultilevelSearch(blocks, rng);
        Placement = new Placement(Multilevel);
        _moves = new PricedMoves(Placement, Multilevel.Space);
        _cutter = blocks.Adjacency is null ? null : new TreeCutter(blocks, Multilevel.Space);
        var mostGain = Unit + (2 * (blocks.Weights.Links.Magnitude + blocks.Weights.NullMagnitude()));
        _prohibitive = mostGain / Placement.LeastViolation;
    }

    public MultilevelSearch Multilevel { get; }

    /// <summary>Every method here loads it anew.</summary>
    public Placement Placement { get; }

    /// <summary>In <see cref="WorkUnits"/>.</summary>
    public long Work => WorkUnits.PerVisit * Multilevel.Space.Work;

    /// <summary>Whether the whole search is quick on these blocks.</summary>
    public bool IsSmall => Graph.Extent <= SmallSize;

    /// <inheritdoc cref="PairWeights.Unit"/>
    public double Unit => Multilevel.Space.Unit;

    private Level Graph => Multilevel.Graph;

    /// <summary>
    /// Repairs and improves a copy of any labels; feasible ones never get worse. Null if no feasible partition was
    /// reached from them. Each call draws new random numbers, so calling again on the result goes on with the search.
    /// </summary>
    public int[]? Improve(ReadOnlySpan<int> labels, CancellationToken token) =>
        !_contradictory && ImproveBlocks(_blocks.Lift(labels), token) is { } best ? _blocks.Project(best) : null;

    /// <summary>As <see cref="Improve"/>, on labels of the blocks. If hurried, it ends sooner once feasible.</summary>
    public int[]? ImproveBlocks(int[] labels, CancellationToken token, bool hurried = false)
    {
        int[] start = [.. labels];
        var wasFeasible = Place(start).IsFeasible;
        var best = Settle(start, wasFeasible ? _prohibitive : FirstPrice * Unit, token);
        var bestValue = ValueOf(best);
        for (var failed = 0; failed < Patience() && !token.IsCancellationRequested; failed++)
        {
            var price = Unit * Math.Pow(2, -5 * _rng.NextDouble());
            var found = Settle(Shake(best ?? start), price, token);
            var value = ValueOf(found);
            if (found is null || value < bestValue)
            {
                continue;
            }

            failed = value > bestValue + (1e-9 * Unit) && Patience() > 1 ? -1 : failed;
            best = found;
            bestValue = value;
        }

        return best;

        int Patience()
        {
            var budget = hurried && best is not null ? HurriedShakeBudget : ShakeBudget;
            return Math.Clamp(budget / (int)Graph.Extent, wasFeasible ? 1 : 0, MostFailedShakes);
        }
    }

    /// <summary>Loads labels of the blocks.</summary>
    public Placement Place(int[] labels) => Placement.Load(Graph, labels);

    /// <summary>
    /// Loads a copy of the labels that has no more communities than allowed, and is connected if it must be.
    /// </summary>
    public Placement Start(int[] labels)
    {
        if (_cutter is null)
        {
            return Place(Array.ConvertAll(labels, label => label % _blocks.MaxCommunities));
        }

        Place(Connect([.. labels]));
        _moves.DissolveSurplus(Unit);
        return Placement;
    }

    /// <summary>Makes the communities connected in place, if they must be.</summary>
    public int[] Connect(int[] labels)
    {
        Placement.Connectivity?.Connect(_blocks, labels);
        return labels;
    }

    /// <summary>Makes labels of the blocks feasible in place and descends from there. Null if that fails.</summary>
    public int[]? Settle(int[] labels, CancellationToken token) => Settle(labels, FirstPrice * Unit, token);

    /// <summary>Changes labels of a level until they are feasible, or no price brings them closer.</summary>
    public void Approach(Level level, int[] labels, CancellationToken token) =>
        Approach(level, labels, FirstPrice * Unit, token);

    private double ValueOf(int[]? labels) =>
        labels is null ? double.NegativeInfinity : Multilevel.Communities.Value(Graph, labels);

    private void Approach(Level level, int[] labels, double price, CancellationToken token)
    {
        RaisePrice(level, labels, price, token);
        if (_moves.DissolveSurplus(price))
        {
            RaisePrice(level, labels, price, token);
        }
    }

    /// <summary>Leaves the labels loaded.</summary>
    private void RaisePrice(Level level, int[] labels, double price, CancellationToken token)
    {
        var rise = level.Extent <= SmallSize ? 2 : 4;
        do
        {
            // Where nothing moves, the price is far too low to matter.
            price *= Pass(level, labels, price, token) ? rise : rise * rise;
        }
        while (price < _prohibitive && !token.IsCancellationRequested && !Placement.IsFeasible);
    }

    /// <summary>An iteration of Leiden at a price. Leaves the labels loaded, and returns whether any moved.</summary>
    private bool Pass(Level graph, int[] labels, double price, CancellationToken token)
    {
        var gain = Multilevel.Pass(graph, labels, Descend, token);
        Placement.Load(graph, labels);
        return gain > 0;

        double Descend(Level level, int[] current, CancellationToken stop)
        {
            Placement.Load(level, current);
            return _moves.Descend(price, stop);
        }
    }

    /// <summary>Makes the labels feasible, starting at this price, then descends among feasible partitions.</summary>
    private int[]? Settle(int[] labels, double price, CancellationToken token)
    {
        Approach(Graph, Connect(labels), price, token);
        for (var tries = _cutter is null ? 0 : MostRedraws; tries > 0 && !Placement.IsFeasible; tries--)
        {
            _cutter!.Mend(Placement, token);
            RaisePrice(Graph, Connect(labels), Math.Max(price, Unit), token);
        }

        if (!_moves.Walk((int)Math.Clamp(WalkBudget / Graph.Extent, 20, 200), _prohibitive, token))
        {
            return null;
        }

        for (var (passes, moved) = (IsSmall ? 20 : 3, true); moved && passes > 0; passes--)
        {
            moved = Pass(Graph, labels, _prohibitive, token) | _moves.Exchange(_prohibitive, token);
        }

        Labels.Compact(labels);
        return labels;
    }

    /// <summary>
    /// Breaks the communities of a block and of a few others near it into single blocks, or half of the time only a
    /// part of them. Where they must be connected, half of the shakes redraw them instead.
    /// </summary>
    private int[] Shake(int[] labels)
    {
        if (_cutter is not null && _rng.Next(2) == 0)
        {
            var redrawn = Connect([.. labels]);
            _cutter.Shake(redrawn, 2 + _rng.Next(2));
            return redrawn;
        }

        var broken = new bool[_blocks.Count];
        var block = _rng.Next(_blocks.Count);
        for (var wanted = _rng.Next(3) + (labels.Max() / 16); wanted >= 0; wanted--)
        {
            broken[labels[block]] = true;
            for (var steps = 0; steps < 20 && broken[labels[block]]; steps++)
            {
                var neighbors = _blocks.Weights.Links.ColumnsOf(block);
                block = neighbors.IsEmpty ? _rng.Next(_blocks.Count) : neighbors[_rng.Next(neighbors.Length)];
            }
        }

        var share = _rng.Next(2) == 0 ? 1 : 0.5;
        var shaken = labels.Select((label, at) => broken[label] && _rng.NextDouble() < share ? ~at : label);
        return new Partition([.. shaken]).Membership.ToArray();
    }
}

namespace Qmax.Solvers.Bounds.Routing;

/// <summary>Packs trees into the links and the null model of one grouping, an epoch for each tariff.</summary>
internal sealed class Router(PairWeights weights, Network network, double unit, Crew crew, Rng rng)
{
    /// <summary>Visits in a batch do not see each other's flow, so many would crowd the same links.</summary>
    private const int LargestBatch = 8;

    /// <summary>An epoch's routing work for each cell of the table, at the flattest tariff.</summary>
    private const double WorkPerGroupPair = 3.5;

    /// <summary>The same, for each unit of work that renewing the prices takes.</summary>
    private const double WorkPerUpkeep = 1.3;

    private readonly Network _network = network;
    private readonly GroupTrees _trees = new(network, new NullFactors(weights, network.Original, unit));
    private readonly Demands _demands = new(weights, network, unit);
    private readonly Centers _centers = new(network);
    private readonly List<TreePacker> _packers = [];
    private readonly Shipment[] _batch = [.. Enumerable.Range(0, Math.Clamp(network.OpenCount / 64, 1, LargestBatch)).Select(_ => new Shipment())];
    private double _profit;
    private long _additions;
    private double _recentProfit;
    private double _recentSpreading;

    public Network Network => _network;

    /// <summary>What every partition loses against the sum of the positive links, in raw units, as the last epoch proved.</summary>
    public double Loss { get; private set; }

    /// <summary>The part of recent profit that went on spreading flow within groups, which finer groups would save.</summary>
    public double SpreadingShare => _recentProfit > 0 ? _recentSpreading / _recentProfit : 1;

    /// <summary>Takes over the flow of a router whose groups are unions of these, yielding the work of each step.</summary>
    public IEnumerable<long> Start(Router? coarser)
    {
        var parents = Array.ConvertAll(_network.GroupStarts[..^1], first => coarser?._network.GroupOfOriginal(_network.Original[first]) ?? 0);
        (_profit, _additions) = (coarser?._profit ?? 0, coarser?._additions ?? 0);
        for (var group = 0; group < parents.Length; group++)
        {
            var inner = _trees.InnerUsage[group] = coarser?._trees.InnerUsage[parents[group]] ?? 0;
            yield return group < _network.OpenCount ? _demands.Start(group, parents, coarser is null ? [] : coarser._demands.Usage(parents[group]), inner) : 10;
        }

        foreach (var work in _centers.Find())
        {
            yield return work;
        }
    }

    /// <summary>Routes under one tariff and updates <see cref="Loss"/>, yielding the work of each step.</summary>
    public IEnumerable<long> Epoch(Tariff tariff)
    {
        (_network.Tariff, _recentProfit, _recentSpreading) = (tariff, _recentProfit / 2, _recentSpreading / 2);

        // Steeper prices allow only smaller steps, so an epoch needs more of them.
        var effort = tariff.Steepness / Tariff.Flattest;
        var budget = effort * WorkPerGroupPair * _network.OpenCount * _network.OpenCount;
        for (var group = 0; group < _network.GroupCount; group++)
        {
            var work = _network.Reprice(group) + _trees.Renew(group, rng);
            _profit += _trees.RouteInside(group);
            budget += effort * WorkPerUpkeep * work;
            yield return work;
        }

        while (budget > 0 && !_centers.IsEmpty)
        {
            var (seed, done) = ((long)rng.NextBits(), 0);
            while ((done = Pack(seed, done)) < _batch.Length)
            {
                yield return 0;
            }

            var work = Deliver();
            budget -= work;
            yield return work;
        }

        var ledger = new Ledger(tariff.Supply);
        for (var group = 0; group < _network.GroupCount; group++)
        {
            _trees.Flush(group);
            _trees.Report(group, ledger);
            yield return _network.Report(group, ledger) + (group < _network.OpenCount ? _demands.Report(group, ledger) : 0);
        }

        // No sum has more terms than are counted here, and each term adds a few roundings at most.
        _additions += _network.GroupCount;
        var terms = _additions + _network.Arcs.Length + _network.NodeCount + Math.Pow(_network.OpenCount, 2) + 10_000;
        Loss = unit * ledger.Loss(_profit, (8 * NullFactors.Tolerance) + Math.ScaleB(terms, -50));
        yield return 30_000;
    }

    /// <summary>Fills the batch from <paramref name="done"/> on, until it is full or the call is cancelled, and returns how far it got.</summary>
    private int Pack(long seed, int done)
    {
        var threads = Math.Clamp(crew.Threads, 1, _batch.Length);
        while (_packers.Count < threads)
        {
            _packers.Add(new TreePacker(_network, _trees, _demands, _centers.DeadEnds));
        }

        crew.Run(threads, thread =>
        {
            while (!crew.Token.IsCancellationRequested && Interlocked.Increment(ref done) - 1 is var visit && visit < _batch.Length)
            {
                var own = new Rng(seed + visit).Fork();
                _packers[thread].Visit(_centers.Draw(own), own, _batch[visit]);
            }
        });
        return done;
    }

    private long Deliver()
    {
        var work = new long[2];
        crew.Run(2, half => work[half] = half == 0 ? _batch.Sum(LoadLinks) : _batch.Sum(LoadPairs));
        return work[0] + work[1];
    }

    private long LoadPairs(Shipment shipment)
    {
        foreach (var (a, b, usage) in shipment.Pairs)
        {
            _demands.Add(a, b, usage);
        }

        return 12L * shipment.Pairs.Count;
    }

    private long LoadLinks(Shipment shipment)
    {
        var work = shipment.Work + (25L * shipment.Arcs.Count);
        _profit += shipment.Profit;
        _recentProfit += shipment.Profit;
        _additions += 1 + shipment.Entries.Count;
        foreach (var (arc, flow) in shipment.Arcs)
        {
            _network.Add(arc, flow);
        }

        foreach (var (node, flow) in shipment.Entries)
        {
            _trees.Enter(node, flow);
            _recentSpreading += flow * _trees.Spread[node];
            work += _trees.IsStale(_network.GroupOf[node]) ? _trees.Renew(_network.GroupOf[node], rng) : 10;
        }

        return work;
    }
}

namespace Qmax.Solvers.Bounds.Routing;

/// <summary>Packs trees into the links and the null model of one grouping, under a tariff that grows ever steeper.</summary>
internal sealed class Router(PairWeights weights, Network network, double unit, Rng rng)
{
    private readonly GroupTrees _trees = new(network, new NullFactors(weights, network.Original, unit));
    private readonly Demands _demands = new(weights, network, unit);
    private readonly bool[] _deadEnds = new bool[network.NodeCount];
    private readonly List<int> _centers = [];
    private readonly List<TreePacker> _packers = [];
    private readonly Shipment[] _batch = [.. Enumerable.Range(0, Math.Clamp(network.OpenCount / 64, 1, 16)).Select(_ => new Shipment())];
    private double _profit;
    private long _additions;

    public int Threads { get; set; } = 1;

    /// <summary>What every partition is proven to lose against the sum of the positive links, in raw units.</summary>
    public double Loss { get; private set; }

    /// <summary>Improves <see cref="Loss"/> without end, yielding the work of each step.</summary>
    public IEnumerable<long> Run()
    {
        foreach (var work in _demands.Build().Concat(FindCenters()))
        {
            yield return work;
        }

        for (var steepness = 4.0; ; steepness += 0.15 / 2.0)
        {
            network.Tariff = new Tariff(steepness, Math.Pow(steepness / 4.0, 2.0));
            for (var group = 0; group < network.GroupCount; group++)
            {
                var work = network.Reprice(group) + _trees.Renew(group, rng);
                _profit += _trees.RouteInside(group);
                yield return work;
            }

            var visits = _centers.Count == 0 ? 0 : 0.02 * network.OpenCount * Math.Pow(steepness, 1.0);
            for (; visits > 0; visits -= _batch.Length)
            {
                yield return RouteBatch();
            }

            var ledger = new Ledger(network.Tariff.Supply);
            for (var group = 0; group < network.GroupCount; group++)
            {
                _trees.Flush(group);
                _trees.Report(group, ledger);
                yield return network.Report(group, ledger) + (group < network.OpenCount ? _demands.Report(group, ledger) : 0);
            }

            _additions += network.GroupCount;
            Loss = Math.Max(Loss, unit * ledger.Loss(_profit, RelativeError()));
            yield return 20_000;
        }
    }

    /// <summary>No sum has more terms than are counted here, and each term adds at most one rounding.</summary>
    private double RelativeError() =>
        (8 * NullFactors.Tolerance * weights.Rank) + (Math.ScaleB(1, -50) * (_additions + network.Arcs.Length + Math.Pow(network.OpenCount, 2) + 10_000));

    /// <summary>Peels the trees that hang inside a group, and lists each other node once for each arc that it keeps.</summary>
    private IEnumerable<long> FindCenters()
    {
        var degrees = new int[network.NodeCount];
        for (var start = 0; start < network.NodeCount; start++)
        {
            degrees[start] += network.Offsets[start + 1] - network.Offsets[start];
            for (var node = start; node <= start && degrees[node] == 1;)
            {
                var arc = network.Offsets[node];
                while (_deadEnds[network.Arcs[arc].Head])
                {
                    arc++;
                }

                if (network.GroupOf[network.Arcs[arc].Head] != network.GroupOf[node])
                {
                    break;
                }

                (_deadEnds[node], degrees[node]) = (true, 0);
                degrees[node = network.Arcs[arc].Head]--;
            }

            yield return 10;
        }

        for (var node = 0; node < network.GroupStarts[network.OpenCount]; node++)
        {
            for (var arc = network.Offsets[node]; arc < network.Offsets[node + 1]; arc++)
            {
                if (network.GroupOf[network.Arcs[arc].Head] != network.GroupOf[node])
                {
                    _centers.Add(node);
                }
            }

            yield return 30;
        }
    }

    private long RouteBatch()
    {
        var (threads, seed, next) = (Math.Clamp(Threads, 1, _batch.Length), (long)rng.NextBits(), -1);
        while (_packers.Count < threads)
        {
            _packers.Add(new TreePacker(network, _trees, _demands, _deadEnds));
        }

        if (threads == 1)
        {
            Pack(0);
        }
        else
        {
            Parallel.For(0, threads, Pack);
        }

        var work = _batch.Sum(Deliver);
        return work;

        void Pack(int thread)
        {
            for (int visit; (visit = Interlocked.Increment(ref next)) < _batch.Length;)
            {
                var own = new Rng(seed + visit).Fork();
                _packers[thread].Visit(_centers[own.Next(_centers.Count)], own, _batch[visit]);
            }
        }
    }

    private long Deliver(Shipment shipment)
    {
        var work = shipment.Work + (15L * shipment.Arcs.Count) + (8L * shipment.Pairs.Count);
        _profit += shipment.Profit;
        _additions += 1 + shipment.Entries.Count;
        foreach (var (arc, flow) in shipment.Arcs)
        {
            network.Add(arc, flow);
        }

        foreach (var (a, b, usage) in shipment.Pairs)
        {
            _demands.Add(a, b, usage);
        }

        foreach (var (node, flow) in shipment.Entries)
        {
            _trees.Enter(node, flow);
            work += _trees.IsStale(network.GroupOf[node]) ? _trees.Renew(network.GroupOf[node], rng) : 5;
        }

        return work;
    }
}

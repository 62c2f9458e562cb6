using Qmax.Heuristics.Leiden;

namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// An anytime upper bound for graphs of any size, in memory linear in the links. It packs trees into the links and the null
/// model: see docs/routing-bound.md. It ignores constraints, which can only lower the optimum.
/// </summary>
internal sealed class RoutingBound
{
    private readonly PairWeights _weights;
    private readonly Rng _rng;
    private readonly long _memory;
    private readonly double _ceiling;
    private readonly double _trivial;
    private readonly IEnumerator<long> _steps;
    private int[]? _communities;
    private Router? _router;
    private long _granted;

    /// <param name="weights">Weights to which the bound <see cref="Applies"/>.</param>
    /// <param name="rng">The source of all random choices.</param>
    /// <param name="incumbent">A good partition, which guides the grouping of nodes; without one, Leiden is run.</param>
    /// <param name="memory">The bytes allowed for the table of group pairs.</param>
    public RoutingBound(PairWeights weights, Rng rng, int[]? incumbent = null, long memory = long.MaxValue)
    {
        if (!Applies(weights))
        {
            throw new ArgumentException("routing needs a null model without negative factors", nameof(weights));
        }

        (_weights, _rng, _communities, _memory) = (weights, rng.Fork(), incumbent?[..], memory);
        var (positive, attracting, links) = (0.0, 0.0, weights.Links);
        for (var node = 0; node < links.Size; node++)
        {
            for (var at = links.Offsets[node]; at < links.Offsets[node + 1] && links.Columns[at] < node; at++)
            {
                positive += Math.Max(0, links.Values[at]);
                attracting += Math.Max(0, links.Values[at] - weights.Null(node, links.Columns[at]));
            }
        }

        var margin = Math.ScaleB(positive + Math.Abs(weights.Constant), -50) * (links.EntryCount + links.Size + 16.0);
        (_ceiling, _trivial) = (weights.Constant + positive + margin, weights.Constant + attracting + margin);
        _steps = Steps().GetEnumerator();
    }

    /// <summary>No partition has a higher raw value. It never rises, and allows for rounding error.</summary>
    public double Bound => Math.Min(_trivial, _ceiling - (_router?.Loss ?? 0));

    /// <summary>The effort so far, in units of about a nanosecond of one core. It does not depend on the threads.</summary>
    public long Work { get; private set; }

    /// <summary>Whether there is a null model, and none of its factors is negative.</summary>
    public static bool Applies(PairWeights weights) =>
        weights is { NullOnlyRepels: true, Rank: > 0, NodeCount: > 0 } && Array.TrueForAll(weights.Field, value => value >= 0) && Array.TrueForAll(weights.Mass, value => value >= 0);

    /// <summary>Spends about <paramref name="work"/> more. The same seed and total give the same bound, on any number of threads.</summary>
    public void Advance(long work, int threads, CancellationToken token)
    {
        _granted = long.CreateSaturating((Int128)_granted + work);
        if (_communities is null && Work < _granted)
        {
            var (labels, leiden) = (Labels.Singletons(_weights.NodeCount), new LeidenSearch(_weights, _rng.Fork()));
            leiden.Improve(labels, 2, token);
            (_communities, Work) = (token.IsCancellationRequested ? null : labels, Work + (100L * _weights.Links.EntryCount));
        }

        while (Work < _granted && !token.IsCancellationRequested)
        {
            _router?.Threads = threads;
            _steps.MoveNext();
            Work += _steps.Current;
        }

        _granted = Math.Min(_granted, Work);
    }

    private IEnumerable<long> Steps()
    {
        var unit = _weights.Unit();
        var grouping = new Grouping(_weights.Links, _communities!);
        foreach (var work in grouping.Build((int)Math.Clamp(Math.Sqrt(_memory / sizeof(float)), 1, 1024.0)))
        {
            yield return work;
        }

        var network = new Network(grouping, _weights.Links.EntryCount);
        foreach (var work in network.Build(_weights.Links, unit))
        {
            yield return work;
        }

        _router = new Router(_weights, network, unit, _rng);
        foreach (var work in _router.Run())
        {
            yield return work;
        }
    }
}

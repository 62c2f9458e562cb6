using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>
/// Finds violated stars in a problem with hubs, which are its nodes with a mass. All leaves are hubs, except that a
/// triangle may pass a link on to a hub. So no pair without a hub gets a variable.
/// </summary>
internal sealed class HubStarSearch : RowSearch
{
    private const int MostLeaves = 8;
    private const int Attempts = 2;

    /// <summary>The share by which noise may lower a gain.</summary>
    private const float Noise = 0.3f;

    private readonly Searcher _searcher;
    private readonly int[] _hubs;

    /// <summary>Each node's place among the hubs; negative if it is none.</summary>
    private readonly int[] _placeOf;

    /// <summary>The x between hubs.</summary>
    private readonly float[][] _between;
    private readonly float[] _x;
    private readonly List<Partner> _leaves = [];
    private float[] _gains = [];

    public HubStarSearch(Searcher searcher)
    {
        _searcher = searcher;
        var nodes = Enumerable.Range(0, searcher.Problem.NodeCount);
        _hubs = [.. nodes.Where(node => searcher.Problem.Weights.Mass[node] > 0)];
        _placeOf = [.. nodes.Select(node => Array.BinarySearch(_hubs, node))];
        _between = Array.ConvertAll(_hubs, _ => new float[_hubs.Length]);
        _x = new float[_placeOf.Length];
    }

    public override long Begin()
    {
        foreach (var (place, hub) in _hubs.Index())
        {
            Array.Clear(_between[place]);
            foreach (var (other, x) in _searcher.Support.Of(hub))
            {
                if (_placeOf[other] >= 0)
                {
                    _between[place][_placeOf[other]] = x;
                }
            }
        }

        return ((long)_hubs.Length * _hubs.Length / 8) + ((long)_searcher.Support.MeanPartners * _x.Length);
    }

    public override long Around(int centre)
    {
        var partners = _searcher.Support.Of(centre);
        _leaves.Clear();
        foreach (var partner in partners)
        {
            if (_placeOf[partner.Node] >= 0)
            {
                _leaves.Add(partner);
            }
        }

        var work = 20 + (2L * partners.Length);
        for (var attempt = 0; attempt < Attempts && attempt + 1 < _leaves.Count; attempt++)
        {
            work += GrowStar(centre);
        }

        foreach (var partner in _placeOf[centre] < 0 ? partners : [])
        {
            work += _placeOf[partner.Node] < 0 ? PassOn(centre, partner) : 0;
        }

        return work;
    }

    /// <summary>
    /// Starts from any leaf, and adds the one of greatest noisy gain while that is worth the longer row.
    /// </summary>
    private long GrowStar(int centre)
    {
        Buffers.Reserve(ref _gains, _leaves.Count);
        for (var at = 0; at < _leaves.Count; at++)
        {
            _gains[at] = _leaves[at].X;
        }

        Span<RowTerm> terms = stackalloc RowTerm[MostLeaves + 1];
        terms[0] = new RowTerm(centre, -1);
        var (count, violation) = (1, -1f);
        for (var next = _searcher.Rng.Next(_leaves.Count); next >= 0 && count < terms.Length;)
        {
            var row = _between[_placeOf[_leaves[next].Node]];
            terms[count++] = new RowTerm(_leaves[next].Node, 1);
            (violation, _gains[next]) = (violation + _gains[next], 0);
            var best = _searcher.Found.LeastViolation / 2;
            next = -1;
            for (var at = 0; at < _leaves.Count; at++)
            {
                _gains[at] -= row[_placeOf[_leaves[at].Node]];
                var noisy = _gains[at] * (1 - (Noise * (float)_searcher.Rng.NextDouble()));
                (best, next) = noisy > best ? (noisy, at) : (best, next);
            }
        }

        if (violation > _searcher.Found.LeastViolation)
        {
            _searcher.Found.Add(Family.Cut, terms[..count], violation, Family.Pairs(count));
        }

        return 50 + (5L * count * _leaves.Count);
    }

    /// <summary>
    /// The most violated triangle in which a linked node is with the centre, and the centre with a hub.
    /// </summary>
    private long PassOn(int centre, Partner linked)
    {
        _searcher.Support.Spread(linked.Node, _x);
        var best = new Partner(-1, _searcher.Found.LeastViolation);
        foreach (var (hub, x) in _leaves)
        {
            var violation = linked.X + x - _x[hub] - 1;
            best = violation > best.X ? new Partner(hub, violation) : best;
        }

        _searcher.Support.Wipe(linked.Node, _x);
        if (best.Node >= 0)
        {
            ReadOnlySpan<RowTerm> terms = [new(centre, -1), new(linked.Node, 1), new(best.Node, 1)];
            _searcher.Found.Add(Family.Cut, terms, best.X, entries: 3);
        }

        return 50 + (5L * _leaves.Count);
    }
}

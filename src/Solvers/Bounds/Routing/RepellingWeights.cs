namespace Qmax.Solvers.Bounds.Routing;

/// <summary>A term Σ f_i g_j of the null model, whose negative f were raised to 0.</summary>
/// <param name="G">Its g.</param>
/// <param name="Before">Its f.</param>
/// <param name="After">The f that replaces it.</param>
/// <param name="Paid">For each entry of the links, what it paid for moving f from its column to its row.</param>
/// <param name="Unpaid">For each node, what the constant paid for raising its f.</param>
internal sealed record RaisedTerm(double[] G, double[] Before, double[] After, double[] Paid, double[] Unpaid);

/// <summary>
/// Replaces a null model that may attract by one without negative factors. The null weight of a partition is a sum of
/// terms Σ_{i≠j} f_i g_j x_ij with g ≥ 0, or Σ_i f_i (G_i − g_i), where G_i is the sum of g over i's community. While
/// G_i ≤ H, raising a negative f_i by δ adds at most δ H. If a neighbour's f falls by δ in return, it adds nothing
/// unless their link is cut, and that link pays for it. H is the sum of all g, except in the <see cref="Halved"/> term.
/// </summary>
internal sealed class RepellingWeights
{
    /// <summary>Covers the rounding here, and factors that are taken as proportional, relative to all weight.</summary>
    private const double Margin = 1e-9;

    /// <summary>The share of a link that may pay for moving f. The rest is kept for the trees.</summary>
    private const double MostPaid = 0.95;

    /// <summary>The links that one search for a surplus may look at.</summary>
    private const int MostVisits = 2000;

    private const long WorkPerVisit = 4;

    private readonly SparseMatrix _links;
    private readonly int[] _communities;

    /// <summary>What is left of each entry of the links.</summary>
    private readonly double[] _left;

    /// <summary>The nodes of a search, each with the place of the one before it and the entry between them.</summary>
    private readonly List<(int Node, int Before, int Entry)> _reached = [];
    private readonly bool[] _isReached;
    private CompensatedSum _added;

    /// <param name="weights">Any weights with a dense null model.</param>
    /// <param name="communities">A good partition. Only links within it pay, which costs its value nothing.</param>
    public RepellingWeights(PairWeights weights, int[] communities)
    {
        _links = weights.Links;
        _communities = communities;
        _left = [.. _links.Values];
        _isReached = new bool[_links.Size];

        List<RaisedTerm> terms = [];
        foreach (var term in Terms(weights))
        {
            var isHalved = Halved is null && term.F.Min() < 0 && term.F.Max() > 0;
            terms.Add(RaiseToZero(term, isHalved ? term.G.Sum() / 2 : term.G.Sum()));
            Halved = isHalved ? terms[^1] : Halved;
        }

        Weights = Replace(weights, terms.FindAll(term => term.After.Max() > 0));
    }

    /// <summary>No partition is worth less under these, unless one community holds most of the halved g.</summary>
    public PairWeights Weights { get; }

    /// <summary>The term whose H is half of its g, if any. <see cref="MajorityCase"/> covers the rest.</summary>
    public RaisedTerm? Halved { get; }

    /// <summary>The effort of the searches, in about nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>The null model with g ≥ 0 and a greatest g of 1. Terms with the same g are added up.</summary>
    private static List<Term> Terms(PairWeights weights)
    {
        List<Term> terms = [];
        for (var term = 0; term < weights.Rank; term++)
        {
            var (f, g) = (Column(weights.Field, term), Column(weights.Mass, term));
            if (g.Min() < 0 && g.Max() > 0)
            {
                (f, g) = (g, f);
            }

            Add(f, g, sign: 1);
            Add(f, g, sign: -1);
        }

        return terms;

        double[] Column(double[] vectors, int term) =>
            [.. Enumerable.Range(0, weights.NodeCount).Select(node => vectors[(node * weights.Rank) + term])];

        void Add(double[] f, double[] g, int sign)
        {
            var peak = g.Max(value => sign * value);
            if (peak <= 0)
            {
                return;
            }

            var part = Array.ConvertAll(g, value => Math.Max(0, sign * value) / peak);
            var term = terms.Find(known => NullFactors.AreAlike(known.G, part));
            if (term is null)
            {
                terms.Add(term = new Term(new double[f.Length], part));
            }

            for (var node = 0; node < f.Length; node++)
            {
                // A term counts each pair in both orders.
                term.F[node] += sign * peak * f[node] / 2;
            }
        }
    }

    private static double[] ByNode(double[][] columns, int nodeCount) => columns.Length == 0
        ? new double[nodeCount]
        : [.. Enumerable.Range(0, nodeCount).SelectMany(node => columns.Select(column => column[node]))];

    /// <summary>Each term is written both ways round, which makes the model symmetric.</summary>
    private PairWeights Replace(PairWeights weights, List<RaisedTerm> terms)
    {
        var magnitude = Math.Abs(weights.Constant) + _links.Values.Sum(Math.Abs) + weights.NullMagnitude();
        return weights with
        {
            Links = new SparseMatrix(_links.Offsets, _links.Columns, _left),
            Rank = Math.Max(1, 2 * terms.Count),
            Field = ByNode([.. terms.SelectMany(term => new[] { term.After, term.G })], _links.Size),
            Mass = ByNode([.. terms.SelectMany(term => new[] { term.G, term.After })], _links.Size),
            Constant = weights.Constant + _added.Total + (Margin * (magnitude + Math.Abs(_added.Total))),
            NullOnlyRepels = true,
            Step = 0,
        };
    }

    /// <param name="term">What is raised.</param>
    /// <param name="held">H, the most of g that a community is taken to hold.</param>
    private RaisedTerm RaiseToZero(Term term, double held)
    {
        double[] f = [.. term.F];
        var raised = new RaisedTerm(term.G, term.F, f, new double[_left.Length], new double[f.Length]);
        var hasSurplus = f.Max() > 0;
        for (var node = 0; node < f.Length; node++)
        {
            while (hasSurplus && f[node] < 0 && FindSurplus(node, f))
            {
                Fetch(raised, held);
            }

            if (f[node] < 0)
            {
                raised.Unpaid[node] = -f[node] * held;
                _added.Add(-f[node] * (held - term.G[node]));
                f[node] = 0;
            }
        }

        return raised;
    }

    /// <summary>Searches by breadth, over links that can pay, until the last node reached has f above 0.</summary>
    private bool FindSurplus(int start, double[] f)
    {
        _reached.ForEach(step => _isReached[step.Node] = false);
        _reached.Clear();
        _reached.Add((start, -1, -1));
        _isReached[start] = true;
        var visits = 0;
        for (var at = 0; at < _reached.Count && visits < MostVisits; at++)
        {
            var node = _reached[at].Node;
            for (var entry = _links.Offsets[node]; entry < _links.Offsets[node + 1]; entry++, visits++)
            {
                Work += WorkPerVisit;
                var other = _links.Columns[entry];
                var canPay = Room(entry) > Margin * Math.Abs(_links.Values[entry]);
                if (canPay && !_isReached[other] && _communities[other] == _communities[start])
                {
                    _reached.Add((other, at, entry));
                    _isReached[other] = true;
                    if (f[other] > 0)
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Moves f along the path that the last search found. A link that pays p adds p (1 − x) to the objective.
    /// </summary>
    private void Fetch(RaisedTerm term, double held)
    {
        var (f, g) = (term.After, term.G);
        var (start, end) = (_reached[0].Node, _reached[^1].Node);
        var amount = Math.Min(-f[start], f[end]);
        for (var step = _reached[^1]; step.Before >= 0; step = _reached[step.Before])
        {
            amount = Math.Min(amount, Room(step.Entry) / held);
        }

        for (var step = _reached[^1]; step.Before >= 0; step = _reached[step.Before])
        {
            var back = _links.Offsets[step.Node] + _links.ColumnsOf(step.Node).BinarySearch(_reached[step.Before].Node);
            _left[step.Entry] -= amount * held;
            _left[back] = _left[step.Entry];
            term.Paid[step.Entry] += amount * held;
            _added.Add(amount * held);
        }

        f[start] += amount;
        f[end] -= amount;
        _added.Add(amount * (g[end] - g[start]));
    }

    private double Room(int entry) => _left[entry] - ((1 - MostPaid) * _links.Values[entry]);

    private sealed record Term(double[] F, double[] G);
}

namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Replaces a null model that may attract by one without negative factors, under which no partition is worth less.
/// The null weight of a partition is a sum of terms Σ_{i≠j} f_i g_j x_ij with g ≥ 0, or Σ_i f_i (G_i − g_i), where G_i
/// is the sum of g over i's community, at most the sum G over all nodes. So raising a negative f_i by δ adds at most
/// δ G. If a neighbour's f falls by δ in return, it adds nothing unless their link is cut, and that link pays for it.
/// </summary>
internal sealed class RepellingWeights
{
    /// <summary>Covers the rounding here, and factors that are taken as proportional, relative to all weight.</summary>
    private const double Margin = 1e-9;

    /// <summary>The share of a link that may pay for moving f. The rest is kept for the trees.</summary>
    private const double MostPaid = 0.95;

    /// <summary>The greatest θ, over the mean of |f| / g.</summary>
    private const double MostShift = 16;

    /// <summary>The links that one search for a surplus may look at.</summary>
    private const int MostVisits = 2000;

    /// <summary>Shares of the median of |f| / g to try as θ.</summary>
    private static readonly double[] ShiftShares = [1, 0.8, 0.65, 0.5];

    private readonly SparseMatrix _links;
    private readonly double _shiftShare;
    private readonly int[] _communities;

    /// <summary>What is left of each entry of the links.</summary>
    private readonly double[] _left;

    /// <summary>The nodes of a search, each with the place of the one before it and the entry between them.</summary>
    private readonly List<(int Node, int Before, int Entry)> _reached = [];
    private readonly bool[] _isReached;
    private CompensatedSum _added;

    private RepellingWeights(SparseMatrix links, int[] communities, double shiftShare)
    {
        _shiftShare = shiftShare;
        _links = links;
        _communities = communities;
        _left = [.. links.Values];
        _isReached = new bool[links.Size];
    }

    /// <summary>Some replacements, made one by one. Each is valid, and they differ in θ.</summary>
    /// <param name="weights">Any weights with a dense null model.</param>
    /// <param name="communities">A good partition. Only links within it pay, which costs its value nothing.</param>
    public static IEnumerable<PairWeights> Of(PairWeights weights, int[] communities)
    {
        var terms = Terms(weights);
        var shiftMatters = terms.Exists(term => term.F.Min() < 0 && term.F.Max() > 0);
        return ShiftShares
            .Take(shiftMatters ? ShiftShares.Length : 1)
            .Select(share => Replace(weights, terms, new RepellingWeights(weights.Links, communities, share)));
    }

    private static PairWeights Replace(PairWeights weights, List<Term> attracting, RepellingWeights change)
    {
        var terms = attracting.ConvertAll(change.MakeRepel);

        // Each term is written both ways round, which makes the model symmetric.
        var kept = terms.FindAll(term => term.F.Max() > 0);
        var magnitude = Math.Abs(weights.Constant) + weights.Links.Values.Sum(Math.Abs) + weights.NullMagnitude();
        var links = weights.Links;
        return weights with
        {
            Links = new SparseMatrix(links.Offsets, links.Columns, change._left),
            Rank = Math.Max(1, 2 * kept.Count),
            Field = ByNode([.. kept.SelectMany(term => new[] { term.F, term.G })], links.Size),
            Mass = ByNode([.. kept.SelectMany(term => new[] { term.G, term.F })], links.Size),
            Constant = weights.Constant + change._added.Total + (Margin * (magnitude + Math.Abs(change._added.Total))),
            NullOnlyRepels = true,
            Step = 0,
        };
    }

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

    /// <summary>
    /// Splits g between the low nodes, whose f is negative, and the high ones. Taking θ g from the high nodes' f in the
    /// first term, and adding it to the low nodes' f in the second, changes no pair. Then mainly the first term
    /// attracts, and its G is smaller, so links pay less. The lower of the two f serves for the whole of g again.
    /// </summary>
    private Term MakeRepel(Term term)
    {
        var (f, g) = term;
        var nodes = Labels.Singletons(f.Length);
        var low = Each(node => f[node] < 0 ? g[node] : 0);
        var high = Each(node => f[node] < 0 ? 0 : g[node]);
        var depths = nodes.Where(node => low[node] > 0).Select(node => -f[node] / g[node]).Order().ToList();
        var theta = depths.Count == 0 || f.Max() <= 0 ? 0 : _shiftShare * depths[depths.Count / 2];

        // Any θ is valid, but a huge one would outgrow the margin for rounding.
        theta = Math.Min(theta, MostShift * f.Sum(Math.Abs) / g.Sum());
        var withLow = new Term(Each(node => f[node] - (theta * high[node])), low);
        var withHigh = new Term(Each(node => f[node] + (theta * low[node])), high);
        RaiseToZero(withLow);
        RaiseToZero(withHigh);
        return new Term([.. withLow.F.Zip(withHigh.F, Math.Min)], g);

        double[] Each(Func<int, double> value) => [.. nodes.Select(value)];
    }

    private void RaiseToZero(Term term)
    {
        var (f, g) = term;
        var total = g.Sum();
        var hasSurplus = f.Max() > 0 && total > 0;
        for (var node = 0; node < f.Length; node++)
        {
            while (hasSurplus && f[node] < 0 && FindSurplus(node, f))
            {
                Fetch(term, total);
            }

            if (f[node] < 0)
            {
                _added.Add(-f[node] * (total - g[node]));
                f[node] = 0;
            }
        }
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
    private void Fetch(Term term, double total)
    {
        var (f, g) = term;
        var (start, end) = (_reached[0].Node, _reached[^1].Node);
        var amount = Math.Min(-f[start], f[end]);
        for (var step = _reached[^1]; step.Before >= 0; step = _reached[step.Before])
        {
            amount = Math.Min(amount, Room(step.Entry) / total);
        }

        for (var step = _reached[^1]; step.Before >= 0; step = _reached[step.Before])
        {
            var back = _links.Offsets[step.Node] + _links.ColumnsOf(step.Node).BinarySearch(_reached[step.Before].Node);
            _left[step.Entry] -= amount * total;
            _left[back] = _left[step.Entry];
            _added.Add(amount * total);
        }

        f[start] += amount;
        f[end] -= amount;
        _added.Add(amount * (g[end] - g[start]));
    }

    private double Room(int entry) => _left[entry] - ((1 - MostPaid) * _links.Values[entry]);

    private sealed record Term(double[] F, double[] G);
}

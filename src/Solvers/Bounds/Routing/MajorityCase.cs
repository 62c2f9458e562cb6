namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Bounds how far a partition can exceed the routed bound if a community B holds more than half of a term's g, for
/// which <see cref="RepellingWeights"/> has not paid. With γ the sum of g over B, the excess is at most
/// Σ_{i∈B} (f′_i min(γ, R_i) − f_i γ − unpaid_i) − Σ_{i∈B, j∉B} (paid_ij + spare_ij), where R_i is the g to which i's
/// pairs were routed, and spare is what routing left of a link. See docs/methods/routing-bound.md.
/// </summary>
/// <param name="term">The halved term.</param>
/// <param name="weights">The weights that were routed.</param>
internal sealed class MajorityCase(RaisedTerm term, PairWeights weights)
{
    private const int MostSamples = 16;
    private const int MostPrices = 8;

    /// <summary>No search goes on for less than this share of what the links and the constant have paid.</summary>
    private const double Precision = 0.002;

    /// <summary>An excess that lies this share of those payments below 0 needs no closer bound.</summary>
    private const double AmpleShare = 0.1;

    /// <summary>Covers the rounding of γ and of the earnings, relative to the magnitude of their terms.</summary>
    private const double Margin = 1e-9;

    private readonly double _total = term.G.Sum();
    private readonly double _payments = term.Paid.Sum() + term.Unpaid.Sum();

    /// <summary>R.</summary>
    private readonly double[] _reach = new double[term.G.Length];

    /// <summary>In the order of γ.</summary>
    private readonly List<Sample> _samples = [];

    /// <summary>The result of <see cref="Search"/>, in raw units and at least 0.</summary>
    public double Excess { get; private set; } = double.PositiveInfinity;

    private double Tolerance => Precision * _payments;

    private double Ample => -AmpleShare * _payments;

    /// <summary>
    /// Samples γ from half of all g up to the whole, most closely where the excess may be greatest. Yields the work.
    /// </summary>
    /// <param name="flow">What has been routed.</param>
    /// <param name="sigma">The factor on that flow in the routed bound.</param>
    public IEnumerable<long> Search(RoutedFlow flow, double sigma)
    {
        var sets = new RichestSet(Tolls(flow, sigma));
        foreach (var work in MeasureReach(flow, sigma).Concat(Add(sets, _total / 2)).Concat(Add(sets, _total)))
        {
            yield return work;
        }

        var (highest, middle) = HighestStretch();
        while (_samples.Count < MostSamples && highest > Math.Max(0, _samples.Max(at => at.Excess)) + Tolerance)
        {
            foreach (var work in Add(sets, middle))
            {
                yield return work;
            }

            (highest, middle) = HighestStretch();
        }

        var perMass = term.Before.Sum(Math.Abs) + term.After.Sum() + _samples.Max(at => Math.Abs(at.Price));
        Excess = Math.Max(0, highest + (Margin * _total * perMass));
    }

    private SparseMatrix Tolls(RoutedFlow flow, double sigma)
    {
        var links = weights.Links;
        var loadScale = sigma * weights.Unit();
        var tolls = new double[links.EntryCount];
        for (var entry = 0; entry < tolls.Length; entry++)
        {
            var spare = Math.Max(0, links.Values[entry] - (loadScale * flow.LinkLoads[entry]));
            tolls[entry] = term.Paid[entry] + spare;
        }

        return new SparseMatrix(links.Offsets, links.Columns, tolls);
    }

    /// <summary>R_i = Σ_j g_j times the used share of the pair's null weight, taken as 1 within a group.</summary>
    private IEnumerable<long> MeasureReach(RoutedFlow flow, double sigma)
    {
        var masses = new double[flow.InnerUsage.Length];
        for (var node = 0; node < _reach.Length; node++)
        {
            masses[flow.GroupOf[node]] += term.G[node];
        }

        double[] reaches = [.. masses];
        for (var group = 0; group < flow.OpenCount && sigma > 0; group++)
        {
            reaches[group] = Reach(group);
            yield return flow.OpenCount;
        }

        for (var node = 0; node < _reach.Length; node++)
        {
            _reach[node] = reaches[flow.GroupOf[node]];
        }

        // The table's diagonal is infinite.
        double Reach(int group)
        {
            var usage = flow.UsageFrom(group);
            var reach = 0.0;
            for (var other = 0; other < usage.Length; other++)
            {
                reach += masses[other] * double.MinNative(1, sigma * usage[other]);
            }

            return reach;
        }
    }

    /// <summary>
    /// Samples one γ. Adding λ (Σ_B g − γ), which is 0, lets B be any set. The richest set's total is convex in
    /// λ, and each set gives a line below it. So the next λ is where the lines of a light and a heavy set cross.
    /// </summary>
    private IEnumerable<long> Add(RichestSet sets, double mass)
    {
        var best = new Sample(mass, Price: 0, Excess: double.PositiveInfinity);
        var heavy = new Line(Earnings(mass, price: 0).Sum(), _total - mass);
        Line? light = null;
        var price = 0.0;
        for (var tries = 0; tries < MostPrices; tries++)
        {
            foreach (var work in sets.Search(Earnings(mass, price), (price * mass) + Ample, Tolerance))
            {
                yield return work;
            }

            var excess = sets.Bound - (price * mass);
            best = excess < best.Excess ? new Sample(mass, price, excess) : best;
            var slope = term.G.Where((_, node) => sets.Holds(node)).Sum() - mass;
            var line = new Line(excess - (price * slope), slope);
            light = slope < 0 ? line : light;
            heavy = slope < 0 ? heavy : line;
            if (light is null || best.Excess <= Ample)
            {
                break;
            }

            price = (light.AtZero - heavy.AtZero) / (heavy.Slope - light.Slope);
            if (!double.IsFinite(price) || best.Excess <= heavy.At(price) + Tolerance)
            {
                break;
            }
        }

        _samples.Insert(_samples.Count(sample => sample.Mass < mass), best);
    }

    private double[] Earnings(double mass, double price)
    {
        var earnings = new double[_reach.Length];
        for (var node = 0; node < earnings.Length; node++)
        {
            var routed = term.After[node] * Math.Min(mass, _reach[node]);
            earnings[node] = routed - (term.Before[node] * mass) - term.Unpaid[node] + (price * term.G[node]);
        }

        return earnings;
    }

    private (double Excess, double Middle) HighestStretch() => _samples
        .Zip(_samples.Skip(1), (left, right) => (Between(left, right), (left.Mass + right.Mass) / 2))
        .Max();

    /// <summary>
    /// A share t of the way from one sample to the next, the excess is at most their chord plus t (1 − t) times a
    /// bulge. For the richest set's total is convex in γ and λ, apart from λ γ and each min(γ, R_i).
    /// </summary>
    private double Between(Sample left, Sample right)
    {
        var bending = term.After.Where((_, node) => _reach[node] > left.Mass && _reach[node] < right.Mass).Sum();
        var bulge = (right.Mass - left.Mass) * (right.Price - left.Price + bending);
        var rise = right.Excess - left.Excess;
        if (!double.IsFinite(bulge + rise))
        {
            return double.PositiveInfinity;
        }

        if (bulge <= Math.Abs(rise))
        {
            return Math.Max(left.Excess, right.Excess);
        }

        var t = (rise + bulge) / (2 * bulge);
        return left.Excess + (t * rise) + (t * (1 - t) * bulge);
    }

    /// <summary>A bound on the excess where γ is <paramref name="Mass"/>, and the λ that gave it.</summary>
    private sealed record Sample(double Mass, double Price, double Excess);

    /// <summary>What one set keeps, as a function of λ.</summary>
    private sealed record Line(double AtZero, double Slope)
    {
        public double At(double price) => AtZero + (price * Slope);
    }
}

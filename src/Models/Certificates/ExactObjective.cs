using System.Numerics;

namespace Qmax.Models.Certificates;

/// <summary>
/// The objectives in whole numbers, written from their definitions and apart from the code that the search uses.
/// With a_ij = Scale · A_ij whole and γ = p/q, Q = Σ (a_ij − γ e_ij) / Σ |a_ij|. If e_ij = u_ij / v with whole u, then
/// Q = Σ (q v a_ij − p u_ij) / (q v Σ |a_ij|).
/// </summary>
internal sealed class ExactObjective
{
    /// <summary>The Bernoulli model's fractions have no small common denominator, so each is rounded down to this many bits.</summary>
    private const int BernoulliBits = 100;

    private readonly int _n;
    private readonly bool _directed;
    private readonly BigInteger _scale = 1;

    /// <summary>The ordered pairs with their a_ij: an undirected edge in both directions, and so a loop twice.</summary>
    private readonly List<(int From, int To, BigInteger Weight)> _arcs = [];

    /// <exception cref="FalseCertificateException">The objective is unknown, or undefined on the graph.</exception>
    public ExactObjective(Graph graph, string name, Rational resolution)
    {
        (_n, _directed) = (graph.NodeCount, graph.IsDirected);
        var edges = graph.Edges.Select(edge => (edge.Source, edge.Target, Weight: Rational.Of(edge.Weight))).ToArray();
        foreach (var edge in edges)
        {
            // All denominators are powers of ten.
            _scale = BigInteger.Max(_scale, edge.Weight.Bottom);
        }

        foreach (var (from, to, weight) in edges)
        {
            var whole = weight.Top * (_scale / weight.Bottom);
            _arcs.AddRange(_directed ? [(from, to, whole)] : [(from, to, whole), (to, from, whole)]);
        }

        var (terms, v, hasDiagonal) = NullModel(name);
        var factor = resolution.Bottom * v;
        terms = [.. terms.Select(term => term with { Field = Array.ConvertAll(term.Field, field => field * resolution.Top) })];
        var (links, constant) = (Enumerable.Range(0, _n).Select(_ => new Dictionary<int, BigInteger>()).ToArray(), BigInteger.Zero);
        foreach (var (from, to, weight) in _arcs)
        {
            if (from != to)
            {
                links[from][to] = links[to][from] = links[from].GetValueOrDefault(to) + (factor * weight);
            }
            else if (name != "pairs")
            {
                constant += factor * weight;
            }
        }

        // The terms give u_ij + u_ji, so at i = j they give twice the diagonal.
        for (var node = 0; node < _n && hasDiagonal; node++)
        {
            constant -= Sum(terms.Select(term => term.Field[node] * term.Mass[node])) / 2;
        }

        Divisor = factor * (name == "pairs" ? _scale * (_directed ? 1 : 2) : Sum(_arcs.Select(arc => BigInteger.Abs(arc.Weight))));
        Require(Divisor > 0 && resolution.Top >= 0, name);
        Problem = new ExactProblem(links, terms, constant, Enumerable.Range(0, _n).ToDictionary(node => node), Each(_ => 1));
    }

    public ExactProblem Problem { get; }

    /// <summary>Turns the problem's whole numbers into the objective's value.</summary>
    public BigInteger Divisor { get; }

    private static BigInteger Sum(IEnumerable<BigInteger> numbers) => numbers.Aggregate(BigInteger.Zero, BigInteger.Add);

    private static void Require(bool defined, string name)
    {
        if (!defined)
        {
            throw new FalseCertificateException($"the objective {name} is unknown, or undefined on this graph");
        }
    }

    private T[] Each<T>(Func<int, T> of) => [.. Enumerable.Range(0, _n).Select(of)];

    /// <summary>Terms whose sum is u_ij + u_ji, their denominator v, and whether the formula holds at i = j too.</summary>
    private (ExactTerm[] Terms, BigInteger V, bool HasDiagonal) NullModel(string name)
    {
        BigInteger n = _n;
        var ones = Each(_ => BigInteger.One);
        switch (name)
        {
            case "newman" or "signed":
                var (plus, minus) = (Degrees(weight => BigInteger.Max(weight, 0)), Degrees(weight => BigInteger.Max(-weight, 0)));
                var (plusTotal, minusTotal) = (BigInteger.Max(plus.Total, 1), BigInteger.Max(minus.Total, 1));
                Require(name == "signed" || minus.Total == 0, name);
                return ([.. Product(plus, minusTotal), .. minus.Total == 0 ? [] : Product(minus, -plusTotal)], plusTotal * minusTotal, true);
            case "gaussian-local":
                Require(n >= 2, name);
                return Additive(n, n - 2, n * (n - 1));
            case "blue":
                Require(n >= 3, name);
                return Additive(n - 2, 1, n - 1);
            case "bernoulli":
                Require(_arcs.TrueForAll(arc => arc.Weight == 0 || (arc.Weight == _scale && _scale == 1 && arc.From != arc.To)), name);
                return (Bernoulli(), BigInteger.One << BernoulliBits, false);
            case "cpm":
                return ([new(Each(_ => 2 * _scale), ones)], 1, false);
            default:
                Require(name == "pairs", name);
                return ([], 1, false);
        }

        // e_ij = (out_i + in_j) / a − b W / (a c).
        (ExactTerm[], BigInteger, bool) Additive(BigInteger a, BigInteger b, BigInteger c)
        {
            var (outgoing, incoming, total) = Degrees(weight => weight);
            var shares = Each(node => (c * (outgoing[node] + incoming[node])) - (b * total));
            return ([new(shares, ones), new(ones, shares)], a * c, false);
        }
    }

    /// <summary>factor · (out_i in_j + out_j in_i).</summary>
    private ExactTerm[] Product((BigInteger[] Out, BigInteger[] In, BigInteger Total) degrees, BigInteger factor) => _directed
        ? [new(Each(node => factor * degrees.Out[node]), degrees.In), new(Each(node => factor * degrees.In[node]), degrees.Out)]
        : [new(Each(node => 2 * factor * degrees.Out[node]), degrees.Out)];

    /// <summary>A term for each distinct pair of degrees. Rounding e_ij down raises every partition's value, so bounds stay valid.</summary>
    private ExactTerm[] Bernoulli()
    {
        var (outgoing, incoming, total) = Degrees(weight => weight);
        var (degrees, others) = (Each(node => (Out: outgoing[node], In: incoming[node])), _n - 1);
        var missing = ((BigInteger)_n * others) - total;
        var kinds = degrees.Distinct().ToArray();
        return Array.ConvertAll(kinds, kind =>
        {
            var fields = kinds.ToDictionary(other => other, other => Expected(other.Out, kind.In) + Expected(kind.Out, other.In));
            return new ExactTerm(Each(node => fields[degrees[node]]), Each(node => degrees[node] == kind ? BigInteger.One : BigInteger.Zero));
        });

        BigInteger Expected(BigInteger k, BigInteger l) => k * l == 0 ? 0
            : k == others || l == others ? BigInteger.One << BernoulliBits
            : ((k * l * missing) << BernoulliBits) / ((k * l * missing) + ((others - k) * (others - l) * total));
    }

    private (BigInteger[] Out, BigInteger[] In, BigInteger Total) Degrees(Func<BigInteger, BigInteger> weigh)
    {
        var (outgoing, incoming) = (new BigInteger[_n], new BigInteger[_n]);
        foreach (var (from, to, weight) in _arcs)
        {
            outgoing[from] += weigh(weight);
            incoming[to] += weigh(weight);
        }

        return (outgoing, incoming, Sum(outgoing));
    }
}

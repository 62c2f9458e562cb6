using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Definitions;

/// <summary>
/// Within layer s, a⁺_ij − γ out⁺_i in⁺_j / W⁺_s − d_s (a⁻_ij − γ out⁻_i in⁻_j / W⁻_s), where d_s is 1, or under
/// signed-asym W⁺_s / (W⁺_s + W⁻_s). Coupled nodes get an arc each way.
/// </summary>
internal static class MultilayerDefinition
{
    /// <summary>
    /// The totals of many layers have no small common multiple. Where it would have this many bits more than the
    /// largest total, each fraction is rounded so that no pair's weight falls. That can only raise a bound.
    /// </summary>
    private const int MostExtraBits = 100;

    public static ExactObjective? Newman(ExactGraph graph, Layers layers, Rational resolution) =>
        graph.Arcs.Exists(arc => arc.Weight < 0) ? null : Signed(graph, layers, resolution, isAsymmetric: false);

    public static ExactObjective Signed(ExactGraph graph, Layers layers, Rational resolution, bool isAsymmetric)
    {
        var layerOf = graph.ForEachNode(layers.LayerOf);
        var plus = graph.Degrees(Whole.PositivePart);
        var minus = graph.Degrees(weight => Whole.PositivePart(-weight));
        var totals = Enumerable.Range(0, graph.NodeCount).GroupBy(layers.LayerOf).ToDictionary(
            layer => layer.Key,
            layer => new Totals(
                Whole.Sum(layer.Select(node => plus.Out[node])),
                Whole.Sum(layer.Select(node => minus.Out[node])),
                isAsymmetric));

        // Every weight is multiplied by a number that makes all fractions whole, the coupling among them.
        var coupling = Rational.Of(layers.Coupling);
        var common = Denominator([.. totals.Values.SelectMany(layer => new[] { layer.PlusBottom, layer.MinusBottom })]);
        var one = common * coupling.Bottom;
        var omega = coupling.Top * graph.Scale * common;
        ExactArc[] coupled = omega > 0 ? [.. CoupledArcs(graph.NodeCount, layers, omega)] : [];
        var arcs = graph.Arcs.Select(arc =>
            arc with { Weight = arc.Weight * (arc.Weight > 0 ? one : totals[layerOf[arc.From]].Damp(one)) });
        ExactTerm[] terms =
        [
            .. Terms(plus, layer => one / layer.PlusBottom),
            .. minus.Total == 0 ? [] : Terms(minus, layer => -layer.DampOverMinus(one)),
        ];
        var twoMu = (one * Whole.Sum(totals.Values.Select(layer => layer.Counted))) + (omega * coupled.Length);
        return ExactObjective.Of(
            graph.NodeCount, arcs.Concat(coupled), new(terms, 1, HasDiagonal: true), resolution, twoMu);

        IEnumerable<ExactTerm> Terms(ExactDegrees degrees, Func<Totals, BigInteger> factor) =>
            ExactGraph.Products(degrees, 1).Select(term => new ExactTerm(
                graph.ForEachNode(node => term.Field[node] * factor(totals[layerOf[node]])), term.Mass, layerOf));
    }

    private static IEnumerable<ExactArc> CoupledArcs(int nodeCount, Layers layers, BigInteger weight)
    {
        var nodes = Enumerable.Range(0, nodeCount);
        var copyOf = nodes.ToDictionary(node => (layers.ActorOf(node), layers.LayerOf(node)));
        var copies = nodes.ToLookup(layers.ActorOf);
        return nodes.SelectMany(Partners, (a, b) => new ExactArc(a, b, weight));

        IEnumerable<int> Partners(int node) => layers.IsOrdinal
            ? new[] { layers.LayerOf(node) - 1, layers.LayerOf(node) + 1 }
                .Select(layer => copyOf.GetValueOrDefault((layers.ActorOf(node), layer), -1))
                .Where(other => other >= 0)
            : copies[layers.ActorOf(node)].Where(other => other != node);
    }

    private static BigInteger Denominator(BigInteger[] totals)
    {
        var most = totals.Max() << MostExtraBits;
        var multiple = BigInteger.One;
        foreach (var total in totals.TakeWhile(_ => multiple < most))
        {
            multiple *= total / BigInteger.GreatestCommonDivisor(multiple, total);
        }

        return BigInteger.Min(multiple, most);
    }

    /// <summary>W⁺ and W⁻ of a layer. A sign without arcs has degrees of 0, so any denominator serves for it.</summary>
    private sealed record Totals(BigInteger Plus, BigInteger Minus, bool IsAsymmetric)
    {
        /// <summary>The layer's part of 2μ.</summary>
        public BigInteger Counted => IsDamped ? Plus : Plus + Minus;

        /// <summary>The denominator of 1 / W⁺.</summary>
        public BigInteger PlusBottom => BigInteger.Max(Plus, 1);

        /// <summary>The denominator of d / W⁻.</summary>
        public BigInteger MinusBottom => IsDamped ? Minus * (Plus + Minus) : BigInteger.Max(Minus, 1);

        private bool IsDamped => IsAsymmetric && Plus > 0 && Minus > 0;

        /// <summary>d times a number, rounded down.</summary>
        public BigInteger Damp(BigInteger number) => IsDamped ? number * Plus / (Plus + Minus) : number;

        /// <summary>d / W⁻ times a number, rounded up.</summary>
        public BigInteger DampOverMinus(BigInteger number) =>
            ((IsDamped ? number * Plus : number) + MinusBottom - 1) / MinusBottom;
    }
}

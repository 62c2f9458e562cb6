using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Definitions;

/// <summary>The objectives that add up the weights of edges or arcs, each once.</summary>
internal static class PairsDefinition
{
    /// <summary>
    /// The weights between distinct nodes of one community, where a pair without an edge weighs so much.
    /// </summary>
    public static ExactObjective Pairs(ExactGraph graph, Rational resolution, Rational missing)
    {
        if (missing.Top.IsZero)
        {
            return Plus(0, graph, resolution);
        }

        // In units of 1 / (Scale · Bottom), every pair gains the missing weight, and a listed one gives it back.
        var unlisted = missing.Top * graph.Scale;
        var links = graph.ForEachNode(_ => new Dictionary<int, BigInteger>());
        foreach (var (from, to, weight) in Between(graph).Where(arc => graph.IsDirected || arc.From < arc.To))
        {
            var link = links[from].GetValueOrDefault(to, -unlisted) + (weight * missing.Bottom);
            links[to][from] = links[from][to] = link;
        }

        var everyPair = new ExactTerm(graph.Ones(), graph.Ones()).Times(-unlisted);
        return new ExactObjective(ExactProblem.OfNodes(links, [everyPair], 0), graph.Scale * missing.Bottom);
    }

    /// <summary>Minus the weights between communities: those within, less all.</summary>
    public static ExactObjective Cut(ExactGraph graph, Rational resolution) =>
        Plus(-Whole.Sum(Between(graph).Select(arc => arc.Weight)), graph, resolution);

    /// <summary>
    /// Minus the positive weights between communities, plus the negative ones within. The first are all positive
    /// weights less those within, and a loop is always within.
    /// </summary>
    public static ExactObjective Frustration(ExactGraph graph, Rational resolution)
    {
        var positive = Whole.Sum(Between(graph).Select(arc => Whole.PositivePart(arc.Weight)));
        var loops = Whole.Sum(graph.Arcs.Where(arc => arc.From == arc.To).Select(arc => BigInteger.Min(arc.Weight, 0)));
        return Plus(loops - positive, graph, resolution);
    }

    private static IEnumerable<ExactArc> Between(ExactGraph graph) => graph.Arcs.Where(arc => arc.From != arc.To);

    /// <summary>The weights within communities, plus a constant in the units of the arcs.</summary>
    private static ExactObjective Plus(BigInteger constant, ExactGraph graph, Rational resolution)
    {
        var arcs = Between(graph).Append(new ExactArc(0, 0, constant));
        var arcsPerEdge = graph.IsDirected ? 1 : 2;
        return ExactObjective.Of(graph.NodeCount, arcs, ExactNullModel.None, resolution, graph.Scale * arcsPerEdge);
    }
}

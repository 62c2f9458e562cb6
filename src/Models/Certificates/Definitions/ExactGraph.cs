using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Definitions;

/// <summary>An ordered pair of nodes with its whole weight.</summary>
internal readonly record struct ExactArc(int From, int To, BigInteger Weight);

/// <summary>Each node's sums over the arcs that leave it and that enter it, and the sum over all arcs.</summary>
internal sealed record ExactDegrees(BigInteger[] Out, BigInteger[] In, BigInteger Total);

/// <summary>A graph's adjacency matrix in whole numbers: a_ij = Scale · A_ij.</summary>
internal sealed class ExactGraph
{
    public ExactGraph(Graph graph)
    {
        NodeCount = graph.NodeCount;
        IsDirected = graph.IsDirected;
        Modes = graph.IsTwoMode ? ForEachNode(graph.ModeOf) : null;
        var edges = graph.Edges.Select(edge => (edge.Source, edge.Target, Weight: Rational.Of(edge.Weight))).ToArray();

        // All denominators are powers of ten, so the largest is a multiple of the others.
        Scale = edges.Select(edge => edge.Weight.Bottom).Aggregate(BigInteger.One, BigInteger.Max);
        foreach (var (from, to, weight) in edges)
        {
            var whole = weight.Top * (Scale / weight.Bottom);
            Arcs.Add(new ExactArc(from, to, whole));
            if (!IsDirected)
            {
                Arcs.Add(new ExactArc(to, from, whole));
            }
        }
    }

    public int NodeCount { get; }

    public bool IsDirected { get; }

    /// <summary>Each node's mode, 0 or 1; null unless there are two.</summary>
    public int[]? Modes { get; }

    public BigInteger Scale { get; }

    /// <summary>An undirected edge is here in both directions, and so a loop twice.</summary>
    public List<ExactArc> Arcs { get; } = [];

    /// <summary>Σ |a_ij|.</summary>
    public BigInteger Magnitude() => Whole.Sum(Arcs.Select(arc => BigInteger.Abs(arc.Weight)));

    public T[] ForEachNode<T>(Func<int, T> of) => [.. Enumerable.Range(0, NodeCount).Select(of)];

    public BigInteger[] Ones() => ForEachNode(_ => BigInteger.One);

    /// <summary>The degrees, after each weight has gone through <paramref name="weigh"/>.</summary>
    public ExactDegrees Degrees(Func<BigInteger, BigInteger> weigh)
    {
        var outgoing = new BigInteger[NodeCount];
        var incoming = new BigInteger[NodeCount];
        foreach (var (from, to, weight) in Arcs)
        {
            var weighed = weigh(weight);
            outgoing[from] += weighed;
            incoming[to] += weighed;
        }

        return new ExactDegrees(outgoing, incoming, Whole.Sum(outgoing));
    }

    /// <summary>Terms whose sum is factor · (out_i in_j + out_j in_i).</summary>
    public static ExactTerm[] Products(ExactDegrees degrees, BigInteger factor)
    {
        var outIn = new ExactTerm(degrees.Out, degrees.In);
        var inOut = new ExactTerm(degrees.In, degrees.Out);
        return degrees.Out.SequenceEqual(degrees.In)
            ? [outIn.Times(2 * factor)]
            : [outIn.Times(factor), inOut.Times(factor)];
    }
}

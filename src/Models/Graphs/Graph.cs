using System.Globalization;

namespace Qmax.Models.Graphs;

/// <summary>
/// An immutable network: directed or not, weighted or not, with self-loops. Nodes are indexed from 0.
/// </summary>
public sealed class Graph
{
    private const double CancelledShare = 0.01;

    private IReadOnlyList<string>? _names;
    private Dictionary<string, int>? _indexByName;
    private bool[]? _inSecondMode;

    internal Graph(SparseMatrix adjacency, bool directed, IReadOnlyList<string>? names)
    {
        Adjacency = adjacency;
        IsDirected = directed;
        _names = names;
        for (var node = 0; node < NodeCount; node++)
        {
            LoopCount += Neighbors(node).BinarySearch(node) >= 0 ? 1 : 0;
        }

        EdgeCount = directed ? adjacency.EntryCount : (adjacency.EntryCount + LoopCount) / 2;
        IsWeighted = !adjacency.IsAllOnes;
    }

    /// <summary>The number of nodes, isolated ones included.</summary>
    public int NodeCount => Adjacency.Size;

    /// <summary>The number of distinct edges or arcs, loops included.</summary>
    public int EdgeCount { get; }

    /// <summary>Whether edges have a direction.</summary>
    public bool IsDirected { get; }

    /// <summary>Whether any weight differs from 1.</summary>
    internal bool IsWeighted { get; }

    /// <summary>The sum of the weights, with each edge, arc or loop counted once.</summary>
    internal double TotalWeight
    {
        get
        {
            var total = IsWeighted ? 0.0 : EdgeCount;
            for (var node = 0; node < NodeCount && IsWeighted; node++)
            {
                for (var at = Adjacency.Offsets[node]; at < Adjacency.Offsets[node + 1]; at++)
                {
                    total += IsDirected || Adjacency.Columns[at] >= node ? Adjacency.ValueAt(at) : 0;
                }
            }

            return total;
        }
    }

    /// <summary>Whether the nodes are of two kinds, such as plants and pollinators, with no edge within one.</summary>
    public bool IsTwoMode => _inSecondMode is not null;

    /// <summary>The nodes' attributes and positions; null unless the reader was asked for them.</summary>
    public NodeTable? Attributes { get; internal set; }

    /// <summary>The distinct name of each node.</summary>
    public IReadOnlyList<string> Names =>
        _names ??= [.. Enumerable.Range(0, NodeCount).Select(node => node.ToString(CultureInfo.InvariantCulture))];

    /// <summary>The layers of a multilayer network, whose coupling is not among the edges; else null.</summary>
    public Layers? Layers { get; internal set; }

    /// <summary>Each edge once, ordered by source and target. An undirected edge starts at its lower index.</summary>
    public IEnumerable<Edge> Edges
    {
        get
        {
            for (var node = 0; node < NodeCount; node++)
            {
                for (var at = Adjacency.Offsets[node]; at < Adjacency.Offsets[node + 1]; at++)
                {
                    if (IsDirected || Adjacency.Columns[at] >= node)
                    {
                        yield return new Edge(node, Adjacency.Columns[at], Adjacency.ValueAt(at));
                    }
                }
            }
        }
    }

    /// <summary>The <see cref="Edges"/> but for loops and weights of 0.</summary>
    internal IEnumerable<Edge> EdgesBetweenNodes => Edges.Where(edge => edge.Source != edge.Target && edge.Weight != 0);

    /// <summary>
    /// Row i holds the edges that leave i. An undirected edge stands in both rows, a loop once with its own weight.
    /// </summary>
    internal SparseMatrix Adjacency { get; }

    internal int LoopCount { get; }

    /// <summary>Whether any weight is negative. It takes a pass over the edges.</summary>
    internal bool IsSigned => Array.Exists(Adjacency.StoredValues, weight => weight < 0);

    /// <summary>
    /// The file's rows of weight 0, which are no edges; with the weight 1 if it was read as unweighted. They are not
    /// missing pairs, and the certificates of earlier releases hashed them.
    /// </summary>
    internal IReadOnlyList<Edge> ZeroRows { get; set; } = [];

    /// <summary>Whether the input had a diagonal that seems to compare each node with itself, kept or not.</summary>
    internal bool HadSelfSimilarities { get; set; }

    /// <summary>Whether the weights are the log-odds of the input's probabilities.</summary>
    internal bool HoldsLogOdds { get; set; }

    /// <summary>Builds a graph. Repeated edges add up.</summary>
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="edges">Edges between node indices.</param>
    /// <param name="directed">Whether the edges are arcs.</param>
    /// <param name="names">Distinct node names; the indices by default.</param>
    /// <exception cref="InputException">
    /// An index is out of range, a weight is not finite, or the names do not fit.
    /// </exception>
    public static Graph FromEdges(
        int nodeCount, ReadOnlySpan<Edge> edges, bool directed = false, IReadOnlyList<string>? names = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nodeCount);
        if (names is not null
            && (names.Count != nodeCount || names.Distinct(StringComparer.Ordinal).Count() != nodeCount))
        {
            throw new InputException($"a graph of {nodeCount} nodes needs {nodeCount} distinct names");
        }

        foreach (var (source, target, weight) in edges)
        {
            if ((uint)source >= nodeCount || (uint)target >= nodeCount || !double.IsFinite(weight))
            {
                throw new InputException(
                    $"edge {source}-{target} needs nodes from 0 to {nodeCount - 1} and a finite weight");
            }
        }

        var adjacency = SparseMatrix.FromEntries(nodeCount, edges, mirror: !directed);
        return new Graph(adjacency, directed, names is null ? null : [.. names]);
    }

    /// <summary>The same network as a two-mode one.</summary>
    /// <param name="modes">Each node's mode, 0 or 1.</param>
    /// <exception cref="InputException">A node has no such mode, or an edge joins two nodes of one mode.</exception>
    public Graph WithModes(ReadOnlySpan<int> modes)
    {
        if (modes.Length != NodeCount || modes.ContainsAnyExcept(0, 1))
        {
            throw new InputException($"each of the {NodeCount} nodes needs the mode 0 or 1");
        }

        var graph = (Graph)MemberwiseClone();
        graph._inSecondMode = Array.ConvertAll(modes.ToArray(), mode => mode == 1);
        foreach (var (source, target, _) in Edges)
        {
            if (modes[source] == modes[target])
            {
                throw new InputException($"an edge joins '{Names[source]}' and '{Names[target]}' within one mode");
            }
        }

        return graph;
    }

    /// <summary>1 for a node of the second mode, such as a column of a rectangular matrix; else 0.</summary>
    public int ModeOf(int node) => _inSecondMode is not null && _inSecondMode[node] ? 1 : 0;

    /// <summary>The same nodes, modes and layers with other edges, which must respect those.</summary>
    internal Graph WithEdges(ReadOnlySpan<Edge> edges) =>
        new(SparseMatrix.FromEntries(NodeCount, edges, mirror: !IsDirected), IsDirected, _names)
        {
            Layers = Layers,
            _inSecondMode = _inSecondMode,
        };

    /// <summary>The same network, with an edge of weight 0 for each of its <see cref="ZeroRows"/>.</summary>
    internal Graph WithListedZeros() =>
        ZeroRows.Count == 0 ? this : WithEdges([.. Edges, .. ZeroRows.Select(row => row with { Weight = 0 })]);

    /// <summary>The ascending neighbours of a node; in a directed graph, the targets of its arcs.</summary>
    internal ReadOnlySpan<int> Neighbors(int node) => Adjacency.ColumnsOf(node);

    /// <summary>The weights that go with <see cref="Neighbors"/>.</summary>
    internal ReadOnlySpan<double> Weights(int node) => Adjacency.ValuesOf(node);

    /// <summary>The index of the node with this name, or -1.</summary>
    public int IndexOf(string name)
    {
        _indexByName ??= Names.Index().ToDictionary(node => node.Item, node => node.Index, StringComparer.Ordinal);
        return _indexByName.GetValueOrDefault(name, -1);
    }

    /// <summary>
    /// Weighted degrees after <paramref name="weigh"/>. Undirected, both are one array, and a loop counts twice.
    /// </summary>
    internal (double[] Out, double[] In) Strengths(Func<double, double>? weigh = null)
    {
        var outgoing = new double[NodeCount];
        var incoming = IsDirected ? new double[NodeCount] : outgoing;
        for (var node = 0; node < NodeCount; node++)
        {
            var targets = Neighbors(node);
            var weights = Weights(node);
            for (var at = 0; at < targets.Length; at++)
            {
                var weight = weigh is null ? weights[at] : weigh(weights[at]);
                outgoing[node] += weight;
                if (IsDirected || targets[at] == node)
                {
                    incoming[targets[at]] += weight;
                }
            }
        }

        return (outgoing, incoming);
    }

    /// <summary>Weighted degrees after <paramref name="weigh"/>, over the arcs that leave and that enter.</summary>
    internal double[] StrengthsBothWays(Func<double, double> weigh)
    {
        var (leaving, entering) = Strengths(weigh);
        return IsDirected ? [.. leaving.Zip(entering, (a, b) => a + b)] : leaving;
    }

    /// <summary>
    /// The symmetric weight between distinct nodes: A_ij, or A_ij + A_ji when directed. Loops are left out.
    /// </summary>
    internal SparseMatrix Links()
    {
        if (!IsDirected && LoopCount == 0)
        {
            return Adjacency;
        }

        var between = Edges.Where(edge => edge.Source != edge.Target).ToArray();
        var links = SparseMatrix.FromEntries(NodeCount, between, mirror: true);
        if (IsDirected && IsSigned)
        {
            MendCancellation(links);
        }

        return links;
    }

    /// <summary>The sum of the loops' weights, each once.</summary>
    internal double LoopWeight() =>
        LoopCount == 0 ? 0 : Enumerable.Range(0, NodeCount).Sum(node => Adjacency[node, node]);

    /// <summary>
    /// Where opposite arcs all but cancel, their sum in double precision is mostly rounding error: 100000000.1 and
    /// −100000000 leave 0.099999994. Such arcs are added as the decimals that they stand for.
    /// </summary>
    private void MendCancellation(SparseMatrix links)
    {
        for (var node = 0; node < NodeCount; node++)
        {
            for (var at = links.Offsets[node]; at < links.Offsets[node + 1]; at++)
            {
                var (there, back) = (Adjacency[node, links.Columns[at]], Adjacency[links.Columns[at], node]);
                if (Math.Abs(there + back) < CancelledShare * (Math.Abs(there) + Math.Abs(back)))
                {
                    links.Values[at] = (Rational.Of(there) + Rational.Of(back)).ToDouble();
                }
            }
        }
    }
}

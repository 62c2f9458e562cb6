using Qmax.Models.Measures;

namespace Qmax.Runner.Output;

/// <summary>The measures of a network, as figures and tables.</summary>
internal sealed class NetworkFindings(Graph graph, NetworkMeasures measures, Betweenness betweenness, int seed)
{
    private const int CentralShown = 10;

    public Graph Graph => graph;

    public NetworkMeasures Measures => measures;

    public Betweenness Betweenness => betweenness;

    /// <summary>The degree distribution; in a directed graph, those of arcs in and out too.</summary>
    public (string Key, IReadOnlyList<(int Degree, int Nodes)> Counts)[] Distributions { get; } =
        graph.IsDirected && NetworkMeasures.DirectedDistributions(graph) is var (entering, leaving)
            ? [("degree", measures.DegreeDistribution), ("inDegree", entering), ("outDegree", leaving)]
            : [("degree", measures.DegreeDistribution)];

    public IReadOnlyList<StrengthBin> OverlapByStrength { get; } = WeakTies.OverlapByStrength(measures, seed);

    public (string Key, IReadOnlyList<(double Removed, double Largest)> Curve)[] Removals { get; } =
    [
        ("weakestFirst", WeakTies.Removal(measures, tie => tie.Strength, seed)),
        ("strongestFirst", WeakTies.Removal(measures, tie => -tie.Strength, seed)),
        ("lowOverlapFirst", WeakTies.Removal(measures, tie => tie.Overlap, seed)),
        ("highOverlapFirst", WeakTies.Removal(measures, tie => -tie.Overlap, seed)),
    ];

    public Listing Nodes => NodeRows("nodes", Enumerable.Range(0, graph.NodeCount));

    public Listing Edges => EdgeRows("edges", graph.Edges.Index());

    public Listing CentralNodes =>
        NodeRows("centralNodes", Enumerable.Range(0, graph.NodeCount).OrderByDescending(node => betweenness.Nodes[node]).Take(CentralShown)) with { Title = "Nodes of highest betweenness" };

    public Listing CentralEdges =>
        EdgeRows("centralEdges", graph.Edges.Index().OrderByDescending(edge => betweenness.Edges[edge.Index]).Take(CentralShown)) with { Title = "Edges of highest betweenness" };

    public void AddTo(Findings findings)
    {
        findings.Facts.AddRange(
            ("components", measures.Components.CommunityCount),
            ("largestComponent", measures.Components.Sizes.DefaultIfEmpty().Max()),
            ("isolatedNodes", measures.Degrees.Count(degree => degree == 0)),
            ("meanDegree", measures.Degrees.DefaultIfEmpty().Average()),
            ("maxDegree", measures.Degrees.DefaultIfEmpty().Max()),
            ("triangles", measures.Triangles),
            ("averageClustering", measures.AverageClustering),
            ("transitivity", measures.Transitivity),
            ("meanOverlap", measures.Ties.DefaultIfEmpty().Average(tie => tie.Overlap)),
            ("localBridges", measures.LocalBridges),
            ("betweennessSources", betweenness.Sources));
        findings.Tables.AddRange(CentralNodes, CentralEdges);
        findings.Tables.AddRange(Distributions.Select(one => new Listing($"{one.Key}Distribution", ["degree", "nodes"], one.Counts.Select(count => new object[] { count.Degree, count.Nodes }))));
        findings.Tables.Add(new Listing(
            "overlapByStrength", ["strength", "ties", "overlap", "permutedOverlap"], OverlapByStrength.Select(bin => new object[] { bin.Strength, bin.Ties, bin.Overlap, bin.PermutedOverlap }))
        { Title = OverlapByStrength.Count > 1 ? "Overlap by tie strength" : null });
        findings.Tables.Add(new Listing(
            "removal",
            ["removed", .. Removals.Select(one => one.Key)],
            Removals[0].Curve.Select((point, step) => (object[])[point.Removed, .. Removals.Select(one => one.Curve[step].Largest)])));
    }

    private Listing NodeRows(string key, IEnumerable<int> nodes) => new(
        key,
        ["node", "degree", "clustering", "betweenness"],
        nodes.Select(node => new object[] { graph.Names[node], measures.Degrees[node], measures.Clustering[node], betweenness.Nodes[node] }));

    private Listing EdgeRows(string key, IEnumerable<(int Index, Edge Edge)> edges) => new(
        key,
        ["source", "target", "weight", "overlap", "betweenness"],
        edges.Select(row => new object[]
        {
            graph.Names[row.Edge.Source], graph.Names[row.Edge.Target], row.Edge.Weight, measures.Overlap(row.Edge.Source, row.Edge.Target), betweenness.Edges[row.Index],
        }));
}

using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Layout.ProximityOverlapRemoval.MinimumSpanningTree;
using Microsoft.Msagl.Layout.MDS;
using Edge = Qmax.Models.Graphs.Edge;

namespace Qmax.Runner.Reports;

/// <summary>Places nodes by MSAGL's stress majorisation, with edges between communities longer than those within.</summary>
internal static class GraphLayout
{
    private const double LengthBetween = 3;

    /// <summary>An iteration visits every pair of nodes; this many visits take about a second.</summary>
    private const double PairSteps = 1.2e7;

    /// <summary>The pixels across a chart, to which the nodes' sizes are matched when they are pushed apart.</summary>
    private const double Extent = 480;

    public static (double X, double Y)[] Of(double[] sizes, Edge[] edges, Partition partition)
    {
        var nodes = Array.ConvertAll(sizes, size => new Node(CurveFactory.CreateRectangle(size, size, default)));
        var geometry = new GeometryGraph();
        Array.ForEach(nodes, geometry.Nodes.Add);

        // Stress needs a path between all nodes, so each loose part hangs on a hidden edge: first to its community, then to the largest.
        var parts = new DisjointSets(nodes.Length);
        foreach (var (source, target, _) in edges)
        {
            parts.Union(source, target);
            Link(source, target, partition[source] == partition[target] ? 1 : LengthBetween);
        }

        var communities = partition.Communities();
        var anchors = communities.SelectMany(members => members.Select(node => (node, members[0]))).Concat(communities.Select(members => (members[0], communities[0][0])));
        foreach (var (node, anchor) in anchors.Where(pair => parts.Union(pair.Item1, pair.Item2)))
        {
            Link(node, anchor, LengthBetween);
        }

        if (nodes.Length < 3)
        {
            return [.. nodes.Select((_, index) => (index * Extent, 0.0))];
        }

        var iterations = (int)Math.Min(50, PairSteps / nodes.Length / nodes.Length);
        new MdsGraphLayout(new MdsLayoutSettings { RemoveOverlaps = false, IterationsWithMajorization = iterations, RunInParallel = false }, geometry).Run();
        var box = new Rectangle(nodes.Select(node => node.Center));
        foreach (var node in nodes)
        {
            node.Center = Extent / Math.Max(1e-9, Math.Max(box.Width, box.Height)) * (node.Center - box.Center);
        }

        GTreeOverlapRemoval.RemoveOverlaps(nodes, 0.5);
        return Array.ConvertAll(nodes, node => (node.Center.X, node.Center.Y));

        void Link(int source, int target, double length) => geometry.Edges.Add(new(nodes[source], nodes[target]) { Length = length });
    }
}

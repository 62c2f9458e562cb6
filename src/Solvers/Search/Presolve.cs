using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search;

/// <summary>Merges nodes that some optimum keeps together, and splits the rest into independent parts. Valid only without constraints.</summary>
internal sealed class Presolve
{
    private const int MostPasses = 16;

    private readonly List<Decision[]> _passes = [];

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Presolve(PairWeights weights, double step, CancellationToken token)
    {
        Weights = weights;
        NodeOf = Labels.Singletons(weights.NodeCount);
        Representatives = Labels.Singletons(weights.NodeCount);
        while (_passes.Count < MostPasses && DominatedNodes(step, token) is { Count: > 0 } moves)
        {
            Merge(moves);
        }

        // Splitting a community between components of the attracting pairs gives up only pairs that do not attract.
        var sets = new DisjointSets(Weights.NodeCount);
        var attraction = new (long Pairs, double Sum)[Weights.NodeCount];
        foreach (var (a, b, weight) in Weights.AttractingPairs())
        {
            token.ThrowIfCancellationRequested();
            sets.Union(a, b);
            attraction[a] = (attraction[a].Pairs + 1, attraction[a].Sum + weight);
        }

        Parts = [.. Labels.Groups(sets.ToLabels(out var count), count).Where(nodes => nodes.Length > 1)
            .Select(nodes => new Component(nodes, nodes.Sum(node => attraction[node].Pairs), nodes.Sum(node => attraction[node].Sum)))];
    }

    /// <summary>The objective on the merged nodes.</summary>
    public PairWeights Weights { get; private set; }

    /// <summary>The merged node of each node of the graph.</summary>
    public int[] NodeOf { get; private set; }

    /// <summary>For each merged node, the graph's node that the others moved to. Its community is right for all of them.</summary>
    public int[] Representatives { get; private set; }

    /// <summary>The moves of each pass, from A to B, between the graph's nodes.</summary>
    public IReadOnlyList<Decision[]> Passes => _passes;

    public IReadOnlyList<Component> Parts { get; }

    /// <summary>
    /// If c_ij ≥ Σ_{k≠j} |c_ik|, moving i to j's community never loses. Under modularity that holds for every pendant node.
    /// No node both moves and is moved to, so the moves of a pass are valid together.
    /// </summary>
    private List<Decision> DominatedNodes(double step, CancellationToken token)
    {
        var weights = Weights;
        var total = new double[weights.Rank];
        for (var at = 0; at < weights.Mass.Length; at++)
        {
            total[at % weights.Rank] += weights.Mass[at];
        }

        var (moves, moved, target) = (new List<Decision>(), new bool[weights.NodeCount], new bool[weights.NodeCount]);
        var row = weights.NullOnlyRepels ? [] : new double[weights.NodeCount];
        for (var node = 0; node < weights.NodeCount; node++)
        {
            token.ThrowIfCancellationRequested();
            var (best, most, sum, magnitude) = weights.NullOnlyRepels ? WeighLinks(node, total) : WeighRow(node, row);

            // A tie counts where the step tells it from a near miss.
            var doubt = 1e-11 * magnitude;
            if (most > doubt && most - (sum - most) > (step > 4 * doubt ? -step / 2 : doubt) && !target[node] && !moved[best])
            {
                moves.Add(new Decision(node, best, true));
                (moved[node], target[best]) = (true, true);
            }
        }

        return moves;
    }

    /// <summary>A node's most attracting partner with that weight, Σ |c|, and the size of the numbers added up.</summary>
    private (int Best, double Most, double Sum, double Magnitude) WeighLinks(int node, double[] totalMass)
    {
        var (best, most, magnitude) = (0, 0.0, Weights.Null(node, totalMass));
        var sum = magnitude - Weights.Null(node, node);
        var neighbors = Weights.Links.ColumnsOf(node);
        var links = Weights.Links.ValuesOf(node);
        for (var at = 0; at < neighbors.Length; at++)
        {
            var repulsion = Weights.Null(node, neighbors[at]);
            var weight = links[at] - repulsion;
            (sum, magnitude) = (sum + Math.Abs(weight) - repulsion, magnitude + Math.Abs(links[at]));
            (best, most) = weight > most ? (neighbors[at], weight) : (best, most);
        }

        return (best, most, sum, magnitude);
    }

    private (int Best, double Most, double Sum, double Magnitude) WeighRow(int node, double[] row)
    {
        Weights.FillRow(node, row);
        var (best, sum, links) = (node, 0.0, 0.0);
        for (var other = 0; other < row.Length; other++)
        {
            sum += Math.Abs(row[other]);
            best = row[other] > row[best] ? other : best;
        }

        foreach (var link in Weights.Links.ValuesOf(node))
        {
            links += Math.Abs(link);
        }

        return (best, row[best], sum, sum + links);
    }

    private void Merge(List<Decision> moves)
    {
        _passes.Add([.. moves.Select(move => move.Rename(Representatives))]);
        var coarse = Labels.Singletons(Weights.NodeCount);
        foreach (var move in moves)
        {
            coarse[move.A] = move.B;
        }

        var kept = Labels.Project(coarse, Representatives);
        var count = Labels.Compact(coarse);
        Representatives = new int[count];
        for (var node = 0; node < coarse.Length; node++)
        {
            Representatives[coarse[node]] = kept[node];
        }

        (Weights, NodeOf) = (Weights.Aggregate(coarse, count), Labels.Project(NodeOf, coarse));
    }
}

/// <summary>Ascending nodes that attracting pairs connect, with the number of those pairs and the sum of their weights.</summary>
internal sealed record Component(int[] Nodes, long AttractingPairs, double Attraction);

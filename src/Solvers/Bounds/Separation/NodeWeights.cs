namespace Qmax.Solvers.Bounds.Separation;

/// <summary>
/// How much a row can gain through each node. A row lowers the bound by charging repelling pairs, and can charge a
/// pair only about its weight, which is near the product of its nodes' total repulsions.
/// </summary>
internal sealed class NodeWeights
{
    public const float Heaviest = 8;
    private const float Lightest = 0.02f;

    private readonly float[] _weights;

    public NodeWeights(Subproblem problem, bool areEven = false)
    {
        var repulsions = RepulsionsOf(problem);
        var mean = repulsions.Average();
        AreEven = areEven || problem.IsSmall || problem.Limits != CommunityLimits.None || mean == 0;
        _weights = [.. repulsions.Select(sum => AreEven ? 1 : Math.Clamp((float)(sum / mean), Lightest, Heaviest))];
        HeaviestFirst = [.. Enumerable.Range(0, repulsions.Length).OrderByDescending(node => _weights[node])];
        Places = new int[repulsions.Length];
        foreach (var (place, node) in HeaviestFirst.Index())
        {
            Places[node] = place;
        }
    }

    /// <summary>
    /// A small problem has room for the rows of all its nodes, and under limits rows gain without any repulsion.
    /// </summary>
    public bool AreEven { get; }

    public int[] HeaviestFirst { get; }

    /// <summary>Each node's index in <see cref="HeaviestFirst"/>.</summary>
    public int[] Places { get; }

    /// <summary>About 1 for an average node.</summary>
    public float this[int node] => _weights[node];

    private static double[] RepulsionsOf(Subproblem problem)
    {
        var weights = problem.Weights;
        var totalMass = weights.TotalMass();
        var repulsions = new double[problem.NodeCount];
        for (var node = 0; node < repulsions.Length; node++)
        {
            repulsions[node] = Math.Abs(weights.Null(node, totalMass));
            foreach (var link in weights.Links.ValuesOf(node))
            {
                // A pair that must stay apart has a huge weight, which no row needs.
                repulsions[node] += Math.Clamp(-link, 0, problem.Unit);
            }
        }

        return repulsions;
    }
}

namespace Qmax.Solvers.Bounds.Assigning;

/// <summary>
/// A problem of few communities in which nothing repels. A partition's value is that of all nodes together, less the
/// links that it cuts.
/// </summary>
internal sealed class AssignmentProblem
{
    /// <summary>A label has a lane of a vector, and a bit of a byte.</summary>
    public const int MostCommunities = 8;

    public AssignmentProblem(Subproblem problem)
    {
        Nodes = problem;
        Links = [.. problem.Weights.AttractingPairs()];
        Capacities = [.. problem.Capacities];
        Degrees = new double[problem.NodeCount];
        var attraction = default(CompensatedSum);
        foreach (var (a, b, weight) in Links)
        {
            attraction.Add(weight);
            Degrees[a] += weight;
            Degrees[b] += weight;
        }

        Attraction = attraction.Total;
        MeanLink = Links.Length > 0 ? Attraction / Links.Length : 1;
    }

    public Subproblem Nodes { get; }

    public Edge[] Links { get; }

    public Capacity[] Capacities { get; }

    /// <summary>The weight of each node's links.</summary>
    public double[] Degrees { get; }

    public double Attraction { get; }

    public double MeanLink { get; }

    public int NodeCount => Nodes.NodeCount;

    public int MaxCommunities => Nodes.Limits.MaxCommunities;

    /// <summary>The value if no link were cut.</summary>
    public double Uncut => Nodes.Weights.Constant + Attraction;

    public static bool Applies(Subproblem problem) =>
        problem is { Limits.MaxCommunities: > 1 and <= MostCommunities, Weights.Rank: 0 }
        && !problem.Weights.Links.Values.Any(link => link < 0);
}

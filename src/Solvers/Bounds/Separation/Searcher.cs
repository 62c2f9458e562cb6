using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>How one thread finds the violated rows of one <see cref="Family"/>. Each method returns its work.</summary>
internal abstract class RowSearch
{
    /// <summary>Each thread calls this at the start of each round.</summary>
    public virtual long Begin() => 0;

    /// <summary>One thread then calls this.</summary>
    public virtual long Once() => 0;

    /// <summary>The threads share out the nodes as centres.</summary>
    public virtual long Around(int centre) => 0;
}

/// <summary>What the searches of one thread share.</summary>
/// <param name="Problem">What is relaxed.</param>
/// <param name="Support">The solution to cut off.</param>
/// <param name="Weights">What rows can gain through each node.</param>
/// <param name="Parents">The active cuts.</param>
/// <param name="Found">Takes the violated rows.</param>
/// <param name="Rng">The thread's own.</param>
internal sealed record Searcher(
    Subproblem Problem, Support Support, NodeWeights Weights, ActiveCuts Parents, Candidates Found, Rng Rng)
{
    public LocalMatrix Matrix { get; } = new(Support, Weights);

    public Sparsity Sparsity { get; init; }

    /// <summary>That of the round under way.</summary>
    public RoundPlan Plan { get; set; } = RoundPlan.Small;
}

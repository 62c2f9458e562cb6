using Qmax.Heuristics.Constrained;
using Qmax.Heuristics.Leiden;

namespace Qmax.Solvers.Search.Value;

/// <summary>Takes turns between repairing a fresh unconstrained partition and shaking the best feasible one.</summary>
internal sealed class ConstrainedIsland(Problem problem, Rng rng) : IIsland
{
    private const int NanosecondsPerVisit = 8;

    private readonly ConstrainedSearch _search = new(problem, rng);
    private readonly LeidenSearch _leiden = new(problem.Weights, rng);
    private double _bestValue = double.NegativeInfinity;

    public int[]? Best { get; private set; }

    public long Work => NanosecondsPerVisit * (_search.Work + _leiden.Work);

    public void Add(int[] labels, CancellationToken token)
    {
        if (_search.Improve(labels, token) is { } improved && problem.Weights.RawValue(improved) is var value && value > _bestValue)
        {
            (Best, _bestValue) = (improved, value);
        }
    }

    public void Step(CancellationToken token)
    {
        var labels = Best;
        if (labels is null || rng.Next(4) == 0)
        {
            labels = Labels.Singletons(problem.Graph.NodeCount);
            _leiden.Improve(labels, 2, token);
        }

        Add(labels, token);
    }
}

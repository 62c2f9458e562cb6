using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search;

/// <summary>A piece of the problem that no other piece affects, with its own incumbent, bound and tree.</summary>
internal sealed class Part
{
    private readonly Tolerance _tolerance;
    private readonly double _trivial;
    private readonly long _size;

    public Part(Subproblem root, Component component, Decision[] links, Incumbent incumbent, Tolerance tolerance, TreeSettings settings, long memory, Rng rng)
    {
        (Nodes, Representatives, Incumbent, _tolerance) = (component.Nodes, root.Representatives, incumbent, tolerance);
        (_trivial, _size) = (TrivialBound.Widen(root.Weights, component.Attraction), component.AttractingPairs + 1);
        Tree = component.AttractingPairs * Relaxation.BytesPerVariable < memory / 2
            ? new BranchAndBound(root, links, _trivial, incumbent, tolerance, settings, memory, rng)
            : null;
        Refresh();
    }

    /// <summary>The part's nodes, among those of the presolved problem.</summary>
    public int[] Nodes { get; }

    /// <summary>A node of the graph for each of <see cref="Nodes"/>.</summary>
    public int[] Representatives { get; }

    public Incumbent Incumbent { get; }

    /// <summary>Null where the attracting pairs alone would not fit in memory.</summary>
    public BranchAndBound? Tree { get; }

    public double Bound { get; private set; }

    public long Work => Tree?.Work ?? 0;

    public bool IsComplete => Tree is { IsComplete: true };

    public bool CanAdvance => Tree is { IsComplete: false, IsOutOfMemory: false };

    /// <summary>Gap for each unit of work. Small parts come first, and are soon out of the way.</summary>
    public double Urgency => Math.Min(Bound - Incumbent.Value, double.MaxValue) / (Work + (100.0 * _size * _size));

    public void Advance(long work, int threads, CancellationToken token)
    {
        Tree!.Advance(work, threads, token);
        Refresh();
    }

    private void Refresh() => Bound = _tolerance.RoundDown(Tree?.Bound ?? _trivial);
}

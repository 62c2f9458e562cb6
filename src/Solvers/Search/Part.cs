using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Bounds.Routing;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search;

/// <summary>A piece of the problem that no other piece affects, with its own incumbent and bounds.</summary>
internal sealed class Part
{
    /// <summary>Below this many nodes, the tree's first rounds are as quick as routing.</summary>
    private const int LeastRoutedNodes = 1500;

    /// <summary>Routing's head start, in work for each attracting pair.</summary>
    private const long HeadStart = 200_000;

    /// <summary>A gap of this share of the trivial bound after routing's head start is the mark of diffuse communities.</summary>
    private const double DiffuseGap = 0.1;

    private readonly Tolerance _tolerance;
    private readonly double _trivial;
    private readonly long _pairs;
    private readonly long _memory;
    private readonly Lazy<RoutingBound>? _routing;
    private readonly Progress _routed = new();

    public Part(Subproblem root, Component component, Decision[] links, Incumbent incumbent, Tolerance tolerance, TreeSettings settings, long memory, Rng rng)
    {
        (Nodes, Representatives, Incumbent, _tolerance, _memory) = (component.Nodes, root.Representatives, incumbent, tolerance, memory);
        (_trivial, _pairs) = (TrivialBound.Widen(root.Weights, component.Attraction), component.AttractingPairs + 1);
        Tree = _pairs * Relaxation.BytesPerVariable < memory / 2 ? new BranchAndBound(root, links, _trivial, incumbent, tolerance, settings, memory, rng.Fork()) : null;
        _routing = !settings.Certify && root.NodeCount >= LeastRoutedNodes && RoutingBound.Applies(root.Weights)
            ? new(() => new RoutingBound(root.Weights, rng, root.Limits == Limits.None ? incumbent.Labels : null, memory / 4))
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

    public long Work => (Tree?.Work ?? 0) + _routed.Time;

    public bool IsComplete => Tree is { IsComplete: true };

    public bool CanAdvance => !IsComplete && (_routing is not null || Tree is { IsOutOfMemory: false });

    /// <summary>Gap for each unit of work. Small parts come first, and are soon out of the way.</summary>
    public double Urgency => Math.Min(Bound - Incumbent.Value, double.MaxValue) / (Work + (1000.0 * _pairs));

    public void Advance(long work, int threads, CancellationToken token)
    {
        if (IsRoutingsTurn())
        {
            _routing!.Value.Advance(work, threads, token);
            _routed.Record(_routing.Value.Work, _routing.Value.Bound);
        }
        else
        {
            Tree!.Advance(work, threads, token);
        }

        Refresh();
    }

    /// <summary>
    /// Routing is quick and the tree is strong. Where the tree's pairs fit, routing fills the time until the tree overtakes it.
    /// Where they do not, the tree gets half of the work, and only once routing has all but stopped gaining.
    /// </summary>
    private bool IsRoutingsTurn()
    {
        if (_routing is null || Tree is not { IsOutOfMemory: false })
        {
            return _routing is not null;
        }

        var overtaken = Tree.Work > 0 && Tree.Bound <= _routed.Level;
        var lead = _routed.Time - (HeadStart * _pairs);
        return !overtaken && (TreeFits()
            ? lead < Tree.Work / 4
            : lead < Tree.Work || !(_routed.GainSince(_routed.Time / 2) < 0.005 * (_routed.Level - Incumbent.Value)));
    }

    /// <summary>Where communities are diffuse, the relaxation spreads beyond them over nearly all pairs.</summary>
    private bool TreeFits() => Relaxation.CanHold(_routed.Level - Incumbent.Value > DiffuseGap * Math.Abs(_trivial) ? new int[Nodes.Length] : Incumbent.Guide, _memory);

    private void Refresh() => Bound = _tolerance.RoundDown(Math.Min(Tree?.Bound ?? _trivial, _routed.Level));
}

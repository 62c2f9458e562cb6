using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Assigning;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Assigning;

/// <summary>One thread's way through stretches of the assignment tree.</summary>
internal sealed class Walker(AssignmentProblem problem, TreeTask task)
{
    private readonly FlowSolver _solver = new(problem);
    private readonly NodeChooser _chooser = new(problem);
    private readonly Flood? _flood = problem.Nodes.Limits.Adjacency is { } adjacency ? new(adjacency) : null;
    private long _work;
    private double _cutoff;

    public long Work => _work + _solver.Work;

    public long Visits { get; private set; }

    /// <summary>The partition of the root's nodes that raised the cutoff last, in the last walk.</summary>
    public int[]? Found { get; private set; }

    public Assignment Assign(Choice[] choices) =>
        choices.Aggregate(new Assignment(problem), (parent, choice) => new Assignment(parent, choice, _flood));

    /// <summary>The whole tree.</summary>
    public Stretch Root()
    {
        var stretch = new Stretch();
        if (WordsOf(stretch)?.Line("assignment").Add(problem.MaxCommunities).Add(problem.Links.Length) is { } words)
        {
            Array.ForEach(problem.Links, link => words.Add(NameOf(link.Source)).Add(NameOf(link.Target)));
        }

        Branch(stretch, Assign([]), _chooser.First, start: null);
        return stretch;
    }

    /// <summary>Does about so much work. A subtree is done once its bound is below the cutoff.</summary>
    public void Walk(Stretch stretch, double cutoff, long work, CancellationToken token)
    {
        var end = Work + work;
        (_cutoff, Found) = (cutoff, null);
        do
        {
            var next = stretch.Waiting[^1];
            stretch.Waiting.RemoveAt(stretch.Waiting.Count - 1);
            Visit(stretch, next, token);
            stretch.PackIfDue();
        }
        while (stretch.Waiting.Count > 0 && Work < end && !token.IsCancellationRequested);
    }

    private void Visit(Stretch stretch, Subtree subtree, CancellationToken token)
    {
        var (parent, choice, start) = subtree;
        var assignment = new Assignment(parent, choice, _flood);
        _work += 1000 + (30L * problem.Nodes.NodeOf.Length * assignment.Started);
        Visits++;
        if (assignment.IsEmpty())
        {
            WordsOf(stretch)?.Line("empty");
        }
        else if (assignment.Labels is { } labels)
        {
            Offer(Labels.Project(problem.Nodes.NodeOf, labels));
            Close(stretch, assignment, FlowWitness.OfPartition(problem, assignment));
        }
        else if (NodeChooser.Forced(assignment) is { } node)
        {
            Branch(stretch, assignment, node, start);
        }
        else
        {
            Relax(stretch, assignment, subtree, token);
        }
    }

    private void Relax(Stretch stretch, Assignment assignment, Subtree subtree, CancellationToken token)
    {
        var witness = _solver.Solve(assignment, subtree.Start, _cutoff, token);
        if (subtree.Start?.Assignment == subtree.Parent)
        {
            var left = Math.Min(_solver.Estimate, witness?.Bound ?? double.PositiveInfinity);
            _chooser.Learn(subtree.Start, subtree.Choice, left);
        }

        if (witness is not null)
        {
            Close(stretch, assignment, witness);
            return;
        }

        var point = _solver.ToPoint();
        Branch(stretch, assignment, _chooser.Choose(point), point);
    }

    private void Offer(int[] labels)
    {
        var cutoff = task.Tolerance.Cutoff(task.Root.Weights.RawValue(labels));
        if (cutoff >= _cutoff)
        {
            (_cutoff, Found) = (cutoff, labels);
        }
    }

    private void Branch(Stretch stretch, Assignment assignment, int node, FlowPoint? start)
    {
        WordsOf(stretch)?.Line("assign").Add(NameOf(node));
        for (var label = assignment.LabelCount - 1; label >= 0; label--)
        {
            if (((assignment.Allowed[node] >> label) & 1) != 0)
            {
                stretch.Waiting.Add(new Subtree(assignment, new Choice(node, label), start));
            }
        }
    }

    private void Close(Stretch stretch, Assignment assignment, FlowWitness witness)
    {
        stretch.Bound = Math.Max(stretch.Bound, witness.Bound);
        if (WordsOf(stretch)?.Line("flow").Add(witness.Parts).Add(witness.Unit * task.Root.Weights.Scale) is { } words)
        {
            // A certificate has prices for sizes even where they have no limit.
            words.AddAll(new int[problem.Nodes.Size is null ? assignment.LabelCount : 0]);
            Array.ForEach(witness.Prices, price => words.Add(price));
            words.AddAll(witness.Flows.Span);
        }
    }

    private WordWriter? WordsOf(Stretch stretch) => task.Proofs is null ? null : stretch.Words;

    private int NameOf(int node) => problem.Nodes.Representatives[node];
}

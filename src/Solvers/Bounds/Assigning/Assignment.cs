namespace Qmax.Solvers.Bounds.Assigning;

/// <summary>That a node belongs to a community which is started, or starts the next one.</summary>
internal readonly record struct Choice(int Node, int Label);

/// <summary>
/// The partitions in which some nodes are assigned to the communities 0 to t − 1. The label t stands for all further
/// communities together, so no two assignments differ only in their numbering. The checker must allow the same labels.
/// </summary>
internal sealed class Assignment
{
    private const int Open = -1;

    private readonly AssignmentProblem _problem;
    private readonly int[] _labels;

    /// <summary>For each node, a bit for each community that has a node from which it is apart.</summary>
    private readonly byte[] _barred;

    /// <summary>The assignment of no node.</summary>
    public Assignment(AssignmentProblem problem)
    {
        _problem = problem;
        _labels = [.. Enumerable.Repeat(Open, problem.NodeCount)];
        _barred = new byte[problem.NodeCount];
        Allowed = [.. Enumerable.Repeat((byte)1, problem.NodeCount)];
        Choices = [];
    }

    /// <param name="parent">What is assigned so far.</param>
    /// <param name="choice">One that the parent allows.</param>
    /// <param name="flood">Null unless communities must be connected.</param>
    public Assignment(Assignment parent, Choice choice, Flood? flood)
    {
        _problem = parent._problem;
        _labels = [.. parent._labels];
        _labels[choice.Node] = choice.Label;
        _barred = [.. parent._barred];
        Choices = [.. parent.Choices, choice];
        Started = Math.Max(parent.Started, choice.Label + 1);
        Allowed = new byte[_labels.Length];
        var rest = Started < _problem.MaxCommunities ? 1 << Started : 0;
        for (var node = 0; node < _labels.Length; node++)
        {
            var isApart = node != choice.Node && _problem.Nodes.IsApart(node, choice.Node);
            _barred[node] |= (byte)(isApart ? 1 << choice.Label : 0);
            Allowed[node] = (byte)(IsOpen(node) ? rest : 0);
        }

        for (var label = 0; label < Started; label++)
        {
            Allow(label, flood);
        }
    }

    public Choice[] Choices { get; }

    /// <summary>The number t of communities that have a node.</summary>
    public int Started { get; }

    public int LabelCount => Math.Min(Started + 1, _problem.MaxCommunities);

    /// <summary>For each node, a bit for each label that it may have.</summary>
    public byte[] Allowed { get; }

    /// <summary>Null until each node is assigned.</summary>
    public int[]? Labels => Choices.Length == _labels.Length ? _labels : null;

    public bool IsOpen(int node) => _labels[node] == Open;

    /// <summary>The limits on the load of all nodes with a label.</summary>
    public (long Least, long Most) LimitsOf(Capacity capacity, int label) => label < Started
        ? (capacity.Least, capacity.Most)
        : (Math.Max(0, _problem.Nodes.Limits.MinCommunities - Started) * capacity.Least,
            (_problem.MaxCommunities - Started) * capacity.Most);

    /// <summary>Whether there is evidently no such partition. With all nodes assigned, that is exact.</summary>
    public bool IsEmpty() =>
        Allowed.AsSpan().Contains((byte)0)
        || Started + _labels.Length - Choices.Length < _problem.Nodes.Limits.MinCommunities
        || Array.Exists(_problem.Capacities, LeavesALabelShort);

    private bool LeavesALabelShort(Capacity capacity)
    {
        for (var label = 0; label < LabelCount; label++)
        {
            var load = 0L;
            for (var node = 0; node < Allowed.Length; node++)
            {
                load += ((Allowed[node] >> label) & 1) * capacity.Loads![node];
            }

            if (load < LimitsOf(capacity, label).Least)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Allows a started community to the nodes that fit into it, and that it reaches over such.</summary>
    private void Allow(int label, Flood? flood)
    {
        var bit = (byte)(1 << label);
        var allowed = Allowed;
        for (var node = 0; node < allowed.Length; node++)
        {
            allowed[node] |= IsOpen(node) || _labels[node] == label ? (byte)(bit & ~_barred[node]) : default;
        }

        foreach (var (loads, _, most) in _problem.Capacities)
        {
            var room = most - Choices.Sum(choice => choice.Label == label ? loads![choice.Node] : 0);
            for (var node = 0; node < allowed.Length; node++)
            {
                allowed[node] &= (byte)((IsOpen(node) ? loads![node] : 0) > room ? ~bit : ~0);
            }
        }

        if (flood is null)
        {
            return;
        }

        // If the first node is not allowed, the assignment is empty whatever it reaches.
        var nodeOf = _problem.Nodes.NodeOf;
        var first = Array.Find(Choices, choice => choice.Label == label).Node;
        flood.From(_problem.Nodes.Representatives[first], member => (allowed[nodeOf[member]] & bit) != 0);
        for (var member = 0; member < nodeOf.Length; member++)
        {
            allowed[nodeOf[member]] &= (byte)(flood.HasReached(member) ? ~0 : ~bit);
        }
    }
}

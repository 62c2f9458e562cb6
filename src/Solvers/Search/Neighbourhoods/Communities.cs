namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>A partition with the members of each community at hand.</summary>
internal sealed class Communities
{
    private readonly int[] _starts;

    public Communities(int[] labels)
    {
        Labels = labels;
        Order = new int[labels.Length];
        _starts = new int[labels.Length + 1];
        Array.ForEach(labels, label => _starts[label]++);
        for (var label = 0; label < labels.Length; label++)
        {
            _starts[label + 1] += _starts[label];
        }

        for (var node = labels.Length - 1; node >= 0; node--)
        {
            Order[--_starts[labels[node]]] = node;
        }
    }

    public int[] Labels { get; }

    /// <summary>The nodes, with each community's members side by side.</summary>
    public int[] Order { get; }

    /// <summary>Compact labels for some of the nodes.</summary>
    public int[] On(int[] nodes) => new Partition(Array.ConvertAll(nodes, node => Labels[node])).Membership.ToArray();

    /// <summary>The members of a node's community, itself too.</summary>
    public ReadOnlySpan<int> MatesOf(int node) => Order.AsSpan(_starts[Labels[node]].._starts[Labels[node] + 1]);
}

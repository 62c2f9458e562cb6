namespace Qmax.Models.Partitions;

/// <summary>Union-find with path halving. A set's representative is its least member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = Labels.Singletons(count);

    public int Find(int item)
    {
        while (_parent[item] != item)
        {
            item = _parent[item] = _parent[_parent[item]];
        }

        return item;
    }

    /// <summary>Joins two sets, and returns whether they were distinct.</summary>
    public bool Union(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        _parent[Math.Max(a, b)] = Math.Min(a, b);
        return a != b;
    }

    /// <summary>The sets as compact labels.</summary>
    public int[] ToLabels(out int setCount)
    {
        var labels = Array.ConvertAll(Labels.Singletons(count), Find);
        setCount = Labels.Compact(labels);
        return labels;
    }
}

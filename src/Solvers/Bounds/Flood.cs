namespace Qmax.Solvers.Bounds;

/// <summary>Finds the nodes that paths from one node reach, in time that follows their number.</summary>
internal sealed class Flood(SparseMatrix adjacency)
{
    private readonly int[] _reached = new int[adjacency.Size];
    private readonly bool[] _isReached = new bool[adjacency.Size];
    private int _count;

    public bool HasReached(int node) => _isReached[node];

    /// <summary>The start, and each node with a path from it whose further nodes may all be entered.</summary>
    public ReadOnlySpan<int> From(int start, Func<int, bool> mayEnter)
    {
        var (reached, isReached) = (_reached, _isReached);
        foreach (var node in reached.AsSpan(0, _count))
        {
            isReached[node] = false;
        }

        var count = 1;
        reached[0] = start;
        isReached[start] = true;
        for (var at = 0; at < count; at++)
        {
            foreach (var next in adjacency.ColumnsOf(reached[at]))
            {
                if (!isReached[next] && mayEnter(next))
                {
                    isReached[next] = true;
                    reached[count++] = next;
                }
            }
        }

        _count = count;
        return reached.AsSpan(0, count);
    }
}

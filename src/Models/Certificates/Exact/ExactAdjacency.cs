namespace Qmax.Models.Certificates.Exact;

/// <summary>The graph's nodes that touch each other, and the blocks that they are in.</summary>
internal sealed class ExactAdjacency
{
    private readonly int[][] _neighbours;
    private readonly int[] _blockOf;
    private readonly int[] _sizes;

    /// <summary>Any node of each block.</summary>
    private readonly int[] _nodeOf;

    private ExactAdjacency(int[][] neighbours, int[] blockOf, int blockCount)
    {
        _neighbours = neighbours;
        _blockOf = blockOf;
        _sizes = new int[blockCount];
        _nodeOf = new int[blockCount];
        for (var node = 0; node < blockOf.Length; node++)
        {
            _sizes[blockOf[node]]++;
            _nodeOf[blockOf[node]] = node;
        }
    }

    /// <summary>Each node is a block.</summary>
    public static ExactAdjacency OfNodes(IEnumerable<(int A, int B)> touching, int nodeCount)
    {
        var neighbours = touching.SelectMany(pair => new[] { pair, (A: pair.B, B: pair.A) })
            .ToLookup(pair => pair.A, pair => pair.B);
        int[] nodes = [.. Enumerable.Range(0, nodeCount)];
        return new(Array.ConvertAll(nodes, node => neighbours[node].ToArray()), nodes, nodeCount);
    }

    /// <summary>Joins the blocks of equal label, of which there are so many.</summary>
    public ExactAdjacency Join(int[] labels, int count) =>
        new(_neighbours, Array.ConvertAll(_blockOf, block => labels[block]), count);

    /// <summary>Whether paths over a and the blocks that may be entered connect all nodes of a and b.</summary>
    public bool Connects(int a, int b, Func<int, bool> mayEnter)
    {
        var wanted = _sizes[a] + (a == b ? 0 : _sizes[b]);
        var blocks = Reached(_nodeOf[a], block => block == a || mayEnter(block));
        return wanted == 1 || blocks.Where(block => block == a || block == b).Skip(wanted - 1).Any();
    }

    /// <summary>For each block, whether paths from a node over blocks that may be entered reach all of it.</summary>
    public bool[] Covers(int start, Func<int, bool> mayEnter)
    {
        int[] missing = [.. _sizes];
        foreach (var block in mayEnter(_blockOf[start]) ? Reached(start, mayEnter) : [])
        {
            missing[block]--;
        }

        return Array.ConvertAll(missing, count => count == 0);
    }

    /// <summary>The block of each node that is reached, nearest first.</summary>
    private IEnumerable<int> Reached(int start, Func<int, bool> mayEnter)
    {
        var isSeen = new bool[_blockOf.Length];
        isSeen[start] = true;
        var waiting = new Queue<int>([start]);
        while (waiting.TryDequeue(out var node))
        {
            yield return _blockOf[node];
            foreach (var next in _neighbours[node])
            {
                if (!isSeen[next] && mayEnter(_blockOf[next]))
                {
                    waiting.Enqueue(next);
                }

                isSeen[next] = true;
            }
        }
    }
}

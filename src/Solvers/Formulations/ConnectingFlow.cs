using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>
/// Rows that make communities connected. Each block but a root keeps one unit of a flow that runs only within
/// communities, so each connected piece holds a root. The caller allows a community one root.
/// </summary>
internal sealed class ConnectingFlow
{
    private readonly SparseMatrix _adjacency;

    /// <summary>The variable of each entry of the adjacency: the flow from its row to its column.</summary>
    private readonly int[] _flows;

    /// <param name="model">Gets the variables and the rows.</param>
    /// <param name="blocks">Of a problem whose communities must be connected.</param>
    /// <param name="inside">Gives a binary that is 0 if two touching blocks are apart. The lower comes first.</param>
    public ConnectingFlow(LinearModel model, Blocks blocks, Func<int, int, int> inside)
    {
        _adjacency = blocks.Adjacency!;
        var largest = Math.Min(blocks.MaxSize, blocks.Count - blocks.MinCommunities + 1);
        Roots = [.. Enumerable.Range(0, blocks.Count).Select(block => model.AddBinary(new("root", block), 0))];
        _flows = [.. Arcs.Select(arc => model.AddFlow(new("flow", arc.From, arc.To), largest - 1))];
        foreach (var (a, b) in Arcs.Where(arc => arc.From < arc.To))
        {
            LinearTerm[] terms = [new(inside(a, b), 1 - largest), new(Flow(a, b), 1), new(Flow(b, a), 1)];
            model.AddRow(new("carries", a, b), terms, Sense.AtMost, 0);
        }

        for (var block = 0; block < blocks.Count; block++)
        {
            List<LinearTerm> kept = [new(Roots[block], largest)];
            foreach (var other in _adjacency.ColumnsOf(block))
            {
                kept.AddRange(new(Flow(other, block), 1), new(Flow(block, other), -1));
            }

            model.AddRow(new("keeps", block), [.. kept], Sense.AtLeast, 1);
        }
    }

    /// <summary>The binary of each block.</summary>
    public int[] Roots { get; }

    private IEnumerable<(int From, int To)> Arcs => Enumerable.Range(0, _adjacency.Size)
        .SelectMany(from => _adjacency.ColumnsOf(from).ToArray().Select(to => (from, to)));

    /// <summary>Sets roots and flows for connected communities: a tree from the first block of each.</summary>
    public void Encode(int[] labels, double[] values)
    {
        Array.ForEach(_flows, flow => values[flow] = 0);
        var isReached = new bool[labels.Length];
        var held = new int[labels.Length];
        for (var root = 0; root < labels.Length; root++)
        {
            values[Roots[root]] = isReached[root] ? 0 : 1;
            List<(int Parent, int Block)> tree = isReached[root] ? [] : [(-1, root)];
            isReached[root] = true;
            for (var at = 0; at < tree.Count; at++)
            {
                foreach (var other in _adjacency.ColumnsOf(tree[at].Block))
                {
                    if (labels[other] == labels[root] && !isReached[other])
                    {
                        isReached[other] = true;
                        tree.Add((tree[at].Block, other));
                    }
                }
            }

            foreach (var (parent, block) in tree.Skip(1).Reverse())
            {
                values[Flow(parent, block)] = ++held[block];
                held[parent] += held[block];
            }
        }
    }

    private int Flow(int from, int to) =>
        _flows[_adjacency.Offsets[from] + _adjacency.ColumnsOf(from).BinarySearch(to)];
}

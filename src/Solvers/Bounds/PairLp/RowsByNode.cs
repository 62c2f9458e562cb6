using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Cuts and cycles with their multipliers, listed by node. That gives the loads Aᵀy of one node's pairs at a time, so
/// that no table needs to hold all pairs.
/// </summary>
internal sealed class RowsByNode
{
    private readonly int[] _starts;
    private readonly (int Row, int Place)[] _mentions;

    /// <param name="rows">What is listed.</param>
    /// <param name="nodeCount">Above all their nodes.</param>
    /// <param name="spent">One that is not needed any more, whose memory this takes over.</param>
    public RowsByNode(InequalityList rows, int nodeCount, RowsByNode? spent = null)
    {
        Rows = rows;
        _starts = new int[nodeCount + 1];
        _mentions = spent?._mentions ?? [];
        Buffers.Reserve(ref _mentions, rows.AllTerms.Length);
        foreach (var term in rows.AllTerms)
        {
            _starts[term.Node]++;
        }

        for (var node = 0; node < nodeCount; node++)
        {
            _starts[node + 1] += _starts[node];
        }

        for (var row = rows.Count - 1; row >= 0; row--)
        {
            var terms = rows.Terms(row);
            for (var place = 0; place < terms.Length; place++)
            {
                _mentions[--_starts[terms[place].Node]] = (row, place);
            }
        }
    }

    public InequalityList Rows { get; }

    public int NodeCount => _starts.Length - 1;

    /// <summary>The rows that hold a node, and its place among their terms.</summary>
    public ReadOnlySpan<(int Row, int Place)> Of(int node) => _mentions.AsSpan(_starts[node].._starts[node + 1]);
}

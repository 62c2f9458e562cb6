using System.Runtime.InteropServices;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>
/// Nodes that grow from a seed, by taking in the one that is most tightly tied to them. Rows tie their nodes by their
/// multipliers, and pairs that the relaxation left fractional tie most.
/// </summary>
/// <param name="weights">The part.</param>
/// <param name="unit">A typical link's weight.</param>
/// <param name="solution">The x of the part's relaxation.</param>
/// <param name="ledger">The rows and lemmas.</param>
internal sealed class Neighbourhood(PairWeights weights, double unit, SparseMatrix solution, Ledger ledger)
{
    /// <summary>Ties, where a row with the multiplier of a typical link gives 1 to all its other nodes together.</summary>
    private const double FractionalTie = 4;
    private const double LinkTie = 0.05;
    private const double RowTie = 0.5;

    private const double LeastFraction = 0.02;

    private readonly Dictionary<int, double> _ties = [];
    private readonly PriorityQueue<int, double> _frontier = new();

    public List<int> Nodes { get; } = [];

    /// <summary>Each node's index in <see cref="Nodes"/>.</summary>
    public Dictionary<int, int> Places { get; } = [];

    /// <summary>Whether no node is left that attracts one of these.</summary>
    public bool IsWhole { get; private set; }

    public long Work { get; private set; }

    /// <summary>Takes a node in if it is new, and draws the growth towards it.</summary>
    public void Stress(int node) => Spread(node, 1);

    public void GrowTo(int size)
    {
        while (Nodes.Count < size && _frontier.TryDequeue(out var node, out var negatedTie))
        {
            if (!Places.ContainsKey(node))
            {
                Spread(node, Math.Min(-negatedTie, 1) * 0.9);
            }
        }

        while (_frontier.TryPeek(out var node, out _) && Places.ContainsKey(node))
        {
            _frontier.Dequeue();
        }

        IsWhole = _frontier.Count == 0;
    }

    private void Spread(int node, double strength)
    {
        if (Places.TryAdd(node, Nodes.Count))
        {
            Nodes.Add(node);
        }

        foreach (var (row, _) in ledger.RowsOf(node))
        {
            var terms = ledger.Rows.Terms(row);
            var tie = RowTie * strength * Math.Min(ledger.Rows.Multiplier(row) / unit, 1) / (terms.Length - 1);
            foreach (var term in terms)
            {
                Tie(term.Node, tie);
            }
        }

        foreach (var (lemma, _) in ledger.LemmasOf(node))
        {
            Array.ForEach(lemma.Nodes, other => Tie(other, strength * FractionalTie / lemma.Nodes.Length));
        }

        for (var at = weights.Links.Offsets[node]; at < weights.Links.Offsets[node + 1]; at++)
        {
            if (weights.Links.ValueAt(at) > 0)
            {
                var x = solution[node, weights.Links.Columns[at]];
                var isFractional = x is > LeastFraction and < 1 - LeastFraction;
                Tie(weights.Links.Columns[at], strength * (isFractional ? FractionalTie : LinkTie * (0.1 + 4 * x)));
            }
        }
    }

    private void Tie(int node, double strength)
    {
        Work += 15;
        if (!Places.ContainsKey(node))
        {
            ref var tie = ref CollectionsMarshal.GetValueRefOrAddDefault(_ties, node, out _);
            tie += strength;
            _frontier.Enqueue(node, -tie);
            Work += 40;
        }
    }
}

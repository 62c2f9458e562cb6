using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.PairLp;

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
    /// <summary>The ties of a link that the relaxation leaves fractional, keeps, and cuts.</summary>
    private const double FractionalTie = 4;
    private const double KeptTie = 0.2;
    private const double CutTie = 0.005;

    /// <summary>What a row with the multiplier of a typical link gives all its other nodes together.</summary>
    private const double RowTie = 0.5;

    /// <summary>A node passes on its own tie, up to this. One of an earlier neighbourhood passes on less.</summary>
    private const double MostStrength = 0.9;
    private const double ResumedStrength = 0.1;

    private const double LeastFraction = 0.02;

    private readonly Dictionary<int, double> _ties = [];
    private readonly PriorityQueue<int, double> _frontier = new();

    /// <summary>Pairs of distant nodes whose repulsion has turned out to matter, by their lower node.</summary>
    private readonly Dictionary<int, List<int>> _distant = [];

    public List<int> Nodes { get; } = [];

    /// <summary>Each node's index in <see cref="Nodes"/>.</summary>
    public Dictionary<int, int> Places { get; } = [];

    /// <summary>Whether no node is left that attracts one of these.</summary>
    public bool IsWhole { get; private set; }

    public long Work { get; private set; }

    /// <summary>Takes a node in if it is new, and draws the growth towards it.</summary>
    public void Stress(int node) => Spread(node, 1);

    /// <summary>Takes in the nodes of an earlier neighbourhood.</summary>
    public void Resume(int[] nodes) => Array.ForEach(nodes, node => Spread(node, ResumedStrength));

    /// <summary>Takes in a node with the rows and lemmas on it that a partition leaves most slack.</summary>
    public void Begin(int seed, double gap, int[] labels)
    {
        var rows = ledger.Rows;
        Stress(seed);
        foreach (var (row, _) in ledger.RowsOf(seed))
        {
            var terms = rows.Terms(row);
            var share = rows.Multiplier(row) * Survey.Slack(rows.FamilyOf(row), terms, labels) / terms.Length / gap;
            foreach (var term in share > LeastFraction ? terms : [])
            {
                Stress(term.Node);
            }
        }

        foreach (var (lemma, _) in ledger.LemmasOf(seed))
        {
            Resume(lemma.Slack(labels) / lemma.Nodes.Length / gap > LeastFraction ? lemma.Nodes : []);
        }
    }

    public void AddDistant(int a, int b) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(_distant, Math.Min(a, b), out _) ??= []).Add(Math.Max(a, b));

    /// <summary>Lists the partners that a good partition may give a node: mates, and second neighbours.</summary>
    public void ListLikelyPartners(int node, Communities best, PairLoads loads)
    {
        if (weights.Rank > 0)
        {
            loads.List(best.MatesOf(node));
            loads.List(CollectionsMarshal.AsSpan(_distant.GetValueOrDefault(node)));
            foreach (var neighbour in weights.Links.ColumnsOf(node))
            {
                loads.List(Places.ContainsKey(neighbour) ? weights.Links.ColumnsOf(neighbour) : []);
            }
        }
    }

    public void GrowTo(int size)
    {
        while (Nodes.Count < size && _frontier.TryDequeue(out var node, out var negatedTie))
        {
            if (!Places.ContainsKey(node))
            {
                Spread(node, MostStrength * Math.Min(-negatedTie, 1));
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
                var tie = isFractional ? FractionalTie : double.Lerp(CutTie, KeptTie, x);
                Tie(weights.Links.Columns[at], strength * tie);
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

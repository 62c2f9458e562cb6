using System.Numerics;
using System.Runtime.CompilerServices;
using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates;

/// <summary>
/// Reads a tree that assigns one block after another to a community, and derives its bound. With t communities started,
/// a block's label is that of its community, or t if it is in none of them. A bound of null says that there is no
/// partition.
/// </summary>
internal sealed class AssignmentChecker
{
    private const int MostCommunities = 64;
    private const long MostParts = 1L << 30;
    private const long MostPrice = 1L << 60;
    private const int Open = -1;

    private readonly ExactCase _case;
    private readonly WordReader _words;
    private readonly BigInteger _divisor;
    private readonly ExactCapacity[] _capacities;
    private readonly int _communities;
    private readonly List<(int A, int B, BigInteger Weight)> _pairs;

    /// <summary>No partition exceeds this, less the listed pairs that it parts.</summary>
    private readonly BigInteger _uncut;
    private readonly int[] _labels;

    /// <summary>For each started community, the node that started it, and its blocks.</summary>
    private readonly List<(int Node, List<int> Blocks)> _started = [];

    private AssignmentChecker(ExactCase current, WordReader words, BigInteger divisor)
    {
        (_case, _words, _divisor) = (current, words, divisor);
        var problem = current.Problem;
        _capacities = current.Capacities();
        _labels = [.. Enumerable.Repeat(Open, problem.Count)];
        _communities = (int)words.Whole(1, MostCommunities);
        ThrowUnless(_communities >= current.Limits.MaxCommunities, "an assignment leaves out some communities");

        var pairs = words.Counted(() => (A: words.Block(problem), B: words.Block(problem)));
        ThrowUnless(
            pairs.TrueForAll(pair => pair.A != pair.B && problem.Weight(pair.A, pair.B) > 0),
            "an assignment lists a pair that does not attract");
        ThrowUnless(
            pairs.DistinctBy(pair => (Math.Min(pair.A, pair.B), Math.Max(pair.A, pair.B))).Count() == pairs.Count,
            "an assignment lists a pair twice");
        _pairs = pairs.ConvertAll(pair => (pair.A, pair.B, problem.Weight(pair.A, pair.B)));
        _uncut = problem.Constant
            + Whole.Sum(problem.Candidates().Select(pair => Whole.PositivePart(problem.Weight(pair.A, pair.B))));
    }

    private int LabelCount => Math.Min(_started.Count + 1, _communities);

    /// <summary>Reads what follows the word <c>assignment</c>.</summary>
    public static BigInteger? Bound(ExactCase current, WordReader words, BigInteger divisor) =>
        new AssignmentChecker(current, words, divisor).ReadTree();

    private BigInteger? ReadTree()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        bool[][] allowed = [.. Enumerable.Range(0, LabelCount).Select(BlocksThatAllow)];
        switch (_words.Word())
        {
            case "assign":
                return ReadBranches(allowed);
            case "flow":
                ThrowUnless(HasLabelForEachBlock(allowed), "a flow bounds an assignment that is empty");
                return ReadFlow(allowed);
            case "empty":
                ThrowUnless(IsEmpty(allowed), "an assignment that is said to be empty may have a partition");
                return null;
            case var other:
                throw WordReader.Unexpected("'assign', 'flow' or 'empty'", other);
        }
    }

    private bool[] BlocksThatAllow(int label)
    {
        if (label == _started.Count)
        {
            return Array.ConvertAll(_labels, assigned => assigned == Open);
        }

        var (first, members) = _started[label];
        var candidates = Array.ConvertAll(_labels, assigned => assigned == Open || assigned == label);
        foreach (var (loads, _, most) in _capacities)
        {
            var room = most - members.Sum(member => loads[member]);
            for (var block = 0; block < candidates.Length; block++)
            {
                candidates[block] &= (_labels[block] == label ? 0 : loads[block]) <= room;
            }
        }

        foreach (var member in members)
        {
            for (var block = 0; block < candidates.Length; block++)
            {
                candidates[block] = candidates[block] && (block == member || !_case.IsApart(block, member));
            }
        }

        return _case.Adjacency?.Covers(first, block => candidates[block]) ?? candidates;
    }

    /// <summary>The least and the greatest load of all blocks with a label.</summary>
    private (long Least, long Most) LimitsOf(ExactCapacity capacity, int label) => label < _started.Count
        ? (capacity.Least, capacity.Most)
        : (Math.Max(0, _case.Limits.MinCommunities - label) * capacity.Least, (_communities - label) * capacity.Most);

    private bool HasLabelForEachBlock(bool[][] allowed) =>
        Enumerable.Range(0, _labels.Length).All(block => Array.Exists(allowed, blocks => blocks[block]));

    private bool IsEmpty(bool[][] allowed) =>
        !HasLabelForEachBlock(allowed)
        || _started.Count + _labels.Count(label => label == Open) < _case.Limits.MinCommunities
        || _capacities.Any(capacity => Enumerable.Range(0, LabelCount).Any(label =>
            capacity.Loads.Where((_, block) => allowed[label][block]).Sum() < LimitsOf(capacity, label).Least));

    private BigInteger? ReadBranches(bool[][] allowed)
    {
        var node = _words.Index();
        var block = _case.Problem.BlockOf(node);
        ThrowUnless(_labels[block] == Open, "a block is assigned twice");
        BigInteger? highest = null;
        var started = _started.Count;
        foreach (var label in Enumerable.Range(0, allowed.Length).Where(label => allowed[label][block]))
        {
            if (label == started)
            {
                _started.Add((node, []));
            }

            _labels[block] = label;
            _started[label].Blocks.Add(block);
            var bound = ReadTree();
            highest = highest is null || bound > highest ? bound : highest;
            _started[label].Blocks.Remove(block);
        }

        _labels[block] = Open;
        _started.RemoveRange(started, _started.Count - started);
        return highest;
    }

    /// <summary>
    /// With flows f_j from 0 to c_ab, a pair with the labels j and k loses at least f_j − f_k. For any price p_j, p_j
    /// times a label's load is at most the greater of p_j least_j and p_j most_j. So a partition loses at least
    /// Σ_a min_j (the f_j that leaves a + p_j load_a) − Σ_j max(p_j least_j, p_j most_j).
    /// </summary>
    private BigInteger ReadFlow(bool[][] allowed)
    {
        var count = allowed.Length;
        var parts = _words.Whole(1, MostParts);
        var unit = Rational.Of(_words.Number()) * new Rational(_divisor, 1);
        ThrowUnless(unit.Top >= 0, "the unit of the prices is negative");

        // All that follows is times the parts and the unit's denominator.
        var lost = BigInteger.Zero;
        var prices = new BigInteger[_capacities.Length * count];
        for (var at = 0; at < prices.Length; at++)
        {
            prices[at] = _words.Whole(-MostPrice, MostPrice) * unit.Top * parts;
            var (least, most) = LimitsOf(_capacities[at / count], at % count);
            lost -= BigInteger.Max(prices[at] * least, prices[at] * most);
        }

        var outflows = ReadOutflows(count, parts);
        for (var block = 0; block < _labels.Length; block++)
        {
            lost += Enumerable.Range(0, count).Where(label => allowed[label][block]).Min(label => Cost(block, label));
        }

        return _uncut + Whole.Floor(-lost, unit.Bottom * parts);

        BigInteger Cost(int block, int label)
        {
            var cost = outflows[(block * count) + label] * unit.Bottom;
            for (var at = 0; at < _capacities.Length; at++)
            {
                cost += prices[(at * count) + label] * _capacities[at].Loads[block];
            }

            return cost;
        }
    }

    /// <summary>For each block and label, the flow that leaves it, times the parts.</summary>
    private BigInteger[] ReadOutflows(int count, long parts)
    {
        var outflows = new BigInteger[_labels.Length * count];
        foreach (var (a, b, weight) in _pairs)
        {
            for (var label = 0; label < count; label++)
            {
                var flow = weight * _words.Whole(0, parts);
                outflows[(a * count) + label] += flow;
                outflows[(b * count) + label] -= flow;
            }
        }

        return outflows;
    }
}

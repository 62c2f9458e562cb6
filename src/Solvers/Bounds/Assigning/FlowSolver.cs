using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Qmax.Solvers.Bounds.Assigning;

/// <summary>Where a <see cref="FlowSolver"/> stood. Each vector has a lane for each label.</summary>
/// <param name="Assignment">What it was solving.</param>
/// <param name="Shares">For each node, x.</param>
/// <param name="Flows">For each link, f, in mean links.</param>
/// <param name="Prices">For each capacity, p, in mean links for a mean load.</param>
/// <param name="Estimate">The raw value of x, which proves nothing.</param>
internal sealed record FlowPoint(Assignment Assignment, Lanes[] Shares, Lanes[] Flows, Lanes[] Prices, double Estimate);

/// <summary>
/// Solves the linear relaxation of an assignment: node v has a share x_vj of each label that it allows, a link loses
/// c_ab Σ_j |x_aj − x_bj| / 2, and the load of each label keeps its limits. The dual has a flow f_j for each label, of
/// at most c_ab / 2 on a link, and a price p_j for its load. Primal-dual steps with a diagonal scaling move both. No
/// bound rests on their precision: only a <see cref="FlowWitness"/> proves one.
/// </summary>
internal sealed class FlowSolver
{
    private const int StepsPerRound = 10;
    private const int MostRounds = 30;

    /// <summary>Each step goes this much further than the plain method's, which converges for less than 2.</summary>
    private const float Stride = 1.5f;

    /// <summary>A solution stays above the cutoff once it is so by this share of its distance from the bound.</summary>
    private const double SafeShare = 0.2;

    /// <summary>For each set of labels, all bits in their lanes, and 1 over their number.</summary>
    private static readonly (Lanes Mask, float Share)[] Sets = [.. Enumerable.Range(0, 1 << Lanes.Count).Select(SetOf)];

    private readonly AssignmentProblem _problem;
    private readonly Link[] _links;
    private readonly Node[] _nodes;
    private readonly double[] _meanLoads;
    private readonly Lanes[] _shares;
    private readonly Lanes[] _flows;

    /// <summary>Without a first or a second capacity, its loads and prices are 0.</summary>
    private readonly Lanes[] _prices = new Lanes[2];
    private readonly (Lanes Least, Lanes Most, float Step)[] _limits = new (Lanes, Lanes, float)[2];

    /// <summary>For each node, 2 x − the x before it, from which the duals move.</summary>
    private readonly Lanes[] _ahead;

    /// <summary>For each node, the flow that leaves it.</summary>
    private readonly Lanes[] _outflows;
    private Assignment _assignment;

    public FlowSolver(AssignmentProblem problem)
    {
        _problem = problem;
        _assignment = new Assignment(problem);
        _links = Array.ConvertAll(
            problem.Links, link => new Link(link.Source, link.Target, (float)(link.Weight / problem.MeanLink / 2)));
        _meanLoads = Array.ConvertAll(problem.Capacities, capacity => capacity.Loads!.Average());
        _nodes = [.. Enumerable.Range(0, problem.NodeCount).Select(MakeNode)];
        _flows = new Lanes[_links.Length];
        _shares = new Lanes[_nodes.Length];
        _ahead = new Lanes[_nodes.Length];
        _outflows = new Lanes[_nodes.Length];
    }

    /// <summary>Effort so far, in about nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>The raw value of the last solution, which proves nothing.</summary>
    public double Estimate { get; private set; }

    /// <summary>What a <see cref="FlowPoint"/> takes.</summary>
    public static long BytesOf(Subproblem problem) =>
        (16L * problem.Weights.Links.EntryCount) + (40L * problem.NodeCount);

    public FlowPoint ToPoint() => new(_assignment, [.. _shares], [.. _flows], [.. _prices], Estimate);

    /// <summary>A proof that the assignment stays below the cutoff; null once it is better to branch.</summary>
    /// <param name="assignment">One that is not empty.</param>
    /// <param name="start">The solution for some of its choices, if there is one.</param>
    /// <param name="cutoff">A raw value.</param>
    /// <param name="token">Makes it give up after a round.</param>
    public FlowWitness? Solve(Assignment assignment, FlowPoint? start, double cutoff, CancellationToken token)
    {
        Begin(assignment, start);
        for (var round = 0; round < MostRounds; round++)
        {
            for (var step = 0; step < StepsPerRound; step++)
            {
                MoveShares();
                MoveFlows();
            }

            Work += (StepsPerRound + 2) * ((4L * _links.Length) + (12L * _nodes.Length));
            (var bound, Estimate) = Evaluate();
            if (bound < cutoff && Round(cutoff - bound, cutoff) is { } witness)
            {
                return witness;
            }

            if (Estimate - cutoff > SafeShare * Math.Abs(bound - Estimate) || token.IsCancellationRequested)
            {
                break;
            }
        }

        return null;
    }

    private static (Lanes Mask, float Share) SetOf(int labels) => (
        Vector256.Create([.. Enumerable.Range(0, Lanes.Count).Select(label => -((labels >> label) & 1))]).AsSingle(),
        1f / int.PopCount(labels));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Least(Lanes lanes)
    {
        var least = Vector128.MinNative(lanes.GetLower(), lanes.GetUpper());
        least = Vector128.MinNative(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MinNative(least, Vector128.Shuffle(least, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>The labels from one on shared its lane until now.</summary>
    private static void CopyLane(Lanes[] vectors, int from, int end)
    {
        foreach (ref var lanes in vectors.AsSpan())
        {
            for (var label = from + 1; label < end; label++)
            {
                lanes = lanes.WithElement(label, lanes[from]);
            }
        }
    }

    private Node MakeNode(int node)
    {
        var (first, second) = (Load(0), Load(1));
        var stiffness = (float)(_problem.Degrees[node] / _problem.MeanLink) + first + second;
        return new Node { FirstLoad = first, SecondLoad = second, Step = 1 / Math.Max(stiffness, 1e-3f) };

        float Load(int at) =>
            at < _meanLoads.Length ? (float)(_problem.Capacities[at].Loads![node] / _meanLoads[at]) : 0;
    }

    private void Begin(Assignment assignment, FlowPoint? start)
    {
        _assignment = assignment;
        (start?.Shares ?? new Lanes[_shares.Length]).CopyTo(_shares, 0);
        (start?.Flows ?? new Lanes[_flows.Length]).CopyTo(_flows, 0);
        (start?.Prices ?? new Lanes[_prices.Length]).CopyTo(_prices, 0);
        if (start?.Assignment.LabelCount < assignment.LabelCount)
        {
            SplitRest(start.Assignment.Started);
        }

        foreach (var (at, capacity) in _problem.Capacities.Index())
        {
            var (least, most) = (Lanes.Zero, Lanes.Zero);
            for (var label = 0; label < assignment.LabelCount; label++)
            {
                var limits = assignment.LimitsOf(capacity, label);
                least = least.WithElement(label, (float)(limits.Least / _meanLoads[at]));
                most = most.WithElement(label, (float)(limits.Most / _meanLoads[at]));
            }

            var assigned = assignment.Choices.Sum(choice => capacity.Loads![choice.Node]) / _meanLoads[at];
            _limits[at] = (least, most, 1 / (float)Math.Max(1, _nodes.Length - assigned));
        }

        for (var at = 0; at < _nodes.Length; at++)
        {
            _nodes[at].Held = assignment.Allowed[at];
        }

        Array.Clear(_outflows);
        for (var at = 0; at < _links.Length; at++)
        {
            _outflows[_links[at].A] += _flows[at];
            _outflows[_links[at].B] -= _flows[at];
        }
    }

    /// <summary>The communities that were the rest take its duals, and even parts of its shares.</summary>
    private void SplitRest(int rest)
    {
        var parts = Lanes.One;
        for (var label = rest; label < _assignment.LabelCount; label++)
        {
            var communities = label < _assignment.Started ? 1 : _problem.MaxCommunities - label;
            parts = parts.WithElement(label, (float)communities / (_problem.MaxCommunities - rest));
        }

        foreach (var vectors in new[] { _shares, _flows, _prices })
        {
            CopyLane(vectors, rest, _assignment.LabelCount);
        }

        foreach (ref var shares in _shares.AsSpan())
        {
            shares *= parts;
        }
    }

    /// <summary>Moves each x against its costs and back into its simplex, and then the prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveShares()
    {
        var (nodes, shares, ahead, outflows, allowed) = (_nodes, _shares, _ahead, _outflows, _assignment.Allowed);
        var (firstPrice, secondPrice, sets) = (_prices[0], _prices[1], Sets);
        var (firstLoad, secondLoad) = (Lanes.Zero, Lanes.Zero);
        for (var at = 0; at < nodes.Length; at++)
        {
            ref var node = ref nodes[at];
            var x = shares[at];
            var cost = outflows[at] + (firstPrice * node.FirstLoad) + (secondPrice * node.SecondLoad);
            var wanted = x - (cost * node.Step);

            // Newton's method finds the level above which the shares add up to 1. Mostly the same labels stay above it.
            int held, tries = 0;
            Lanes above;
            do
            {
                held = node.Held;
                ref var set = ref sets[held];
                above = wanted - Vector256.Create((Vector256.Sum(wanted & set.Mask) - 1) * set.Share);
                node.Held = (int)~above.ExtractMostSignificantBits() & allowed[at];
            }
            while (node.Held != held && ++tries < Lanes.Count);

            var change = (above & sets[held].Mask) - x;
            shares[at] = x + (change * Stride);
            var next = ahead[at] = x + change + change;
            firstLoad += next * node.FirstLoad;
            secondLoad += next * node.SecondLoad;
            outflows[at] = Lanes.Zero;
        }

        MovePrices(0, firstLoad);
        MovePrices(1, secondLoad);
    }

    private void MovePrices(int at, Lanes load)
    {
        var (least, most, step) = _limits[at];
        var above = Vector256.MaxNative(_prices[at] + ((load - most) * step), Lanes.Zero);
        var below = Vector256.MinNative(_prices[at] + ((load - least) * step), Lanes.Zero);
        _prices[at] += (above + below - _prices[at]) * Stride;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveFlows()
    {
        var (links, flows, ahead, outflows) = (_links, _flows, _ahead, _outflows);
        for (var at = 0; at < links.Length; at++)
        {
            var (a, b, half) = links[at];
            var most = Vector256.Create(half);
            var flow = flows[at];
            var wanted = Vector256.MinNative(Vector256.MaxNative(flow + ((ahead[a] - ahead[b]) * most), -most), most);
            flows[at] = flow += (wanted - flow) * Stride;
            outflows[a] += flow;
            outflows[b] -= flow;
        }
    }

    /// <summary>About the raw bound that the duals give, and the raw value of x with its excess loads priced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Bound, double Estimate) Evaluate()
    {
        // A long stride may leave a flow beyond its link's capacity.
        var lost = Lanes.Zero;
        Array.Clear(_outflows);
        for (var at = 0; at < _links.Length; at++)
        {
            var (a, b, half) = _links[at];
            var most = Vector256.Create(half);
            var flow = _flows[at] = Vector256.MinNative(Vector256.MaxNative(_flows[at], -most), most);
            _outflows[a] += flow;
            _outflows[b] -= flow;
            lost += Vector256.Abs(_shares[a] - _shares[b]) * most;
        }

        var leastLost = 0.0;
        for (var at = 0; at < _nodes.Length; at++)
        {
            var paid = (_prices[0] * _nodes[at].FirstLoad) + (_prices[1] * _nodes[at].SecondLoad);
            var allowed = Sets[_assignment.Allowed[at]].Mask;
            var barred = Vector256.Create(float.PositiveInfinity);
            leastLost += Least(Vector256.ConditionalSelect(allowed, _outflows[at] + paid, barred));
            lost += paid * _shares[at];
        }

        var refund = Vector256.Sum(Refund(0) + Refund(1));
        return (Raw(leastLost), Raw(Vector256.Sum(lost)));

        Lanes Refund(int at) => Vector256.MaxNative(_prices[at] * _limits[at].Least, _prices[at] * _limits[at].Most);

        double Raw(double loss) => _problem.Uncut - (_problem.MeanLink * (loss - refund));
    }

    /// <summary>The duals with as few digits as keep the bound below the cutoff, for a short certificate.</summary>
    private FlowWitness? Round(double slack, double cutoff)
    {
        var labels = _assignment.LabelCount;
        var prices = _meanLoads.SelectMany((meanLoad, at) =>
            Enumerable.Range(0, labels).Select(label => _prices[at][label] * _problem.MeanLink / meanLoad)).ToArray();

        // Rounding costs each node less than one part of a link.
        var wanted = Math.Clamp(_problem.MeanLink * _nodes.Length / slack / 2, 1, FlowWitness.MostParts / 4);
        var fewest = (int)BitOperations.RoundUpToPowerOf2((uint)wanted);
        for (var parts = fewest; parts <= 4 * fewest; parts *= 2)
        {
            var flows = new int[(_links.Length * labels) + Lanes.Count];
            for (var at = 0; at < _links.Length; at++)
            {
                var share = (_flows[at] / Math.Max(2 * _links[at].Half, float.Epsilon)) + Vector256.Create(0.5f);
                var whole = Vector256.ConvertToInt32Native(Vector256.Round(share * parts));
                Vector256.Clamp(whole, Vector256<int>.Zero, Vector256.Create(parts)).CopyTo(flows, at * labels);
            }

            Work += 5L * flows.Length;
            var witness = new FlowWitness(_problem, _assignment, parts, flows.AsMemory(..^Lanes.Count), prices);
            if (witness.Bound < cutoff)
            {
                return witness;
            }
        }

        return null;
    }

    /// <summary>Half of its weight, in mean links, is what a flow may take.</summary>
    private readonly record struct Link(int A, int B, float Half);

    /// <summary>Its loads over the mean ones, its step length, and the labels of which it has a share.</summary>
    private record struct Node(float FirstLoad, float SecondLoad, float Step, int Held);
}

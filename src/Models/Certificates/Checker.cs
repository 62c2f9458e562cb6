using System.Numerics;

namespace Qmax.Models.Certificates;

/// <summary>Checks a certificate from its second line on: the problem, the partition, the presolve, and the parts' trees.</summary>
internal sealed class Checker(Graph graph, Tokens tokens)
{
    /// <summary>The claimed figures are floating-point numbers, so they may be off by this share of the value, or of 1 if that is more.</summary>
    private const double ClaimTolerance = 1e-9;

    /// <summary>A gap below this, or below the objective's step, is a proof of optimality. Under pairs, both tolerances shrink with a total weight below 1.</summary>
    private const double OptimalityTolerance = 1e-8;

    /// <exception cref="FalseCertificateException">A step or a claim does not hold.</exception>
    public Verification Check()
    {
        var n = graph.NodeCount;
        Require(n > 0, "the graph has no nodes");
        Require(tokens.Expect("graph").Word() == Certificate.Fingerprint(graph), "it is for another graph, or for this file read with other options");
        var (name, resolution) = (tokens.Expect("objective").Word(), tokens.Number());
        var objective = new ExactObjective(graph, name, Rational.Of(resolution));
        var constraints = ReadConstraints();
        tokens.Expect("partition");
        var labels = Enumerable.Range(0, n).Select(_ => tokens.Index(n)).ToArray();
        var (claimedValue, claimedBound) = (tokens.Expect("value").Number(), tokens.Expect("bound").Number());

        var leastSize = constraints.MinSize ?? 1;
        var all = new ExactCase(objective.Problem, [], Math.Min(constraints.MaxCommunities ?? n, Math.Max(1, n / leastSize)), leastSize, constraints.MaxSize ?? n);
        var sizes = labels.CountBy(label => label).Select(community => community.Value).ToArray();
        Require(
            sizes.Length <= all.MaxCommunities && sizes.All(size => size >= all.MinSize && size <= all.MaxSize)
            && constraints.MustLink.All(pair => labels[pair.A] == labels[pair.B]) && constraints.CannotLink.All(pair => labels[pair.A] != labels[pair.B]),
            "the partition breaks the constraints");

        var (step, trees) = (objective.Problem.Step(), new TreeChecker(tokens, objective.Divisor));
        var bound = constraints.IsEmpty
            ? BoundByParts(ReadMerges(all), trees, step)
            : trees.Bound(all.Narrow(constraints.MustLink, constraints.CannotLink))!.Value;
        tokens.Expect("end").Expect("");

        var value = objective.Problem.Join(labels, n).Constant;
        bound = value + RoundDown(bound - value, step);
        var (exactValue, exactBound) = (new Rational(value, objective.Divisor), new Rational(bound, objective.Divisor));
        var size = name == "pairs" && graph.Edges.Where(edge => edge.Source != edge.Target).Sum(edge => Math.Abs(edge.Weight)) is > 0 and < 1 and var total ? total : 1;
        var tolerance = Rational.Of(ClaimTolerance) * Rational.Of(Math.Max(size, Math.Abs(claimedValue)));
        Require(
            Rational.Of(claimedValue) - exactValue < tolerance && exactValue - Rational.Of(claimedValue) < tolerance,
            FormattableString.Invariant($"the partition's value is {exactValue.ToDouble()}, not {claimedValue}"));
        Require(exactBound - Rational.Of(claimedBound) < tolerance, FormattableString.Invariant($"it proves the bound {exactBound.ToDouble()}, not {claimedBound}"));
        return new Verification
        {
            Value = exactValue.ToDouble(),
            Bound = exactBound.ToDouble(),
            IsOptimal = exactBound - exactValue < Rational.Of(OptimalityTolerance) * Rational.Of(size),
            Objective = name,
            Resolution = resolution,
            Constraints = constraints,
            Partition = new Partition(labels),
        };
    }

    private static void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new FalseCertificateException(cause);
        }
    }

    private static BigInteger RoundDown(BigInteger number, BigInteger step) => Rational.Floor(number, step) * step;

    private PartitionConstraints ReadConstraints()
    {
        int? Limit(string keyword) => tokens.Expect(keyword).Whole(0, int.MaxValue) is > 0 and var limit ? (int)limit : null;
        List<(int, int)> Pairs(string keyword) => tokens.Expect(keyword).Counted(() => (tokens.Index(graph.NodeCount), tokens.Index(graph.NodeCount)));
        return new() { MaxCommunities = Limit("max-communities"), MinSize = Limit("min-size"), MaxSize = Limit("max-size"), MustLink = Pairs("must-link"), CannotLink = Pairs("cannot-link") };
    }

    /// <summary>
    /// If c_ab ≥ Σ_{k≠b} |c_ak|, moving a to b's community never loses, so some optimum joins them. The moves of one pass hold
    /// together if no block moves twice, or both moves and is moved to.
    /// </summary>
    private ExactCase ReadMerges(ExactCase current)
    {
        for (var passes = tokens.Expect("passes").Index(); passes > 0; passes--)
        {
            var problem = current.Problem;
            var moves = tokens.Expect("moves").Counted(() => (A: problem.BlockOf(tokens.Index()), B: problem.BlockOf(tokens.Index())));
            var moved = moves.Select(move => move.A).ToHashSet();
            Require(moved.Count == moves.Count && !moves.Exists(move => moved.Contains(move.B)), "the moves of a pass depend on each other");
            Require(
                moves.Zip(problem.Magnitudes(moves.Select(move => move.A)), (move, magnitude) => 2 * problem.Weight(move.A, move.B) >= magnitude).All(holds => holds),
                "a move joins nodes that an optimum may have to keep apart");
            current = current.Narrow(moves, [])!;
        }

        return current;
    }

    /// <summary>A partition's value is the constant, plus its value within each part, plus at most the attraction outside the parts.</summary>
    private BigInteger BoundByParts(ExactCase whole, TreeChecker trees, BigInteger step)
    {
        var (problem, bound) = (whole.Problem, whole.Problem.Constant);
        var partOf = new int[problem.Count];
        for (var part = tokens.Expect("parts").Index(); part > 0; part--)
        {
            var nodes = tokens.Expect("part").Counted(() => tokens.Index());
            foreach (var block in nodes.Select(problem.BlockOf))
            {
                Require(partOf[block] == 0, "a node is in two parts");
                partOf[block] = part;
            }

            // Singletons are a partition of the part, so the tree gives a bound.
            bound += RoundDown(trees.Bound(whole with { Problem = problem.Restrict([.. nodes]) })!.Value, step);
        }

        foreach (var (a, b) in problem.Candidates())
        {
            bound += partOf[a] == 0 || partOf[a] != partOf[b] ? BigInteger.Max(0, problem.Weight(a, b)) : 0;
        }

        return bound;
    }
}

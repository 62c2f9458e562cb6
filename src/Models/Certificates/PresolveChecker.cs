using System.Numerics;
using Qmax.Models.Certificates.Exact;
using Qmax.Models.Certificates.Hubs;

namespace Qmax.Models.Certificates;

/// <summary>Checks a proof that uses no rule: the passes that merge nodes, the parts, and each part's tree.</summary>
/// <param name="words">The certificate.</param>
/// <param name="trees">Reads the trees.</param>
/// <param name="step">Divides every pair's weight.</param>
internal sealed class PresolveChecker(WordReader words, TreeChecker trees, BigInteger step)
{
    private const int NoPart = 0;

    /// <summary>A bound on all partitions of the problem.</summary>
    public BigInteger Bound(ExactProblem problem)
    {
        var current = new ExactCase(problem, [], ExactLimits.None(problem.Count));
        for (var passes = words.Expect("passes").Index(); passes > 0; passes--)
        {
            var areJoins = words.Accept("joins");
            var pairs = areJoins ? ReadJoins(current.Problem) : ReadMoves(current.Problem);

            // Without rules, joining blocks always leaves a partition.
            current = current.Narrow(pairs, [])!;
        }

        return BoundByParts(current);
    }

    /// <summary>
    /// If c_ab ≥ Σ_{k≠b} |c_ak|, moving a to b's community never loses, so some optimum joins them. The moves of one
    /// pass hold together if no block moves twice, or both moves and is moved to.
    /// </summary>
    private List<(int A, int B)> ReadMoves(ExactProblem problem)
    {
        var moves = words.Expect("moves").Counted(() => (A: words.Block(problem), B: words.Block(problem)));
        var moved = moves.Select(move => move.A).ToHashSet();
        var independent = moved.Count == moves.Count && !moves.Exists(move => moved.Contains(move.B));
        FalseCertificateException.ThrowUnless(independent, "the moves of a pass depend on each other");
        foreach (var ((a, b), sum) in moves.Zip(problem.AbsoluteSums(moves.Select(move => move.A))))
        {
            var weight = problem.Weight(a, b);
            var rest = sum - BigInteger.Abs(weight);
            FalseCertificateException.ThrowUnless(
                weight >= rest, "a move joins nodes that an optimum may have to keep apart");
        }

        return moves;
    }

    /// <summary>
    /// Let a and b be apart. P times the gain of moving a to b's community, plus Q times that of moving b to a's, is at
    /// least (P + Q) c_ab − Σ_k |P c_ak − Q c_bk|. If that is positive, the partition is not optimal. So every optimum
    /// has all joins of a pass at once.
    /// </summary>
    private List<(int A, int B)> ReadJoins(ExactProblem problem) => words.Counted(() =>
    {
        var (a, b) = (words.Block(problem), words.Block(problem));
        var (p, q) = (words.Index(), words.Index());
        var holds = a != b && problem.DifferByLessThan(a, b, p, q, ((BigInteger)p + q) * problem.Weight(a, b));
        FalseCertificateException.ThrowUnless(holds, "a join is of nodes that an optimum may keep apart");
        return (a, b);
    });

    /// <summary>A value is the constant, plus that within each part, plus at most the attraction outside.</summary>
    private BigInteger BoundByParts(ExactCase whole)
    {
        var problem = whole.Problem;
        var bound = problem.Constant;
        var partOf = new int[problem.Count];
        for (var part = words.Expect("parts").Index(); part > 0; part--)
        {
            var nodes = words.Expect("part").Counted(() => words.Index());
            foreach (var block in nodes.Select(problem.BlockOf))
            {
                FalseCertificateException.ThrowUnless(partOf[block] == NoPart, "a node is in two parts");
                partOf[block] = part;
            }

            // Singletons are a partition of the part, so the tree gives a bound.
            var own = problem.Restrict([.. nodes]);
            var within = words.Accept("hubs")
                ? HubChecker.Bound(own, words, trees.Divisor)
                : trees.Bound(whole with { Problem = own })!.Value;
            bound += Whole.RoundDown(within, step);
        }

        foreach (var (a, b) in problem.Candidates())
        {
            if (partOf[a] == NoPart || partOf[a] != partOf[b])
            {
                bound += Whole.PositivePart(problem.Weight(a, b));
            }
        }

        return bound;
    }
}

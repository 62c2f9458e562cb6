using System.Numerics;
using System.Runtime.CompilerServices;

namespace Qmax.Models.Certificates;

/// <summary>
/// Reads a branching tree and derives the bound that it proves, in the problem's whole numbers. It takes no bound from the file.
/// </summary>
/// <param name="tokens">The certificate.</param>
/// <param name="divisor">The whole numbers in one unit of the objective.</param>
internal sealed class TreeChecker(Tokens tokens, BigInteger divisor)
{
    /// <summary>A bound on the case's partitions, or null if it has none. The subtree of an empty case must be a bare leaf.</summary>
    public BigInteger? Bound(ExactCase? current)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (current is null)
        {
            tokens.Expect("rows").Whole(0, 0);
            tokens.Number();
            tokens.Expect("leaf");
            return null;
        }

        var (own, excluded, together, apart, split) = ReadNode(current);
        if (split is not { } pair)
        {
            return own;
        }

        // Each partition breaks a fixing, or keeps them all and lies on one side of the split.
        var below = Max(excluded, Max(Bound(current.Narrow([.. together, pair], apart)), Bound(current.Narrow(together, [.. apart, pair]))));
        return below > own ? own : below;
    }

    private static BigInteger? Max(BigInteger? a, BigInteger? b) => a is null || b > a ? b : a;

    private (BigInteger Own, BigInteger? Excluded, List<(int, int)> Together, List<(int, int)> Apart, (int, int)? Split) ReadNode(ExactCase current)
    {
        var problem = current.Problem;
        var count = tokens.Expect("rows").Index();
        var unit = Rational.Of(tokens.Number()) * new Rational(divisor, 1);
        if (unit.Top < 0)
        {
            throw new FalseCertificateException("the unit of the multipliers is negative");
        }

        var rows = new RowSum(current, tokens);
        for (var row = 0; row < count; row++)
        {
            rows.ReadRow();
        }

        // For y ≥ 0 and x in [0, 1]: c·x ≤ y·limit + Σ max(0, c − Aᵀy). Any other pair has c ≤ 0 and no load. All is times unit.Bottom.
        var bound = (problem.Constant * unit.Bottom) + (rows.Limit * unit.Top);
        foreach (var (a, b) in rows.Pairs.Concat(problem.Candidates().Where(pair => !rows.Mentions(pair.A, pair.B))))
        {
            bound += current.IsApart(a, b) ? 0 : BigInteger.Max(0, Reduced(a, b));
        }

        var word = tokens.Word();
        var (excluded, together, apart) = (default(BigInteger?), new List<(int, int)>(), new List<(int, int)>());
        for (; word is "together" or "apart"; word = tokens.Word())
        {
            // Against the fixing, the pair's term in the sum is 0 or r in place of max(0, r).
            var (a, b) = ReadPair(current);
            var reduced = Reduced(a, b);
            excluded = Max(excluded, Rational.Floor(bound - BigInteger.Max(0, word == "together" ? reduced : -reduced), unit.Bottom));
            (word == "together" ? together : apart).Add((a, b));
        }

        var split = word == "split" ? ReadPair(current) : word == "leaf" ? default((int, int)?) : throw Tokens.Unexpected("'leaf' or 'split'", word);
        return (Rational.Floor(bound, unit.Bottom), excluded, together, apart, split);

        BigInteger Reduced(int a, int b) => (problem.Weight(a, b) * unit.Bottom) - (rows.Load(a, b) * unit.Top);
    }

    private (int, int) ReadPair(ExactCase current)
    {
        var (a, b) = (current.Problem.BlockOf(tokens.Index()), current.Problem.BlockOf(tokens.Index()));
        return a != b && !current.IsApart(a, b) ? (a, b) : throw new FalseCertificateException("a decision on a pair that is decided already");
    }
}

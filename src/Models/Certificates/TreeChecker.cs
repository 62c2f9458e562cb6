using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Models.Certificates;

/// <summary>
/// Reads a branching tree and derives the bound that it proves, in the problem's whole numbers. It takes no bound from the file,
/// and builds every inequality itself from a form that holds for all partitions.
/// </summary>
/// <param name="tokens">The certificate.</param>
/// <param name="divisor">The whole numbers in one unit of the objective.</param>
internal sealed class TreeChecker(Tokens tokens, BigInteger divisor)
{
    // With these, and fewer than 2^31 rows and nodes, no load overflows 128 bits.
    private const int MostTerms = 1 << 10;
    private const int MostCoefficient = 1 << 5;
    private const long MostMultiplier = 1L << 60;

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

    private static long Key(ExactProblem problem, int a, int b) => ((long)Math.Min(a, b) * problem.Count) + Math.Max(a, b);

    private static long Choose2(long t) => t * (t - 1) / 2;

    private (BigInteger Own, BigInteger? Excluded, List<(int, int)> Together, List<(int, int)> Apart, (int, int)? Split) ReadNode(ExactCase current)
    {
        var problem = current.Problem;
        var count = tokens.Expect("rows").Index();
        var unit = Rational.Of(tokens.Number()) * new Rational(divisor, 1);
        if (unit.Top < 0)
        {
            throw new FalseCertificateException("the unit of the multipliers is negative");
        }

        var (loads, limit) = (new Dictionary<long, Int128>(), Int128.Zero);
        for (var row = 0; row < count; row++)
        {
            limit += ReadRow(current, loads);
        }

        foreach (var (a, b) in problem.Candidates())
        {
            loads.TryAdd(Key(problem, a, b), 0);
        }

        // For y ≥ 0 and x in [0, 1]: c·x ≤ y·limit + Σ max(0, c − Aᵀy). Any pair not in the loads has c ≤ 0. All is times unit.Bottom.
        var bound = (problem.Constant * unit.Bottom) + (limit * unit.Top);
        foreach (var key in loads.Keys)
        {
            var (a, b) = ((int)(key / problem.Count), (int)(key % problem.Count));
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

        BigInteger Reduced(int a, int b) => (problem.Weight(a, b) * unit.Bottom) - (loads.GetValueOrDefault(Key(problem, a, b)) * unit.Top);
    }

    private (int, int) ReadPair(ExactCase current)
    {
        var (a, b) = (current.Problem.BlockOf(tokens.Index()), current.Problem.BlockOf(tokens.Index()));
        return a != b && !current.IsApart(a, b) ? (a, b) : throw new FalseCertificateException("a decision on a pair that is decided already");
    }

    /// <summary>Adds y times the row's coefficients to the loads, and returns y times its right-hand side.</summary>
    private Int128 ReadRow(ExactCase current, Dictionary<long, Int128> loads)
    {
        var (problem, kind) = (current.Problem, tokens.Word());
        Int128 y = kind is "c" or "max" or "min" ? tokens.Whole(0, MostMultiplier) : throw Tokens.Unexpected("a row: 'c', 'max' or 'min'", kind);
        if (kind != "c")
        {
            // A block's community has size_a + Σ size_b x_ab nodes.
            var (a, sign) = (problem.BlockOf(tokens.Index()), kind == "max" ? 1 : -1);
            for (var b = 0; b < problem.Count; b++)
            {
                Load(a, b, b == a ? 0 : sign * problem.Size(b));
            }

            return y * sign * ((long)(kind == "max" ? current.MaxSize : current.MinSize) - problem.Size(a));
        }

        // With f(t) = t (t − 1) / 2, summing f(b(C)) over the communities C gives Σ f(b_i) + Σ b_i b_j x_ij. No f is negative,
        // and since f is convex, over at most K communities the sum is least when Σ b is spread evenly.
        Span<(int Block, int B)> terms = stackalloc (int, int)[(int)tokens.Whole(0, MostTerms)];
        var (limit, total) = (0L, 0L);
        for (var i = 0; i < terms.Length; i++)
        {
            var (block, b) = terms[i] = (problem.BlockOf(tokens.Index()), (int)tokens.Whole(-MostCoefficient, MostCoefficient));
            (limit, total) = (limit + Choose2(b), total + b);
            foreach (var earlier in terms[..i])
            {
                Load(earlier.Block, block, earlier.Block != block ? -earlier.B * b : throw new FalseCertificateException("an inequality names a block twice"));
            }
        }

        var (share, larger) = Math.DivRem(Math.Max(total, 0), current.MaxCommunities);
        return y * (limit - (larger * Choose2(share + 1)) - ((current.MaxCommunities - larger) * Choose2(share)));

        void Load(int a, int b, int coefficient)
        {
            if (coefficient != 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(loads, Key(problem, a, b), out _) += y * coefficient;
            }
        }
    }
}

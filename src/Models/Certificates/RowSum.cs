using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates;

/// <summary>
/// Adds up multiples of inequalities into one, Σ load_ab x_ab ≤ Limit. It builds each from a form that holds for every
/// partition of the case. Below, f(t) = t (t − 1) / 2, which is convex and never negative on whole numbers.
/// An overflow throws.
/// </summary>
internal sealed class RowSum(ExactCase current, WordReader words)
{
    private const int MostTerms = 1 << 10;
    private const int MostCoefficient = 1 << 5;
    private const long MostMultiplier = 1L << 60;
    private const long GrainsPerNode = 8;
    private const long FurtherGrains = 1024;

    private readonly ExactProblem _problem = current.Problem;
    private readonly ExactLimits _limits = current.Limits;
    private readonly List<(int Block, long Factor)> _terms = [];

    /// <summary>That of the row being read.</summary>
    private long _multiplier;

    public Int128 Limit { get; private set; }

    public LoadTable Loads { get; } = new(current.Problem.Count);

    public void ReadRow()
    {
        // Each reader loads the row's pairs, and returns its right-hand side.
        var kind = words.Word();
        Func<RowSum, Int128> read = kind switch
        {
            "c" => static sum => sum.ReadCut(),
            "crowd" => static sum => sum.ReadCrowd(),
            "max" => static sum => sum.ReadSize(1, sum._limits.MaxSize, block => sum._problem.Size(block)),
            "min" => static sum => sum.ReadSize(-1, sum._limits.MinSize, block => sum._problem.Size(block)),
            "weighed" when words.Accept("max") => static sum => sum.ReadWeight(1),
            "weighed" when words.Accept("min") => static sum => sum.ReadWeight(-1),
            "separator" => static sum => sum.ReadSeparator(),
            "lack" => static sum => sum.ReadLack(),
            "forest" => static sum => sum.ReadForest(),
            "cycle" => static sum => sum.ReadCycle(),
            "lemma" => static sum => sum.ReadLemma(),
            _ => throw WordReader.Unexpected("a row", kind),
        };
        _multiplier = words.Whole(0, MostMultiplier);
        var limit = read(this);
        Limit = checked(Limit + (_multiplier * limit));
    }

    private static long F(long t) => t * (t - 1) / 2;

    /// <summary>
    /// Summing f(b(C)) over the communities C gives Σ f(b_i) + Σ b_i b_j x_ij. Over at most K of them, that is least
    /// when Σ b is spread evenly.
    /// </summary>
    private long ReadCut()
    {
        var (total, within) = ReadProducts(-1, _ => words.Whole(-MostCoefficient, MostCoefficient));
        var (share, larger) = Math.DivRem(Math.Max(total, 0), _limits.MaxCommunities);
        var smaller = _limits.MaxCommunities - larger;
        var least = (larger * F(share + 1)) + (smaller * F(share));
        return within - least;
    }

    /// <summary>With sizes for b, the same sum is greatest when the blocks fill one community after another.</summary>
    private long ReadCrowd()
    {
        var (total, within) = ReadProducts(1, block => _problem.Size(block));
        var (full, rest) = Math.DivRem(total, _limits.MaxSize);
        var greatest = (full * F(_limits.MaxSize)) + F(rest);
        return greatest - within;
    }

    /// <summary>A block's community has size_a + Σ size_b x_ab nodes.</summary>
    private long ReadSize(int sign, long size, Func<int, long> sizeOf)
    {
        var a = words.Block(_problem);
        foreach (var b in _problem.Others(a))
        {
            Add(a, b, sign * sizeOf(b));
        }

        return sign * (size - sizeOf(a));
    }

    /// <summary>
    /// The same for weights, counted in grains. A sum of numbers that are rounded down is at most the sum rounded down,
    /// and likewise for up.
    /// </summary>
    private long ReadWeight(int sign)
    {
        var (loads, least, most) = current.Weight
            ?? throw new FalseCertificateException("a row is weighed, but no rule limits uneven weights");
        var grain = Ceiling(loads.Sum(), (GrainsPerNode * _limits.NodeCount) + FurtherGrains);
        return sign > 0
            ? ReadSize(1, Math.Max(1, most / grain), block => loads[block] / grain)
            : ReadSize(-1, Ceiling(least, grain), block => Ceiling(loads[block], grain));

        static long Ceiling(long top, long bottom) => (top + bottom - 1) / bottom;
    }

    /// <summary>
    /// Reads a, b and a set S. Let a lack L nodes of the least size, and w = min(size, L). If a is apart from b, then
    /// partners that are apart from b make up the lack. Both 2 x_ak and 1 + x_ak − x_ab − x_bk are 2 for such a partner
    /// k, and never negative. So 2 L x_ab + Σ_{k∉S} 2 w_k x_ak + Σ_{k∈S} w_k (1 + x_ak − x_ab − x_bk) ≥ 2 L.
    /// </summary>
    private long ReadLack()
    {
        var blocks = words.Counted(() => words.Block(_problem));
        var named = blocks.ToHashSet();
        var isWellFormed = named.Count == blocks.Count && blocks.Count >= 2;
        FalseCertificateException.ThrowUnless(isWellFormed, "a lack row needs two or more distinct blocks");

        var (a, b) = (blocks[0], blocks[1]);
        long lack = Math.Max(0, _limits.MinSize - _problem.Size(a));
        var limit = -2 * lack;
        Add(a, b, -2 * lack);
        foreach (var k in _problem.Others(a).Where(k => k != b))
        {
            var weight = Math.Min(_problem.Size(k), lack);
            if (named.Contains(k))
            {
                limit += weight;
                Add(a, k, -weight);
                Add(a, b, weight);
                Add(b, k, weight);
            }
            else
            {
                Add(a, k, -2 * weight);
            }
        }

        return limit;
    }

    /// <summary>
    /// If some pairs connect the blocks into c sets, each of them that is apart adds at most one community to c.
    /// So Σ (1 − x) ≥ K − c, where there are at least K communities.
    /// </summary>
    private long ReadForest()
    {
        var pairs = words.Counted(() => (A: words.Block(_problem), B: words.Block(_problem)));
        foreach (var (a, b) in pairs)
        {
            FalseCertificateException.ThrowUnless(a != b, "a forest pairs a block with itself");
            Add(a, b, 1);
        }

        current.Components(pairs, out var sets);
        return (long)pairs.Count + sets - _limits.MinCommunities;
    }

    /// <summary>If each block of a path is together with the next, so are its ends.</summary>
    private long ReadCycle()
    {
        var path = words.Counted(() => words.Block(_problem));
        FalseCertificateException.ThrowUnless(path.Count >= 2, "a cycle needs two or more blocks");
        for (var at = 0; at < path.Count; at++)
        {
            var next = path[(at + 1) % path.Count];
            FalseCertificateException.ThrowUnless(path[at] != next, "a cycle pairs a block with itself");
            Add(path[at], next, at + 1 < path.Count ? 1 : -1);
        }

        return path.Count - 2;
    }

    private Int128 ReadLemma() => LemmaChecker.Read(_problem, words, Add);

    /// <summary>
    /// Reads a, b and a set S. If the nodes of a and b cannot all reach each other without S, a connected community
    /// that has both has one of S. So x_ab ≤ Σ x_as, where x_aa is 1.
    /// </summary>
    private long ReadSeparator()
    {
        var blocks = words.Counted(() => words.Block(_problem));
        FalseCertificateException.ThrowUnless(current.Adjacency is not null, "a separator needs the rule connected");
        FalseCertificateException.ThrowUnless(blocks.Count >= 2, "a separator needs two ends");
        var (a, b) = (blocks[0], blocks[1]);
        var between = blocks.Skip(2).ToHashSet();
        FalseCertificateException.ThrowUnless(!between.Overlaps([a, b]), "a separator holds one of its ends");
        var isJoined = current.Adjacency!.Connects(a, b, k => !between.Contains(k) && !current.IsApart(a, k));
        FalseCertificateException.ThrowUnless(!isJoined, "a path leads around a separator");
        foreach (var k in blocks.Skip(2))
        {
            Add(a, k, -1);
        }

        if (a == b)
        {
            return -1;
        }

        Add(a, b, 1);
        return 0;
    }

    /// <summary>Reads distinct blocks, loads each pair with sign · b_i b_j, and returns Σ b and Σ f(b).</summary>
    private (long Total, long Within) ReadProducts(int sign, Func<int, long> factorOf)
    {
        _terms.Clear();
        var total = 0L;
        var within = 0L;
        for (var count = words.Whole(0, MostTerms); count > 0; count--)
        {
            var block = words.Block(_problem);
            var factor = factorOf(block);
            _terms.Add((block, factor));
            total += factor;
            within += F(factor);
        }

        Loads.AddProducts(_terms, sign * _multiplier);
        return (total, within);
    }

    private void Add(int a, int b, long coefficient) => Loads.Add(a, b, Math.BigMul(_multiplier, coefficient));
}

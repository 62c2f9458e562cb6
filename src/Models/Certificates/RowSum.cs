using System.Runtime.InteropServices;

namespace Qmax.Models.Certificates;

/// <summary>
/// Adds up multiples of inequalities into one, Σ load_ab x_ab ≤ Limit. It builds each from a form that holds for every partition of the case.
/// Below, f(t) = t (t − 1) / 2, which is convex and never negative on whole numbers. An overflow throws.
/// </summary>
internal sealed class RowSum(ExactCase current, Tokens tokens)
{
    private const int MostTerms = 1 << 10;
    private const int MostCoefficient = 1 << 5;
    private const long MostMultiplier = 1L << 60;
    private const int MostPairs = 1 << 26;

    private readonly ExactProblem _problem = current.Problem;
    private readonly Dictionary<long, Int128> _loads = [];
    private readonly List<(int Block, long Factor)> _terms = [];
    private long _y;

    public Int128 Limit { get; private set; }

    /// <summary>The pairs that some row mentions.</summary>
    public IEnumerable<(int A, int B)> Pairs => _loads.Keys.Select(key => ((int)(key / _problem.Count), (int)(key % _problem.Count)));

    public bool Mentions(int a, int b) => _loads.ContainsKey(Key(a, b));

    public Int128 Load(int a, int b) => _loads.GetValueOrDefault(Key(a, b));

    public void ReadRow()
    {
        var kind = tokens.Word();
        _y = kind is "c" or "crowd" or "max" or "min" ? tokens.Whole(0, MostMultiplier) : throw Tokens.Unexpected("a row: 'c', 'crowd', 'max' or 'min'", kind);
        var limit = kind switch { "c" => ReadCut(), "crowd" => ReadCrowd(), "max" => ReadSize(1, current.MaxSize), _ => ReadSize(-1, current.MinSize) };
        Limit = checked(Limit + Math.BigMul(_y, limit));
    }

    private static long F(long t) => t * (t - 1) / 2;

    private long Key(int a, int b) => ((long)Math.Min(a, b) * _problem.Count) + Math.Max(a, b);

    /// <summary>Summing f(b(C)) over the communities C gives Σ f(b_i) + Σ b_i b_j x_ij. Over at most K of them, it is least when Σ b is spread evenly.</summary>
    private long ReadCut()
    {
        var (total, within) = ReadProducts(-1, _ => tokens.Whole(-MostCoefficient, MostCoefficient));
        var (share, larger) = Math.DivRem(Math.Max(total, 0), current.MaxCommunities);
        return within - (larger * F(share + 1)) - ((current.MaxCommunities - larger) * F(share));
    }

    /// <summary>With the blocks' sizes for b, the same sum is greatest when they fill one community after another.</summary>
    private long ReadCrowd()
    {
        var (total, within) = ReadProducts(1, block => _problem.Size(block));
        return (total / current.MaxSize * F(current.MaxSize)) + F(total % current.MaxSize) - within;
    }

    /// <summary>A block's community has size_a + Σ size_b x_ab nodes.</summary>
    private long ReadSize(int sign, long size)
    {
        var a = _problem.BlockOf(tokens.Index());
        foreach (var b in Enumerable.Range(0, _problem.Count).Where(b => b != a))
        {
            Add(a, b, sign * _problem.Size(b));
        }

        return sign * (size - _problem.Size(a));
    }

    /// <summary>Reads distinct blocks, loads each pair with sign · b_i b_j, and returns Σ b and Σ f(b).</summary>
    private (long Total, long Within) ReadProducts(int sign, Func<int, long> factorOf)
    {
        _terms.Clear();
        var (total, within) = (0L, 0L);
        for (var count = tokens.Whole(0, MostTerms); count > 0; count--)
        {
            var block = _problem.BlockOf(tokens.Index());
            var factor = factorOf(block);
            foreach (var earlier in _terms)
            {
                Add(earlier.Block, block, earlier.Block != block ? sign * earlier.Factor * factor : throw new FalseCertificateException("an inequality names a block twice"));
            }

            _terms.Add((block, factor));
            (total, within) = (total + factor, within + F(factor));
        }

        return (total, within);
    }

    private void Add(int a, int b, long coefficient)
    {
        ref var load = ref CollectionsMarshal.GetValueRefOrAddDefault(_loads, Key(a, b), out _);
        load = _loads.Count <= MostPairs ? checked(load + Math.BigMul(_y, coefficient)) : throw new FalseCertificateException("the rows mention too many pairs");
    }
}

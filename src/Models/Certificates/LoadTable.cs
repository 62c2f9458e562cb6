using System.Runtime.InteropServices;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates;

/// <summary>
/// The load Aᵀy of each pair of blocks. A row of products on k blocks loads k² / 2 pairs, so it is kept as its terms,
/// and added up for one block at a time. An overflow throws.
/// </summary>
internal sealed class LoadTable(int blockCount)
{
    private const int MostPairs = 1 << 26;

    private readonly Dictionary<long, Int128> _pairs = [];

    /// <summary>The terms of one row of products after another, by ascending blocks within each.</summary>
    private readonly List<(int Block, int Row, long Factor)> _terms = [];
    private readonly List<(long Multiplier, int End)> _products = [];

    public void Add(int a, int b, Int128 load)
    {
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(_pairs, Key(a, b), out _);
        sum = checked(sum + load);
        FalseCertificateException.ThrowUnless(_pairs.Count <= MostPairs, "the rows mention too many pairs");
    }

    /// <summary>Loads each pair of the terms with the multiplier times their two factors. It sorts the terms.</summary>
    public void AddProducts(List<(int Block, long Factor)> terms, long multiplier)
    {
        terms.Sort((first, second) => first.Block - second.Block);
        for (var at = 0; at < terms.Count; at++)
        {
            var isNew = at == 0 || terms[at].Block != terms[at - 1].Block;
            FalseCertificateException.ThrowUnless(isNew, "an inequality names a block twice");
            _terms.Add((terms[at].Block, _products.Count, terms[at].Factor));
        }

        _products.Add((multiplier, _terms.Count));
    }

    /// <summary>The first call writes all rows of products out as pairs.</summary>
    public Int128 Of(int a, int b)
    {
        for (var at = 0; at < _terms.Count; at++)
        {
            var (multiplier, end) = _products[_terms[at].Row];
            foreach (var other in CollectionsMarshal.AsSpan(_terms)[(at + 1)..end])
            {
                Add(_terms[at].Block, other.Block, Math.BigMul(multiplier, checked(_terms[at].Factor * other.Factor)));
            }
        }

        _terms.Clear();
        _products.Clear();
        return _pairs.GetValueOrDefault(Key(a, b));
    }

    /// <summary>
    /// For each block in turn, the later blocks that a row mentions with it, and the load for every later block. Each
    /// item overwrites the one before.
    /// </summary>
    public IEnumerable<(int Block, List<int> Mentioned, Int128[] Loads)> ByBlock()
    {
        var pairs = _pairs.ToArray();
        var (firstPair, nextPair) = Chain(pairs.Length, at => (int)(pairs[at].Key / blockCount));
        var (firstTerm, nextTerm) = Chain(_terms.Count, at => _terms[at].Block);
        var loads = new Int128[blockCount];
        var isMentioned = new bool[blockCount];
        List<int> mentioned = [];
        for (var block = 0; block < blockCount; block++)
        {
            for (var at = firstPair[block]; at >= 0; at = nextPair[at])
            {
                Load((int)(pairs[at].Key % blockCount), pairs[at].Value);
            }

            for (var at = firstTerm[block]; at >= 0; at = nextTerm[at])
            {
                var (multiplier, end) = _products[_terms[at].Row];
                for (var other = at + 1; other < end; other++)
                {
                    var product = checked(_terms[at].Factor * _terms[other].Factor);
                    Load(_terms[other].Block, Math.BigMul(multiplier, product));
                }
            }

            yield return (block, mentioned, loads);
            mentioned.ForEach(other => (loads[other], isMentioned[other]) = (0, false));
            mentioned.Clear();
        }

        void Load(int other, Int128 load)
        {
            loads[other] = checked(loads[other] + load);
            if (!isMentioned[other])
            {
                isMentioned[other] = true;
                mentioned.Add(other);
            }
        }
    }

    private long Key(int a, int b) => ((long)Math.Min(a, b) * blockCount) + Math.Max(a, b);

    /// <summary>Links the items of each block. A chain ends at −1.</summary>
    private (int[] First, int[] Next) Chain(int count, Func<int, int> blockOf)
    {
        int[] first = [.. Enumerable.Repeat(-1, blockCount)];
        var next = new int[count];
        for (var at = count - 1; at >= 0; at--)
        {
            (next[at], first[blockOf(at)]) = (first[blockOf(at)], at);
        }

        return (first, next);
    }
}

using System.Numerics;

namespace Qmax.Models.Certificates.Exact;

/// <summary>
/// A partition's value in whole numbers: Constant + Σ c_ab over the pairs in one community, with
/// c_ab = link_ab − Σ field(a) · mass(b). Its items are blocks of the graph's nodes that stay together.
/// </summary>
/// <param name="links">For each block, its links to other blocks. Symmetric.</param>
/// <param name="vectors">For each block, its part in the null model.</param>
/// <param name="constant">The value when every block is alone.</param>
/// <param name="blockOf">The block that each node names.</param>
/// <param name="sizes">The number of nodes in each block.</param>
internal sealed class ExactProblem(
    Dictionary<int, BigInteger>[] links,
    NullVector[] vectors,
    BigInteger constant,
    Dictionary<int, int> blockOf,
    int[] sizes)
{
    private const int LeftOut = -1;

    /// <summary>The ascending blocks of terms with a negative number. Only they can attract unlinked.</summary>
    private readonly int[] _mayAttract = InTermsWithANegative(vectors);

    /// <summary>Σ |mass| for each term, once it is needed.</summary>
    private Dictionary<int, BigInteger>? _absoluteMass;

    /// <summary>The least mass of each term that all blocks have, once it is needed.</summary>
    private Dictionary<int, BigInteger>? _leastMass;

    public int Count => links.Length;

    public BigInteger Constant => constant;

    /// <summary>A problem in which each node is a block.</summary>
    public static ExactProblem OfNodes(Dictionary<int, BigInteger>[] links, ExactTerm[] terms, BigInteger constant)
    {
        var blockOf = Enumerable.Range(0, links.Length).ToDictionary(node => node);
        NullVector[] vectors = [.. Enumerable.Range(0, links.Length).Select(node => NullVector.OfNode(terms, node))];
        return new ExactProblem(links, vectors, constant, blockOf, Array.ConvertAll(links, _ => 1));
    }

    public int Size(int block) => sizes[block];

    public int BlockOf(int node) => blockOf.TryGetValue(node, out var block)
        ? block
        : throw new FalseCertificateException($"node {node} is not in the part at hand");

    public Dictionary<int, BigInteger> LinksOf(int block) => links[block];

    public NullVector VectorOf(int block) => vectors[block];

    /// <summary>c_ab, for a ≠ b.</summary>
    public BigInteger Weight(int a, int b) => links[a].GetValueOrDefault(b) - Null(a, b);

    /// <summary>Every pair a &lt; b that may attract.</summary>
    public IEnumerable<(int A, int B)> Candidates()
    {
        for (var a = 0; a < Count; a++)
        {
            foreach (var b in LinkedOrAttracting(a, first: a + 1))
            {
                yield return (a, b);
            }
        }
    }

    /// <summary>The b of those pairs for one a.</summary>
    public IEnumerable<int> CandidatesAfter(int a) => LinkedOrAttracting(a, first: a + 1);

    /// <summary>At most the null weight of each pair of the block that is no candidate, and not negative.</summary>
    public BigInteger LeastRepulsion(int a)
    {
        _leastMass ??= Terms().Where(term => term.Count() == Count)
            .ToDictionary(term => term.Key, term => term.Min(block => block.Mass));
        var terms = vectors[a].Select(at => at.Value.Field * _leastMass.GetValueOrDefault(at.Key));
        return MayAttract(a) ? 0 : Whole.Sum(terms);
    }

    /// <summary>A divisor of every c_ab, and so of the difference between any two partitions' values.</summary>
    public BigInteger Step()
    {
        var ofLinks = Whole.Gcd(links.SelectMany(row => row.Values));
        var ofTerms = Whole.Gcd(Terms().Select(term =>
            Whole.Gcd(term.Select(block => block.Field)) * Whole.Gcd(term.Select(block => block.Mass))));
        return BigInteger.Max(BigInteger.GreatestCommonDivisor(ofLinks, ofTerms), 1);
    }

    /// <summary>Σ_k |c_ak| for each of the given blocks a.</summary>
    public IEnumerable<BigInteger> AbsoluteSums(IEnumerable<int> blocks)
    {
        var total = new NullVector();
        Array.ForEach(vectors, total.Add);
        return blocks.Select(a =>
        {
            // Start as if each |c_ab| were its null weight, and then correct for the pairs where it may not be.
            var unlinked = vectors[a].Against(total) - Null(a, a);
            return unlinked + Whole.Sum(LinkedOrAttracting(a, first: 0).Select(b => BeyondNull(a, b)));
        });
    }

    /// <summary>Whether Σ |p c_ak − q c_bk|, over all third blocks k, is less than the limit.</summary>
    public bool DifferByLessThan(int a, int b, int p, int q, BigInteger limit)
    {
        var linked = links[a].Keys.Union(links[b].Keys).Union([a, b]).ToHashSet();
        var ofLinked = Whole.Sum(linked.Where(k => k != a && k != b).Select(Difference));

        // Taking the other blocks a term at a time is quick, and can only overstate their sum.
        _absoluteMass ??= Terms().ToDictionary(
            term => term.Key, term => Whole.Sum(term.Select(block => BigInteger.Abs(block.Mass))));
        var linkedMass = linked.SelectMany(k => vectors[k]).ToLookup(at => at.Key, at => BigInteger.Abs(at.Value.Mass));
        var overstated = Whole.Sum(vectors[a].Keys.Union(vectors[b].Keys).Select(term =>
        {
            var (ofA, ofB) = (vectors[a].GetValueOrDefault(term), vectors[b].GetValueOrDefault(term));
            return BigInteger.Abs((p * ofA.Field) - (q * ofB.Field))
                * (_absoluteMass[term] - Whole.Sum(linkedMass[term]));
        }));
        return ofLinked + overstated < limit
            || ofLinked + Whole.Sum(Enumerable.Range(0, Count).Except(linked).Select(Difference)) < limit;

        BigInteger Difference(int k) => BigInteger.Abs((p * Weight(a, k)) - (q * Weight(b, k)));
    }

    /// <summary>Every block but a.</summary>
    public IEnumerable<int> Others(int a) => Enumerable.Range(0, Count).Where(b => b != a);

    /// <summary>Joins the blocks of equal label. The pairs within them go into the constant.</summary>
    /// <param name="labels">For each block, a number below <paramref name="count"/>.</param>
    /// <param name="count">The number of new blocks.</param>
    public ExactProblem Join(int[] labels, int count)
    {
        var names = blockOf.ToDictionary(name => name.Key, name => labels[name.Value]);
        return Gather(Enumerable.Range(0, Count), block => labels[block], count, constant, names);
    }

    /// <summary>The pairs among distinct blocks alone, with a constant of 0. Only the given nodes name them.</summary>
    public ExactProblem Restrict(int[] nodes)
    {
        var names = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var newBlock = names.ToDictionary(name => BlockOf(name.Key), name => name.Value);
        return Gather(newBlock.Keys, block => newBlock.GetValueOrDefault(block, LeftOut), nodes.Length, 0, names);
    }

    private static int[] InTermsWithANegative(NullVector[] vectors)
    {
        var terms = vectors.SelectMany(vector => vector)
            .Where(term => term.Value.Field.Sign < 0 || term.Value.Mass.Sign < 0)
            .Select(term => term.Key)
            .ToHashSet();
        return [.. Enumerable.Range(0, vectors.Length).Where(block => terms.Overlaps(vectors[block].Keys))];
    }

    private ILookup<int, (BigInteger Field, BigInteger Mass)> Terms() =>
        vectors.SelectMany(vector => vector).ToLookup(term => term.Key, term => term.Value);

    /// <summary>Each other block from the first on, once, that is linked to a or may attract it.</summary>
    private IEnumerable<int> LinkedOrAttracting(int a, int first)
    {
        var linked = links[a].Keys.Where(b => b >= first);
        if (!MayAttract(a))
        {
            return linked;
        }

        var attracting = _mayAttract.SkipWhile(b => b < first).Where(b => b != a);
        return attracting.Concat(linked.Where(b => !MayAttract(b)));
    }

    private bool MayAttract(int block) => Array.BinarySearch(_mayAttract, block) >= 0;

    /// <summary>|c_ab| less the null weight.</summary>
    private BigInteger BeyondNull(int a, int b)
    {
        var expected = Null(a, b);
        return BigInteger.Abs(links[a].GetValueOrDefault(b) - expected) - expected;
    }

    private BigInteger Null(int a, int b) => vectors[a].Against(vectors[b]);

    /// <summary>Adds each of the blocks to its new block.</summary>
    private ExactProblem Gather(
        IEnumerable<int> blocks, Func<int, int> newBlock, int count, BigInteger newConstant, Dictionary<int, int> names)
    {
        var newSizes = new int[count];
        var newLinks = Array.ConvertAll(newSizes, _ => new Dictionary<int, BigInteger>());
        var newVectors = Array.ConvertAll(newSizes, _ => new NullVector());
        foreach (var a in blocks)
        {
            var to = newBlock(a);
            newSizes[to] += sizes[a];

            // The block meets those that joined before it, so each pair counts once.
            newConstant -= vectors[a].Against(newVectors[to]);
            newVectors[to].Add(vectors[a]);
            foreach (var (b, link) in links[a])
            {
                var other = newBlock(b);
                if (other == to && a < b)
                {
                    newConstant += link;
                }
                else if (other != to && other != LeftOut)
                {
                    newLinks[to][other] = newLinks[to].GetValueOrDefault(other) + link;
                }
            }
        }

        return new ExactProblem(newLinks, newVectors, newConstant, names, newSizes);
    }
}

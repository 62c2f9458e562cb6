using System.Numerics;

namespace Qmax.Models.Certificates;

/// <summary>One term field(i) · mass(j) of a null model. The terms' sum is symmetric in i and j.</summary>
internal sealed record ExactTerm(BigInteger[] Field, BigInteger[] Mass);

/// <summary>
/// A partition's value in whole numbers, Constant + Σ c_ij over the pairs in one community, with c_ij = link_ij − Σ field(i) · mass(j).
/// Its items are blocks of the graph's nodes that stay together. A block goes by the name of any of its nodes.
/// </summary>
internal sealed class ExactProblem(Dictionary<int, BigInteger>[] links, ExactTerm[] terms, BigInteger constant, Dictionary<int, int> blockOf, int[] sizes)
{
    public int Count => links.Length;

    public BigInteger Constant => constant;

    /// <summary>Whether no field and no mass is negative, so that only linked blocks can attract.</summary>
    public bool OnlyLinksAttract { get; } = Array.TrueForAll(terms, term => !Array.Exists(term.Field, IsNegative) && !Array.Exists(term.Mass, IsNegative));

    public int Size(int block) => sizes[block];

    public int BlockOf(int node) => blockOf.TryGetValue(node, out var block) ? block : throw new FalseCertificateException($"node {node} is not in the part at hand");

    public BigInteger Weight(int a, int b) => links[a].GetValueOrDefault(b) - Null(a, b);

    /// <summary>Every pair a &lt; b that may attract.</summary>
    public IEnumerable<(int A, int B)> Candidates()
    {
        for (var a = 0; a < Count; a++)
        {
            foreach (var b in OnlyLinksAttract ? links[a].Keys : Enumerable.Range(a, Count - a))
            {
                if (a < b)
                {
                    yield return (a, b);
                }
            }
        }
    }

    /// <summary>A divisor of every c_ij, and so of the difference between any two partitions' values.</summary>
    public BigInteger Step()
    {
        var step = Divisor(links.SelectMany(row => row.Values));
        foreach (var term in terms)
        {
            step = BigInteger.GreatestCommonDivisor(step, Divisor(term.Field) * Divisor(term.Mass));
        }

        return BigInteger.Max(step, 1);
    }

    /// <summary>Σ_k |c_ak| for each of the given blocks a.</summary>
    public IEnumerable<BigInteger> Magnitudes(IEnumerable<int> blocks)
    {
        var totals = Array.ConvertAll(terms, term => term.Mass.Aggregate(BigInteger.Add));
        foreach (var a in blocks)
        {
            // Where only links attract, start as if no pair had a link, and then correct for those that have.
            var sum = BigInteger.Zero;
            for (var term = 0; term < terms.Length && OnlyLinksAttract; term++)
            {
                sum += terms[term].Field[a] * (totals[term] - terms[term].Mass[a]);
            }

            foreach (var b in OnlyLinksAttract ? links[a].Keys : Enumerable.Range(0, Count).Where(b => b != a))
            {
                sum += BigInteger.Abs(Weight(a, b)) - (OnlyLinksAttract ? Null(a, b) : 0);
            }

            yield return sum;
        }
    }

    /// <summary>Joins the blocks of equal label, from 0 up to <paramref name="count"/>. The pairs within them go into the constant.</summary>
    public ExactProblem Join(int[] labels, int count) =>
        Gather(Enumerable.Range(0, Count), block => labels[block], count, constant, blockOf.ToDictionary(pair => pair.Key, pair => labels[pair.Value]));

    /// <summary>The pairs among some distinct blocks alone, with a constant of 0. Only the given nodes name them.</summary>
    public ExactProblem Restrict(int[] nodes)
    {
        var index = nodes.Index().ToDictionary(node => BlockOf(node.Item), node => node.Index);
        return Gather(index.Keys, block => index.GetValueOrDefault(block, -1), nodes.Length, 0, nodes.Index().ToDictionary(node => node.Item, node => node.Index));
    }

    private static bool IsNegative(BigInteger number) => number.Sign < 0;

    private static BigInteger Divisor(IEnumerable<BigInteger> numbers) => numbers.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);

    private BigInteger Null(int a, int b)
    {
        var sum = BigInteger.Zero;
        foreach (var term in terms)
        {
            sum += term.Mass[b].IsZero ? 0 : term.Field[a] * term.Mass[b];
        }

        return sum;
    }

    /// <summary>Adds each of the blocks to its new block. A link to a block whose new block is −1 is left out.</summary>
    private ExactProblem Gather(IEnumerable<int> blocks, Func<int, int> newBlock, int count, BigInteger newConstant, Dictionary<int, int> names)
    {
        var newSizes = new int[count];
        var newLinks = Array.ConvertAll(newSizes, _ => new Dictionary<int, BigInteger>());
        var newTerms = Array.ConvertAll(terms, _ => new ExactTerm(new BigInteger[count], new BigInteger[count]));
        foreach (var a in blocks)
        {
            var to = newBlock(a);
            newSizes[to] += sizes[a];
            for (var term = 0; term < terms.Length; term++)
            {
                // The block meets those that joined before it, so each pair counts once.
                newConstant -= terms[term].Field[a] * newTerms[term].Mass[to];
                newTerms[term].Field[to] += terms[term].Field[a];
                newTerms[term].Mass[to] += terms[term].Mass[a];
            }

            foreach (var (b, link) in links[a])
            {
                if (newBlock(b) is var other && other == to)
                {
                    newConstant += a < b ? link : 0;
                }
                else if (other >= 0)
                {
                    newLinks[to][other] = newLinks[to].GetValueOrDefault(other) + link;
                }
            }
        }

        return new ExactProblem(newLinks, newTerms, newConstant, names, newSizes);
    }
}

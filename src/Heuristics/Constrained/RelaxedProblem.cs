using System.Runtime.InteropServices;
using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Constrained;

/// <summary>A problem with constraints, as far as the searches that know of none can take it.</summary>
/// <remarks>
/// Must-links are contracted into blocks, and the greatest size or weight is kept by every move. Blocks that must be
/// apart repel each other by more than their links could make up for. The other limits and connectivity are left to
/// <see cref="Repair"/>. Labels here are those of blocks.
/// </remarks>
internal sealed class RelaxedProblem
{
    /// <summary>Above this rank, one more term of the null model is not worth a copy of all the others.</summary>
    private const int MostRank = 8;

    private readonly double _unit;

    public RelaxedProblem(Problem problem)
    {
        Blocks = Blocks.Of(problem);
        _unit = problem.Weights.Unit();
        Limit = Blocks.Capacities.Where(capacity => capacity.Most < capacity.Loads!.Sum())
            .OrderBy(capacity => (double)capacity.Most / capacity.Loads!.Sum()).Select(SizeLimit.Of).FirstOrDefault();
        Weights = RepelAnchors(RepelCannotLinks(Blocks.Weights));
    }

    public Blocks Blocks { get; }

    /// <summary>The blocks' weights, with the repulsion of those that must be apart.</summary>
    public PairWeights Weights { get; }

    public SizeLimit? Limit { get; }

    /// <summary>
    /// Weights for a first run, where only the limit stops communities from growing, as under <c>cut</c>; else null.
    /// The largest would then swallow all that it touches, in any shape. A null model by size makes them grow evenly.
    /// </summary>
    public PairWeights? Guide()
    {
        var links = Blocks.Weights.Links;
        if (Limit is null || Blocks.Weights.Rank > 0 || Array.Exists(links.StoredValues, link => link < 0))
        {
            return null;
        }

        var sizes = Array.ConvertAll(Limit.Sizes, size => (double)size);
        var density = links.Magnitude / Math.Pow(sizes.Sum(), 2);
        var fields = Array.ConvertAll(sizes, size => density * size);
        return Weights with { Rank = 1, Mass = sizes, Field = fields, Step = 0 };
    }

    /// <summary>
    /// Labels for the blocks from those of the nodes. Communities that are too large fall into blocks.
    /// </summary>
    public int[] Lift(int[] nodeLabels) => WithinLimit(Blocks.Lift(nodeLabels));

    /// <summary>
    /// A copy of the blocks' labels, in which communities beyond the <see cref="Limit"/> have fallen apart.
    /// </summary>
    public int[] WithinLimit(int[] labels)
    {
        var sizes = new int[Blocks.Count];
        var firstBlock = new int[Blocks.Count];
        for (var block = Blocks.Count - 1; block >= 0; block--)
        {
            sizes[labels[block]] += Limit?.Sizes[block] ?? 0;
            firstBlock[labels[block]] = block;
        }

        return [.. labels.Select((label, block) => sizes[label] > Limit?.MaxSize ? block : firstBlock[label])];
    }

    /// <summary>More than a block loses by leaving its community, as far as its links go.</summary>
    private double Strength(int block)
    {
        var sum = _unit;
        foreach (var link in Blocks.Weights.Links.ValuesOf(block))
        {
            sum += Math.Abs(link);
        }

        return 2 * sum;
    }

    private PairWeights RepelCannotLinks(PairWeights weights)
    {
        var (links, apart) = (weights.Links, Blocks.Apart);
        if (apart.EntryCount == 0)
        {
            return weights;
        }

        var strengths = Enumerable.Range(0, Blocks.Count).Select(Strength).ToArray();
        var entries = new List<Edge>(links.EntryCount + apart.EntryCount);
        for (var block = 0; block < Blocks.Count; block++)
        {
            for (var at = links.Offsets[block]; at < links.Offsets[block + 1]; at++)
            {
                entries.Add(new Edge(block, links.Columns[at], links.Values[at]));
            }

            foreach (var other in apart.ColumnsOf(block))
            {
                entries.Add(new Edge(block, other, -Math.Max(strengths[block], strengths[other])));
            }
        }

        var all = CollectionsMarshal.AsSpan(entries);
        return weights with { Links = SparseMatrix.FromEntries(Blocks.Count, all, mirror: false), Step = 0 };
    }

    /// <summary>All pairs of fixed groups repel by one more term of the null model, so they are never listed.</summary>
    private PairWeights RepelAnchors(PairWeights weights)
    {
        int[] anchored = [.. Enumerable.Range(0, Blocks.Count).Where(block => Blocks.Anchors[block] > 0)];
        if (anchored.Length < 2 || weights.Rank > MostRank)
        {
            return weights;
        }

        var repulsion = anchored.Max(Strength);
        return new PairWeights
        {
            Links = weights.Links,
            Rank = weights.Rank + 1,
            Mass = Widen(weights.Mass, 1),
            Field = Widen(weights.Field, repulsion),
            Constant = weights.Constant,
            Scale = weights.Scale,
            NullOnlyRepels = weights.NullOnlyRepels,
        };

        double[] Widen(double[] vectors, double perAnchor)
        {
            var rank = weights.Rank;
            var wider = new double[Blocks.Count * (rank + 1)];
            for (var block = 0; block < Blocks.Count; block++)
            {
                Array.Copy(vectors, block * rank, wider, block * (rank + 1), rank);
                wider[(block * (rank + 1)) + rank] = perAnchor * Blocks.Anchors[block];
            }

            return wider;
        }
    }
}

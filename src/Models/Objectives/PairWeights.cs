using System.Runtime.CompilerServices;

namespace Qmax.Models.Objectives;

/// <summary>
/// An objective on a graph, in the one form that every method works on:
/// Q = Scale · (Constant + Σ_{i&lt;j together} c_ij), with c_ij = Links_ij − Field_i · Mass_j.
/// The null model Field_i · Mass_j is symmetric and of low rank, so a community needs only the sum of its masses.
/// "Raw" quantities are those before <see cref="Scale"/>.
/// </summary>
internal sealed record PairWeights
{
    /// <summary>Symmetric, with an empty diagonal.</summary>
    public required SparseMatrix Links { get; init; }

    /// <summary>The length of each node's mass and field vectors; 0 where there is no null model.</summary>
    public required int Rank { get; init; }

    /// <summary>Node i's vector is at [i · Rank, (i + 1) · Rank).</summary>
    public required double[] Mass
    {
        get => Sparse?.DenseMass ?? field;
        init
        {
            field = value;
            Sparse = null;
        }
    }

    /// <summary>Laid out as <see cref="Mass"/>.</summary>
    public required double[] Field
    {
        get => Sparse?.DenseField ?? field;
        init
        {
            field = value;
            Sparse = null;
        }
    }

    /// <summary>
    /// The same vectors without their zeros, where the rank may be in the hundreds; else null. <see cref="Mass"/> and
    /// <see cref="Field"/> are then made on first use, which no method of this type but <see cref="MassOf"/> is.
    /// </summary>
    public SparseNullModel? Sparse { get; init; }

    /// <summary>The raw value of the partition into singletons.</summary>
    public required double Constant { get; init; }

    /// <summary>Positive.</summary>
    public required double Scale { get; init; }

    /// <summary>
    /// Whether Field_i · Mass_j ≥ 0 for all i and j. Only then can nodes without a link never attract, so that it is
    /// enough to look at neighbours and connected communities.
    /// </summary>
    public required bool NullOnlyRepels { get; init; }

    /// <summary>
    /// The raw values of any two partitions differ by a whole multiple of this; 0 where no such step is known.
    /// </summary>
    public double Step { get; init; }

    public int NodeCount => Links.Size;

    /// <summary>c_ij, for i ≠ j.</summary>
    public double this[int i, int j] => Links[i, j] - Null(i, j);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> MassOf(int node) => Mass.AsSpan(node * Rank, Rank);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Null(int i, int j) => Sparse?.Between(i, j) ?? Null(i, MassOf(j));

    /// <summary>The null weight between a node and a set whose masses add up to <paramref name="mass"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Null(int node, ReadOnlySpan<double> mass)
    {
        if (Sparse is not null)
        {
            return Sparse.Against(node, mass);
        }

        var fields = Field;
        var sum = 0.0;
        for (var term = 0; term < mass.Length; term++)
        {
            sum += fields[(node * Rank) + term] * mass[term];
        }

        return sum;
    }

    /// <summary>The sum of all nodes' masses.</summary>
    public double[] TotalMass()
    {
        if (Sparse is not null)
        {
            return Sparse.TotalMass();
        }

        var total = new double[Rank];
        for (var at = 0; at < Mass.Length; at++)
        {
            total[at % Rank] += Mass[at];
        }

        return total;
    }

    /// <summary>Writes c_ij for all j, and 0 at j = i.</summary>
    public void FillRow(int i, Span<double> row)
    {
        for (var j = 0; j < NodeCount; j++)
        {
            row[j] = -Null(i, j);
        }

        for (var at = Links.Offsets[i]; at < Links.Offsets[i + 1]; at++)
        {
            row[Links.Columns[at]] += Links.Values[at];
        }

        row[i] = 0;
    }

    /// <summary>
    /// Every pair i &lt; j with c_ij &gt; 0, in ascending order. Linear in the links, and quadratic in the nodes that
    /// the null model may make attract.
    /// </summary>
    public IEnumerable<Edge> AttractingPairs()
    {
        var partnersOf = NullOnlyRepels ? _ => [] : Sparse?.MayAttract() ?? MayAttract();
        for (var i = 0; i < NodeCount; i++)
        {
            // The links and the later partners are both ascending, and are merged.
            var partners = partnersOf(i);
            var found = Array.BinarySearch(partners, i);
            var place = found < 0 ? ~found : found + 1;
            var entry = Links.Offsets[i];
            while (place < partners.Length || entry < Links.Offsets[i + 1])
            {
                var partner = place < partners.Length ? partners[place] : int.MaxValue;
                var neighbor = entry < Links.Offsets[i + 1] ? Links.Columns[entry] : int.MaxValue;
                var j = Math.Min(partner, neighbor);
                var link = j == neighbor ? Links.Values[entry] : 0;
                entry += j == neighbor ? 1 : 0;
                place += j == partner ? 1 : 0;
                if (j > i && link - Null(i, j) is > 0 and var weight)
                {
                    yield return new Edge(i, j, weight);
                }
            }
        }
    }

    /// <summary>
    /// At least Σ_{i&lt;j} max(0, c_ij), and equal to it if <see cref="NullOnlyRepels"/>. With <see cref="Constant"/>
    /// and a margin for rounding, this is the trivial bound: every attraction and no repulsion. Linear in the links.
    /// </summary>
    public double AttractionBound()
    {
        if (NullOnlyRepels)
        {
            return AttractingPairs().Sum(pair => pair.Weight);
        }

        // A term of the null model attracts where its two factors differ in sign.
        var nullAttraction = Sparse?.SumOverPairs(field => Math.Max(-field, 0)) ?? 0;
        for (var term = 0; Sparse is null && term < Rank; term++)
        {
            var field = TotalsBySign(Field, term);
            var mass = TotalsBySign(Mass, term);
            nullAttraction += (field.Plus * mass.Minus) + (field.Minus * mass.Plus);
        }

        var linkAttraction = Links.Values.Sum(link => Math.Max(link, 0));
        return (linkAttraction + nullAttraction) / 2;
    }

    /// <summary>At least Σ_ij |Field_i · Mass_j| over ordered pairs. Linear in the nodes.</summary>
    public double NullMagnitude()
    {
        if (Sparse is not null)
        {
            return Sparse.SumOverPairs(Math.Abs);
        }

        var sum = 0.0;
        for (var term = 0; term < Rank; term++)
        {
            var field = TotalsBySign(Field, term);
            var mass = TotalsBySign(Mass, term);
            sum += (field.Plus + field.Minus) * (mass.Plus + mass.Minus);
        }

        return sum;
    }

    /// <summary>A typical link's magnitude. Tolerances are relative to it, so that rescaling changes nothing.</summary>
    public double Unit() => Links.Magnitude > 0 ? Links.Magnitude / Links.EntryCount : 1 / Scale;

    public double Value(ReadOnlySpan<int> labels) => Scale * RawValue(labels);

    public double RawValue(ReadOnlySpan<int> labels)
    {
        var sparse = Sparse?.AgainstEarlier(labels);
        var rank = sparse is null ? Rank : 0;
        var totals = new double[Labels.LimitOf(labels) * rank];
        var sum = default(CompensatedSum);
        for (var node = 0; node < NodeCount; node++)
        {
            // Each node meets the earlier members of its community, so each pair counts once.
            var total = totals.AsSpan(labels[node] * rank, rank);
            var gain = -(sparse?[node] ?? Null(node, total));
            var neighbors = Links.ColumnsOf(node);
            var weights = Links.ValuesOf(node);
            for (var at = 0; at < neighbors.Length && neighbors[at] < node; at++)
            {
                // Whether a link is inside cannot be predicted, so this must not be a branch.
                gain += (labels[neighbors[at]] == labels[node] ? 1 : 0) * weights[at];
            }

            sum.Add(gain);
            for (var term = 0; term < total.Length; term++)
            {
                total[term] += Mass[(node * Rank) + term];
            }
        }

        return Constant + sum.Total;
    }

    /// <summary>
    /// Makes each of <paramref name="count"/> communities one node. Every coarser partition keeps its value.
    /// </summary>
    public PairWeights Aggregate(ReadOnlySpan<int> labels, int count)
    {
        var links = new List<Edge>();
        for (var node = 0; node < NodeCount; node++)
        {
            for (var at = Links.Offsets[node]; at < Links.Offsets[node + 1]; at++)
            {
                if (labels[node] < labels[Links.Columns[at]])
                {
                    links.Add(new Edge(labels[node], labels[Links.Columns[at]], Links.Values[at]));
                }
            }
        }

        var between = SparseMatrix.FromEntries(count, [.. links], mirror: true);
        return Gather(Labels.Singletons(NodeCount), labels, between, RawValue(labels));
    }

    /// <summary>The pairs among ascending <paramref name="nodes"/>, renumbered from 0, with a constant of 0.</summary>
    public PairWeights Induce(ReadOnlySpan<int> nodes)
    {
        var links = new List<Edge>();
        for (var local = 0; local < nodes.Length; local++)
        {
            var node = nodes[local];
            for (var at = Links.Offsets[node]; at < Links.Offsets[node + 1]; at++)
            {
                if (Links.Columns[at] > node && nodes.BinarySearch(Links.Columns[at]) is >= 0 and var other)
                {
                    links.Add(new Edge(local, other, Links.Values[at]));
                }
            }
        }

        var induced = SparseMatrix.FromEntries(nodes.Length, [.. links], mirror: true);
        return Gather(nodes, Labels.Singletons(nodes.Length), induced, constant: 0);
    }

    /// <summary>Weights on new links, in which each of the nodes has added its vectors to its new node's.</summary>
    private PairWeights Gather(ReadOnlySpan<int> nodes, ReadOnlySpan<int> newNodes, SparseMatrix links, double constant)
    {
        if (Sparse is not null)
        {
            var gathered = Sparse.Gather(nodes.ToArray().Zip(newNodes.ToArray()), links.Size);
            return this with { Links = links, Sparse = gathered, Constant = constant };
        }

        var mass = new double[links.Size * Rank];
        var field = new double[links.Size * Rank];
        for (var at = 0; at < nodes.Length; at++)
        {
            for (var term = 0; term < Rank; term++)
            {
                mass[(newNodes[at] * Rank) + term] += Mass[(nodes[at] * Rank) + term];
                field[(newNodes[at] * Rank) + term] += Field[(nodes[at] * Rank) + term];
            }
        }

        return this with { Links = links, Mass = mass, Field = field, Constant = constant };
    }

    /// <summary>A null weight is negative only if, in some term, i's field and j's mass differ in sign.</summary>
    private Func<int, int[]> MayAttract()
    {
        var (byField, byMass) = (AreOpposed(Field, Mass), AreOpposed(Mass, Field));
        int[] partners = [.. Enumerable.Range(0, NodeCount).Where(node => byMass[node])];
        return node => byField[node] ? partners : [];
    }

    /// <summary>Whether each node has a factor that some node's <paramref name="others"/> oppose in sign.</summary>
    private bool[] AreOpposed(double[] vectors, double[] others)
    {
        var isOpposed = new bool[NodeCount];
        for (var term = 0; term < Rank; term++)
        {
            var (plus, minus) = TotalsBySign(others, term);
            for (var node = 0; node < NodeCount; node++)
            {
                var factor = vectors[(node * Rank) + term];
                isOpposed[node] |= (factor > 0 && minus > 0) || (factor < 0 && plus > 0);
            }
        }

        return isOpposed;
    }

    /// <summary>The magnitudes of one term's positive entries and of its negative ones, each added up.</summary>
    private (double Plus, double Minus) TotalsBySign(double[] vectors, int term)
    {
        var (plus, minus) = (0.0, 0.0);
        for (var at = term; at < vectors.Length; at += Rank)
        {
            plus += Math.Max(vectors[at], 0);
            minus -= Math.Min(vectors[at], 0);
        }

        return (plus, minus);
    }
}

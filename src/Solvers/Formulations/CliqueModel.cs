using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>
/// The pair formulation (Grötschel and Wakabayashi 1989): x_ij is 1 when blocks i and j are together. It starts without
/// the triangle rows x_ij + x_jk − x_ik ≤ 1 that make x a partition.
/// </summary>
internal sealed class CliqueModel
{
    private readonly Blocks _blocks;
    private readonly ConnectingFlow? _flow;

    public CliqueModel(Blocks blocks, CancellationToken token)
    {
        _blocks = blocks;
        var weights = blocks.Weights;
        Model = new LinearModel { Offset = weights.Scale * weights.Constant, Step = weights.Scale * weights.Step };
        var row = new double[Count];
        var capacities = blocks.Capacities;
        for (var j = 0; j < Count; j++)
        {
            token.ThrowIfCancellationRequested();
            weights.FillRow(j, row);
            for (var i = 0; i < j; i++)
            {
                var allowed = !blocks.AreApart(i, j)
                    && Array.TrueForAll(capacities, limits => limits.LoadOf(i) + limits.LoadOf(j) <= limits.Most);
                Model.AddBinary(new("x", i, j), weights.Scale * row[i], allowed);
            }
        }

        foreach (var (name, limits) in CapacityRows.Of(blocks))
        {
            AddCapacityRows(name, limits);
        }

        AddCountRows();
        AddFollowerRows();
        _flow = blocks.Adjacency is null ? null : Connect();
    }

    public LinearModel Model { get; }

    public int Count => _blocks.Count;

    /// <summary>
    /// Whether the number of communities needs rows of its own, since the least size does not imply the limit.
    /// </summary>
    public bool LimitsCount => _blocks.MaxCommunities < Math.Min(Count, _blocks.Sizes.Sum() / _blocks.MinSize);

    /// <summary>
    /// Whether splitting a community keeps a partition feasible. Then only triangles with an attracting leg are needed:
    /// under them, the components of the attracting pairs in x are cliques of x, and the pairs that they drop do not
    /// attract.
    /// </summary>
    public static bool AllowsSplits(Blocks blocks) =>
        blocks.MaxCommunities == blocks.Count && blocks is { HasLeast: false, Adjacency: null };

    /// <summary>The size before any triangle.</summary>
    public static ModelSize SizeOf(Blocks blocks)
    {
        var pairs = blocks.Count * (blocks.Count - 1.0) / 2;

        // A pair stands in the capacity rows of both its blocks, and in the count row of the later one.
        var termsPerPair = blocks.MinSize > 1 ? 2 : 0;
        termsPerPair += blocks.MaxSize < blocks.Sizes.Sum() ? 2 : 0;
        termsPerPair += blocks.Weight is null ? 0 : 4;
        termsPerPair += blocks.MaxCommunities < blocks.Count ? 1 : 0;
        var followerRows = (blocks.MinCommunities > 1 ? pairs : 0) + (blocks.Adjacency is null ? 0 : pairs);
        return new ModelSize(pairs, followerRows, (pairs * termsPerPair) + (2 * followerRows));
    }

    /// <summary>The variable of two distinct blocks.</summary>
    public static int Pair(int i, int j) => i < j ? (j * (j - 1) / 2) + i : (i * (i - 1) / 2) + j;

    public bool Attracts(int i, int j) => Model.Variables[Pair(i, j)].Objective > 0;

    public bool Needs(int apex, int i, int k) => !AllowsSplits(_blocks) || Attracts(apex, i) || Attracts(apex, k);

    public void AddTriangle(int apex, int i, int k)
    {
        ReadOnlySpan<LinearTerm> terms = [new(Pair(apex, i), 1), new(Pair(apex, k), 1), new(Pair(i, k), -1)];
        Model.AddRow(new("triangle", i, apex, k), terms, Sense.AtMost, 1);
    }

    /// <summary>
    /// Of more blocks than there may be communities, two are together. The count rows imply it, but not in the
    /// relaxation.
    /// </summary>
    public void AddPigeonhole(int[] blocks)
    {
        var pairs = blocks.SelectMany((i, at) => blocks.Take(at).Select(j => new LinearTerm(Pair(i, j), 1)));
        Model.AddRow(new("pigeonhole"), [.. pairs], Sense.AtLeast, 1);
    }

    /// <summary>The number of triangles that <see cref="AddAllTriangles"/> adds.</summary>
    public double CountTriangles() => Enumerable.Range(0, Count).Sum(apex =>
    {
        var others = Count - 1.0;
        var idle = AllowsSplits(_blocks) ? Others(apex).Count(i => !Attracts(apex, i)) : 0.0;
        return ((others * (others - 1)) - (idle * (idle - 1))) / 2;
    });

    public void AddAllTriangles(CancellationToken token)
    {
        for (var apex = 0; apex < Count; apex++)
        {
            token.ThrowIfCancellationRequested();
            int[] ends = [.. Others(apex).OrderByDescending(i => Attracts(apex, i))];
            for (var first = 0; first + 1 < ends.Length && Needs(apex, ends[first], ends[first + 1]); first++)
            {
                for (var second = first + 1; second < ends.Length; second++)
                {
                    AddTriangle(apex, ends[first], ends[second]);
                }
            }
        }
    }

    public IEnumerable<int> Others(int block) => Enumerable.Range(0, Count).Where(other => other != block);

    public double[] Encode(int[] labels)
    {
        var values = new double[Model.Variables.Count];
        for (var j = 0; j < Count; j++)
        {
            for (var i = 0; i < j; i++)
            {
                values[Pair(i, j)] = labels[i] == labels[j] ? 1 : 0;
            }
        }

        Model.Complete(values);
        _flow?.Encode(labels, values);
        return values;
    }

    /// <summary>
    /// The components of the pairs that are more together than apart. At least as good as x, if x is whole and no
    /// needed triangle is violated.
    /// </summary>
    public int[] Components(double[] values)
    {
        var sets = new DisjointSets(Count);
        for (var j = 0; j < Count; j++)
        {
            for (var i = 0; i < j; i++)
            {
                if (values[Pair(i, j)] > 0.5 && (!AllowsSplits(_blocks) || Attracts(i, j)))
                {
                    sets.Union(i, j);
                }
            }
        }

        return sets.ToLabels(out _);
    }

    private void AddCapacityRows(string name, Capacity limits)
    {
        var total = limits.Loads!.Sum();
        for (var i = 0; i < Count && Count > 1; i++)
        {
            var partners = Others(i).Select(j => new LinearTerm(Pair(i, j), limits.LoadOf(j)));
            if (limits.Most < total)
            {
                Model.AddRow(new("max" + name, i), [.. partners], Sense.AtMost, limits.Most - limits.LoadOf(i));
            }

            if (limits.Least > limits.LoadOf(i))
            {
                Model.AddRow(new("min" + name, i), [.. partners], Sense.AtLeast, limits.Least - limits.LoadOf(i));
            }
        }
    }

    /// <summary>Only the first block of a community may be a root.</summary>
    private ConnectingFlow Connect()
    {
        var flow = new ConnectingFlow(Model, _blocks, Pair);
        for (var j = 1; j < Count; j++)
        {
            for (var i = 0; i < j; i++)
            {
                Model.AddRow(new("rootfirst", j, i), [new(Pair(i, j), 1), new(flow.Roots[j], 1)], Sense.AtMost, 1);
            }
        }

        foreach (var (a, b) in _blocks.TiedPairs)
        {
            Model.AddRow(new("together", a, b), [new(Pair(a, b), 1)], Sense.Equal, 1);
        }

        return flow;
    }

    /// <summary>A block with no earlier partner is the first of its community, and firsts are counted.</summary>
    private void AddCountRows()
    {
        if (!LimitsCount)
        {
            return;
        }

        var firsts = new LinearTerm[Count];
        for (var j = 0; j < Count; j++)
        {
            firsts[j] = new LinearTerm(Model.AddImplied(new("first", j), 0), 1);
            var earlierPartners = Enumerable.Range(0, j).Select(i => new LinearTerm(Pair(i, j), 1));
            Model.AddRow(new("opens", j), [.. earlierPartners, firsts[j]], Sense.AtLeast, 1);
        }

        Model.AddRow(new("maxcommunities"), firsts, Sense.AtMost, _blocks.MaxCommunities);
    }

    /// <summary>
    /// A block with an earlier partner follows it, and each community has a block that does not. No clique of x holds
    /// two such blocks, so this also counts right where triangles are left out.
    /// </summary>
    private void AddFollowerRows()
    {
        if (_blocks.MinCommunities == 1)
        {
            return;
        }

        var followers = new LinearTerm[Count - 1];
        for (var j = 1; j < Count; j++)
        {
            followers[j - 1] = new LinearTerm(Model.AddImplied(new("follower", j), 0), 1);
            for (var i = 0; i < j; i++)
            {
                Model.AddRow(new("follows", j, i), [new(Pair(i, j), -1), followers[j - 1]], Sense.AtLeast, 0);
            }
        }

        Model.AddRow(new("mincommunities"), followers, Sense.AtMost, Count - _blocks.MinCommunities);
    }
}

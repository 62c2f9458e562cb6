namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// A part whose nodes are numbered group by group, as the items of the certificate's step <c>hubs</c>.
/// </summary>
internal sealed class GroupedPart
{
    /// <summary>In typical links. Strengths are divided by.</summary>
    private const double LeastStrength = 1e-6;

    private readonly int[] _starts;

    /// <param name="weights">The part.</param>
    /// <param name="shares">Those of its nodes.</param>
    /// <param name="groups">A group without any share has no hub, so it joins another.</param>
    /// <param name="labels">The best partition so far.</param>
    public GroupedPart(PairWeights weights, Shares shares, List<int[]> groups, int[] labels)
    {
        var hasShare = groups.ToLookup(group => group.Any(node => shares.Of[node] > 0));
        groups = [.. hasShare[true]];
        groups[0] = [.. groups[0], .. hasShare[false].SelectMany(group => group)];
        Nodes = [.. groups.SelectMany(group => group)];
        GroupOf = [.. groups.SelectMany((group, index) => group.Select(_ => index))];
        Communities = [.. groups.Select(group => labels[group[0]])];
        _starts = new int[groups.Count + 1];
        for (var g = 0; g < groups.Count; g++)
        {
            _starts[g + 1] = _starts[g] + groups[g].Length;
        }

        var itemOf = Labels.Singletons(Count);
        Array.Sort([.. Nodes], itemOf);
        Weights = weights.Aggregate(itemOf, Count);
        Shares = shares with { Of = Array.ConvertAll(Nodes, node => shares.Of[node]) };
        Masses = Array.ConvertAll(Shares.Of, share => share * Math.Sqrt(Shares.Unit));
        HubMasses = SumByGroup(item => Masses[item]);
        (Inner, Strength) = (new double[Count], new double[Count]);
        Pulls = new Edge[Count][];
        for (var g = 0; g < GroupCount; g++)
        {
            AddUp(g);
        }

        Volumes = SumByGroup(item => Strength[item]);
    }

    /// <summary>Between the items.</summary>
    public PairWeights Weights { get; }

    /// <summary>The part's node for each item.</summary>
    public int[] Nodes { get; }

    public int[] GroupOf { get; }

    /// <summary>A label for each group, by a good partition.</summary>
    public int[] Communities { get; }

    public Shares Shares { get; }

    /// <summary>The shares, scaled so that their products are null weights.</summary>
    public double[] Masses { get; }

    public double[] HubMasses { get; }

    /// <summary>Σ c_ab over the other members of a's group.</summary>
    public double[] Inner { get; }

    /// <summary>The magnitude of an item's links, and of its null weight within its group.</summary>
    public double[] Strength { get; }

    public double[] Volumes { get; }

    /// <summary>For each item, the sum of its links to each other group, by ascending target.</summary>
    public Edge[][] Pulls { get; }

    public int Count => Nodes.Length;

    public int GroupCount => _starts.Length - 1;

    public int Start(int group) => _starts[group];

    public IEnumerable<int> Members(int group) => Enumerable.Range(_starts[group], _starts[group + 1] - _starts[group]);

    /// <summary>The chance that its hub is this item.</summary>
    public double Chance(int item) => Masses[item] / HubMasses[GroupOf[item]];

    public double[] SumByGroup(Func<int, double> amount) =>
        [.. Enumerable.Range(0, GroupCount).Select(g => Sum(Members(g).Select(amount)))];

    public static double Sum(IEnumerable<double> addends)
    {
        var sum = default(CompensatedSum);
        foreach (var addend in addends)
        {
            sum.Add(addend);
        }

        return sum.Total;
    }

    private void AddUp(int g)
    {
        var terms = Enumerable.Range(0, Weights.Rank);
        double[] mass = [.. terms.Select(term => Sum(Members(g).Select(a => Weights.MassOf(a)[term])))];
        List<Edge> pulls = [];
        foreach (var a in Members(g))
        {
            var columns = Weights.Links.ColumnsOf(a);
            var values = Weights.Links.ValuesOf(a);
            Strength[a] = Weights.Null(a, mass);
            Inner[a] = Weights.Null(a, a) - Strength[a];
            pulls.Clear();
            for (var at = 0; at < columns.Length;)
            {
                var (h, sum) = (GroupOf[columns[at]], default(CompensatedSum));
                for (; at < columns.Length && GroupOf[columns[at]] == h; at++)
                {
                    sum.Add(values[at]);
                    Strength[a] += Math.Abs(values[at]);
                }

                if (h == g)
                {
                    Inner[a] += sum.Total;
                }
                else
                {
                    pulls.Add(new Edge(a, h, sum.Total));
                }
            }

            Strength[a] = Math.Max(Strength[a], LeastStrength * Weights.Unit());
            Pulls[a] = [.. pulls];
        }
    }
}

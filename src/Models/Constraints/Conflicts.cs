namespace Qmax.Models.Constraints;

/// <summary>
/// Finds contradictions among constraints that can be named without a search. Each argument is sound; together they are
/// not complete.
/// </summary>
internal sealed class Conflicts
{
    private const int NamesShown = 8;

    /// <summary>The search for cliques ends after this many tests of a pair.</summary>
    private const int CliqueWork = 2_000_000;

    private readonly Graph _graph;
    private readonly PartitionConstraints _rules;
    private readonly Blocks _blocks;
    private readonly NamedCapacity[] _capacities;

    private Conflicts(Problem problem)
    {
        _graph = problem.Graph;
        _rules = problem.Constraints;

        // Here a block holds all the nodes that must be together, whether or not they touch.
        _blocks = Blocks.Of(problem.Weights, _rules with { Connected = false });
        _capacities = NamedCapacity.Of(_rules, _blocks);
    }

    private int[][] Members => field ??= Labels.Groups(_blocks.BlockOf, _blocks.Count);

    private int MostCommunities => _blocks.MaxCommunities;

    /// <summary>The rules that make blocks.</summary>
    private string Joiner => (_rules.MustLink.Count, _rules.FixedGroups.Count) switch
    {
        (_, 0) => "must-link",
        (0, _) => "fix",
        _ => "must-link with fix",
    };

    /// <summary>A sentence that names the conflict, or null if none is evident.</summary>
    public static string? Find(Problem problem)
    {
        if (problem.Constraints.IsEmpty)
        {
            return null;
        }

        var search = new Conflicts(problem);
        return search.LinkedAndApart()
            ?? search.LinkedGroups()
            ?? search.Limits()
            ?? search.TooFewCommunities()
            ?? search.Components()
            ?? search.TooFewPartners()
            ?? search.Clique()
            ?? search.OddCycle();
    }

    /// <summary>The sentence for a conflict that only a search has shown: it names all the rules in force.</summary>
    public static string Proven(PartitionConstraints rules) => Among([rules.InWords]);

    public static string Among(string[] rules) => $"no partition obeys these together: {Listing(rules, rules.Length)}";

    private static string Listing(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(NamesShown)) + (count > NamesShown ? $" and {count - NamesShown} more" : "");

    /// <summary>Turns "max-size 5" into "max-size is 5".</summary>
    private static string Is(string? rule) => rule!.Replace(" ", " is ", StringComparison.Ordinal);

    /// <summary>Names the rule that limits the number of communities.</summary>
    private string CountLimit()
    {
        if (MostCommunities == _rules.MaxCommunities)
        {
            return $"max-communities is {MostCommunities}";
        }

        if (Array.Find(_capacities, limits => limits.Least > 0 && limits.Total / limits.Least == MostCommunities)
            is { LeastRule: { } rule })
        {
            return $"{rule} allows at most {MostCommunities}";
        }

        return MostCommunities < _graph.NodeCount
            ? $"{Joiner} allows at most {MostCommunities}"
            : $"the graph has {_graph.NodeCount} nodes";
    }

    private string? LinkedAndApart()
    {
        foreach (var (a, b) in _rules.CannotLink.Where(pair => _blocks.BlockOf[pair.A] == _blocks.BlockOf[pair.B]))
        {
            return a == b
                ? $"cannot-link keeps {Node(a)} apart from itself"
                : $"cannot-link keeps {Node(a)} and {Node(b)} apart, but {Joiner} joins them{Through(a, b)}";
        }

        return null;
    }

    private string? LinkedGroups()
    {
        var block = Array.FindIndex(_blocks.Anchors, anchors => anchors > 1);
        var joined = Array.FindAll(Demands.Of(_rules).Anchors, anchor => _blocks.BlockOf[anchor] == block);
        return joined is [var a, var b, ..]
            ? $"fix keeps {Node(a)} and {Node(b)} apart, but must-link joins them{Through(a, b)}"
            : null;
    }

    /// <summary>Names the chain between two nodes of one block.</summary>
    private string Through(int a, int b)
    {
        var links = Demands.Of(_rules).Together.Select(pair => new Edge(pair.A, pair.B)).ToArray();
        var forest = new BreadthFirstForest(SparseMatrix.FromEntries(_graph.NodeCount, links, mirror: true));
        forest.Explore(a);
        var between = forest.Path(a, b)[1..^1];
        return between.Count == 0 ? "" : $" through {Listing(between.Select(Node), between.Count)}";
    }

    private string? TooFewCommunities()
    {
        if (_blocks.MinCommunities > MostCommunities)
        {
            var rule = _rules.MinCommunities is null ? "balance needs" : "min-communities is";
            return $"{rule} {_blocks.MinCommunities}, but {CountLimit()}";
        }

        var groups = _rules.FixedGroups.Count;
        return groups > MostCommunities ? $"fix keeps {groups} groups apart, but {CountLimit()}" : null;
    }

    private string? Limits() => _capacities.Select(Limits).FirstOrDefault(conflict => conflict is not null);

    private string? Limits(NamedCapacity limits)
    {
        var whole = limits.Spell(limits.Total);
        if (limits.Least > limits.Most && limits is { LeastRule: { } least, MostRule: { } most })
        {
            return _rules.MinSize > _rules.MaxSize || _rules.MinWeight > _rules.MaxWeight
                ? $"{least} exceeds {most}"
                : $"no community of these nodes meets {(least == most ? least : $"both {least} and {most}")}";
        }

        if (limits.Least > limits.Total)
        {
            return $"{limits.LeastRule} exceeds the {whole} of the graph";
        }

        if (Array.FindIndex(limits.Loads, load => load > limits.Most) is >= 0 and var block)
        {
            var (members, load) = (Members[block], limits.Spell(limits.Loads[block]));
            return members is [var node]
                ? $"{Node(node)} alone has {load}, which {limits.MostRule} does not allow"
                : $"{Joiner} joins {load} ({Listing(members.Select(Node), members.Length)}), but {Is(limits.MostRule)}";
        }

        return limits.Fewest(limits.Total) is var needed && needed > Math.Max(1, MostCommunities)
            ? $"{whole} need {needed} communities under {limits.MostRule}, but {CountLimit()}"
            : null;
    }

    /// <summary>A connected community lies within one component, so each of those is divided by itself.</summary>
    private string? Components()
    {
        if (_rules.Adjacency is not { } adjacency || !_rules.Connected)
        {
            return null;
        }

        var componentOf = adjacency.Pieces(new int[_graph.NodeCount], out var count);
        foreach (var (a, b) in Demands.Of(_rules).Together.Where(pair => componentOf[pair.A] != componentOf[pair.B]))
        {
            return $"{Joiner} joins {Node(a)} and {Node(b)}, but no path connects them";
        }

        if (count > MostCommunities)
        {
            return $"connected needs a community for each of the graph's {count} components, but {CountLimit()}";
        }

        var componentOfBlock = count > 1 ? _blocks.Lift(componentOf) : [];
        return _capacities.Where(_ => count > 1).Select(Divide).FirstOrDefault(conflict => conflict is not null);

        string? Divide(NamedCapacity limits)
        {
            var sums = new long[count];
            for (var block = 0; block < _blocks.Count; block++)
            {
                sums[componentOfBlock[block]] += limits.Loads[block];
            }

            if (Array.FindIndex(sums, sum => limits.Fewest(sum) * limits.Least > sum) is >= 0 and var stuck)
            {
                var first = Members[Array.IndexOf(componentOfBlock, stuck)][0];
                string?[] rules = [limits.LeastRule, sums[stuck] < limits.Least ? null : limits.MostRule];
                return $"the component of {Node(first)} has {limits.Spell(sums[stuck])}, which no connected "
                    + $"communities share under {string.Join(" and ", rules.OfType<string>().Distinct())}";
            }

            return sums.Sum(limits.Fewest) is var needed && needed > Math.Max(1, MostCommunities)
                ? $"the graph's components need {needed} connected communities under {limits.MostRule}, "
                    + $"but {CountLimit()}"
                : null;
        }
    }

    private string? TooFewPartners()
    {
        for (var block = 0; block < _blocks.Count; block++)
        {
            var reach = _graph.NodeCount;
            foreach (var other in _blocks.Apart.ColumnsOf(block))
            {
                reach -= _blocks.Sizes[other];
            }

            if (reach < _blocks.MinSize)
            {
                return $"cannot-link leaves {Block(block)} a community of at most {reach}, "
                    + $"but {Is(_capacities[0].LeastRule)}";
            }
        }

        return null;
    }

    /// <summary>
    /// Blocks that exclude each other in pairs, by a cannot-link or by their joint size, need a community each.
    /// </summary>
    private string? Clique()
    {
        var all = Enumerable.Range(0, _blocks.Count);
        int[] large = [.. all.Where(block => 2L * _blocks.Sizes[block] > _blocks.MaxSize)];
        if (large.Length > MostCommunities)
        {
            return NeedTooMany(large, $"{_capacities[0].MostRule} keeps");
        }

        var tests = 0;
        var seeds = all.Where(block => Degree(block) > 0).OrderByDescending(Degree);
        foreach (var seed in seeds.TakeWhile(_ => tests < CliqueWork))
        {
            List<int> clique = [seed];
            foreach (var candidate in _blocks.Apart.ColumnsOf(seed).ToArray().OrderByDescending(Degree).Concat(large))
            {
                if (clique.TrueForAll(member => ++tests < CliqueWork && Exclude(member, candidate)))
                {
                    clique.Add(candidate);
                }

                if (clique.Count > MostCommunities)
                {
                    return NeedTooMany([.. clique.Order()], CauseOf(clique));
                }
            }
        }

        return null;
    }

    private string CauseOf(List<int> clique)
    {
        bool Explains(Func<int, int, bool> rule) => clique.All(a => clique.All(b => a == b || rule(a, b)));
        if (Explains((a, b) => _blocks.Apart[a, b] > 0))
        {
            return "cannot-link keeps";
        }

        var links = clique.Sum(block => _blocks.Anchors[block]) > 1 ? "cannot-link with fix" : "cannot-link";
        return Explains(_blocks.AreApart) ? $"{links} keeps" : $"{links} and {_capacities[0].MostRule} keep";
    }

    private int Degree(int block) => _blocks.Apart.ColumnsOf(block).Length;

    private bool Exclude(int a, int b) =>
        a != b && (_blocks.AreApart(a, b) || _blocks.Sizes[a] + _blocks.Sizes[b] > _blocks.MaxSize);

    private string NeedTooMany(int[] apart, string cause) =>
        $"{cause} {Listing(apart.Select(Block), apart.Length)} apart from each other, "
        + $"which needs {apart.Length} communities, but {CountLimit()}";

    /// <summary>A cannot-link within one layer of a breadth-first search closes a cycle of odd length.</summary>
    private string? OddCycle()
    {
        if (MostCommunities != 2)
        {
            return null;
        }

        var forest = new BreadthFirstForest(_blocks.Apart);
        for (var block = 0; block < _blocks.Count; block++)
        {
            forest.Explore(block);
            foreach (var other in _blocks.Apart.ColumnsOf(block))
            {
                if (forest.DepthOf(other) == forest.DepthOf(block))
                {
                    var cycle = forest.Path(block, other);
                    return $"the cannot-links around {Listing(cycle.Select(Block), cycle.Count)} form an odd cycle, "
                        + $"which needs 3 communities, but {CountLimit()}";
                }
            }
        }

        return null;
    }

    private string Node(int node) => $"'{_graph.Names[node]}'";

    private string Block(int block)
    {
        var members = Members[block];
        var first = Node(members[0]);
        return members.Length > 1 ? $"{first} (joined with {members.Length - 1} more)" : first;
    }
}

namespace Qmax.Models.Constraints;

/// <summary>Finds contradictions among constraints that can be named without a search. Each argument is sound; together they are not complete.</summary>
internal sealed class Conflicts
{
    private const int NamesShown = 8;

    /// <summary>The search for cliques ends after this many tests of a pair.</summary>
    private const int CliqueWork = 2_000_000;

    private readonly Graph _graph;
    private readonly PartitionConstraints _rules;
    private readonly Blocks _blocks;
    private readonly int[][] _members;

    private Conflicts(Problem problem)
    {
        (_graph, _rules, _blocks) = (problem.Graph, problem.Constraints, Blocks.Of(problem));
        _members = Labels.Groups(_blocks.BlockOf, _blocks.Count);
    }

    private int Most => _blocks.MaxCommunities;

    private string CountLimit => Most == _rules.MaxCommunities ? $"max-communities is {Most}"
        : Most == _graph.NodeCount / _blocks.MinSize ? $"min-size {_blocks.MinSize} allows at most {Most}"
        : $"the must-links allow at most {Most}";

    /// <summary>A sentence that names the conflict, or null if none is evident.</summary>
    public static string? Find(Problem problem)
    {
        if (problem.Constraints.IsEmpty)
        {
            return null;
        }

        var search = new Conflicts(problem);
        return search.LinkedAndApart() ?? search.Sizes() ?? search.TooFewPartners() ?? search.Clique() ?? search.OddCycle();
    }

    /// <summary>The sentence for a conflict that only a search has shown: it names all the rules in force.</summary>
    public static string Proven(PartitionConstraints rules)
    {
        (string Name, int? Value)[] limits = [("max-communities", rules.MaxCommunities), ("min-size", rules.MinSize), ("max-size", rules.MaxSize)];
        (string Name, int Count)[] links = [("must-link", rules.MustLink.Count), ("cannot-link", rules.CannotLink.Count)];
        var named = links.Where(kind => kind.Count > 0).Select(kind => $"{kind.Count} {kind.Name}{(kind.Count > 1 ? "s" : "")}")
            .Concat(limits.Where(limit => limit.Value is not null).Select(limit => $"{limit.Name} {limit.Value}"));
        return $"no partition obeys these together: {string.Join(", ", named)}";
    }

    /// <summary>Breadth-first search that fills in the parent and depth of all that the root reaches. Depth 0 means unseen.</summary>
    private static void Explore(SparseMatrix links, int root, int[] parent, int[] depth)
    {
        var queue = new Queue<int>([root]);
        depth[root] = 1;
        while (queue.TryDequeue(out var item))
        {
            foreach (var next in links.ColumnsOf(item))
            {
                if (depth[next] == 0)
                {
                    (parent[next], depth[next]) = (item, depth[item] + 1);
                    queue.Enqueue(next);
                }
            }
        }
    }

    private static List<int> TreePath(int from, int to, int[] parent, int[] depth)
    {
        List<int> up = [from], down = [to];
        while (up[^1] != down[^1])
        {
            var deeper = depth[up[^1]] >= depth[down[^1]] ? up : down;
            deeper.Add(parent[deeper[^1]]);
        }

        return [.. up, .. Enumerable.Reverse(down).Skip(1)];
    }

    private static string Listing(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(NamesShown)) + (count > NamesShown ? $" and {count - NamesShown} more" : "");

    private string? LinkedAndApart()
    {
        foreach (var (a, b) in _rules.CannotLink.Where(pair => _blocks.BlockOf[pair.A] == _blocks.BlockOf[pair.B]))
        {
            if (a == b)
            {
                return $"cannot-link keeps {Node(a)} apart from itself";
            }

            var (parent, depth) = (new int[_graph.NodeCount], new int[_graph.NodeCount]);
            Explore(SparseMatrix.FromEntries(_graph.NodeCount, _rules.MustLink.Select(pair => new Edge(pair.A, pair.B)).ToArray(), mirror: true), a, parent, depth);
            var between = TreePath(a, b, parent, depth)[1..^1];
            var through = between.Count == 0 ? "" : $" through {Listing(between.Select(Node), between.Count)}";
            return $"cannot-link keeps {Node(a)} and {Node(b)} apart, but must-link joins them{through}";
        }

        return null;
    }

    private string? Sizes()
    {
        var nodes = _graph.NodeCount;
        var needed = ((nodes - 1) / _blocks.MaxSize) + 1;
        var largest = _members.MaxBy(members => members.Length)!;
        return _rules.MinSize > _rules.MaxSize ? $"min-size {_rules.MinSize} exceeds max-size {_rules.MaxSize}"
            : _rules.MinSize > nodes ? $"min-size {_rules.MinSize} exceeds the {nodes} nodes of the graph"
            : largest.Length > _blocks.MaxSize ? $"must-link joins {largest.Length} nodes ({Listing(largest.Select(Node), largest.Length)}), but max-size is {_blocks.MaxSize}"
            : needed > Most ? $"{nodes} nodes need {needed} communities under max-size {_blocks.MaxSize}, but {CountLimit}"
            : null;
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
                return $"cannot-link leaves {Block(block)} a community of at most {reach}, but min-size is {_blocks.MinSize}";
            }
        }

        return null;
    }

    /// <summary>Blocks that exclude each other in pairs, by a cannot-link or by their joint size, need a community each.</summary>
    private string? Clique()
    {
        int[] large = [.. Enumerable.Range(0, _blocks.Count).Where(block => 2L * _blocks.Sizes[block] > _blocks.MaxSize)];
        if (large.Length > Most)
        {
            return Needs(large, $"max-size {_blocks.MaxSize} keeps");
        }

        var work = 0;
        int Degree(int block) => _blocks.Apart.ColumnsOf(block).Length;
        bool Apart(int a, int b) => ++work < CliqueWork && (_blocks.Apart[a, b] > 0 || (a != b && _blocks.Sizes[a] + _blocks.Sizes[b] > _blocks.MaxSize));
        foreach (var seed in Enumerable.Range(0, _blocks.Count).Where(block => Degree(block) > 0).OrderByDescending(Degree).TakeWhile(_ => work < CliqueWork))
        {
            List<int> clique = [seed];
            foreach (var candidate in _blocks.Apart.ColumnsOf(seed).ToArray().OrderByDescending(Degree).Concat(large))
            {
                if (clique.TrueForAll(member => Apart(member, candidate)))
                {
                    clique.Add(candidate);
                }

                if (clique.Count > Most)
                {
                    var linksAlone = clique.TrueForAll(a => clique.TrueForAll(b => a == b || _blocks.Apart[a, b] > 0));
                    return Needs([.. clique.Order()], linksAlone ? "cannot-link keeps" : $"cannot-link and max-size {_blocks.MaxSize} keep");
                }
            }
        }

        return null;

        string Needs(int[] apart, string cause) =>
            $"{cause} {Listing(apart.Select(Block), apart.Length)} apart from each other, which needs {apart.Length} communities, but {CountLimit}";
    }

    private string? OddCycle()
    {
        var (parent, depth) = (new int[_blocks.Count], new int[_blocks.Count]);
        for (var block = 0; block < _blocks.Count && Most == 2; block++)
        {
            if (depth[block] == 0)
            {
                Explore(_blocks.Apart, block, parent, depth);
            }

            foreach (var other in _blocks.Apart.ColumnsOf(block))
            {
                if (depth[other] == depth[block])
                {
                    var cycle = TreePath(block, other, parent, depth);
                    return $"the cannot-links around {Listing(cycle.Select(Block), cycle.Count)} form an odd cycle, which needs 3 communities, but {CountLimit}";
                }
            }
        }

        return null;
    }

    private string Node(int node) => $"'{_graph.Names[node]}'";

    private string Block(int block) => Node(_members[block][0]) + (_members[block].Length > 1 ? $" (must-linked with {_members[block].Length - 1} more)" : "");
}

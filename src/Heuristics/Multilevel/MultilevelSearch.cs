namespace Qmax.Heuristics.Multilevel;

/// <summary>The loop of Louvain and Leiden: move nodes, contract groups, and go on with the smaller graph.</summary>
internal sealed class MultilevelSearch
{
    /// <summary>
    /// The rounds of moves in batches on a level. What they leave undone, the way back up makes good.
    /// </summary>
    private const int BatchRounds = 2;

    /// <summary>A level is cheap if the graph has this many times its link entries.</summary>
    private const int CheapFactor = 4;

    private readonly NodeMover _mover;
    private readonly BatchMover _batches;
    private readonly Refiner _refiner;
    private readonly int[][] _labels;

    /// <summary>The contractions of the last pass are the first <see cref="_depth"/>; the others are spare.</summary>
    private readonly List<Contraction> _contractions = [];
    private int _depth;

    public MultilevelSearch(PairWeights weights, Rng rng, int threads = 1, SizeLimit? limit = null)
    {
        Graph = Level.Of(weights, limit);
        Space = new Workspace(weights, rng, threads);
        Communities = new Communities(Space);
        Contractor = new Contractor(Space);
        Components = new Components(Space);
        _mover = new NodeMover(Space, Communities);
        _batches = new BatchMover(Space, Communities);
        _refiner = new Refiner(Space);
        _labels = [Buffers.Uninitialized<int>(Graph.Size), Buffers.Uninitialized<int>(Graph.Size)];
    }

    /// <summary>A search whose levels carry the rules, for a <see cref="Mover"/> that reads them.</summary>
    public MultilevelSearch(Blocks blocks, Rng rng)
        : this(blocks.Weights, rng, limit: new SizeLimit(blocks.Sizes, blocks.MaxSize))
    {
        // The levels contract their own weights, and far faster than blocks do.
        var noLinks = SparseMatrix.FromEntries(blocks.Count, [], mirror: false);
        var noWeights = blocks.Weights with { Links = noLinks, Rank = 0, Mass = [], Field = [] };
        Graph.Rules = blocks with { Weights = noWeights };
    }

    /// <summary>Moves the nodes of a level, leaves them in <see cref="Communities"/>, and returns its gain.</summary>
    public delegate double Mover(Level level, int[] labels, CancellationToken token);

    /// <summary>The whole graph. The methods also take any level made from it.</summary>
    public Level Graph { get; }

    public Workspace Space { get; }

    public Communities Communities { get; }

    public Contractor Contractor { get; }

    public Components Components { get; }

    /// <inheritdoc cref="NodeMover.Run"/>
    public double MoveNodes(Level graph, int[] labels, CancellationToken token) => _mover.Run(graph, labels, token);

    /// <summary>As <see cref="MoveNodes"/>, but a large level gets only a few rounds, on all threads.</summary>
    public double MoveQuickly(Level level, int[] labels, CancellationToken token) => BatchMover.Suits(level)
        ? _batches.Run(level, labels, BatchRounds, token)
        : _mover.Run(level, labels, token);

    /// <summary>Leiden passes until one gains nothing, at most so many. Returns the raw gain of their moves.</summary>
    public double Converge(Level graph, int[] labels, int passes, CancellationToken token)
    {
        var total = 0.0;
        for (var gain = 1.0; gain > 0 && passes > 0; passes--)
        {
            total += gain = Pass(graph, labels, MoveNodes, token);
        }

        return total;
    }

    /// <summary>
    /// One iteration of Leiden, or without <paramref name="refine"/> of Louvain. Only the mover changes the value,
    /// also when cancelled. Leaves the labels compact, and returns the mover's gains.
    /// </summary>
    public double Pass(Level graph, int[] labels, Mover move, CancellationToken token, bool refine = true)
    {
        var gain = Descend(graph, labels, 0, firstRefined: refine ? 0 : int.MaxValue, move, token);
        Ascend(graph, labels, 0, null, token);
        Space.Compact(labels, graph.Size, graph.Size);
        return gain;
    }

    /// <summary>
    /// An iteration of Leiden that moves the nodes of each level once more on the way back up.
    /// That gains about as much as a second iteration, without its refinement and contraction. Large levels use all
    /// threads, and their gain is an estimate. A node that leaves late may have held its community together, which
    /// <see cref="Connect"/> mends.
    /// </summary>
    /// <remarks>
    /// From singletons, the first rounds on a large graph form communities that are hardly larger than refined groups.
    /// So that costliest refinement is left out, and the cheap levels get a second iteration in its place.
    /// </remarks>
    public double Cycle(Level graph, int[] labels, CancellationToken token)
    {
        var isFresh = graph.IsHuge && BatchMover.Suits(graph)
            && Space.Compact(labels, graph.Size, graph.Size) == graph.Size;
        var gain = Descend(graph, labels, 0, firstRefined: isFresh ? 1 : 0, MoveQuickly, token);
        var cheap =
            1 + _contractions.FindIndex(0, _depth, step => step.Coarse.EntryCount < graph.EntryCount / CheapFactor);
        if (isFresh && cheap > 0 && !token.IsCancellationRequested)
        {
            gain += Ascend(graph, labels, cheap, MoveQuickly, token);
            gain += Descend(graph, labels, cheap, firstRefined: 0, MoveQuickly, token);
        }

        gain += Ascend(graph, labels, 0, MoveQuickly, token);
        Space.Compact(labels, graph.Size, graph.Size);
        return gain;
    }

    /// <summary>
    /// Gives up the coarse levels between two iterations. Threads write them at other places each time, so that reused
    /// ones take more and more memory.
    /// </summary>
    public void DropLevels()
    {
        if (Buffers.CollectsAfterStages(Graph.EntryCount))
        {
            _contractions.Clear();
            _depth = 0;
            Buffers.EndStage(Graph.EntryCount);
        }
    }

    /// <summary>Splits communities into their connected pieces, wherever that cannot lower the value.</summary>
    public void Connect(Level graph, int[] labels)
    {
        if (graph.SplitsFreely)
        {
            Components.Find(graph, labels, labels, _labels[0]);
            Array.Copy(_labels[0], labels, graph.Size);
        }
    }

    /// <summary>
    /// The groups of the last pass as labels of its graph's nodes, finest first. Each overwrites the one before.
    /// </summary>
    public IEnumerable<int[]> Hierarchy()
    {
        var labels = Labels.Singletons(Graph.Size);
        foreach (var contraction in _contractions.Take(_depth))
        {
            Kernel.Project(labels, contraction.Groups, labels, labels.Length);
            yield return labels;
        }
    }

    private Level LevelAt(int depth, Level graph) => depth == 0 ? graph : _contractions[depth - 1].Coarse;

    private int[] LabelsAt(int depth, int[] labels) => depth == 0 ? labels : _labels[depth % 2];

    /// <summary>Moves and contracts from the depth <paramref name="top"/> down.</summary>
    private double Descend(Level graph, int[] labels, int top, int firstRefined, Mover move, CancellationToken token)
    {
        var gain = 0.0;
        for (_depth = top; !token.IsCancellationRequested; _depth++)
        {
            var level = LevelAt(_depth, graph);
            var current = LabelsAt(_depth, labels);
            gain += move(level, current, token);
            if (Communities.Count == level.Size || token.IsCancellationRequested)
            {
                break;
            }

            var contraction = NextContraction(level);
            var count = Group(level, current, contraction.Groups, refine: _depth >= firstRefined, token);
            if (level.Rules?.Adjacency is { } adjacency)
            {
                // A connected community of groups is connected only if each group is.
                adjacency.Pieces(contraction.Groups, out count).CopyTo(contraction.Groups, 0);
            }

            if (count == level.Size)
            {
                // Nothing holds any community together.
                Kernel.Number(current, count);
                break;
            }

            var lifted = LabelsAt(_depth + 1, labels);
            Contractor.Contract(level, contraction.Groups, count, contraction.Coarse, token);
            Kernel.Lift(contraction.Groups, current, lifted, level.Size);
            Space.Compact(lifted, count, level.Size);
        }

        return gain;
    }

    /// <summary>Hands the labels of the coarsest level up to the depth <paramref name="top"/>.</summary>
    private double Ascend(Level graph, int[] labels, int top, Mover? move, CancellationToken token)
    {
        var gain = 0.0;
        for (var depth = _depth - 1; depth >= top; depth--)
        {
            var level = LevelAt(depth, graph);
            var current = LabelsAt(depth, labels);
            Kernel.Project(_contractions[depth].Groups, LabelsAt(depth + 1, labels), current, level.Size);
            if (move is not null && !token.IsCancellationRequested)
            {
                gain += move(level, current, token);
            }
        }

        return gain;
    }

    private int Group(Level level, int[] labels, int[] groups, bool refine, CancellationToken token)
    {
        if (refine && _refiner.Split(level, labels, groups, token) is var count && count < level.Size)
        {
            return count;
        }

        // Where ties keep refinement from merging anything, the communities themselves are contracted.
        if (refine && level.SplitsFreely)
        {
            return Components.Find(level, labels, labels, groups);
        }

        Array.Copy(labels, groups, level.Size);
        return Space.Compact(groups, level.Size, level.Size);
    }

    private Contraction NextContraction(Level level)
    {
        if (_depth == _contractions.Count)
        {
            var holdsCounts = Graph is { SharesValues: true, IsHuge: true, Rules: null };
            _contractions.Add(new Contraction(level.Blank(holdsCounts)));
        }

        _contractions[_depth].Reserve(level.Size);
        return _contractions[_depth];
    }

    /// <summary>A coarse level, and for each node of the level above it the coarse node that holds it.</summary>
    private sealed class Contraction(Level coarse)
    {
        private int[] _groups = [];

        public Level Coarse => coarse;

        public int[] Groups => _groups;

        public void Reserve(int size) => Kernel.Reserve(ref _groups, size);
    }
}

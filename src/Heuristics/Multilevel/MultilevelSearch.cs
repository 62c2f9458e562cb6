namespace Qmax.Heuristics.Multilevel;

/// <summary>The loop that Louvain and Leiden share: move nodes, contract groups, and go on with the smaller graph.</summary>
internal sealed class MultilevelSearch
{
    private readonly NodeMover _mover;
    private readonly Refiner _refiner;
    private readonly Level[] _coarse;
    private readonly int[][] _labels;

    /// <summary>For each level of the last pass, its size and the node of the next level that holds each of its nodes.</summary>
    private readonly List<int[]> _groups = [];
    private readonly List<int> _sizes = [];

    public MultilevelSearch(PairWeights weights, Rng rng, int threads = 1)
    {
        Graph = Level.Of(weights);
        Space = new Workspace(weights, rng, threads);
        Communities = new Communities(Space);
        Contractor = new Contractor(Space);
        _mover = new NodeMover(Space, Communities);
        Annealer = new Annealer(Space, Communities);
        _refiner = new Refiner(Space);
        _coarse = [Graph.Blank(), Graph.Blank()];
        _labels = [Buffers.Uninitialized<int>(Graph.Size), Buffers.Uninitialized<int>(Graph.Size)];
    }

    /// <summary>The whole graph. The methods also take any level made from it.</summary>
    public Level Graph { get; }

    public Workspace Space { get; }

    public Communities Communities { get; }

    public Contractor Contractor { get; }

    public Annealer Annealer { get; }

    /// <inheritdoc cref="NodeMover.Run"/>
    public double MoveNodes(Level graph, int[] labels, CancellationToken token) => _mover.Run(graph, labels, token);

    /// <summary>Leiden passes until one gains nothing, at most <paramref name="passes"/>. Returns the raw gain of their moves.</summary>
    public double Converge(Level graph, int[] labels, int passes, CancellationToken token)
    {
        var total = 0.0;
        for (var gain = 1.0; gain > 0 && passes > 0; passes--)
        {
            total += gain = Pass(graph, labels, refine: true, token);
        }

        return total;
    }

    /// <summary>
    /// One iteration of Leiden, or without <paramref name="refine"/> of Louvain. Leaves the labels compact and no worse,
    /// also when cancelled, and returns the raw gain of its moves.
    /// </summary>
    public double Pass(Level graph, int[] labels, bool refine, CancellationToken token)
    {
        var gain = 0.0;
        Descend(graph, labels, refine, (level, current) => gain += _mover.Run(level, current, token), token);
        return gain;
    }

    /// <summary>An iteration of Leiden in which nodes and groups move at a raw temperature. The labels may end worse.</summary>
    public void Stir(Level graph, int[] labels, double temperature, int sweeps, CancellationToken token) =>
        Descend(graph, labels, refine: true, (level, current) => Annealer.Run(level, current, temperature, temperature, sweeps, token), token);

    /// <summary>The groups of the last pass as labels of its graph's nodes, finest first.</summary>
    public List<int[]> Hierarchy()
    {
        List<int[]> levels = [];
        for (var depth = 0; depth < _sizes.Count; depth++)
        {
            levels.Add(depth == 0 ? _groups[0][.._sizes[0]] : Labels.Project(levels[^1], _groups[depth]));
        }

        return levels;
    }

    private void Descend(Level graph, int[] labels, bool refine, Action<Level, int[]> move, CancellationToken token)
    {
        var (level, current) = (graph, labels);
        _sizes.Clear();
        while (!token.IsCancellationRequested)
        {
            move(level, current);
            if (Communities.Count == level.Size || token.IsCancellationRequested)
            {
                break;
            }

            var depth = _sizes.Count;
            var groups = GroupBuffer(depth, level.Size);
            var count = Group(level, current, groups, refine, token);
            if (count == level.Size)
            {
                // Nothing holds any community together.
                Kernel.Number(current, count);
                break;
            }

            var (coarse, lifted) = (_coarse[depth % 2], _labels[depth % 2]);
            Contractor.Contract(level, groups, count, coarse, token);
            Kernel.Lift(groups, current, lifted, level.Size);
            Space.Compact(lifted, count, level.Size);
            _sizes.Add(level.Size);
            (level, current) = (coarse, lifted);
        }

        for (var depth = _sizes.Count - 1; depth >= 0; depth--)
        {
            var finer = depth == 0 ? labels : _labels[(depth - 1) % 2];
            Kernel.Project(_groups[depth], current, finer, _sizes[depth]);
            current = finer;
        }

        Space.Compact(labels, graph.Size, level.Size);
    }

    private int Group(Level level, int[] labels, int[] groups, bool refine, CancellationToken token)
    {
        if (refine && _refiner.Split(level, labels, groups, token) is var count && count < level.Size)
        {
            return count;
        }

        // Where ties keep refinement from merging anything, the communities themselves are contracted.
        if (refine && level.NullOnlyRepels)
        {
            return Space.ConnectedGroups(level, labels, labels, groups);
        }

        Array.Copy(labels, groups, level.Size);
        return Space.Compact(groups, level.Size, level.Size);
    }

    private int[] GroupBuffer(int depth, int size)
    {
        if (depth == _groups.Count)
        {
            _groups.Add([]);
        }

        var groups = _groups[depth];
        Kernel.Reserve(ref groups, size);
        return _groups[depth] = groups;
    }
}

using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Interpretation;

namespace Qmax.Models.Formats.Readers;

/// <summary>
/// Collects what a reader finds, and applies the rules that all formats share: direction, repeats, loops and weights.
/// </summary>
internal sealed class GraphBuilder(InputFile input, ReadOptions options)
{
    private readonly EdgeBuffer _edges = new(input);
    private readonly EdgeBuffer _arcs = new(input);
    private readonly bool _dropsLoops = options.DropLoops || options.Fisher || options.Probabilities;

    // With weights, zeros stay until repeats have been added up.
    private readonly bool _dropsZeros = options.Unweighted || options.Layer is not null;
    private readonly ZeroRows _zeros = new();
    private double _greatestLoop;

    public InputFile Input => input;

    public ReadOptions Options => options;

    public long DroppedLoops { get; private set; }

    public long ListedCount => _edges.Count + _arcs.Count + DroppedLoops + _zeros.Count;

    public bool HasNegativeWeights => _edges.Edges().Concat(_arcs.Edges()).Any(edge => edge.Weight < 0);

    /// <summary>What the file says of pairs that do not state their own direction.</summary>
    public bool IsDeclaredDirected { get; set; }

    /// <summary>The format stores one triangle of a symmetric matrix, so as arcs its pairs go both ways.</summary>
    public bool IsTriangle { get; set; }

    /// <summary>The format demands that each edge is listed once from each end.</summary>
    public bool MustListBothWays { get; set; }

    /// <summary>The format is a full matrix, which is directed just if it is not symmetric.</summary>
    public bool IsDirectedIfAsymmetric { get; set; }

    /// <summary>The input is a matrix, whatever its direction.</summary>
    public bool IsMatrix { get => field || IsTriangle || IsDirectedIfAsymmetric; set; }

    /// <summary>The input does not say whether its pairs are arcs.</summary>
    public bool LeavesDirectionOpen { get; set; }

    /// <summary>The input gives sources and targets different names, as it would if they were two modes.</summary>
    public bool MayHaveTwoModes { get; set; }

    /// <summary>Each node's mode, 0 or 1, where the file gives two.</summary>
    public Func<int, int>? ModeOf { get; set; }

    /// <summary>Numbered nodes stay in the order in which they first appear, as those of a frame do.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>Under --unweighted, each listed edge counts 1, and repeats still add up.</summary>
    public bool CountsRepeats { get; init; }

    /// <summary>What the names of the second mode were given in front, to keep them apart from the first.</summary>
    public string SecondModePrefix { get; set; } = "";

    /// <summary>The columns that were read, if the input is a table of edges.</summary>
    public EdgeLayout? Layout { get; set; }

    /// <summary>Null unless attributes were asked for.</summary>
    public NodeTableBuilder? Attributes { get; } = options.KeepAttributes ? new NodeTableBuilder(input) : null;

    /// <summary>Null unless layers were asked for. A reader selects the layer before it adds an edge.</summary>
    public LayerBuilder? Layers { get; } = options.Layer is null ? null : new LayerBuilder(input, options);

    /// <summary>The nodes from this one on are of the second mode.</summary>
    public void StartSecondMode(int first) => ModeOf = node => node < first ? 0 : 1;

    public void Add(int source, int target, double weight = 1, bool isArc = false)
    {
        if (source == target)
        {
            _greatestLoop = Math.Max(_greatestLoop, weight);
        }

        if (_dropsLoops && source == target)
        {
            DroppedLoops++;
            AddPresent(source);
        }
        else if (_dropsZeros && weight == 0)
        {
            _zeros.Add(source, target, isArc);
            AddPresent(source);
            AddPresent(target);
        }
        else
        {
            weight = CountsRepeats ? 1 : options.Fisher ? Fisher(source, target, weight) : weight;
            weight = options.Probabilities ? MatchProbabilities.Checked(input, weight) : weight;
            (isArc ? _arcs : _edges).Add(Layers?.CopyOf(source) ?? source, Layers?.CopyOf(target) ?? target, weight);
        }
    }

    /// <summary>The input lists this actor in the selected layer, whether or not it has an edge there.</summary>
    public void AddPresent(int actor)
    {
        if (!options.ActiveOnly)
        {
            Layers?.CopyOf(actor);
        }
    }

    /// <summary>Adds the cell of a full matrix, where 0 means no edge unless it is a probability.</summary>
    public void AddCell(int row, int column, double weight, bool isArc = false)
    {
        if (weight != 0 || (options.Probabilities && row != column))
        {
            Add(row, column, weight, isArc);
        }
    }

    /// <summary>The weight that a text gives; under --unweighted, 1 for any text but a zero.</summary>
    public double Weight(ReadOnlySpan<byte> text)
    {
        if (!options.Unweighted)
        {
            return input.Weight(text);
        }

        var isNumber = Numbers.TryReal(text, out var value) || Numbers.TryDecimalComma(text, out value);
        return isNumber && value == 0 ? 0 : 1;
    }

    public void Renumber(int[] newIndex)
    {
        if (Layers is not null)
        {
            Layers.NewActors = newIndex;
            return;
        }

        _edges.Renumber(newIndex);
        _arcs.Renumber(newIndex);
        _zeros.Renumber(newIndex);
    }

    /// <summary>
    /// For formats that claim a count of nodes and number them from 1. Labels become the names if each node has its
    /// own.
    /// </summary>
    public Graph Build(int claimedNodes, IReadOnlyDictionary<int, string>? labels = null)
    {
        input.CheckClaim(claimedNodes, ListedCount + (labels?.Count ?? 0));
        foreach (var (node, label) in Attributes is null ? [] : labels?.ToList() ?? [])
        {
            Attributes!.Set(node, "label", label, NodeValueKind.Text);
        }

        return Build(NodeLabels.Choose(input, new NumberNames(claimedNodes), labels));
    }

    /// <summary>
    /// For formats that only mention their nodes. If all are numbers, they are put in ascending order.
    /// </summary>
    public Graph Build(NodeIndex nodes)
    {
        if (!KeepsOrder && nodes.SortNumbers() is { } newIndex)
        {
            Renumber(newIndex);
        }

        return Build(nodes.Names());
    }

    public Graph Build(IReadOnlyList<string> names)
    {
        input.Line = 0;
        if (Layers is null)
        {
            return BuildFlat(names, null);
        }

        var layers = Layers.Build(names, out var nodeOf);
        _edges.Renumber(nodeOf);
        _arcs.Renumber(nodeOf);
        return BuildFlat(layers.NodeNames(), layers);
    }

    private Graph BuildFlat(IReadOnlyList<string> names, Layers? layers)
    {
        if (names.Count == 0)
        {
            throw input.FailFile("it holds no nodes and no edges");
        }

        if (options.Probabilities)
        {
            return BuildLogOdds(names);
        }

        var directed = options.Directed ?? (IsDeclaredDirected || _arcs.Count > 0);
        var pairs = Gather(directed);
        var (up, down) = pairs.Directions();
        var asListed = directed || up == down ? pairs.ToMatrix(names.Count, mirror: false) : null;
        var bothWays = up == down && (!directed || MustListBothWays)
            && (IsDirectedIfAsymmetric || !BothWays.HasRepeats(asListed!, up + down)) && Symmetry.Settle(asListed!);
        if (MustListBothWays && !bothWays)
        {
            throw BothWays.Asymmetry(input, asListed ?? pairs.ToMatrix(names.Count, mirror: false), names);
        }

        if (!directed && IsDirectedIfAsymmetric && options.Directed is null && !bothWays)
        {
            input.NoteChange(up == 0 || down == 0
                ? "one triangle of the matrix is all zeros, so it is directed; --undirected reads the other as edges"
                : "the matrix is not symmetric, so it is directed from row to column; "
                    + "--undirected adds up its two triangles");
            directed = true;
        }

        var matrix = directed || bothWays
            ? asListed ?? pairs.ToMatrix(names.Count, mirror: false)
            : pairs.ToMatrix(names.Count, mirror: true);
        if (options.Unweighted && !CountsRepeats)
        {
            matrix = matrix.AsOnes();
        }

        if (!double.IsFinite(4 * matrix.Magnitude))
        {
            throw input.FailFile("the weights add up to more than a number can hold; scale them down");
        }

        var listed = new Graph(matrix, directed, names);
        var graph = ZeroRows.Drop(listed, pairs);
        if (LeavesDirectionOpen && options is { Directed: null, Unweighted: false } && !directed && !bothWays
            && up > 0 && down > 0 && pairs.HasWeights && pairs.Count > listed.EdgeCount)
        {
            BothWays.RefuseFlows(input, pairs, listed);
        }

        NoteChanges(bothWays && !directed ? up : 0, pairs.Count - listed.EdgeCount);
        NoteZeros(_zeros.Count + listed.EdgeCount - graph.EdgeCount);

        // A list with each edge in both directions, or with each pair, is a matrix in its long form.
        var listsEachPair = names.Count > 3 && up + down >= names.Count * (names.Count - 1L) / (directed ? 1 : 2);
        graph = options.KeepLoops ? graph : Diagonal.LeaveOut(input, graph, IsMatrix || bothWays || listsEachPair);
        graph.HadSelfSimilarities |= options.Fisher || HasLeadingDiagonal(listed);
        if (layers is not null)
        {
            // Attributes and modes belong to the actors.
            graph.Layers = layers;
            if (options.Bipartite || ModeOf is not null)
            {
                input.NoteChange(
                    "with layers the two modes are dropped, so the null model expects edges within a mode too");
            }

            return graph;
        }

        graph.Attributes = Attributes?.Build(names);
        if (_zeros.Count > 0)
        {
            graph.ZeroRows = _zeros.AsEdges(isAmongArcs: IsTriangle || _arcs.Count > 0);
        }

        if (MayHaveTwoModes && ModeOf is null && options.Directed is null && !directed
            && TwoModes.MayBeApart(graph, pairs))
        {
            throw input.FailFile("its two columns of nodes share no name; give --bipartite if they are two modes, "
                + "else --directed or --undirected");
        }

        return TwoModes.Assign(input, graph, ModeOf, options.Bipartite ? pairs : null);
    }

    /// <summary>A match has no direction, and it does not matter whether its two nodes are of two modes.</summary>
    private Graph BuildLogOdds(IReadOnlyList<string> names)
    {
        Edge[] listed = [.. _edges.Edges(), .. _arcs.Edges()];
        if (Layout is { Weight: < 0 } && Array.TrueForAll(listed, pair => pair.Weight == 1))
        {
            throw input.FailFile("--probabilities needs a column of probabilities, and only the pairs were read");
        }

        var pairs = MatchProbabilities.ToLogOdds(input, listed, names, IsMatrix);
        var graph = ZeroRows.Drop(new Graph(pairs.ToMatrix(names.Count, mirror: true), directed: false, names), pairs);
        NoteChanges(mirrored: 0, merged: 0);
        graph.HoldsLogOdds = true;
        graph.Attributes = Attributes?.Build(names);
        return TwoModes.Assign(input, graph, ModeOf, options.Bipartite ? pairs : null);
    }

    /// <summary>Whether each node with an edge was listed with a loop, and a loop is the greatest weight.</summary>
    private bool HasLeadingDiagonal(Graph listed) => _greatestLoop > 0
        && DroppedLoops + listed.LoopCount
            >= Enumerable.Range(0, listed.NodeCount).Count(node => !listed.Neighbors(node).IsEmpty)
        && listed.EdgesBetweenNodes.All(edge => Math.Abs(edge.Weight) <= _greatestLoop);

    private EdgeBuffer Gather(bool directed)
    {
        if (_arcs.Count == 0 && !(directed && IsTriangle))
        {
            return _edges;
        }

        if (directed && _arcs.Count > 0 && _edges.Count > 0)
        {
            input.NoteChange("the file mixes arcs and edges, so each edge counts as an arc in both directions");
        }

        foreach (var (source, target, weight) in _edges.Edges())
        {
            _arcs.Add(source, target, weight);
            if (directed && source != target)
            {
                _arcs.Add(target, source, weight);
            }
        }

        return _arcs;
    }

    private double Fisher(int source, int target, double correlation) => Math.Abs(correlation) < 1
        ? Math.Atanh(correlation)
        : throw input.Fail($"--fisher needs correlations strictly between -1 and 1, but nodes number {source + 1} and "
            + $"{target + 1} have {Numbers.Text(correlation)}");

    private void NoteZeros(long count)
    {
        if (count > 0)
        {
            input.Note($"a weight of 0 is no edge: left out {Numbers.Counted(count, "pair")}"
                + (Layers is null ? ", and kept the nodes" : ""));
        }
    }

    private void NoteChanges(long mirrored, long merged)
    {
        if (mirrored > 0 && !MustListBothWays && !IsDirectedIfAsymmetric)
        {
            input.Note("every edge is listed in both directions, and counts once");
        }

        if (merged > mirrored)
        {
            input.NoteChange(Numbers.Counted(merged - mirrored, "repeated edge")
                + (options.Unweighted && !CountsRepeats ? " counted once" : " added to the weight of the first"));
        }

        if (DroppedLoops > 0)
        {
            input.Note($"{Numbers.Counted(DroppedLoops, "self-loop")} left out");
        }
    }
}

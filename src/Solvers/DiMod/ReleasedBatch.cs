using System.Numerics.Tensors;
using Qmax.Solvers.Formulations;

namespace Qmax.Solvers.DiMod;

/// <summary>Some blocks of one module set free, with all other blocks folded into constants.</summary>
internal sealed class ReleasedBatch
{
    /// <summary>With no more alternatives than this, summed over the blocks, none is dropped on a guess.</summary>
    private const int FewAlternatives = 40;

    private const int LinkedChoices = 2;

    private readonly Blocks _blocks;
    private readonly int[] _released;

    /// <summary>
    /// The label of each module: the blocks' own first, then those that they may join, and a new one last if there may
    /// be one.
    /// </summary>
    private readonly int[] _labelOf;
    private readonly int[] _occupied;

    /// <summary>
    /// For each released block and module, the weight and the links alone between the block and the module's fixed
    /// blocks.
    /// </summary>
    private readonly double[][] _pulls;
    private readonly double[][] _links;

    /// <summary>c_ij among the released blocks.</summary>
    private readonly double[][] _pairs;
    private readonly List<int>[] _choices;

    /// <param name="blocks">The whole problem.</param>
    /// <param name="labels">A feasible partition.</param>
    /// <param name="released">Ascending blocks of one community.</param>
    public ReleasedBatch(Blocks blocks, int[] labels, int[] released)
    {
        _blocks = blocks;
        _released = released;
        var weights = blocks.Weights;
        var (sizes, masses) = FixedTotals(labels);
        _labelOf = Modules(labels, sizes);
        _occupied = Array.ConvertAll(_labelOf, label => sizes[label]);
        var moduleOf = _labelOf.Index().ToDictionary(module => module.Item, module => module.Index);
        _links = Array.ConvertAll(released, block => SumByModule(weights.Links, block, labels, moduleOf));
        _pulls = [.. released.Select((block, n) => Pulls(block, _links[n], masses))];
        _pairs = Array.ConvertAll(released, i => Array.ConvertAll(released, j => i == j ? 0 : weights[i, j]));
        var anchored = labels.Where((_, block) => blocks.Anchors[block] > 0).ToHashSet();
        _choices = Array.ConvertAll(
            released, block => Choices(block, SumByModule(blocks.Apart, block, labels, moduleOf), anchored));
        if (_occupied[0] == 0 && sizes.Count(size => size > 0) < blocks.MinCommunities)
        {
            // The community must not vanish, so one block holds it.
            _choices[0] = [0];
        }
    }

    /// <summary>The raw gain of moving the released blocks from their own module to these.</summary>
    public double Gain(int[] modules)
    {
        var gain = 0.0;
        for (var n = 0; n < modules.Length; n++)
        {
            gain += _pulls[n][modules[n]] - _pulls[n][0];
            for (var e = 0; e < n; e++)
            {
                gain -= modules[n] == modules[e] ? 0 : _pairs[n][e];
            }
        }

        return gain;
    }

    public void Apply(int[] modules, int[] labels)
    {
        for (var n = 0; n < modules.Length; n++)
        {
            labels[_released[n]] = _labelOf[modules[n]];
        }
    }

    /// <summary>
    /// If many choices remain, a block keeps only its own module, the one in <paramref name="keep"/> and the linked
    /// ones that pull it most; one more module stays open to all, and a new one to a part. Both are drawn anew each
    /// time. With everything open to all, the relaxation spreads every block over two modules, pays no null weight, and
    /// tells the solver nothing.
    /// </summary>
    public void Narrow(int[] keep, Rng rng)
    {
        if (_choices.Sum(choices => choices.Count - 1) <= FewAlternatives)
        {
            return;
        }

        int[] ranked =
        [
            .. Enumerable.Range(1, _labelOf.Length - 1)
                .Where(m => _occupied[m] > 0)
                .OrderByDescending(m => _pulls.Sum(pulls => pulls[m])),
        ];
        var shared = ranked.Length == 0 ? 0 : ranked[(int)(ranked.Length * Math.Pow(rng.NextDouble(), 2))];
        var part = Grow(1 + rng.Next((_released.Length + 1) / 2), rng);
        foreach (var (n, choices) in _choices.Index())
        {
            var linked = choices.Where(m => m > 0 && _links[n][m] > 0).OrderByDescending(m => _pulls[n][m]);
            HashSet<int> kept = [.. linked.Take(LinkedChoices), keep[n], choices[0], shared];
            choices.RemoveAll(m => !kept.Contains(m) && !(_occupied[m] == 0 && part[n]));
        }
    }

    /// <summary>
    /// The module of each released block that has but one choice, and the task that the others pose. They are listed in
    /// <c>Open</c>, and stand in their own module if they still may.
    /// </summary>
    public (int[] Modules, int[] Open, ModuleAssignment? Task) Reduce()
    {
        DropDominated();
        var modules = Array.ConvertAll(_choices, choices => choices[0]);
        var isOpen = Enumerable.Range(0, modules.Length).ToLookup(n => _choices[n].Count > 1);
        int[] open = [.. isOpen[true]];
        var occupied = _occupied.ToArray();
        var pulls = Array.ConvertAll(open, n => _pulls[n].ToArray());
        foreach (var settled in isOpen[false])
        {
            occupied[modules[settled]] += _blocks.Sizes[_released[settled]];
            for (var at = 0; at < open.Length; at++)
            {
                pulls[at][modules[settled]] += _pairs[open[at]][settled];
            }
        }

        var part = _blocks.Induce(Array.ConvertAll(open, n => _released[n]));
        var choices = Array.ConvertAll(open, n => _choices[n].ToArray());
        return (modules, open, open.Length == 0 ? null : new ModuleAssignment(part, choices, occupied, pulls));
    }

    /// <summary>The nodes and the mass that each label keeps once the released blocks are out.</summary>
    private (int[] Sizes, double[] Masses) FixedTotals(int[] labels)
    {
        var weights = _blocks.Weights;
        var sizes = new int[_blocks.Count];
        var masses = new double[_blocks.Count * weights.Rank];
        for (int block = 0, next = 0; block < _blocks.Count; block++)
        {
            if (next < _released.Length && _released[next] == block)
            {
                next++;
                continue;
            }

            sizes[labels[block]] += _blocks.Sizes[block];
            for (var term = 0; term < weights.Rank; term++)
            {
                masses[(labels[block] * weights.Rank) + term] += weights.Mass[(block * weights.Rank) + term];
            }
        }

        return (sizes, masses);
    }

    /// <summary>A block's row of a matrix, added up over the fixed blocks of each module.</summary>
    private double[] SumByModule(SparseMatrix matrix, int block, int[] labels, Dictionary<int, int> moduleOf)
    {
        var sums = new double[_labelOf.Length];
        for (var at = matrix.Offsets[block]; at < matrix.Offsets[block + 1]; at++)
        {
            var other = matrix.Columns[at];
            var isFixed = Array.BinarySearch(_released, other) < 0;
            if (isFixed && moduleOf.TryGetValue(labels[other], out var module))
            {
                sums[module] += matrix.Values[at];
            }
        }

        return sums;
    }

    private double[] Pulls(int block, double[] links, double[] masses)
    {
        var weights = _blocks.Weights;
        double NullWeight(int label) => weights.Null(block, masses.AsSpan(label * weights.Rank, weights.Rank));
        return [.. _labelOf.Select((label, m) => links[m] - NullWeight(label))];
    }

    /// <summary>The modules that have room for a block, no cannot-link to it, and no rival fixed group.</summary>
    private List<int> Choices(int block, double[] cannotLinks, HashSet<int> anchored) =>
    [
        .. Enumerable.Range(0, _labelOf.Length)
            .Where(m => m == 0 || _blocks.Anchors[block] == 0 || !anchored.Contains(_labelOf[m]))
            .Where(m => cannotLinks[m] == 0 && _occupied[m] + _blocks.Sizes[block] <= _blocks.MaxSize),
    ];

    /// <summary>
    /// Marks so many released blocks: one at random, then always the one that those so far attract most.
    /// </summary>
    private bool[] Grow(int count, Rng rng)
    {
        var part = new bool[_released.Length];
        var attraction = new double[_released.Length];
        for (var next = rng.Next(part.Length); count > 0; count--)
        {
            part[next] = true;
            attraction[next] = double.NegativeInfinity;
            TensorPrimitives.Add(attraction, _pairs[next], attraction);
            next = TensorPrimitives.IndexOfMax<double>(attraction);
        }

        return part;
    }

    private int[] Modules(int[] labels, int[] sizes)
    {
        var own = labels[_released[0]];
        int[] others = [.. Enumerable.Range(0, sizes.Length).Where(label => sizes[label] > 0 && label != own)];
        var full = others.Length + 1 >= _blocks.MaxCommunities;
        var linked = _released
            .SelectMany(block => _blocks.Weights.Links.ColumnsOf(block).ToArray())
            .Select(neighbor => labels[neighbor])
            .ToHashSet();

        // Unless the null model attracts or a limit is at stake, a new module is no worse than any without a link.
        var distant = !_blocks.Weights.NullOnlyRepels || full || _blocks.MinSize > 1;
        var unused = Enumerable.Range(0, sizes.Length).Where(label => sizes[label] == 0 && label != own);
        int[] opened = full ? [] : [unused.First()];
        return [own, .. others.Where(label => distant || linked.Contains(label)), .. opened];
    }

    /// <summary>
    /// Dead-end elimination: a block has no use for a module if another is at least as good wherever the other blocks
    /// go. Under limits on size a single block is not free to move, so nothing is dropped.
    /// </summary>
    private void DropDominated()
    {
        // The most and the least that the block can get from each module, over the choices of the others.
        var most = new double[_labelOf.Length];
        var least = new double[_labelOf.Length];
        var largestSize = _occupied.Max() + _released.Sum(block => _blocks.Sizes[block]);
        var changed = _blocks.MinSize == 1 && largestSize <= _blocks.MaxSize;
        while (changed)
        {
            changed = false;
            foreach (var (n, choices) in _choices.Index().Where(entry => entry.Item.Count > 1))
            {
                _pulls[n].CopyTo(most, 0);
                _pulls[n].CopyTo(least, 0);
                for (var e = 0; e < _choices.Length; e++)
                {
                    var weight = _pairs[n][e];
                    var certain = _choices[e].Count == 1;
                    foreach (var m in _choices[e])
                    {
                        most[m] += certain || weight > 0 ? weight : 0;
                        least[m] += certain || weight < 0 ? weight : 0;
                    }
                }

                var safest = choices.MaxBy(m => least[m]);
                changed |= choices.RemoveAll(m => m != safest && most[m] <= least[safest]) > 0;
            }
        }
    }
}

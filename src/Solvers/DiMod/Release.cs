using System.Numerics.Tensors;
using Qmax.Solvers.Formulations;

namespace Qmax.Solvers.DiMod;

/// <summary>Some blocks of one module set free, with all other blocks folded into constants.</summary>
internal sealed class Release
{
    /// <summary>With no more alternatives than this, summed over the blocks, none is dropped on a guess.</summary>
    private const int FewAlternatives = 40;

    private const int LinkedChoices = 2;

    private readonly Blocks _blocks;
    private readonly int[] _released;

    /// <summary>The label of each module: the blocks' own first, then those that they may join, and a new one last if there may be one.</summary>
    private readonly int[] _labelOf;
    private readonly int[] _occupied;

    /// <summary>For each released block and module, the weight and the links alone between the block and the module's fixed blocks.</summary>
    private readonly double[][] _pulls;
    private readonly double[][] _links;

    /// <summary>c_ij among the released blocks.</summary>
    private readonly double[][] _pairs;
    private readonly List<int>[] _choices;

    /// <param name="blocks">The whole problem.</param>
    /// <param name="labels">A feasible partition.</param>
    /// <param name="released">Ascending blocks of one community.</param>
    public Release(Blocks blocks, int[] labels, int[] released)
    {
        (_blocks, _released) = (blocks, released);
        var weights = blocks.Weights;
        var (sizes, masses) = (new int[blocks.Count], new double[blocks.Count * weights.Rank]);
        for (int block = 0, next = 0; block < blocks.Count; block++)
        {
            if (next < released.Length && released[next] == block)
            {
                next++;
                continue;
            }

            sizes[labels[block]] += blocks.Sizes[block];
            for (var term = 0; term < weights.Rank; term++)
            {
                masses[(labels[block] * weights.Rank) + term] += weights.Mass[(block * weights.Rank) + term];
            }
        }

        _labelOf = Modules(labels, sizes);
        _occupied = Array.ConvertAll(_labelOf, label => sizes[label]);
        var moduleOf = _labelOf.Index().ToDictionary(module => module.Item, module => module.Index);
        double[] ByModule(SparseMatrix matrix, int block)
        {
            var sums = new double[_labelOf.Length];
            for (var at = matrix.Offsets[block]; at < matrix.Offsets[block + 1]; at++)
            {
                if (Array.BinarySearch(released, matrix.Columns[at]) < 0 && moduleOf.TryGetValue(labels[matrix.Columns[at]], out var module))
                {
                    sums[module] += matrix.Values[at];
                }
            }

            return sums;
        }

        _links = Array.ConvertAll(released, block => ByModule(weights.Links, block));
        _pulls = [.. released.Select((block, n) => _labelOf.Select((label, m) => _links[n][m] - weights.Null(block, masses.AsSpan(label * weights.Rank, weights.Rank))).ToArray())];
        _pairs = Array.ConvertAll(released, i => Array.ConvertAll(released, j => i == j ? 0 : weights[i, j]));
        _choices = Array.ConvertAll(released, block =>
            ByModule(blocks.Apart, block).Index().Where(clashes => clashes.Item == 0 && _occupied[clashes.Index] + blocks.Sizes[block] <= blocks.MaxSize).Select(clashes => clashes.Index).ToList());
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
    /// If many choices remain, a block keeps only its own module, the one in <paramref name="keep"/> and the linked ones that pull it most; one
    /// more module stays open to all, and a new one to a part. Both are drawn anew each time. With everything open to all, the
    /// relaxation spreads every block over two modules, pays no null weight, and tells the solver nothing.
    /// </summary>
    public void Narrow(int[] keep, Rng rng)
    {
        if (_choices.Sum(choices => choices.Count - 1) <= FewAlternatives)
        {
            return;
        }

        int[] ranked = [.. Enumerable.Range(1, _labelOf.Length - 1).Where(m => _occupied[m] > 0).OrderByDescending(m => _pulls.Sum(pulls => pulls[m]))];
        var shared = ranked.Length == 0 ? 0 : ranked[(int)(ranked.Length * Math.Pow(rng.NextDouble(), 2))];
        var part = Grow(1 + rng.Next((_released.Length + 1) / 2), rng);
        foreach (var (n, choices) in _choices.Index())
        {
            var kept = choices.Where(m => m > 0 && _links[n][m] > 0).OrderByDescending(m => _pulls[n][m]).Take(LinkedChoices)
                .Append(keep[n]).Append(choices[0]).Append(shared).ToHashSet();
            choices.RemoveAll(m => !kept.Contains(m) && !(_occupied[m] == 0 && part[n]));
        }
    }

    /// <summary>
    /// The module of each released block that has but one choice, and the task that the others pose. They are listed in
    /// <c>Open</c>, and stand in their own module if they still may.
    /// </summary>
    public (int[] Modules, int[] Open, Allocation? Task) Reduce()
    {
        DropDominated();
        var modules = Array.ConvertAll(_choices, choices => choices[0]);
        var isOpen = Enumerable.Range(0, modules.Length).ToLookup(n => _choices[n].Count > 1);
        int[] open = [.. isOpen[true]];
        var (occupied, pulls) = (_occupied.ToArray(), Array.ConvertAll(open, n => _pulls[n].ToArray()));
        foreach (var settled in isOpen[false])
        {
            occupied[modules[settled]] += _blocks.Sizes[_released[settled]];
            for (var at = 0; at < open.Length; at++)
            {
                pulls[at][modules[settled]] += _pairs[open[at]][settled];
            }
        }

        // Blocks of one community have no cannot-link among them.
        var members = Array.ConvertAll(open, n => _released[n]);
        var part = _blocks with
        {
            Weights = _blocks.Weights.Induce(members),
            BlockOf = Labels.Singletons(open.Length),
            Sizes = Array.ConvertAll(members, block => _blocks.Sizes[block]),
            Apart = SparseMatrix.FromEntries(open.Length, [], mirror: true),
        };
        return (modules, open, open.Length == 0 ? null : new Allocation(part, [.. open.Select(n => _choices[n].ToArray())], occupied, pulls));
    }

    /// <summary>Marks so many released blocks: one at random, then always the one that those so far attract most.</summary>
    private bool[] Grow(int count, Rng rng)
    {
        var (part, attraction) = (new bool[_released.Length], new double[_released.Length]);
        for (var next = rng.Next(part.Length); count > 0; count--)
        {
            (part[next], attraction[next]) = (true, double.NegativeInfinity);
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
        var linked = _released.SelectMany(block => _blocks.Weights.Links.ColumnsOf(block).ToArray()).Select(neighbor => labels[neighbor]).ToHashSet();

        // Unless the null model attracts or a limit is at stake, a new module is no worse than any without a link.
        var distant = !_blocks.Weights.NullOnlyRepels || full || _blocks.MinSize > 1;
        int[] opened = full ? [] : [Enumerable.Range(0, sizes.Length).First(label => sizes[label] == 0 && label != own)];
        return [own, .. others.Where(label => distant || linked.Contains(label)), .. opened];
    }

    /// <summary>
    /// Dead-end elimination: a block has no use for a module if another is at least as good wherever the other blocks go.
    /// Under limits on size a single block is not free to move, so nothing is dropped.
    /// </summary>
    private void DropDominated()
    {
        var (gains, losses) = (new double[_labelOf.Length], new double[_labelOf.Length]);
        var changed = _blocks.MinSize == 1 && _occupied.Max() + _released.Sum(block => _blocks.Sizes[block]) <= _blocks.MaxSize;
        while (changed)
        {
            changed = false;
            foreach (var (n, choices) in _choices.Index().Where(entry => entry.Item.Count > 1))
            {
                _pulls[n].CopyTo(gains, 0);
                _pulls[n].CopyTo(losses, 0);
                for (var e = 0; e < _choices.Length; e++)
                {
                    var (weight, certain) = (_pairs[n][e], _choices[e].Count == 1);
                    foreach (var m in _choices[e])
                    {
                        gains[m] += certain || weight > 0 ? weight : 0;
                        losses[m] += certain || weight < 0 ? weight : 0;
                    }
                }

                var safest = choices.MaxBy(m => losses[m]);
                changed |= choices.RemoveAll(m => m != safest && gains[m] <= losses[safest]) > 0;
            }
        }
    }
}

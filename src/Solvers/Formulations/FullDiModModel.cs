using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>
/// DiMod's MIP over all blocks. Modules are numbered by their heaviest block, which leaves one numbering of each
/// partition.
/// </summary>
internal sealed class FullDiModModel
{
    /// <summary>Up to this many modules, the default is as many as a partition can have.</summary>
    private const int AffordableModules = 100;

    /// <summary>The rows that order the modules are dense, so only the heaviest blocks get them.</summary>
    private const int OrderedBlocks = 60;

    private readonly DiModModel _model;
    private readonly int[] _order;

    public FullDiModModel(Blocks blocks, int modules, CancellationToken token)
    {
        var links = blocks.Weights.Links;
        double Strength(int block) => links.ValuesOf(block).ToArray().Sum(Math.Abs);
        _order = [.. Enumerable.Range(0, blocks.Count).OrderByDescending(Strength)];
        var choices = new int[blocks.Count][];
        foreach (var (place, block) in _order.Index())
        {
            choices[block] = Labels.Singletons(Math.Min(place + 1, modules));
        }

        _model = new DiModModel(new ModuleAssignment(blocks, choices, new int[modules]), token);
        _model.OrderModules([.. _order.Take(OrderedBlocks)]);
        if (blocks.MinCommunities > 1)
        {
            _model.FillModules(blocks.MinCommunities);
        }
    }

    public LinearModel Model => _model.Model;

    /// <summary>The user's number of modules, or the default, and never more than a partition can have.</summary>
    public static int Modules(Blocks blocks, int? asked)
    {
        if (asked < blocks.MinCommunities)
        {
            throw new InputException($"modules {asked} is too few for min-communities {blocks.MinCommunities}");
        }

        var usual = blocks.MaxCommunities <= AffordableModules ? AffordableModules : DiModModel.DefaultModules(blocks);
        return Math.Min(blocks.MaxCommunities, asked ?? usual);
    }

    public static ModelSize SizeOf(Blocks blocks, int modules, Backend? backend)
    {
        var pairs = blocks.Apart.EntryCount + (blocks.Adjacency?.EntryCount ?? 0);
        var links = (blocks.Weights.Links.EntryCount + pairs) / 2.0;
        return DiModModel.SizeOf(blocks.Count, links, NullProduct.Of(blocks.Weights).Count, modules, backend);
    }

    /// <summary>The solution for labels that have no more communities than there are modules.</summary>
    public double[] Encode(int[] labels)
    {
        var ordered = Array.ConvertAll(_order, block => labels[block]);
        Labels.Compact(ordered);
        Array.Sort([.. _order], ordered);
        return _model.Encode(ordered);
    }

    public int[] Decode(double[] values) => _model.Decode(values);
}

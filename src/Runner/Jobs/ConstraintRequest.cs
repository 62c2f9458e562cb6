using Qmax.Models.Formats;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Readers;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

/// <summary>The rules that a partition must obey: those in memory, and those of files.</summary>
internal sealed record ConstraintRequest
{
    public const string NodeWeightOption = "node-weight";

    public static OptionSet<ConstraintRequest> Options { get; } = new OptionSet<ConstraintRequest>(new())
        .Input("constraints", "CSV kind,a,b of must-link and cannot-link pairs",
            r => r.PairFile, (r, path) => r with { PairFile = path })
        .Input("fix", "A partition of some nodes: one label stays together, and different labels apart",
            r => r.FixFile, (r, path) => r with { FixFile = path })
        .Input(NodeWeightOption, "Node weights: an attribute, a table node,weight, or metis for a METIS file's own",
            r => r.NodeWeight, (r, name) => r with { NodeWeight = name }).ShownAs("NAME").ByDefault("each weighs 1")
        .Include(PartitionConstraints.Options, r => r.Rules, (r, rules) => r with { Rules = rules });

    public string? PairFile { get; init; }

    public string? FixFile { get; init; }

    /// <summary>A table, if there is a file of this name, and else an attribute.</summary>
    public string? NodeWeight { get; init; }

    /// <summary>Each node's weight as the caller holds it in memory.</summary>
    public IReadOnlyList<string?>? SentWeights { get; init; }

    public string? WeightAttribute => NodeWeight is "-" || File.Exists(NodeWeight) ? null : NodeWeight;

    public PartitionConstraints Rules { get; init; } = PartitionConstraints.None;

    public bool IsEmpty => PairFile is null && FixFile is null && Rules.IsEmpty;

    /// <summary>Whether weights are limited though none are given.</summary>
    public bool WeighsEachOne =>
        this is { NodeWeight: null, SentWeights: null, Rules: { LimitsWeights: true, NodeWeights: null } };

    /// <exception cref="InputException">The limits are evidently meant for weights that the network holds.</exception>
    public void RefuseForgottenWeights(Graph graph)
    {
        if (!WeighsEachOne || graph.Attributes is not { } attributes)
        {
            return;
        }

        if (attributes.Find(MetisReader.Weights) is not null)
        {
            throw new InputException("the nodes have weights, which the limits would ignore: give "
                + $"--{NodeWeightOption} {MetisReader.Weights}, or --min-size and --max-size to count nodes");
        }

        var numeric = attributes.Columns
            .Where(column => column.Kind is NodeValueKind.WholeNumber or NodeValueKind.RealNumber)
            .Select(column => column.Name).ToList();
        if (numeric.Count > 0 && (Rules.MinWeight > graph.NodeCount || Rules.MaxWeight > graph.NodeCount))
        {
            throw new InputException($"each node weighs 1, so a limit on weight exceeds all {graph.NodeCount} of them: "
                + $"give --{NodeWeightOption} with a table or an attribute ({InputFile.QuoteAll(numeric)})");
        }
    }

    /// <summary>The same request, with the pairs and groups that the caller holds in memory.</summary>
    public ConstraintRequest Supplied(JobContext? context) => context?.Caller?.Supply(this) ?? this;

    public PartitionConstraints Read(GraphSource network, Graph graph, JobContext context)
    {
        var options = network.ReadOptions;
        var pairs = PairFile is null
            ? PartitionConstraints.None
            : ConstraintFile.Read(PairFile, graph, options, context.Note, context.Interruption);
        var groups = FixFile is null
            ? []
            : FixedGroupsFile.Read(FixFile, graph, options, context.Note, context.Interruption);
        return Rules with
        {
            MustLink = [.. Rules.MustLink, .. pairs.MustLink],
            CannotLink = [.. Rules.CannotLink, .. pairs.CannotLink],
            FixedGroups = [.. Rules.FixedGroups, .. groups],
            NodeWeights = ReadWeights(options, graph, context),
        };
    }

    private IReadOnlyList<double>? ReadWeights(ReadOptions options, Graph graph, JobContext context)
    {
        if (NodeWeight is null)
        {
            return SentWeights is null ? Rules.NodeWeights : NodeWeightFile.FromTexts(graph, SentWeights);
        }

        if (WeightAttribute is null)
        {
            return NodeWeightFile.Read(NodeWeight, graph, options, context.Note, context.Interruption);
        }

        try
        {
            return NodeWeightFile.FromAttribute(graph, NodeWeight);
        }
        catch (InputException error) when (graph.Attributes?.Find(NodeWeight) is null)
        {
            var cause = graph.Layers is null ? error.Message : "a network with layers takes its weights from a table";
            throw new InputException($"--{NodeWeightOption} {NodeWeight}: there is no such file, and {cause}");
        }
    }
}

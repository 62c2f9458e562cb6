using System.CommandLine;
using System.Globalization;
using Qmax.Models.Generators;
using Qmax.Runner.Output;

namespace Qmax.Runner.Options;

/// <summary>The command-line face of a <see cref="GraphModel"/>: a subcommand of <c>generate</c>, and how to read the model from it.</summary>
internal sealed record ModelOptions(Command Command, Func<ParseResult, GraphModel> Read)
{
    public static IEnumerable<ModelOptions> All() =>
    [
        Blocks(new Builder<Blockmodel>("blockmodel", "Edge probabilities that depend only on the blocks", new()))
            .Add("--p-in", "Probability of an edge within a block", m => m.PIn, (m, p) => m with { PIn = p })
            .Add("--p-out", "Probability of an edge between blocks", m => m.POut, (m, p) => m with { POut = p })
            .Matrix("--probabilities", "Probability for each pair of blocks", (m, q) => m with { Probabilities = q }, "--p-in", "--p-out").Build(),
        Blocks(new Builder<DegreeCorrectedBlockmodel>("dc-blockmodel", "A blockmodel with power-law degrees", new()))
            .Add("--min-degree", "Least expected internal degree", m => m.MinDegree, (m, k) => m with { MinDegree = k })
            .Add("--max-degree", "Greatest expected internal degree", m => m.MaxDegree, (m, k) => m with { MaxDegree = k })
            .Add("--degree-exponent", "Exponent of the degrees", m => m.DegreeExponent, (m, x) => m with { DegreeExponent = x })
            .Add("--mixing", "Share of edges between blocks", m => m.Mixing, (m, mu) => m with { Mixing = mu })
            .Matrix("--edges-between", "Expected edges for each pair of blocks", (m, e) => m with { EdgesBetween = e }, "--mixing").Build(),
        Sampling(new Builder<Blockmodel>("girvan-newman", "Four blocks of 32 nodes, with a mean degree of 16", Blockmodel.GirvanNewman())
            .Add("--external-degree", "Mean edges from a node to other blocks", _ => Blockmodel.GirvanNewmanExternalDegree, (_, k) => Blockmodel.GirvanNewman(k))).Build(),
        new Builder<Lfr>("lfr", "Power-law degrees and community sizes", new())
            .Add("--nodes", "Nodes", m => m.Nodes, (m, n) => m with { Nodes = n })
            .Add("--mixing", "Share of a node's edges that leave its community", m => m.Mixing, (m, mu) => m with { Mixing = mu })
            .Add("--average-degree", "Mean degree, or in-degree", m => m.AverageDegree, (m, k) => m with { AverageDegree = k })
            .Add("--max-degree", "Greatest degree, or in-degree", m => m.MaxDegree, (m, k) => m with { MaxDegree = k })
            .Add("--degree-exponent", "Exponent of the degrees", m => m.DegreeExponent, (m, x) => m with { DegreeExponent = x })
            .Add("--size-exponent", "Exponent of the community sizes", m => m.SizeExponent, (m, x) => m with { SizeExponent = x })
            .Add("--min-community", "Least size of a community", m => m.MinCommunity, (m, n) => m with { MinCommunity = n })
            .Add("--max-community", "Greatest size of a community", m => m.MaxCommunity, (m, n) => m with { MaxCommunity = n })
            .Add(new Option<bool>("--directed") { Description = "Arcs instead of edges" }, (m, directed) => m with { Directed = directed }).Build(),
        new Builder<AffiliationModel>("agm", "Overlapping communities, with a background community", new())
            .Add("--nodes", "Nodes", m => m.Nodes, (m, n) => m with { Nodes = n })
            .Add("--communities", "Communities", m => m.Communities, (m, k) => m with { Communities = k })
            .Add("--overlap", "Share of nodes in several communities", m => m.Overlap, (m, share) => m with { Overlap = share })
            .Add("--memberships", "Communities of such a node", m => m.Memberships, (m, k) => m with { Memberships = k })
            .List("--p-in", "Probability of an edge within a community: one for all, or one each", m => m.PIn, (m, p) => m with { PIn = p })
            .Add("--background", "Probability of an edge between any two nodes", m => m.Background, (m, p) => m with { Background = p }).Build(),
        new Builder<GrowthModel>("growth", "A directed network of networks, grown by preferential attachment", new())
            .Add("--nodes", "Nodes", m => m.Nodes, (m, n) => m with { Nodes = n })
            .Add("--links", "Arcs added with each node", m => m.Links, (m, k) => m with { Links = k })
            .Add("--new-group", "Probability that a node opens a new group", m => m.NewGroup, (m, p) => m with { NewGroup = p })
            .Add("--alpha", "The lower, the more hubs are preferred", m => m.Alpha, (m, a) => m with { Alpha = a })
            .Add("--attachment", "Probability that an arc starts at the new node", m => m.Attachment, (m, p) => m with { Attachment = p }).Build(),
        new Builder<WeightedRandomModel>("weighted-random", "A random graph whose groups show only in the weights", new())
            .Add("--nodes", "Nodes", m => m.Nodes, (m, n) => m with { Nodes = n })
            .Add("--communities", "Groups", m => m.Communities, (m, k) => m with { Communities = k })
            .Add("--density", "Probability of every edge", m => m.Density, (m, p) => m with { Density = p })
            .Add("--weight-step", "Edges weigh 1 between groups, and 1 + r times this within group r", m => m.WeightStep, (m, w) => m with { WeightStep = w }).Build(),
        new Builder<GaussianModel>("gaussian", "A complete graph of Gaussian weights, the strongest within clusters", new())
            .List("--sizes", "Size of each cluster", m => m.Sizes, (m, sizes) => m with { Sizes = sizes })
            .Add("--mean", "Mean weight", m => m.Mean, (m, x) => m with { Mean = x })
            .Add("--variance", "Variance of the weights", m => m.Variance, (m, x) => m with { Variance = x })
            .Add("--noise", "Variance of the noise that is added", m => m.Noise, (m, x) => m with { Noise = x }).Build(),
    ];

    private static Builder<T> Blocks<T>(Builder<T> builder)
        where T : BlockmodelBase => Sampling(builder
            .Add("--nodes", "Nodes", m => m.Nodes, (m, n) => m with { Nodes = n })
            .Add("--communities", "Blocks, of equal size", m => m.Communities, (m, k) => m with { Communities = k })
            .List("--sizes", "Size of each block", m => m.Sizes, (m, sizes) => m with { Sizes = sizes }, "--nodes", "--communities"));

    private static Builder<T> Sampling<T>(Builder<T> builder)
        where T : BlockmodelBase => builder
            .Add(new Option<string>("--sampler") { HelpName = "NAME", Description = "direct, or Metropolis-Hastings by toggle, move or swap [default: direct]" }, (m, name) => m with { Sampler = ToSampler(name) })
            .Add(new Option<long>("--steps") { HelpName = "N", Description = "Steps of the chain [default: by the graph's size]" }, (m, n) => m with { Steps = n })
            .Add(CommonOptions.Count("--edges", "Edge count for the sampler move [default: drawn from the model]"), (m, n) => m with { Edges = n });

    private static BlockSampler ToSampler(string name) => Enum.GetValues<BlockSampler>().Cast<BlockSampler?>().FirstOrDefault(sampler => Figures.Name(sampler!) == name)
        ?? throw new InputException($"unknown sampler '{name}': choose from {string.Join(", ", Enum.GetValues<BlockSampler>().Select(sampler => Figures.Name(sampler)))}");

    private sealed class Builder<T>(string name, string description, T defaults)
        where T : GraphModel
    {
        private readonly Command _command = new(name, description);
        private readonly List<Func<ParseResult, T, T>> _effects = [];

        public ModelOptions Build() => new(_command, parsed => _effects.Aggregate(defaults, (model, effect) => effect(parsed, model)));

        public Builder<T> Add<TValue>(string option, string help, Func<T, TValue> get, Func<T, TValue, T> set) =>
            Add(new Option<TValue>(option) { HelpName = typeof(TValue) == typeof(int) ? "N" : "X", Description = $"{help} [default: {get(defaults)}]" }, set);

        public Builder<T> List<TValue>(string option, string help, Func<T, IReadOnlyList<TValue>?> get, Func<T, TValue[], T> set, params string[] replaces)
            where TValue : IParsable<TValue> => Add(
                new Option<string>(option) { HelpName = "A,B,...", Description = get(defaults) is { } values ? $"{help} [default: {string.Join(',', values)}]" : help },
                (model, text) => set(model, Numbers<TValue>(option, text)),
                replaces);

        public Builder<T> Matrix(string option, string help, Func<T, double[][], T> set, params string[] replaces) => Add(
            new Option<string>(option) { HelpName = "A,B/B,C", Description = $"{help}, row by row" },
            (model, text) => set(model, Array.ConvertAll(text.Split('/', ';'), row => Numbers<double>(option, row))),
            replaces);

        public Builder<T> Add<TValue>(Option<TValue> option, Func<T, TValue, T> set, params string[] replaces)
        {
            _command.Add(option);
            _effects.Add((parsed, model) => parsed.GetResult(option) is null or { Implicit: true } ? model
                : replaces.FirstOrDefault(other => parsed.GetResult(other) is not null) is { } clash ? throw new InputException($"{option.Name} and {clash} exclude each other")
                : set(model, parsed.GetValue(option)!));
            return this;
        }

        private static TValue[] Numbers<TValue>(string option, string text)
            where TValue : IParsable<TValue> => Array.ConvertAll(text.Split(','), cell => TValue.TryParse(cell, CultureInfo.InvariantCulture, out var value)
                ? value
                : throw new InputException($"{option} takes {(typeof(TValue) == typeof(int) ? "whole " : "")}numbers between commas, not '{cell}'"));
    }
}

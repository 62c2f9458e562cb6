using System.CommandLine;
using Qmax.Heuristics.Analysis;
using Qmax.Runner.Output;

namespace Qmax.Runner.Options;

/// <summary>The options that <c>score</c> and <c>describe</c> share.</summary>
internal sealed class AnalysisOptions
{
    private const double LeastResolution = 0.2;
    private const double MostResolution = 5;

    private readonly Option<bool> _significance = new("--significance") { Description = "Compare the value with the best found in rewired graphs" };
    private readonly Option<int?> _samples = CommonOptions.Count("--samples", $"Rewired graphs for --significance [default: {Significance.DefaultSamples}]");
    private readonly Option<bool> _sweep = new("--sweep") { Description = "Find the ranges of resolution in which a partition stays best" };
    private readonly Option<double?> _from = new("--min-resolution") { Description = $"Start of --sweep [default: {LeastResolution}]", HelpName = "G" };
    private readonly Option<double?> _to = new("--max-resolution") { Description = $"End of --sweep [default: {MostResolution}]", HelpName = "G" };

    public AnalysisOptions(Command command) => command.AddAll(_significance, _samples, _sweep, _from, _to, NodeTable, Seed, Threads, Json);

    public Option<string> NodeTable { get; } = CommonOptions.File("--node-table", "Write each node's measures as CSV");

    public Option<int> Seed { get; } = CommonOptions.Seed();

    public Option<int> Threads { get; } = CommonOptions.Threads();

    public Option<bool> Json { get; } = CommonOptions.Json();

    public bool WantsSignificance(ParseResult parsed) => parsed.GetValue(_significance) || parsed.GetValue(_samples) is not null;

    public bool WantsSweep(ParseResult parsed) => parsed.GetValue(_sweep) || (parsed.GetValue(_from) ?? parsed.GetValue(_to)) is not null;

    public void Validate(ParseResult parsed)
    {
        new SolveOptions { Threads = parsed.GetValue(Threads) }.Validate();
        Significance.Validate(Samples(parsed));
        ResolutionSweep.Validate(From(parsed), To(parsed));
    }

    public PartitionFindings Analyse(ParseResult parsed, Problem problem, Partition partition, CancellationToken cancellation) => new(problem, partition)
    {
        Significance = WantsSignificance(parsed) ? Significance.Test(problem, partition, Samples(parsed), parsed.GetValue(Seed), parsed.GetValue(Threads), cancellation) : null,
    };

    /// <summary>Runs the sweep, and adds it to the findings.</summary>
    public IReadOnlyList<ResolutionRange> Sweep(ParseResult parsed, Problem problem, Partition? given, Findings findings, CancellationToken cancellation)
    {
        var ranges = ResolutionSweep.Run(problem, From(parsed), To(parsed), given, parsed.GetValue(Seed), parsed.GetValue(Threads), cancellation);
        if (given is not null)
        {
            var own = ranges.FirstOrDefault(range => range.Partition == given);
            findings.Facts.AddRange(("bestFrom", own?.From ?? double.NaN), ("bestTo", own?.To ?? double.NaN));
        }

        findings.Tables.Add(PartitionFindings.Sweep(ranges, given));
        return ranges;
    }

    private int Samples(ParseResult parsed) => parsed.GetValue(_samples) ?? Significance.DefaultSamples;

    private double From(ParseResult parsed) => parsed.GetValue(_from) ?? LeastResolution;

    private double To(ParseResult parsed) => parsed.GetValue(_to) ?? MostResolution;
}

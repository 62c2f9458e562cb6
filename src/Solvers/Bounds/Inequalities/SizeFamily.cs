using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Bounds.Inequalities;

/// <summary>
/// The community of the row's one node i has size_i + Σ_j size_j x_ij nodes, which is at most the greatest size, or
/// else at least the least. Under a limit on weights, the sizes are those of its <see cref="Gauge"/>.
/// </summary>
internal sealed class SizeFamily(bool isWeighed, bool isGreatest) : Family
{
    public override string Keyword { get; } = (isWeighed ? "weighed " : "") + (isGreatest ? "max" : "min");

    private int Sign => isGreatest ? 1 : -1;

    public override RowSearch? NewSearch(Searcher searcher) =>
        GaugeOf(searcher.Problem) is { } gauge ? new Search(this, searcher, gauge) : null;

    public override int Enter(ReadOnlySpan<RowTerm> terms, Subproblem problem, RowWriter row)
    {
        var node = terms[0].Node;
        var (sizes, limit) = GaugeOf(problem)!;
        for (var other = 0; other < problem.NodeCount; other++)
        {
            if (other != node)
            {
                row.Add(node, other, Sign * sizes[other]);
            }
        }

        return Sign * (limit - sizes[node]);
    }

    public override int MostEntries(ReadOnlySpan<RowTerm> terms, Subproblem problem) => GaugeOf(problem)!.Total;

    public override bool Contract(ReadOnlySpan<RowTerm> terms, int[] coarse, List<RowTerm> result)
    {
        KeepDistinct(terms, coarse, result);
        return true;
    }

    public override void Spell(ReadOnlySpan<RowTerm> terms, int[] names, List<int> numbers) =>
        numbers.Add(names[terms[0].Node]);

    private Gauge? GaugeOf(Subproblem problem) => problem.GaugeOf(isWeighed, isGreatest);

    private sealed class Search(SizeFamily family, Searcher searcher, Gauge gauge) : RowSearch
    {
        public override long Around(int centre)
        {
            var partners = searcher.Support.Of(centre);
            var size = (double)gauge.Sizes[centre];
            foreach (var (node, x) in partners)
            {
                size += x * gauge.Sizes[node];
            }

            var violation = family.Sign * (size - gauge.Limit);
            if (violation > searcher.Found.LeastViolation)
            {
                // There is only one such row for each node, so its score puts it first.
                searcher.Found.Add(family, [new(centre, 1)], (1 + violation) * gauge.Total, gauge.Total);
            }

            return partners.Length;
        }
    }
}

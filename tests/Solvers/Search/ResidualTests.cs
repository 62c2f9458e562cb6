using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Search.Neighbourhoods;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search;

public sealed class ResidualTests
{
    /// <summary>Threads draw their loads in any order, and the work steers the search.</summary>
    [Fact]
    public void TheWorkDoesNotDependOnWhoHadTheLoadsBefore()
    {
        const int Nodes = 30;
        var weights = SparseProblems.Of("multicut", Nodes, reach: 6, seed: 1).Weights;
        var ledger = new Ledger(new InequalityList(), [], grid: 1, Nodes);
        PairLoads[] loads = [new(Nodes), new(Nodes)];

        var first = new Residual(weights, ledger, Labels.Singletons(Nodes), repelling: null, loads);
        var second = new Residual(weights, ledger, Labels.Singletons(Nodes), repelling: null, loads);

        Assert.Equal(first.Work, second.Work);
    }
}

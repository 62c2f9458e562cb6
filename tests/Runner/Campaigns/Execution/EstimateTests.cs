using Qmax.Runner.Campaigns.Execution;
using Qmax.Runner.Campaigns.Records;

namespace Qmax.Tests.Runner.Campaigns.Execution;

public class EstimateTests
{
    [Fact]
    public void MissingRunsTakeAsLongAsTheirNearestKin()
    {
        using var campaign = new TestCampaign("instances = ['*.txt']\nmethods = ['louvain', 'leiden']\nseeds = [1, 2]\ntime-limit = 100");
        var runs = campaign.Plan.Work;
        var estimate = new Estimate(runs, new Dictionary<string, RunRecord>());
        Assert.Equal(800, estimate.SecondsOfWork);

        Finish("a", 2);
        Assert.Equal(400 + (3 * 2), estimate.SecondsOfWork);
        Finish("b", 10);
        Assert.Equal(400 + 2 + 10, estimate.SecondsOfWork);

        void Finish(string instance, double seconds)
        {
            var run = runs.First(run => run.Instance == instance && run.Method == "louvain");
            estimate.Add(run, RunRecord.Of(run, "feasible") with { WallSeconds = seconds });
        }
    }
}

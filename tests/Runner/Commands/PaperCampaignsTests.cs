namespace Qmax.Tests.Runner.Commands;

public class PaperCampaignsTests
{
    [Fact]
    public void EveryShippedExperimentIsAValidCampaign()
    {
        var files = Directory.GetFiles(Repository.Instance("papers"), "*.toml");

        Assert.NotEmpty(files);
        Assert.All(files.Select(file => Cli.Run("campaign", "status", file)), run => Assert.True(run.ExitCode == 0, run.Error));
    }
}

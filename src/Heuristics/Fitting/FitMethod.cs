namespace Qmax.Heuristics.Fitting;

/// <summary>A model as a heuristic: each node goes to its strongest community, and the objective chooses among the restarts.</summary>
internal static class FitMethod
{
    /// <summary>The rest of the time is for ending a sweep and reading off the partition.</summary>
    private const double FitShare = 0.9;

    public static void Run(SearchContext context, FitModel model)
    {
        var graph = context.Problem.Graph;
        if (!graph.Edges.Any(edge => edge.Weight > 0 && edge.Source != edge.Target))
        {
            context.Note("no edge of positive weight joins two nodes, so each node is on its own");
            context.Offer(Labels.Singletons(graph.NodeCount));
            return;
        }

        // An offer cannot be taken back, so a model with another number of communities is offered only if the run is stopped early.
        Partition? interim = null;
        FitResult fit;
        using (context.Token.Register(() => _ = context.Best is null && interim is { } partition && context.Offer(partition.Membership)))
        {
            fit = new Fitter(FitOptions.From(context.Options, model) with { TimeLimit = context.Remaining * FitShare })
            {
                Starts = context.Starts,
                OnCandidate = candidate => interim = Memberships.ToPartition(candidate),
                OnFitted = fitted => context.Offer(Memberships.ToPartition(fitted).Membership),
            }.Fit(graph, context.Token);
        }

        foreach (var note in fit.Notes)
        {
            context.Note(note);
        }

        if (fit.StopReason == StopReason.TimeLimit)
        {
            context.Stop(StopReason.TimeLimit);
        }
    }
}

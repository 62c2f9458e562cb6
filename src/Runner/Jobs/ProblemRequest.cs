using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

/// <summary>All that states a problem: graph, objective and constraints.</summary>
internal sealed record ProblemRequest
{
    public static OptionSet<ProblemRequest> Options { get; } = new OptionSet<ProblemRequest>(new())
        .Include(GraphSource.Options, r => r.Graph, (r, graph) => r with { Graph = graph })
        .Include(ObjectiveRequest.Options, r => r.Objective, (r, objective) => r with { Objective = objective })
        .Include(ConstraintRequest.Options, r => r.Constraints, (r, rules) => r with { Constraints = rules });

    public GraphSource Graph { get; init; } = new();

    public ObjectiveRequest Objective { get; init; } = new();

    public ConstraintRequest Constraints { get; init; } = new();

    public ProblemRequest KeepingAttributes(bool areNeeded) => this with { Graph = Graph.KeepingAttributes(areNeeded) };

    /// <summary>
    /// The choice of a resolution leaves half of the time to the search. But with a checkpoint it goes on to its end,
    /// since each run must come to the same problem.
    /// </summary>
    public ProblemRequest Before(SolveOptions search) => search.Checkpoint is null
        ? this with { Objective = Objective with { ChoiceLimit = search.TimeLimit / 2 } }
        : this;

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate()
    {
        Options.Check(this);
        Graph.Validate();
        Objective.Validate(Graph.ReadOptions.Probabilities);
        Constraints.Rules.ValidateSettings();
    }

    public Problem Read(JobContext context)
    {
        Validate();
        var asked = Constraints.Supplied(context);
        var graph = Graph.WeighedBy(asked.WeightAttribute).KeepingAttributes(asked.WeighsEachOne).Read(context);
        asked.RefuseForgottenWeights(graph);
        return Objective.Pose(graph, asked.Read(Graph, graph, context), context);
    }
}

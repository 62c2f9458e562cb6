using Qmax.Heuristics.Analysis;
using Qmax.Models.Formats;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

/// <summary>What to maximise.</summary>
internal sealed record ObjectiveRequest
{
    public static OptionSet<ObjectiveRequest> Options { get; } = new OptionSet<ObjectiveRequest>(new())
        .Choice("objective", $"What to maximise: {string.Join(", ", Objective.Names)}", Objective.Names,
            r => r.Name, (r, name) => r with { Name = name })
            .ByDefault("newman, barber for two modes, or pairs for probabilities")
        .Number("resolution", "Factor on the null model, or auto to choose it from the data",
            r => r.Resolution, (r, factor) => r with { Resolution = factor })
            .ShownAs("G").AtLeast(0).OrAuto(r => r.IsAuto, r => r with { IsAuto = true })
        .Number("missing", "For pairs: the weight of each pair that is not listed, at most 0",
            r => r.Missing, (r, weight) => r with { Missing = weight }).ShownAs("W")
        .Input("prior-means", "For blue: a matrix of each pair's mean weight",
            r => r.PriorMeans, (r, path) => r with { PriorMeans = path })
        .Input("prior-variances", "For blue: a matrix of the variance of each pair's weight",
            r => r.PriorVariances, (r, path) => r with { PriorVariances = path }).Excluding("prior-covariance")
        .Input("prior-covariance", "For blue: the covariance matrix of the permitted pairs",
            r => r.PriorCovariance, (r, path) => r with { PriorCovariance = path })
        .Input("mask", "For blue: a 0/1 matrix of the permitted pairs and loops",
            r => r.Mask, (r, path) => r with { Mask = path });

    /// <summary>Null leaves the choice to the graph.</summary>
    public string? Name { get; init; }

    public double Resolution { get; init; } = 1;

    public double Missing { get; init; }

    /// <summary>Whether the resolution is chosen from the data.</summary>
    public bool IsAuto { get; init; }

    /// <summary>After this time since the job began, the choice settles for the best so far.</summary>
    public TimeSpan ChoiceLimit { get; init; } = TimeSpan.MaxValue;

    public string? PriorMeans { get; init; }

    public string? PriorVariances { get; init; }

    public string? PriorCovariance { get; init; }

    public string? Mask { get; init; }

    /// <summary>The options in force beside the name and the resolution.</summary>
    public List<OptionValue> Parameters() =>
        Options.InForce(this).FindAll(value => value.Option.Name is not ("objective" or "resolution"));

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate(bool hasProbabilities = false)
    {
        var name = Name ?? (hasProbabilities ? "pairs" : "newman");
        Objective.FromName(name, Resolution, Missing);
        if (IsAuto)
        {
            ResolutionChoice.Validate(name);
        }

        if (Name != "blue" && FirstPrior() is { } prior)
        {
            throw new InputException($"--{prior.Option.Name} needs --objective blue");
        }
    }

    /// <summary>The problem of this objective, at the resolution that is given or chosen.</summary>
    public Problem Pose(Graph graph, PartitionConstraints? constraints, JobContext context)
    {
        // Priors or many coupled layers take seconds to weigh, and a stop does not wait for that.
        var weighing = Task.Run(() => new Problem(graph, Read(graph), constraints));
        var problem = weighing.WaitAsync(context.Interruption).GetAwaiter().GetResult();
        if (!IsAuto)
        {
            return problem;
        }

        context.Stage("choosing the resolution");
        var choice = ResolutionChoice.Of(problem, context.LeftOf(ChoiceLimit), context.Interruption);
        if (!choice.IsComplete)
        {
            context.Note("the time limit cut the choice of the resolution short, so a better one may exist");
        }
        else if (choice.SavedBits <= 0)
        {
            var under = problem.Constraints.IsEmpty ? "" : " under these constraints";
            context.Note($"the network shows no community structure{under}: "
                + "no partition was found that describes it in fewer bits than one community does");
        }

        return choice.Problem;
    }

    private Objective Read(Graph graph)
    {
        Validate(graph.HoldsLogOdds);
        if (FirstPrior() is null)
        {
            return Objective.FromName(Name ?? Objective.DefaultFor(graph).Name, Resolution, Missing);
        }

        var priors = new PriorFiles(graph).Read(PriorMeans, PriorVariances, PriorCovariance, Mask);
        return Objective.BlueWithPriors(priors, Resolution);
    }

    private OptionValue? FirstPrior() => Parameters().Find(value => value.Option.Kind == OptionKind.InputFile);
}

using Qmax.Models.Certificates;

namespace Qmax.Solvers.Search.Checkpoints;

/// <summary>Ties a checkpoint to all that its bounds depend on.</summary>
/// <param name="Graph">The fingerprint that a certificate has.</param>
/// <param name="Objective">Its name and resolution, in words.</param>
/// <param name="Weights">SHA-256 of the pair weights, which covers priors, modes and layers.</param>
/// <param name="Rules">SHA-256 of the constraints.</param>
/// <param name="Step">The step by which nodes were cut off.</param>
internal sealed record ProblemIdentity(string Graph, string Objective, string Weights, string Rules, double Step)
{
    public static ProblemIdentity Of(SearchContext context)
    {
        var problem = context.Problem;
        return new ProblemIdentity(
            Fingerprint.Of(problem.Graph),
            FormattableString.Invariant($"{problem.Objective.Name} at resolution {problem.Objective.Resolution}"),
            Sha256.Of(writer => writer.WriteWeights(problem.Weights)),
            Sha256.Of(writer => writer.DescribeRules(problem.Constraints)),
            context.Step);
    }

    public static ProblemIdentity Read(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        Array.ForEach([Graph, Objective, Weights, Rules], writer.Write);
        writer.Write(Step);
    }

    /// <summary>What sets this stored problem apart from the one that is asked for; null if nothing does.</summary>
    public string? DifferenceFrom(ProblemIdentity asked) => this switch
    {
        _ when Graph != asked.Graph => OldCertificates.OtherGraph,
        _ when Objective != asked.Objective => $"is for the objective {Objective}, not {asked.Objective}",
        _ when Weights != asked.Weights => "is for another null model, as with other priors, modes or --missing",
        _ when Rules != asked.Rules => "is for other constraints",
        _ when Step > asked.Step => "was begun without --certificate, and on these weights a checker cannot follow it",
        _ when Step != asked.Step => "was begun with --certificate, and on these weights it needs that again",
        _ => null,
    };
}

namespace Qmax.Models.Constraints;

/// <summary>Finds contradictions among constraints that can be named without a search.</summary>
internal static class Conflicts
{
    /// <summary>A sentence that names the conflict, or null if none is evident.</summary>
    public static string? Find(Problem problem) =>
        problem.Constraints.MinSize > problem.Constraints.MaxSize ? "min-size exceeds max-size" : null;
}

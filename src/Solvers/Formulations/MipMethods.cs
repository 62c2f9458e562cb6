namespace Qmax.Solvers.Formulations;

/// <summary>The methods that rest on a mixed-integer formulation.</summary>
internal static class MipMethods
{
    public static IReadOnlyList<Method> All { get; } = [];
}

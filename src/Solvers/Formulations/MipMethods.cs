namespace Qmax.Solvers.Formulations;

/// <summary>The methods that rest on a mixed-integer formulation.</summary>
internal static class MipMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new("clique-mip", "the pair formulation, solved by the back end alone", MipRun.Of(CliqueMipMethod.Run)) { HonoursConstraints = true },
    ];
}

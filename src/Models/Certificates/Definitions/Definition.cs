using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Definitions;

/// <summary>
/// The objectives by name. Each is written from docs/objectives.md in a file of this folder, apart from the code that
/// the search uses, so that one mistake cannot fool both. A definition returns null where it is undefined.
/// </summary>
internal static class Definition
{
    /// <exception cref="FalseCertificateException">The objective is unknown, or undefined on the graph.</exception>
    public static ExactObjective Apply(string name, Graph graph, Rational resolution, Rational missing)
    {
        var exact = new ExactGraph(graph);
        var objective = name switch
        {
            "newman" when graph.Layers is { } layers => MultilayerDefinition.Newman(exact, layers, resolution),
            "signed" or "signed-asym" when graph.Layers is { } layers =>
                MultilayerDefinition.Signed(exact, layers, resolution, isAsymmetric: name == "signed-asym"),
            _ when graph.Layers is not null => null,
            "newman" => SignedDefinition.Newman(exact, resolution),
            "signed" => SignedDefinition.Signed(exact, resolution),
            "gaussian-local" => AdditiveDefinition.GaussianLocal(exact, resolution),
            "blue" => AdditiveDefinition.Blue(exact, resolution),
            "bernoulli" => BernoulliDefinition.Bernoulli(exact, resolution),
            "cpm" => CpmDefinition.Cpm(exact, resolution),
            "pairs" => PairsDefinition.Pairs(exact, resolution, missing),
            "cut" => PairsDefinition.Cut(exact, resolution),
            "frustration" => PairsDefinition.Frustration(exact, resolution),
            "signed-asym" => SignedAsymDefinition.SignedAsym(exact, resolution),
            "cluster-editing" => ClusterEditingDefinition.ClusterEditing(exact, resolution),
            "barber" => BarberDefinition.Barber(exact, resolution),
            _ => null,
        };
        var takesMissing = missing.Top.IsZero || (name == "pairs" && missing.Top < 0);
        return objective is not null && objective.Divisor > 0 && resolution.Top >= 0 && takesMissing
            ? objective
            : throw new FalseCertificateException($"the objective {name} is unknown, or undefined on this graph");
    }
}

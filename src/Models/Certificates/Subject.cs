using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates;

/// <summary>The graph and the objective that a certificate's first lines name.</summary>
/// <param name="Graph">The graph that the proof is about.</param>
/// <param name="Objective">The objective's name.</param>
/// <param name="Resolution">Its resolution.</param>
/// <param name="Missing">The weight of a pair without an edge.</param>
/// <param name="CountsZeroRowsAsEdges">See <see cref="Verification.CountsZeroRowsAsEdges"/>.</param>
internal sealed record Subject(
    Graph Graph, string Objective, double Resolution, double Missing, bool CountsZeroRowsAsEdges)
{
    /// <exception cref="FalseCertificateException">The certificate is for another graph.</exception>
    public static Subject Read(Graph graph, WordReader words)
    {
        FalseCertificateException.ThrowUnless(graph.NodeCount > 0, "the graph has no nodes");
        var fingerprint = words.Expect("graph").Word();
        var name = words.Expect("objective").Word();
        var resolution = words.Number();
        var missing = words.Accept("missing") ? words.Number() : 0;

        // A pair that is listed with the weight 0 is not missing.
        var listed = missing == 0 ? graph : graph.WithListedZeros();
        var hashed = fingerprint == Fingerprint.Of(listed, name)
            ? listed
            : OldCertificates.FindGraph(graph, fingerprint, words.Version)
                ?? throw new FalseCertificateException($"it {OldCertificates.OtherGraph}");
        return new Subject(hashed, name, resolution, missing, hashed != listed);
    }

    /// <summary>The checker takes its tolerance from the search, so that both mean the same by optimal.</summary>
    /// <exception cref="FalseCertificateException">The objective is unknown, or undefined on the graph.</exception>
    public Optimality Optimality()
    {
        try
        {
            var problem = new Problem(Graph, Objectives.Objective.FromName(Objective, Resolution, Missing));
            return new Optimality(problem, certify: true);
        }
        catch (InputException error)
        {
            throw new FalseCertificateException(
                $"the objective {Objective} is unknown, or undefined on this graph: {error.Message}");
        }
    }
}

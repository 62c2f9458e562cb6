using System.Runtime.InteropServices;
using System.Text;
using Qmax.Models.Certificates;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Certifying;

/// <summary>Writes a search's state in the format of docs/certificates.md.</summary>
internal sealed class CertificateWriter
{
    private readonly Problem _problem;
    private readonly ProofStore _proofs;
    private readonly WordWriter _words = new();

    /// <summary>Each tree, and the text that comes before it.</summary>
    private readonly List<(Address Opening, KeptTree Tree)> _trees = [];

    private CertificateWriter(SearchContext context, ProofStore proofs)
    {
        _problem = context.Problem;
        _proofs = proofs;
        WriteProblem();
        WriteClaims(context.ToResult("auto"));
    }

    /// <param name="context">A run that has a partition.</param>
    /// <param name="search">Null if the run stopped during its presolve; that proves the trivial bound.</param>
    public static Certificate Write(SearchContext context, BoundSearch? search)
    {
        var proofs = search?.Proofs ?? new ProofStore(context.Weights.Scale);
        var writer = new CertificateWriter(context, proofs);
        if (search is { Presolved: null })
        {
            writer.AddTree(search.Parts.Single().Proof(proofs));
        }
        else
        {
            var parts = search?.Parts.Select(part => (part.Representatives, part.Proof(proofs)));
            writer.WriteParts(search?.Presolved!.Passes ?? [], [.. parts ?? []]);
        }

        return writer.Finish();
    }

    /// <summary>The certificate of one tree on the whole problem.</summary>
    public static Certificate Write(SearchContext context, ProofStore proofs, ProofNode root)
    {
        var writer = new CertificateWriter(context, proofs);
        if (context.Problem.Constraints.IsEmpty)
        {
            writer.WriteParts([], [(Labels.Singletons(context.Weights.NodeCount), proofs.Snapshot(root))]);
        }
        else
        {
            writer.AddTree(proofs.Snapshot(root));
        }

        return writer.Finish();
    }

    private Certificate Finish()
    {
        var ending = _words.Line("end\n").Take();
        var signature = Encoding.ASCII.GetBytes($"{Certificate.Signature} {Certificate.LatestVersion}");
        return new Certificate(Packing.Join(ProofText.Of(_proofs, _trees).Prepend(signature).Append(ending)));
    }

    private void WriteProblem()
    {
        var rules = _problem.Constraints;
        var objective = _problem.Objective;
        var listed = objective.Missing == 0 ? _problem.Graph : _problem.Graph.WithListedZeros();
        _words.Line($"graph {Fingerprint.Of(listed, objective.Name)}");
        _words.Line($"objective {objective.Name}").Add(objective.Resolution);
        if (objective.Missing != 0)
        {
            _words.Line("missing").Add(objective.Missing);
        }

        foreach (var rule in RuleChecker.Listed(rules))
        {
            _words.Line(rule.Keyword);
            foreach (var number in rule.Numbers(rules))
            {
                _words.Add(number);
            }
        }
    }

    private void WriteClaims(SolveResult result)
    {
        _words.Line("partition").AddAll(result.Partition!.Membership);
        _words.Line("value").Add(result.Value!.Value);
        _words.Line("bound").Add(result.Bound!.Value);
    }

    /// <summary>A proof that uses no rule.</summary>
    private void WriteParts(MergePass[] passes, (int[] Nodes, KeptTree Tree)[] parts)
    {
        if (!_problem.Constraints.IsEmpty)
        {
            _words.Line("without-rules");
        }

        _words.Line("passes").Add(passes.Length);
        foreach (var (moves, joins) in passes)
        {
            _words.Line(joins is [] ? "moves" : "joins").Add(moves.Length + joins.Length);
            _words.AddAll(MemoryMarshal.Cast<Move, int>(moves)).AddAll(MemoryMarshal.Cast<Join, int>(joins));
        }

        _words.Line("parts").Add(parts.Length);
        foreach (var (nodes, tree) in parts)
        {
            _words.Line("part").AddCounted(nodes);
            AddTree(tree);
        }
    }

    private void AddTree(KeptTree tree) => _trees.Add((_proofs.KeepForNow(_words.Take()), tree));
}

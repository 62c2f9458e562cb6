using System.Runtime.InteropServices;
using System.Text;
using Qmax.Models.Certificates;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Certifying;

/// <summary>Writes a search's state in the format of docs/certificates.md.</summary>
internal sealed class CertificateWriter
{
    private readonly Problem _problem;
    private readonly BoundSearch? _search;
    private readonly ProofStore _proofs;
    private readonly KeptTree[] _trees;
    private readonly WordWriter _words = new();

    /// <summary>The text that comes before each tree.</summary>
    private readonly List<Address> _openings = [];

    private CertificateWriter(Problem problem, BoundSearch? search)
    {
        _problem = problem;
        _search = search;
        _proofs = search?.Proofs ?? new ProofStore(problem.Weights.Scale);
        var isOneTree = !problem.Constraints.IsEmpty && !IgnoresRules;
        Part?[] parts = isOneTree ? [Parts.SingleOrDefault()] : [.. Parts];
        _trees = Array.ConvertAll(parts, part => part?.Proof(_proofs) ?? _proofs.Snapshot(new ProofNode()));
    }

    /// <summary>Whether the problem has rules, and the proof is one of the problem without them.</summary>
    private bool IgnoresRules => !_problem.Constraints.IsEmpty && _search?.Presolved is not null;

    private MergePass[] Passes => _search?.Presolved?.Passes ?? [];

    private IReadOnlyList<Part> Parts => _search?.Parts ?? [];

    /// <param name="context">A run that has a partition.</param>
    /// <param name="search">Null if the run stopped during its presolve; that proves the trivial bound.</param>
    public static Certificate Write(SearchContext context, BoundSearch? search)
    {
        var writer = new CertificateWriter(context.Problem, search);
        writer.WriteProblem();
        writer.WriteClaims(context.ToResult("auto"));
        writer.WriteProof();
        var ending = writer._words.Line("end\n").Take();
        var signature = Encoding.ASCII.GetBytes($"{Certificate.Signature} {Certificate.LatestVersion}");
        var trees = ProofText.Of(writer._proofs, writer._openings.Zip(writer._trees));
        return new Certificate(Packing.Join(trees.Prepend(signature).Append(ending)));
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

    private void WriteProof()
    {
        if (IgnoresRules)
        {
            _words.Line("without-rules");
        }
        else if (!_problem.Constraints.IsEmpty)
        {
            OpenTree();
            return;
        }

        _words.Line("passes").Add(Passes.Length);
        foreach (var (moves, joins) in Passes)
        {
            _words.Line(joins is [] ? "moves" : "joins").Add(moves.Length + joins.Length);
            _words.AddAll(MemoryMarshal.Cast<Move, int>(moves)).AddAll(MemoryMarshal.Cast<Join, int>(joins));
        }

        _words.Line("parts").Add(Parts.Count);
        foreach (var part in Parts)
        {
            _words.Line("part").AddCounted(part.Representatives);
            OpenTree();
        }
    }

    private void OpenTree() => _openings.Add(_proofs.KeepForNow(_words.Take()));
}

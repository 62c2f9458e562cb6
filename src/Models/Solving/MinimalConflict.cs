using System.Diagnostics;

namespace Qmax.Models.Solving;

/// <summary>
/// Narrows rules that no partition obeys down to a set in which each is needed. A clause is dropped if the rest is
/// still proven infeasible. Halves go first, then quarters and so on, so that a few clauses among many take few tests.
/// </summary>
internal sealed class MinimalConflict
{
    /// <summary>
    /// Within the time limit, the tests may take this long, or this many times as long as the first proof.
    /// </summary>
    private const double LeastSeconds = 10;
    private const double SecondsPerProofSecond = 20;

    /// <summary>One hard test may not take all the time.</summary>
    private const double TestShare = 0.25;

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Problem _problem;
    private readonly double _seconds;
    private readonly CancellationToken _token;
    private List<Clause> _clauses;

    private MinimalConflict(Problem problem, double seconds, CancellationToken token)
    {
        (_problem, _seconds, _token) = (problem, seconds, token);
        _clauses = [.. problem.Constraints.Clauses(node => problem.Graph.Names[node])];
    }

    /// <summary>Searches until it has a partition or a proof that there is none, within a time limit.</summary>
    public delegate SolveStatus Decider(Problem problem, TimeSpan limit);

    private double Elapsed => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    /// <summary>
    /// The result of an infeasible problem, with its conflict, and with a last note that explains it.
    /// </summary>
    public static SolveResult Explain(
        SolveResult result, Problem problem, TimeSpan limit, Decider decide, CancellationToken token)
    {
        var allowed = Math.Max(LeastSeconds, SecondsPerProofSecond * result.Seconds);
        var search = new MinimalConflict(problem, Math.Min(allowed, limit.TotalSeconds - result.Seconds), token);
        var evident = Conflicts.Find(problem);
        if (evident is not null)
        {
            search.Narrow(fewer => Conflicts.Find(fewer) is null ? SolveStatus.Unknown : SolveStatus.Infeasible);
        }

        var isMinimal = search.Narrow(fewer => search.Decide(fewer, decide));
        string[] conflict = [.. search._clauses.Select(clause => clause.Text)];
        string[] doubt = isMinimal ? [] : ["a smaller conflict may exist: not every rule was shown to be needed"];
        return result with
        {
            Conflict = conflict,
            IsConflictMinimal = isMinimal,
            Seconds = result.Seconds + search.Elapsed,
            Notes =
            [
                .. result.Notes.Where(note => note != evident && note != Conflicts.Proven(problem.Constraints)),
                .. doubt,
                Conflicts.Find(search.Under(search._clauses)) ?? Conflicts.Among(conflict),
            ],
        };
    }

    private Problem Under(IEnumerable<Clause> clauses) => _problem.WithRules(_problem.Constraints.Only(clauses));

    /// <summary>Returns whether a partition was found without each single clause that is left.</summary>
    private bool Narrow(Func<Problem, SolveStatus> test)
    {
        var isMinimal = false;
        for (var size = (_clauses.Count + 1) / 2; size > 0; size = size == 1 ? 0 : (size + 1) / 2)
        {
            isMinimal = true;
            for (var from = 0; from < _clauses.Count;)
            {
                if (Elapsed >= _seconds || _token.IsCancellationRequested)
                {
                    return _clauses.Count == 1;
                }

                List<Clause> rest = [.. _clauses.Take(from), .. _clauses.Skip(from + size)];
                var status = test(Under(rest));
                isMinimal &= status != SolveStatus.Unknown;
                (_clauses, from) = status == SolveStatus.Infeasible ? (rest, from) : (_clauses, from + size);
            }
        }

        return isMinimal;
    }

    /// <summary>The finest and the coarsest partition settle most tests without a search.</summary>
    private SolveStatus Decide(Problem fewer, Decider decide)
    {
        var rules = fewer.Constraints;
        if (rules.Allows(new Partition(new int[fewer.Graph.NodeCount]))
            || rules.Allows(new Partition(Blocks.Of(fewer).BlockOf)))
        {
            return SolveStatus.Feasible;
        }

        return decide(fewer, TimeSpan.FromSeconds(Math.Clamp(_seconds - Elapsed, 0, TestShare * _seconds)));
    }
}

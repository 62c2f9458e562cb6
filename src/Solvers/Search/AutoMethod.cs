using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Distributed;

namespace Qmax.Solvers.Search;

/// <summary>
/// Raises the value and lowers the bound in turns, until they meet. Turns are measured in counted work and never in
/// time, so a seed and a thread count give one course.
/// </summary>
internal static class AutoMethod
{
    public static Method Entry { get; } = new("auto", "the best heuristics, then a proof", Run)
    {
        HonoursConstraints = true,
        Certifies = true,
        KeepsCheckpoints = true,
    };

    public static void Run(SearchContext context) => Search(context);

    /// <exception cref="InputException">A certificate is asked for that could not state the problem.</exception>
    public static void RequireCertifiable(Problem problem, SolveOptions options)
    {
        if (options.Certify && problem.Objective.HasPriors)
        {
            throw new InputException(
                "there is no certificate for blue with priors, whose null model comes from a floating-point solve");
        }
    }

    /// <summary>Returns the counted work.</summary>
    public static long Search(SearchContext context)
    {
        RequireCertifiable(context.Problem, context.Options);
        using var checkpoint = context.Options.Checkpoint is { } folder ? Checkpoint.Open(folder, context) : null;
        if (Conflicts.Find(context.Problem) is { } conflict)
        {
            context.DeclareInfeasible(conflict);
            return 0;
        }

        // Each piece of a run tries other partitions.
        var rng = new Rng(context.Options.Seed + ((long)context.Earlier.Count << 32));
        var proofs = checkpoint?.Proofs ?? (context.Options.Certify ? new ProofStore(context.Weights.Scale) : null);
        using var underRules = context.Problem.Constraints.IsEmpty ? null : new SearchUnderRules(context, proofs, rng);
        var search = underRules ?? (IProofSearch)new ProofSearch(context, proofs, rng);
        var reporter = new ProgressReporter(context, search);
        try
        {
            if (checkpoint is null)
            {
                TakeTurns(context, search, reporter, search.TakeTurn);
            }
            else
            {
                SearchAndSave(context, search, reporter, checkpoint);
            }
        }
        catch (OutOfMemoryException)
        {
            // A node may be half changed, so the last save stays.
            context.Stop(StopReason.MemoryLimit);
        }

        reporter.Report();
        if (context.Options.Certify)
        {
            Certify(context, search.Bounds);
        }

        return search.Searches.Sum(each => each.Work);
    }

    private static void SearchAndSave(
        SearchContext context, IProofSearch search, ProgressReporter reporter, Checkpoint checkpoint)
    {
        var coordinator = new Coordinator(context, search, checkpoint, reporter);
        checkpoint.Resume(search);
        coordinator.Resume();
        TakeTurns(context, search, reporter, () =>
        {
            if (coordinator.IsDue)
            {
                coordinator.Spread();
                return;
            }

            checkpoint.SaveIfDue(search);
            search.TakeTurn();
        });

        if (!coordinator.HasLeftTasks)
        {
            checkpoint.SaveAtStop(search);
        }

        if (context.Options.Tasks is not null && !coordinator.HasSpread)
        {
            context.Note("no task was started: a proof is spread only once its tree has branched a few times, "
                + "and while no other bound does better");
        }
    }

    private static void TakeTurns(
        SearchContext context, IProofSearch search, ProgressReporter reporter, Action takeTurn)
    {
        try
        {
            search.Start();
            while (!context.ShouldStop && !search.IsComplete)
            {
                takeTurn();
                reporter.ReportIfDue();
                if (search.IsOutOfMemory)
                {
                    context.Note("a tighter bound needs more memory: raise the memory limit");
                    context.Stop(StopReason.MemoryLimit);
                }
            }
        }
        catch (OperationCanceledException) when (context.ShouldStop)
        {
            // What was proven until then can still be saved and certified.
        }
    }

    private static void Certify(SearchContext context, BoundSearch? bounds)
    {
        context.Offer(new int[context.Weights.NodeCount], "trivial");
        if (context.Best is null)
        {
            context.Note("no certificate: there is no feasible partition to put in it");
        }
        else
        {
            context.Certificate = CertificateWriter.Write(context, bounds);
        }
    }
}

using Qmax.Solvers;
using Qmax.Solvers.Search.Distributed;

namespace Qmax.Tests.Solvers.Search.Distributed;

/// <summary>With threads in the place of a cluster's tasks.</summary>
public sealed class DistributedProofTests : IDisposable
{
    private static readonly Problem Branching = HardProblems.Pairs();
    private static readonly SolveOptions OfTask = new() { Threads = 1, TimeLimit = TimeSpan.MaxValue };

    private readonly Scratch _scratch = new();

    private SolveOptions Options => OfTask with { Checkpoint = _scratch.Folder, Certify = true };

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(2, "free")]
    [InlineData(1, "loose")]
    [InlineData(1, "binding")]
    public void TasksDivideTheTreeFurtherAndGiveOneCertificate(int parts, string rules)
    {
        var problem = HardProblems.Pairs(rules, parts);

        // One share is made for each part, so the other two tasks must ask for work.
        var tasks = new Tasks(1, folder => Workers.Run(3, _ => ProofTask.Run(folder, OfTask, default)));
        var result = Solver.Solve(problem, Options with { Tasks = tasks });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.True(result.Certificate.Verify(problem.Graph).IsExact);
        Assert.True(tasks.WasCancelled);
        Assert.Empty(Directory.GetDirectories(_scratch.Folder));
    }

    [Fact]
    public void AWishSplitsAShareAndAnOldSaveOfItStillLeadsToTheProof()
    {
        var folder = LeaveShares();
        var first = Assert.Single(folder.Tickets);
        var unsplit = File.ReadAllBytes(folder.PathOf(first));
        folder.Wish(1);
        ProofTask.Run(folder.Path, OfTask, default);
        Assert.Single(ShareFile.ReadSummary(folder.PathOf(first)).Lent);
        Assert.Empty(folder.Tickets);

        // As if the task had died before its first save.
        File.WriteAllBytes(folder.PathOf(first), unsplit);
        var result = Solver.Solve(Branching, Options with { Tasks = new Tasks(1, path => ProofTask.Run(path, OfTask, default)) });

        Assert.True(result.Certificate.Verify(Branching.Graph).IsExact);
    }

    [Fact]
    public void WhatTasksProveWithoutASubmitterIsTakenBackByAPlainSolve()
    {
        var folder = LeaveShares();
        using (folder.TryClaim(folder.Tickets[0]))
        {
            var refusal = Assert.Throws<InputException>(() => Solver.Solve(Branching, Options));
            Assert.Contains("in use by Slurm tasks", refusal.Message, StringComparison.Ordinal);
        }

        ProofTask.Run(folder.Path, OfTask, default);
        var result = Solver.Solve(Branching, Options with { TimeLimit = TimeSpan.Zero });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.True(result.Certificate.Verify(Branching.Graph).IsExact);
    }

    [Fact]
    public void ATaskTakesUpThePartitionThatAnotherHasTold()
    {
        var folder = LeaveShares();
        var optimum = Solver.Solve(Branching, OfTask);
        var share = folder.Tickets[0];
        HideBest(folder);
        folder.Tell(optimum.Partition.Membership.ToArray());
        ProofTask.Run(folder.Path, OfTask, default);

        // Had it found the optimum by itself, it would have told of it.
        Assert.Empty(folder.NewPartitions());
        Assert.Equal(optimum.Value, Branching.Score(new Partition(ShareFile.ReadSummary(folder.PathOf(share)).Best)));
    }

    [Fact]
    public void ATaskWhoseShareWasTakenOverLeavesItsFileAlone()
    {
        var folder = LeaveShares();
        var share = Assert.Single(folder.Tickets);
        var saved = File.ReadAllBytes(folder.PathOf(share));
        HideBest(folder);
        folder.Tell(Solver.Solve(Branching, OfTask).Partition.Membership.ToArray());
        using var stop = new CancellationTokenSource();

        // The task hears of that partition once it holds the share. A new holder removes the old one's mark.
        ProofTask.Run(folder.Path, OfTask, stop.Token, new Listener(_ =>
        {
            foreach (var marks in Directory.GetDirectories(Path.Combine(folder.Path, "open")))
            {
                Directory.Delete(marks, recursive: true);
                stop.Cancel();
            }
        }));

        Assert.True(stop.IsCancellationRequested);
        Assert.Equal(saved, File.ReadAllBytes(folder.PathOf(share)));
        Assert.Equal([share], folder.Tickets);
    }

    [Fact]
    public void TasksThatCannotStartLoseNothing()
    {
        var tasks = new Tasks(2, _ => throw new InputException("no such partition"));

        var refusal = Assert.Throws<InputException>(() => Solver.Solve(Branching, Options with { Tasks = tasks }));

        Assert.Equal("no such partition", refusal.Message);
        Assert.True(Solver.Solve(Branching, Options with { TimeLimit = TimeSpan.Zero }).Proof is TreeProgress { OpenNodes: >= 4 });
        Assert.True(Solver.Solve(Branching, Options).Certificate.Verify(Branching.Graph).IsExact);
    }

    [Fact]
    public void AProofAtTheRootStartsNoTask()
    {
        var tasks = new Tasks(2, _ => Assert.Fail("a task was started"));

        var result = Solver.Solve(new Problem(RandomGraphs.Uniform(1, 8, 0.4)), Options with { Tasks = tasks });

        Assert.Contains(result.Notes, note => note.StartsWith("no task was started", StringComparison.Ordinal));
    }

    private static void HideBest(ShareFolder folder)
    {
        var shared = SharedProblem.Read(folder.ProblemPath);
        using var blind = new SearchContext(shared.Problem, OfTask);
        var bounds = new Qmax.Solvers.Search.BoundSearch(blind, shared.Bounds, new(), 1 << 30, new Rng(1), null);
        SharedProblem.Write(folder.ProblemPath, blind, bounds);
        Assert.Null(SharedProblem.Read(folder.ProblemPath).Best);
    }

    /// <summary>Interrupts the submitter once it has spread the proof as one share.</summary>
    private ShareFolder LeaveShares()
    {
        using var stop = new CancellationTokenSource();
        var tasks = new Tasks(1, _ => stop.Cancel());

        var result = Solver.Solve(Branching, Options with { Tasks = tasks }, null, stop.Token);

        Assert.False(tasks.WasCancelled);
        Assert.Null(result.Certificate.Verify(Branching.Graph).Failure);
        return new ShareFolder(Assert.Single(Directory.GetDirectories(_scratch.Folder)));
    }

    private sealed class Tasks(int count, Action<string> work) : IProofTasks
    {
        public int Count => count;

        public bool WasCancelled { get; private set; }

        public async Task KeepAsync(string folder, Func<long> savedWork, CancellationToken cancellation)
        {
            await Task.Factory.StartNew(() => work(folder), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await Task.Delay(Timeout.Infinite, cancellation);
        }

        public Task CancelAsync(string folder)
        {
            WasCancelled = true;
            return Task.CompletedTask;
        }
    }
}

using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Contest;

/// <summary>A part's tree, as one of its bounds.</summary>
internal sealed class TreeContender(BranchAndBound tree, PartTask task, LevelHistory progress) : IContender
{
    public const string KindName = "tree";

    /// <summary>The first few rounds take about so much work for each variable.</summary>
    private const long OpeningPerPair = 5000;

    /// <summary>Fewer nodes say too little about the size of the tree.</summary>
    private const int LeastTellingNodes = 8;

    /// <summary>Memory limits the tree if it refused rows during this share of the work.</summary>
    private const double CrampedShare = 0.25;

    private long _work;
    private long _crampedWork;

    public string Name => KindName;

    public LevelHistory Progress => progress;

    public long Opening => (long)(OpeningPerPair * Math.Max(task.Component.Weight, HeldPairs));

    public long Bytes => tree.Bytes;

    public bool CanAdvance => Fits(task) && tree is { IsOutOfMemory: false, IsComplete: false };

    public bool IsShortOfMemory => !Fits(task) || tree.IsOutOfMemory || _crampedWork > CrampedShare * _work;

    public double? WorkLeft =>
        tree.CountNodes() is { Done: >= LeastTellingNodes } nodes ? nodes.Left * tree.Work / nodes.Done : null;

    public string Size => tree.Size;

    private double HeldPairs => Math.Min(task.Incumbent.PairsTogether, task.Tree.Memory / Relaxation.BytesPerVariable);

    /// <summary>Whether the attracting pairs leave room for rows.</summary>
    public static bool Fits(PartTask task) =>
        task.Component.Weight * Relaxation.BytesPerVariable < task.Tree.Memory / 2;

    public void Advance(long work, int threads, CancellationToken token)
    {
        var before = tree.Work;
        tree.Advance(work, threads, token);
        _work += tree.Work - before;
        _crampedWork += tree.IsCramped ? tree.Work - before : 0;
        progress.Record(tree.Work, tree.Bound);
    }
}

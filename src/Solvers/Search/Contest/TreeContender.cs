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
    private const int LeastTellingNodes = 32;

    public string Name => KindName;

    public LevelHistory Progress => progress;

    public long Opening => (long)(OpeningPerPair * Math.Max(task.Component.Weight, HeldPairs));

    public long Bytes => tree.Bytes;

    public bool CanAdvance => Fits(task) && tree is { IsOutOfMemory: false, IsComplete: false };

    public bool IsShortOfMemory => !Fits(task) || tree.IsOutOfMemory;

    public double? WorkLeft =>
        tree.CountNodes() is { Done: >= LeastTellingNodes } nodes ? nodes.Left * tree.Work / nodes.Done : null;

    public string Size => "";

    private double HeldPairs => Math.Min(task.Incumbent.PairsTogether, task.Tree.Memory / Relaxation.BytesPerVariable);

    /// <summary>Whether the attracting pairs leave room for rows.</summary>
    public static bool Fits(PartTask task) =>
        task.Component.Weight * Relaxation.BytesPerVariable < task.Tree.Memory / 2;

    public void Advance(long work, int threads, CancellationToken token)
    {
        tree.Advance(work, threads, token);
        progress.Record(tree.Work, tree.Bound);
    }
}

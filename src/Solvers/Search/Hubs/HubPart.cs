using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Hubs;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Contest;

namespace Qmax.Solvers.Search.Hubs;

/// <summary>
/// The hub bound on one part. It runs a <see cref="HubSearch"/>, and another if the incumbent gains much.
/// </summary>
internal sealed class HubPart : IPartBound
{
    /// <summary>Below this many nodes, a variable for each pair costs little.</summary>
    private const int LeastNodes = 300;

    private const long OpeningPerLink = 2000;

    /// <summary>A search starts anew after a checkpoint. After so many, it no longer claims the work.</summary>
    private const int MostInterruptions = 2;

    private readonly HubSearch _search;
    private readonly PartTask _task;
    private readonly int _interruptions;
    private IEnumerator<long>? _steps;

    /// <summary>The incumbent's value when the last search began.</summary>
    private double _searchedValue = double.NegativeInfinity;

    private HubPart(PartTask task, BinaryReader? saved, Rng rng)
    {
        (_task, _search) = (task, new HubSearch(task, rng));
        if (saved is not null)
        {
            (_searchedValue, _interruptions) = (saved.ReadDouble(), saved.ReadInt32());
            var (bound, proof) = (saved.ReadDouble(), saved.ReadAll<byte>());
            _search.Offer(bound, () => proof);
        }
    }

    public static BoundKind Kind { get; } = new("hubs", Opening, (task, saved, rng) => new HubPart(task, saved, rng));

    public double Bound => _search.Bound;

    public long Work { get; private set; }

    public long Bytes => _search.Bytes;

    public bool CanAdvance => _steps is not null || _task.Incumbent.Value - _searchedValue > _search.Gap / 4;

    public bool IsShortOfMemory => _search.IsShortOfMemory;

    /// <summary>Its bound falls late, and it soon ends where it has little to offer.</summary>
    public double? WorkLeft => _interruptions <= MostInterruptions ? Work : null;

    public string Size => _search.Size;

    /// <summary>The checker judges the shares term by term, and states these null models by the same terms.</summary>
    public static bool Suits(Problem problem) =>
        problem is { Constraints.IsEmpty: true, Graph.Layers: null, Objective.Name: "newman" or "signed" or "cpm" };

    public void Advance(long work, int threads, CancellationToken token)
    {
        if (_steps is null)
        {
            (_steps, _searchedValue) = (_search.Run().GetEnumerator(), _task.Incumbent.Value);
        }

        var end = Work + work;
        do
        {
            _search.Turn = (end - Work, threads, token);
            if (!_steps.MoveNext())
            {
                _steps = null;
                return;
            }

            Work += _steps.Current;
        }
        while (Work < end && Bound >= _task.Incumbent.Cutoff && !token.IsCancellationRequested);
    }

    public byte[] Proof() => _search.Proof();

    public void Save(BinaryWriter writer)
    {
        // A search that lacked memory is worth repeating, as the next run may have more.
        writer.Write(_steps is null && !IsShortOfMemory ? _searchedValue : double.NegativeInfinity);
        writer.Write(_interruptions + (_steps is null ? 0 : 1));
        writer.Write(Bound);
        writer.WriteAll<byte>(_task.Tree.Proofs is null ? [] : Proof());
    }

    private static long? Opening(PartTask task)
    {
        var weights = task.Tree.Root.Weights;
        var applies = Suits(task.Problem) && weights.NodeCount >= LeastNodes && LocalProblems.HasFewLinks(weights)
            && Shares.Find(weights) is not null;
        return applies ? OpeningPerLink * weights.Links.EntryCount / 2 : null;
    }
}

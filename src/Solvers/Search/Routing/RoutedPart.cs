using Qmax.Solvers.Bounds.Routing;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Contest;

namespace Qmax.Solvers.Search.Routing;

/// <summary>The routing bound on one part.</summary>
internal sealed class RoutedPart : IPartBound
{
    /// <summary>Below this many nodes, the tree's first rounds are as quick as routing.</summary>
    private const int LeastNodes = 1500;

    private const long OpeningPerLink = 20_000;

    private readonly RoutingBound _routing;
    private readonly long _earlierWork;

    private RoutedPart(PartTask task, BinaryReader? saved, Rng rng)
    {
        Bytes = task.Tree.Memory / 4;
        _routing = new RoutingBound(task.Tree.Root.Weights, rng, task.Incumbent.Guide, Bytes);
        if (saved?.ReadOptional(() => Read(saved)) is { } state)
        {
            _routing.Resume(state);
        }

        _earlierWork = _routing.Work;
    }

    public static BoundKind Kind { get; } =
        new("routing", Opening, (task, saved, rng) => new RoutedPart(task, saved, rng)) { Certifies = false };

    public double Bound => _routing.Bound;

    public long Work => _routing.Work - _earlierWork;

    public long Bytes { get; }

    /// <summary>Reads the flow of a checkpoint of version 1, and returns what saves it.</summary>
    public static Action<BinaryWriter> Upgrade(BinaryReader reader)
    {
        var state = Read(reader);
        return writer => writer.WriteOptional(state, flow => Write(writer, flow));
    }

    public void Advance(long work, int threads, CancellationToken token) => _routing.Advance(work, threads, token);

    public byte[] Proof() => throw new InvalidOperationException("routing keeps no proof");

    public void Save(BinaryWriter writer) => writer.WriteOptional(_routing.ToState(), state => Write(writer, state));

    private static long? Opening(PartTask task)
    {
        var weights = task.Tree.Root.Weights;
        var applies = task.Problem.Constraints.IsEmpty && weights.NodeCount >= LeastNodes
            && RoutingBound.Applies(weights);
        return applies ? OpeningPerLink * weights.Links.EntryCount / 2 : null;
    }

    private static void Write(BinaryWriter writer, RoutingState routing)
    {
        var flow = routing.Flow;
        writer.WriteAll<int>(flow.GroupOf);
        writer.Write(flow.OpenCount);
        writer.WriteAll<double>(flow.LinkLoads);
        writer.WriteAll<double>(flow.InnerUsage);
        writer.WriteAll<float>(flow.PairUsage);
        writer.Write(flow.Profit);
        writer.Write(flow.Additions);

        writer.Write(routing.Basis.Unit);
        writer.WriteAll<double>(routing.Basis.Factors);
        writer.WriteAll<int>(routing.Communities);
        writer.Write(routing.Groups);
        writer.WriteStruct(routing.Pricing);
        writer.Write(routing.EarliestEnd);
        writer.Write(routing.Work);
    }

    private static RoutingState Read(BinaryReader reader)
    {
        var flow = new RoutedFlow(
            GroupOf: reader.ReadAll<int>(),
            OpenCount: reader.ReadInt32(),
            LinkLoads: reader.ReadAll<double>(),
            InnerUsage: reader.ReadAll<double>(),
            PairUsage: reader.ReadAll<float>(),
            Profit: reader.ReadDouble(),
            Additions: reader.ReadInt64());
        return new RoutingState(
            flow,
            new FlowBasis(reader.ReadDouble(), reader.ReadAll<double>()),
            Communities: reader.ReadAll<int>(),
            Groups: reader.ReadInt32(),
            reader.ReadStruct<Pricing>(),
            EarliestEnd: reader.ReadDouble(),
            Work: reader.ReadInt64());
    }
}

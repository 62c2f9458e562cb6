using System.Runtime.InteropServices;
using Qmax.Models.Formats;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Routing;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Checkpoints;

/// <summary>How a checkpoint holds a search: its best partition, its presolve and its parts.</summary>
internal static class SearchFormat
{
    public static void WriteSearch(this BinaryWriter writer, SearchState search)
    {
        writer.WriteLabels(search.Best);
        writer.WriteProgress(search.Values);
        writer.Write(search.ValueDebt);
        writer.WriteOptional(search.Bounds, writer.WriteBounds);
    }

    public static SearchState ReadSearch(this BinaryReader reader, PairWeights weights, AppendFile scratch) => new(
        reader.ReadLabels(),
        reader.ReadProgress(),
        reader.ReadDouble(),
        reader.ReadOptional(() => reader.ReadBounds(weights, scratch)));

    public static void WriteBounds(this BinaryWriter writer, BoundState bounds)
    {
        writer.WriteEach(bounds.Parts, writer.WritePart);
        writer.WriteOptional(bounds.Presolved, presolve =>
        {
            writer.WriteAll<int>(presolve.NodeOf);
            writer.WriteAll<int>(presolve.Representatives);
            writer.WriteEach(presolve.Passes, writer.WritePass);
        });
        writer.WriteProgress(bounds.Progress);
    }

    public static BoundState ReadBounds(this BinaryReader reader, PairWeights weights, AppendFile scratch)
    {
        var parts = reader.ReadEach(() => reader.ReadPart(scratch));
        return new BoundState(reader.ReadOptional(ReadReduction), reader.ReadProgress(), parts);

        Reduction ReadReduction()
        {
            var (nodeOf, representatives) = (reader.ReadAll<int>(), reader.ReadAll<int>());
            var passes = reader.ReadEach(() => new MergePass(ReadNumbers<Move>(), ReadNumbers<Join>()));
            var merged = passes is [] ? weights : weights.Aggregate(nodeOf, representatives.Length);
            return new Reduction(merged, nodeOf, representatives, passes);
        }

        T[] ReadNumbers<T>()
            where T : struct => [.. MemoryMarshal.Cast<int, T>(reader.ReadAll<int>())];
    }

    public static void WritePieces(this BinaryWriter writer, Pieces pieces)
    {
        writer.Write(pieces.Count);
        writer.Write(pieces.Seconds);
        writer.WriteEach(pieces.Trace, point =>
        {
            writer.Write(point.Seconds);
            writer.Write(point.Value ?? double.NaN);
            writer.Write(point.Bound ?? double.NaN);
        });
    }

    public static Pieces ReadPieces(this BinaryReader reader)
    {
        return new Pieces(reader.ReadInt32(), reader.ReadDouble(), reader.ReadEach(ReadPoint));

        TracePoint ReadPoint() => new(reader.ReadDouble(), ReadKnown(), ReadKnown());

        double? ReadKnown() => reader.ReadDouble() is var number and not double.NaN ? number : null;
    }

    private static void WritePass(this BinaryWriter writer, MergePass pass)
    {
        writer.WriteAll<int>(MemoryMarshal.Cast<Move, int>(pass.Moves));
        writer.WriteAll<int>(MemoryMarshal.Cast<Join, int>(pass.Joins));
    }

    private static void WritePart(this BinaryWriter writer, PartState part)
    {
        writer.WriteAll<int>(part.Component.Nodes);
        writer.Write(part.Component.AttractingPairs);
        writer.Write(part.Component.Attraction);
        writer.WriteLabels(part.Labels);
        writer.WriteOptional(part.Tree, writer.WriteTree);
        writer.WriteProgress(part.TreeProgress);
        writer.WriteEach(part.Others, other =>
        {
            writer.Write(other.Name);
            writer.WriteProgress(other.Progress);
            writer.WriteOptional(other.Saved, saved => writer.WriteAll<byte>(saved));
        });
    }

    private static PartState ReadPart(this BinaryReader reader, AppendFile scratch)
    {
        var component = new Component(reader.ReadAll<int>(), reader.ReadInt64(), reader.ReadDouble());
        var labels = reader.ReadLabels();
        if (reader.Version() > 1)
        {
            return new(component, labels, ReadTree(), reader.ReadProgress(), reader.ReadEach(ReadOther));
        }

        // Version 1 has only routing, and before the tree.
        var routed = reader.ReadProgress();
        var flow = reader.ReadOptional(() => SealedFile.BytesOf(RoutedPart.Upgrade(reader)));
        return new(component, labels, ReadTree(), new(), routed.Effort == 0 ? [] : [new("routing", routed, flow)]);

        TreeState? ReadTree() => reader.ReadOptional(() => reader.ReadTree(scratch));

        ContenderState ReadOther() =>
            new(reader.ReadString(), reader.ReadProgress(), reader.ReadOptional(reader.ReadAll<byte>));
    }
}

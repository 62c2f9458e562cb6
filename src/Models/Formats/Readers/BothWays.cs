using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>Pairs that are listed from both ends, and the errors where that leaves their meaning open.</summary>
internal static class BothWays
{
    /// <summary>Whether so many rows between distinct nodes have left fewer cells.</summary>
    public static bool HasRepeats(SparseMatrix listed, long rows) =>
        rows > listed.EntryCount - Enumerable.Range(0, listed.Size).Count(row => listed.ColumnsOf(row).Contains(row));

    /// <summary>A way back may be an arc of its own, or add to an edge.</summary>
    public static void RefuseFlows(InputFile input, EdgeBuffer rows, Graph summed)
    {
        // Only nodes with more rows than neighbours can have one, and those are few.
        var (offsets, counts) = (summed.Adjacency.Offsets, new int[summed.NodeCount]);
        foreach (var (source, target, _) in rows.Edges())
        {
            counts[source]++;
            counts[target] += source == target ? 0 : 1;
        }

        bool[] hasRepeats = [.. counts.Select((count, node) => count > offsets[node + 1] - offsets[node])];
        var seen = new HashSet<(int, int)>();
        foreach (var (source, target, weight) in rows.Edges())
        {
            if (hasRepeats[source] && hasRepeats[target] && source != target && weight != 0
                && seen.Add((source, target)) && seen.Contains((target, source)))
            {
                throw input.FailFile($"{InputFile.Quote(summed.Names[target])} and "
                    + $"{InputFile.Quote(summed.Names[source])} are listed in both directions, but the list is not "
                    + "symmetric; give --directed to read arcs, or --undirected to add them up");
            }
        }
    }

    public static InputException Asymmetry(InputFile input, SparseMatrix listed, IReadOnlyList<string> names)
    {
        foreach (var (source, target, weight) in new Graph(listed, directed: true, names).Edges)
        {
            if (listed[target, source] != weight)
            {
                return input.FailFile(
                    $"node {names[source]} lists node {names[target]}, which does not list it back as often or with "
                        + "the same weight");
            }
        }

        return input.FailFile("a node lists the same neighbour twice");
    }
}

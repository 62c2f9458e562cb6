namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Sets of nodes, with a bit for each.</summary>
internal static class NodeSets
{
    public const int MostNodes = 128;

    public static UInt128 Of(int node) => UInt128.One << node;

    /// <summary>The nodes from 0 to count − 1.</summary>
    public static UInt128 Below(int count) => count == 0 ? 0 : UInt128.MaxValue >> (MostNodes - count);

    public static bool Has(this UInt128 set, int node) => ((ulong)(set >> node) & 1) != 0;

    public static int Count(this UInt128 set) => (int)UInt128.PopCount(set);

    public static int First(this UInt128 set) => (int)UInt128.TrailingZeroCount(set);

    public static int[] Nodes(this UInt128 set)
    {
        var nodes = new int[set.Count()];
        for (var at = 0; at < nodes.Length; at++, set &= set - 1)
        {
            nodes[at] = set.First();
        }

        return nodes;
    }
}

using System.Globalization;

namespace Qmax.Models.Formats;

/// <summary>Reads and writes partitions.</summary>
public static class PartitionFile
{
    /// <summary>Reads a partition of the graph's nodes.</summary>
    public static Partition Read(string path, Graph graph) =>
        new(File.ReadLines(path).Skip(1).Select(line => line.Split(',')).OrderBy(cells => graph.IndexOf(cells[0])).Select(cells => int.Parse(cells[1], CultureInfo.InvariantCulture)).ToArray());

    /// <summary>Writes CSV <c>node,community</c>, or the format of the path's extension.</summary>
    public static void Write(string path, Graph graph, Partition partition) => AtomicFile.WriteText(path, writer =>
    {
        writer.WriteLine("node,community");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            writer.WriteLine($"{graph.Names[node]},{partition[node]}");
        }
    });
}

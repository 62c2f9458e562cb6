namespace Qmax.Models.Formats;

/// <summary>Reads must-link and cannot-link constraints.</summary>
public static class ConstraintFile
{
    /// <summary>Reads a table with the columns <c>kind,a,b</c>.</summary>
    public static PartitionConstraints Read(string path, Graph graph)
    {
        var rows = File.ReadLines(path).Select(line => line.Split(',')).ToLookup(cells => cells[0], cells => (graph.IndexOf(cells[1]), graph.IndexOf(cells[2])));
        return new PartitionConstraints { MustLink = [.. rows["must-link"]], CannotLink = [.. rows["cannot-link"]] };
    }
}

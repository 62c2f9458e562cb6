using Qmax.Solvers.Bounds.Hubs;
using Qmax.Solvers.Search.Certifying;

namespace Qmax.Solvers.Search.Hubs;

/// <summary>The lines of the step <c>hubs</c> before its tree.</summary>
internal static class HubWriter
{
    private const int PieceBytes = 1 << 20;

    /// <summary>Pieces of text.</summary>
    /// <param name="extension">It is complete.</param>
    /// <param name="names">A node of the graph for each node of the part.</param>
    public static IEnumerable<byte[]> Write(Extension extension, int[] names)
    {
        var (part, unit) = (extension.Part, extension.Part.Shares.Unit);
        var tiles = extension.Plan.Tiles(part).ToList();
        var words = new WordWriter().Line("hubs").Add(unit * part.Weights.Scale).Add(Math.ILogB(extension.Grid / unit));
        words.Add(tiles.Count);
        foreach (var (first, end) in tiles)
        {
            words.Line("tile").Add(end - first);
            for (var g = first; g < end; g++)
            {
                words.Line("group").Add(Whole(extension.Diagonal[part.Count + g])).Add((long)extension.Kappas[g]);
                words.Add(Whole(extension.Lambdas[g])).Add(part.Members(g).Count());
                foreach (var a in part.Members(g))
                {
                    words.Add(names[part.Nodes[a]]).Add((long)part.Shares.Of[a]).Add(Whole(extension.Diagonal[a]));
                }
            }
        }

        words.Line("links").Add(extension.Links.Count);
        foreach (var (i, j, weight) in extension.Links)
        {
            if (words.Add(i).Add(j).Add(Whole(weight)).Text.Length > PieceBytes)
            {
                yield return words.Take();
            }
        }

        yield return words.Take();

        long Whole(double amount) => (long)(amount / extension.Grid);
    }
}

using System.Text;
using Qmax.Models.Certificates;
using Qmax.Models.Formats;
using Qmax.Solvers.Search.Certifying;

namespace Qmax.Solvers.Sweeps;

/// <summary>Keeps the certificates of a sweep's bounds on disk, and makes one of them.</summary>
internal sealed class SweepCertificate(AppendFile scratch)
{
    private readonly Dictionary<double, (double Bound, (long Offset, int Length)[] Chunks)> _points = [];

    public bool Has(double resolution) => _points.ContainsKey(resolution);

    /// <summary>Keeps the lowest bound at each resolution.</summary>
    public void Add(double resolution, double bound, Certificate certificate)
    {
        if (!_points.TryGetValue(resolution, out var known) || bound < known.Bound)
        {
            var chunks = certificate.Chunks.Select(chunk => (scratch.Append(chunk), chunk.Length));
            _points[resolution] = (bound, [.. chunks]);
        }
    }

    /// <param name="resolutions">Ascending. Each has a certificate.</param>
    /// <param name="ranges">They cover those.</param>
    public Certificate Write(double[] resolutions, SweepRange[] ranges)
    {
        var opening = $"{Certificate.Signature} {Certificate.LatestVersion}\nsweep {resolutions.Length}\n";
        var points = resolutions.SelectMany(resolution => _points[resolution].Chunks)
            .Select(chunk => scratch.Read(chunk.Offset, chunk.Length));
        var ending = ranges
            .Select(range => new WordWriter().Line("range").Add(range.To).AddAll(range.Partition.Membership).Take())
            .Prepend(Encoding.ASCII.GetBytes($"ranges {ranges.Length}"))
            .Append([.. "\nend\n"u8]);
        var pieces = Packing.Join([Encoding.ASCII.GetBytes(opening)]).Concat(points).Concat(Packing.Join(ending));
        return new Certificate(pieces);
    }
}

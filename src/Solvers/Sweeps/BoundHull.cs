namespace Qmax.Solvers.Sweeps;

/// <summary>
/// A bound at every resolution from bounds at some. The optimum is the highest of many lines, and so convex: it lies
/// below the chord between any two bounds, and so below their lower convex hull.
/// </summary>
internal sealed class BoundHull
{
    private List<(double Resolution, double Bound)> _corners = [];

    public double[] Resolutions => [.. _corners.Select(corner => corner.Resolution)];

    public void Add(double resolution, double bound)
    {
        var points = _corners.Append((Resolution: resolution, Bound: bound)).Order();
        List<(double Resolution, double Bound)> hull = [];
        foreach (var point in points.DistinctBy(point => point.Resolution))
        {
            while (hull.Count >= 2 && hull[^1].Bound >= Chord(hull[^2], point, hull[^1].Resolution))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(point);
        }

        _corners = hull;
    }

    /// <summary>The resolution must lie between two that have a bound.</summary>
    public double At(double resolution)
    {
        var right = _corners.FindIndex(1, corner => corner.Resolution >= resolution);
        return Chord(_corners[right - 1], _corners[right], resolution);
    }

    private static double Chord((double At, double Bound) left, (double At, double Bound) right, double resolution) =>
        double.Lerp(left.Bound, right.Bound, (resolution - left.At) / (right.At - left.At));
}

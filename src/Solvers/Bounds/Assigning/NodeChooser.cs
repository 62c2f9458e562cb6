using System.Runtime.Intrinsics;

namespace Qmax.Solvers.Bounds.Assigning;

/// <summary>
/// Chooses the node to assign next. Giving node v the label j lowers the bound by about g_v (1 − x_vj), where the gain
/// g_v starts as its degree and then follows what such choices have gained. A subtree shrinks exponentially with that.
/// </summary>
internal sealed class NodeChooser
{
    /// <summary>A gain of the mean degree shrinks a subtree by e to this power.</summary>
    private const double Shrinking = 2;

    private readonly AssignmentProblem _problem;
    private readonly double[] _gains;
    private readonly double[] _changes;
    private readonly double _meanDegree;

    public NodeChooser(AssignmentProblem problem)
    {
        _problem = problem;
        _gains = [.. problem.Degrees];
        foreach (var loads in problem.Capacities.Select(capacity => capacity.Loads!))
        {
            var mean = loads.Average();
            _gains = [.. _gains.Zip(loads, (gain, load) => gain + (problem.MeanLink * load / mean))];
        }

        _changes = Array.ConvertAll(_gains, _ => 1.0);
        _meanDegree = Math.Max(problem.MeanLink, problem.Degrees.Average());
    }

    public int First => Array.IndexOf(_gains, _gains.Max());

    /// <summary>An open node that needs no solution: it must start a community, or no open node has a choice.</summary>
    public static int? Forced(Assignment assignment)
    {
        int? forced = null;
        var hasChoice = false;
        for (var node = 0; node < assignment.Allowed.Length; node++)
        {
            if (assignment.Allowed[node] == 1 << assignment.Started)
            {
                return node;
            }

            hasChoice |= !byte.IsPow2(assignment.Allowed[node]);
            forced ??= assignment.IsOpen(node) ? node : null;
        }

        return hasChoice ? null : forced;
    }

    /// <summary>Of the nodes that allow several labels, the one whose subtrees should be smallest together.</summary>
    public int Choose(FlowPoint point)
    {
        var allowed = point.Assignment.Allowed;
        var best = (Node: -1, Size: double.PositiveInfinity);
        for (var node = 0; node < allowed.Length; node++)
        {
            if (byte.IsPow2(allowed[node]))
            {
                continue;
            }

            var rate = (float)(Shrinking * OpenShare(node, allowed) * _gains[node] / _changes[node] / _meanDegree);
            var sizes = Vector256.Exp(Vector256.MinNative(point.Shares[node] - Vector256<float>.One, default) * rate);
            var size = 0.0;
            for (int labels = allowed[node]; labels != 0; labels &= labels - 1)
            {
                size += sizes[int.TrailingZeroCount(labels)];
            }

            best = size < best.Size || best.Node < 0 ? (node, size) : best;
        }

        return best.Node;
    }

    /// <summary>Notes the raw value that a choice has left of its parent's.</summary>
    public void Learn(FlowPoint parent, Choice choice, double value)
    {
        _gains[choice.Node] += Math.Clamp(parent.Estimate - value, 0, _problem.Attraction);
        _changes[choice.Node] += Math.Max(0, 1 - parent.Shares[choice.Node][choice.Label]);
    }

    /// <summary>The share of a node's gain that is left, if a link to a node without a choice counts half.</summary>
    private double OpenShare(int node, byte[] allowed)
    {
        var links = _problem.Nodes.Weights.Links;
        var settled = 0.0;
        for (var at = links.Offsets[node]; at < links.Offsets[node + 1]; at++)
        {
            settled += byte.IsPow2(allowed[links.Columns[at]]) ? links.ValueAt(at) : 0;
        }

        return settled > 0 ? 1 - (settled / _problem.Degrees[node] / 2) : 1;
    }
}

using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Search.Tree;

/// <summary>Reads from a relaxation which pairs to fix and which one to branch on.</summary>
internal static class Branching
{
    /// <summary>
    /// Deciding a pair against the sign of its reduced cost r lowers the bound by |r|. Returns the decisions whose opposite
    /// falls below the cutoff, and the highest bound among those opposites.
    /// </summary>
    public static (Decision[] Fixings, double Excluded) Fixings(ReadOnlySpan<Variable> variables, double bound, double cutoff)
    {
        var (fixings, excluded) = (new List<Decision>(), double.NegativeInfinity);
        foreach (ref readonly var variable in variables)
        {
            if (bound - Math.Abs(variable.Reduced) is var opposite && opposite < cutoff && variable.Reduced != 0)
            {
                fixings.Add(new Decision(variable.A, variable.B, variable.Reduced > 0));
                excluded = Math.Max(excluded, opposite);
            }
        }

        return ([.. fixings], excluded);
    }

    /// <summary>A pair far from 0 and 1 whose nodes carry much of the fractional weight, so that both branches move the bound.</summary>
    public static (int A, int B) Choose(Subproblem problem, ReadOnlySpan<Variable> variables)
    {
        var weight = new double[problem.NodeCount];
        foreach (ref readonly var variable in variables)
        {
            var doubt = Math.Abs(variable.Cost) * (Math.Min(variable.X, 1 - variable.X) + 1e-3);
            (weight[variable.A], weight[variable.B]) = (weight[variable.A] + doubt, weight[variable.B] + doubt);
        }

        var (best, most) = (default((int, int)?), -1.0);
        foreach (ref readonly var variable in variables)
        {
            var score = (Math.Min(variable.X, 1 - variable.X) + 1e-6) * Math.Sqrt(weight[variable.A] * weight[variable.B]);
            (best, most) = score > most ? ((variable.A, variable.B), score) : (best, most);
        }

        return best ?? problem.OpenPair()!.Value;
    }
}

using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>Finds violated <see cref="LackRow"/>s. Given i and j, each k takes the smaller of its two terms.</summary>
internal sealed class LackSearch(Subproblem problem, Support support, Candidates found, Rng rng)
{
    private const int Tries = 8;

    /// <summary>These rows are long and few, so their violation counts this many times in the ranking.</summary>
    private const double Priority = 10;

    /// <summary>x_jk, for the j at hand.</summary>
    private readonly float[] _withOther = new float[problem.NodeCount];
    private readonly List<RowTerm> _terms = [];

    /// <summary>Returns the work done.</summary>
    public long Search(int node)
    {
        var partners = support.Of(node);
        if (problem.Lack(node) == 0 || partners.IsEmpty || SureSize(partners) >= problem.Lack(node))
        {
            return 0;
        }

        var work = 0L;
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var (other, x) = partners[rng.Next(partners.Length)];
            var violation = Build(node, other, x);
            if (violation > found.LeastViolation && _terms.Count <= LackRow.MostTerms)
            {
                var entries = LackRow.MostEntries(problem);
                found.Add(RowKind.Lack, CollectionsMarshal.AsSpan(_terms), Priority * violation, entries);
            }

            work += 3L * (partners.Length + support.Of(other).Length);
        }

        return work;
    }

    /// <summary>
    /// The size of the partners that a node has in full. If they make up its lack, no row is violated.
    /// </summary>
    private int SureSize(ReadOnlySpan<Partner> partners)
    {
        var size = 0;
        foreach (var (node, x) in partners)
        {
            size += x > 1 - found.LeastViolation ? problem.Sizes[node] : 0;
        }

        return size;
    }

    /// <summary>Lists the terms of the most violated row for i and j, and returns its violation.</summary>
    private double Build(int node, int other, float together)
    {
        foreach (var (third, x) in support.Of(other))
        {
            _withOther[third] = x;
        }

        _terms.Clear();
        _terms.AddRange(LackRow.Lacking(node), LackRow.Other(other));
        var lack = problem.Lack(node);
        var violation = lack * (1.0 - together);
        foreach (var (third, x) in support.Of(node))
        {
            if (third == other)
            {
                continue;
            }

            var apartFromOther = (1 + x - together - _withOther[third]) / 2;
            violation -= Math.Min(problem.Sizes[third], lack) * Math.Min(x, apartFromOther);
            if (apartFromOther < x)
            {
                _terms.Add(LackRow.InSet(third));
            }
        }

        foreach (var (third, _) in support.Of(other))
        {
            _withOther[third] = 0;
        }

        return violation;
    }
}

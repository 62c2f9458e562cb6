using System.Numerics;
using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates.Hubs;

/// <summary>
/// Checks the step <c>hubs</c>. A hub is a member of a group, drawn in proportion to the shares p. If the
/// <see cref="HubMatrix"/> is semidefinite, a partition's value is at most Σ D / 2 plus its expected value in the
/// problem on blocks and hubs, which a tree bounds.
/// </summary>
internal static class HubChecker
{
    /// <summary>A bound on the partitions of a part.</summary>
    /// <param name="part">Its constant is 0.</param>
    /// <param name="words">The certificate, after the word <c>hubs</c>.</param>
    /// <param name="divisor">The whole numbers in one unit of the objective.</param>
    public static BigInteger Bound(ExactProblem part, WordReader words, BigInteger divisor)
    {
        var unit = Rational.Of(words.Number()) * new Rational(divisor, 1);
        ThrowUnless(unit.Top > 0, "the unit of the hubs is not positive");
        var hubs = HubList.Read(part, words);
        ThrowUnless(CoversShares(part, hubs, unit), "the hubs repel each other more than their members do");
        ThrowUnless(
            Semidefinite.Holds(new HubMatrix(part, hubs, unit), words.Cancellation),
            "the matrix of the hubs is not shown to be semidefinite");

        BigInteger[] masses = [.. new BigInteger[part.Count], .. hubs.Groups.Select(group => group.Total)];
        var extended = ExactProblem.OfNodes(hubs.Links, [new ExactTerm(masses, masses)], constant: 0);
        var free = new ExactCase(extended, [], ExactLimits.None(extended.Count));
        var twice = (2 * new TreeChecker(words, divisor: 1).Bound(free)!.Value) + Whole.Sum(hubs.Diagonal);
        return Whole.Floor(twice * unit.Top, 2 * unit.Bottom);
    }

    /// <summary>
    /// Whether the null model is at least unit · p_a p_b, by the least ratios to p in each of its terms.
    /// </summary>
    private static bool CoversShares(ExactProblem part, HubList hubs, Rational unit)
    {
        var vectors = hubs.Blocks.ConvertAll(part.VectorOf);
        if (vectors.Exists(vector => vector.Values.Any(term => term.Field.Sign < 0 || term.Mass.Sign < 0)))
        {
            return false;
        }

        var drawn = vectors.Zip(hubs.Shares).Where(block => block.Second > 0).ToList();
        var sum = new Rational(0, 1);
        foreach (var term in drawn[0].First.Keys)
        {
            sum += Least(term, factors => factors.Field) * Least(term, factors => factors.Mass);
        }

        return !IsLess(sum, unit);

        Rational Least(int term, Func<(BigInteger Field, BigInteger Mass), BigInteger> factor) => drawn
            .Select(block => new Rational(factor(block.First.GetValueOrDefault(term)), block.Second))
            .Aggregate((least, next) => IsLess(next, least) ? next : least);
    }

    private static bool IsLess(Rational a, Rational b) => a.Top * b.Bottom < b.Top * a.Bottom;
}

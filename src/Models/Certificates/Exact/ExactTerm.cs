using System.Numerics;

namespace Qmax.Models.Certificates.Exact;

/// <summary>One term field(i) · mass(j) of a null model. The terms' sum must be symmetric in i and j.</summary>
internal sealed record ExactTerm(BigInteger[] Field, BigInteger[] Mass)
{
    public bool IsNeverNegative => Field.Concat(Mass).All(number => number.Sign >= 0);

    /// <summary>The term is 0 for a pair unless both are among these.</summary>
    public IEnumerable<int> Blocks =>
        Enumerable.Range(0, Field.Length).Where(block => !Field[block].IsZero || !Mass[block].IsZero);

    public ExactTerm Times(BigInteger factor) => this with { Field = Array.ConvertAll(Field, field => field * factor) };
}

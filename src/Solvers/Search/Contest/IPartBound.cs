namespace Qmax.Solvers.Search.Contest;

/// <summary>
/// A way to bound one part, beside its tree. Values are raw, and on the nodes of the part's root. The part is proven
/// once the bound is below its incumbent's cutoff.
/// </summary>
internal interface IPartBound
{
    /// <summary>No partition of the part exceeds it. It never rises, and allows for rounding error.</summary>
    double Bound { get; }

    /// <summary>The effort since it was started or resumed, in about nanoseconds of one core.</summary>
    long Work { get; }

    long Bytes { get; }

    /// <summary>False once more work would gain nothing. A better incumbent may change that.</summary>
    bool CanAdvance => true;

    /// <summary>Whether more memory would give a tighter bound.</summary>
    bool IsShortOfMemory => false;

    /// <summary>
    /// The work that a proof still needs, where the bound knows better than its fall so far suggests.
    /// </summary>
    double? WorkLeft => null;

    /// <summary>For a bound that falls only now and then: how far it will next, and the work until then.</summary>
    (double Bound, double Work)? NextFall => null;

    /// <summary>Its size in a few words for the log, such as "1200 rows".</summary>
    string Size => "";

    /// <summary>Does about so much work, and at least some. It offers better partitions to the incumbent.</summary>
    void Advance(long work, int threads, CancellationToken token);

    /// <summary>What proves <see cref="Bound"/>, in the place of a certificate's TREE. It may be packed.</summary>
    byte[] Proof();

    /// <summary>Writes all that <see cref="BoundKind.Start"/> needs for the same bound with its proof.</summary>
    void Save(BinaryWriter writer);
}

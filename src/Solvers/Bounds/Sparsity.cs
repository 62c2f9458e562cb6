namespace Qmax.Solvers.Bounds;

/// <summary>How a relaxation keeps its memory in proportion to the links.</summary>
internal enum Sparsity
{
    /// <summary>It does not: every pair of a cut has a variable.</summary>
    None,

    /// <summary>Without a null model, only links have variables, and the rows are cycles of them.</summary>
    Cycles,

    /// <summary>
    /// Where unlinked pairs repel about as much as links attract, the rows are long stars and other cuts. Few of their
    /// pairs are charged beyond their weight, and only those get a variable.
    /// </summary>
    Stars,

    /// <summary>
    /// Only hubs have a mass. The rows are stars whose leaves are hubs, and no other pair gets a variable.
    /// </summary>
    Hubs,
}

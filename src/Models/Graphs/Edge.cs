namespace Qmax.Models.Graphs;

/// <summary>An edge, or an arc of a directed graph.</summary>
/// <param name="Source">Index of the first node.</param>
/// <param name="Target">Index of the second node.</param>
/// <param name="Weight">A finite weight.</param>
public readonly record struct Edge(int Source, int Target, double Weight = 1);

namespace Qmax.Models.Solving;

/// <summary>How far a proof has come that is not finished.</summary>
/// <param name="SecondsLeft">A rough estimate at the present pace; null while there is too little to go by.</param>
internal abstract record ProofProgress(double? SecondsLeft);

/// <summary>The proof has branched.</summary>
/// <param name="OpenNodes">The nodes of the tree that wait or are under way.</param>
/// <param name="DoneNodes">Those that were closed or branched on, in earlier pieces of the run too.</param>
/// <param name="SecondsLeft">Until the proof ends.</param>
internal sealed record TreeProgress(long OpenNodes, long DoneNodes, double? SecondsLeft) : ProofProgress(SecondsLeft);

/// <summary>A stage is under way, which proves nothing until it ends.</summary>
/// <param name="Bound">What it will prove.</param>
/// <param name="SecondsLeft">Until the stage ends.</param>
internal sealed record StageProgress(double Bound, double? SecondsLeft) : ProofProgress(SecondsLeft);

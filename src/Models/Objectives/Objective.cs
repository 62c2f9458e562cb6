namespace Qmax.Models.Objectives;

/// <summary>What a partition is scored by: Q = (1/W) Σ_ij (A_ij − γ E_ij) over ordered pairs in one community.</summary>
public abstract class Objective
{
    private protected Objective(string name, double resolution)
    {
        if (!double.IsFinite(resolution) || resolution < 0)
        {
            throw new InputException($"the resolution must be a finite number of at least 0, not {resolution}");
        }

        Name = name;
        Resolution = resolution;
    }

    /// <summary>The name that the command line uses.</summary>
    public string Name { get; }

    /// <summary>γ, the factor on the null model. Higher values give smaller communities.</summary>
    public double Resolution { get; }

    /// <summary>Newman-Girvan modularity, and Leicht-Newman modularity on directed graphs.</summary>
    public static Objective Newman(double resolution = 1) => new NewmanObjective(resolution);

    /// <summary>The same null model at another resolution.</summary>
    public abstract Objective WithResolution(double resolution);

    /// <exception cref="InputException">The objective is undefined on this graph.</exception>
    internal abstract PairWeights Weigh(Graph graph);
}

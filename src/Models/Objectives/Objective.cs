using System.Diagnostics.CodeAnalysis;

namespace Qmax.Models.Objectives;

/// <summary>
/// What a partition is scored by: Q = (1/W) Σ_ij (A_ij − γ E_ij) over ordered pairs in one community.
/// </summary>
public abstract class Objective
{
    private static readonly Objective[] Defaults =
    [
        Newman(), Signed(), GaussianLocal(), Bernoulli(), Blue(), Cpm(), Pairs(),
        SignedAsym(), ClusterEditing(), Barber(), Frustration(), Cut(),
    ];

    private protected Objective(string name, double resolution)
    {
        Name = name;
        Resolution = Checked(resolution);
    }

    /// <summary>The name that the command line uses.</summary>
    public string Name { get; }

    /// <summary>γ, the factor on the null model. Higher values give smaller communities.</summary>
    public double Resolution { get; private set; }

    /// <summary>The names that <see cref="FromName"/> takes.</summary>
    internal static IReadOnlyList<string> Names { get; } = [.. Defaults.Select(objective => objective.Name)];

    /// <summary>
    /// Whether the null model rests on data of the user's, so that name and resolution do not determine it.
    /// </summary>
    internal virtual bool HasPriors => false;

    /// <summary>Under <c>pairs</c>, the weight of each pair that is not listed.</summary>
    internal virtual double Missing => 0;

    /// <summary>Whether the value is divided by the total weight.</summary>
    internal virtual bool IsShareOfTotal => true;

    /// <summary>Whether it has a null model for each layer of a multilayer network.</summary>
    internal virtual bool TakesLayers => false;

    /// <summary>Whether the value depends on which nodes are of which mode.</summary>
    internal virtual bool UsesModes => false;

    private protected virtual bool HasResolution => true;

    /// <summary>Newman-Girvan modularity, and Leicht-Newman modularity on directed graphs.</summary>
    public static Objective Newman(double resolution = 1) => new NewmanObjective(resolution);

    /// <summary>
    /// Gómez, Jensen and Arenas' modularity, with a null model each for positive and negative weights.
    /// </summary>
    [SuppressMessage("Naming", "CA1720", Justification = "The objective's name in the literature.")]
    public static Objective Signed(double resolution = 1) => new SignedObjective(resolution);

    /// <summary>Barber's modularity for two-mode networks, which expects no edge within a mode.</summary>
    public static Objective Barber(double resolution = 1) => new BarberObjective(resolution);

    /// <summary>Rubinov and Sporns' modularity, in which negative weights count less than positive ones.</summary>
    public static Objective SignedAsym(double resolution = 1) => new SignedAsymObjective(resolution);

    /// <summary>Chang's null model for Gaussian weights, given the degrees of a pair's two nodes.</summary>
    public static Objective GaussianLocal(double resolution = 1) => new GaussianLocalObjective(resolution);

    /// <summary>
    /// Chang's null model for unweighted graphs without loops, given the degrees of a pair's two nodes.
    /// </summary>
    public static Objective Bernoulli(double resolution = 1) => new BernoulliObjective(resolution);

    /// <summary>Chang's best linear unbiased estimate of each weight, given all degrees.</summary>
    public static Objective Blue(double resolution = 1) => new BlueObjective(resolution);

    /// <summary>
    /// The same estimate from prior means, variances or covariances, over the permitted pairs and loops. For up to
    /// 3,000 nodes.
    /// </summary>
    public static Objective BlueWithPriors(BluePriors priors, double resolution = 1)
    {
        ArgumentNullException.ThrowIfNull(priors);
        return new PriorBlueObjective(priors, resolution);
    }

    /// <summary>The constant Potts model: every pair in a community costs the resolution.</summary>
    public static Objective Cpm(double resolution = 1) => new CpmObjective(resolution);

    /// <summary>Clique partitioning: the plain sum of the weights within communities. It has no resolution.</summary>
    /// <param name="missing">The weight of each pair that is not listed; at most 0.</param>
    public static Objective Pairs(double missing = 0) => new PairsObjective(missing);

    /// <summary>
    /// Minus the weight of the negative edges within communities and of the positive ones between them.
    /// </summary>
    public static Objective Frustration() => new FrustrationObjective();

    /// <summary>Minus the weight of the edges between communities.</summary>
    public static Objective Cut() => new CutObjective();

    /// <summary>Minus the edges to delete or insert so that the communities are disjoint cliques.</summary>
    public static Objective ClusterEditing() => new ClusterEditingObjective();

    /// <summary>The objective with one of the <see cref="Names"/>, at resolution 1 unless another is given.</summary>
    /// <exception cref="InputException">The name is unknown, or the objective cannot take the resolution.</exception>
    internal static Objective FromName(string name, double? resolution = null, double missing = 0)
    {
        var named = Array.Find(Defaults, objective => objective.Name == name)
            ?? throw new InputException($"unknown objective '{name}': choose from {string.Join(", ", Names)}");
        if (missing != 0)
        {
            named = named is PairsObjective
                ? Pairs(missing)
                : throw new InputException("--missing needs --objective pairs");
        }

        return named.WithResolution(resolution ?? 1);
    }

    /// <summary>The same null model at another resolution.</summary>
    /// <exception cref="InputException">The objective cannot take the resolution.</exception>
    internal Objective WithResolution(double resolution)
    {
        var copy = (Objective)MemberwiseClone();
        copy.Resolution = HasResolution || resolution == 1
            ? Checked(resolution)
            : throw new InputException($"the objective {Name} has no resolution: use cpm to charge for each pair");
        return copy;
    }

    /// <summary>What is maximised where the user names no objective.</summary>
    internal static Objective DefaultFor(Graph graph) =>
        graph.HoldsLogOdds ? Pairs() : graph.IsTwoMode ? Barber() : Newman();

    /// <exception cref="InputException">The objective is undefined on this graph.</exception>
    internal abstract PairWeights Weigh(Graph graph);

    /// <summary>What results show of a partition beside its value, under the keys of their JSON.</summary>
    internal virtual IEnumerable<(string Name, long Count)> Tally(Graph graph, Partition partition) => [];

    /// <summary>
    /// The ordered pairs that one link stands for: A_ij and A_ji when undirected, and their sum when directed.
    /// </summary>
    private protected static int Multiplicity(Graph graph) => graph.IsDirected ? 1 : 2;

    /// <summary>The <see cref="PairWeights.Scale"/> that divides the sum over ordered pairs by Σ|A_ij|.</summary>
    private protected double ScaleByMagnitude(Graph graph)
    {
        var magnitude = graph.Strengths(Math.Abs).Out.Sum();
        if (!(magnitude > 0))
        {
            throw new InputException($"the objective {Name} is undefined: the graph has no edge of non-zero weight");
        }

        return Multiplicity(graph) / magnitude;
    }

    private protected void RequireNodes(Graph graph, int least)
    {
        if (graph.NodeCount < least)
        {
            throw new InputException($"the objective {Name} is undefined on fewer than {least} nodes");
        }
    }

    private static double Checked(double resolution) => double.IsFinite(resolution) && resolution >= 0
        ? resolution
        : throw new InputException(
            FormattableString.Invariant($"the resolution must be a finite number of at least 0, not {resolution}"));
}

using Qmax.Models.Formats;
using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>A way to state the problem as a mixed-integer model.</summary>
public enum Formulation
{
    /// <summary>A binary for each pair of nodes, with triangle inequalities.</summary>
    Clique,

    /// <summary>DiMod's MIP: a binary for each node and module, with linearised products.</summary>
    DiMod,
}

/// <summary>Which model <see cref="ModelFile.Export"/> writes.</summary>
public sealed record ExportOptions
{
    /// <summary>The way to state the problem.</summary>
    public Formulation Formulation { get; init; }

    /// <summary>The number of modules for <see cref="Formulation.DiMod"/>; null chooses it from the data.</summary>
    public int? Modules { get; init; }

    /// <summary>
    /// Whether to minimise minus the objective. CBC and GLPK need this of an MPS file, since they do not take its
    /// OBJSENSE section.
    /// </summary>
    public bool Minimize { get; init; }
}

/// <summary>What was written.</summary>
/// <param name="Variables">The model's variables, beside the one that carries the objective's constant.</param>
/// <param name="Rows">The model's rows.</param>
/// <param name="Notes">Remarks for the user.</param>
public sealed record ExportResult(int Variables, int Rows, IReadOnlyList<string> Notes);

/// <summary>Writes a problem as a model for other solvers. It needs no native code.</summary>
public static class ModelFile
{
    private const double MostMegabytes = 2048;

    private const string MaximisingMps =
        "this MPS file maximises by its OBJSENSE section, which CBC ignores, reporting a wrong optimum, and GLPK "
        + "refuses: for them, export with --minimize";

    private const string Negated = "the model minimises minus the objective, so negate its optimum";

    /// <summary>
    /// Writes a model whose objective is the problem's, constant included, as LP or MPS by the path's extension.
    /// </summary>
    /// <param name="path">A file that ends in <c>.lp</c> or <c>.mps</c>.</param>
    /// <param name="problem">The problem, with its constraints.</param>
    /// <param name="options">The model to write; by default the maximising clique formulation.</param>
    /// <param name="cancellation">Ends the work, and leaves no file.</param>
    /// <exception cref="InputException">
    /// The path cannot be used, the constraints evidently conflict, or the model is too large.
    /// </exception>
    public static ExportResult Export(
        string path, Problem problem, ExportOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new ExportOptions();
        Validate(path, options.Formulation, options.Modules);
        if (Conflicts.Find(problem) is { } conflict)
        {
            throw new InputException($"the constraints contradict each other: {conflict}");
        }

        var blocks = Blocks.Of(problem);
        var (model, howToRead, notes) = options.Formulation switch
        {
            Formulation.Clique => Clique(blocks, options, cancellation),
            Formulation.DiMod => DiMod(blocks, options, cancellation),
            _ => throw new InputException($"there is no formulation {options.Formulation}"),
        };
        if (options.Minimize || !IsLp(path))
        {
            notes.Add(options.Minimize ? Negated : MaximisingMps);
        }

        var names = new ModelNames(problem.Graph, blocks);
        string[] comments = [Title(problem), .. howToRead, .. notes, .. names.Legend];
        var exported = new ExportedModel(model, names, comments, options.Minimize);
        Action<TextWriter, ExportedModel, CancellationToken> write = IsLp(path) ? LpWriter.Write : MpsWriter.Write;
        AtomicFile.WriteText(path, writer => write(writer, exported, cancellation));
        return new ExportResult(model.Variables.Count, model.Rows.Count, notes);
    }

    /// <summary>Checks all that can be checked without the graph.</summary>
    internal static void Validate(string path, Formulation formulation, int? modules)
    {
        if (!IsLp(path) && !IsMps(path))
        {
            throw new InputException(path, null, "a model's file must end in .lp or .mps");
        }

        new SolveOptions { Modules = modules }.Validate();
        if (modules is not null && formulation == Formulation.Clique)
        {
            throw new InputException(
                "the formulation clique has no modules: use max-communities to limit their number");
        }

        AtomicFile.CheckWritable(path);
    }

    /// <summary>A pipe or a device seldom has an extension, and gets the format that every solver reads.</summary>
    private static bool IsLp(string path) =>
        path.EndsWith(".lp", StringComparison.OrdinalIgnoreCase) || (!IsMps(path) && AtomicFile.IsDevice(path));

    private static bool IsMps(string path) => path.EndsWith(".mps", StringComparison.OrdinalIgnoreCase);

    private static string Title(Problem problem) =>
        $"Qmax model, version 1: objective {problem.Objective.Name} "
        + FormattableString.Invariant($"at resolution {problem.Objective.Resolution}, {problem.Graph.NodeCount} nodes");

    private static Formulated Clique(Blocks blocks, ExportOptions options, CancellationToken token)
    {
        const string Advice = "the formulation dimod is smaller";
        var size = CliqueModel.SizeOf(blocks);
        Require(size, Advice);
        var clique = new CliqueModel(blocks, token);
        var triangles = clique.CountTriangles();
        Require(size with { Rows = triangles, Terms = size.Terms + (3 * triangles) }, Advice);
        clique.AddAllTriangles(token);
        List<string> howToRead =
            ["x_a_b is 1 if a and b are together; the communities are the connected components of those pairs"];
        if (CliqueModel.AllowsSplits(blocks))
        {
            howToRead.Add($"whose coefficient in {(options.Minimize ? "minusQ is negative" : "Q is positive")}");
        }

        return new Formulated(clique.Model, howToRead, Notes: []);
    }

    private static Formulated DiMod(Blocks blocks, ExportOptions options, CancellationToken token)
    {
        var modules = FullDiModModel.Modules(blocks, options.Modules);
        Require(FullDiModModel.SizeOf(blocks, modules, null), "fewer modules make it smaller");
        var limited = $"the model has {modules} modules, so its optimum is the best partition into at most "
            + $"that many; modules {blocks.MaxCommunities} lifts the limit";
        return new Formulated(
            new FullDiModModel(blocks, modules, token).Model,
            HowToRead: ["Y_a_mK is 1 if a is in module K"],
            Notes: modules < blocks.MaxCommunities ? [limited] : []);
    }

    private static void Require(ModelSize size, string advice)
    {
        if (size.OwnMegabytes > MostMegabytes)
        {
            throw new InputException(
                $"the model is too large to export, with {size}: {advice}, and the method auto needs no model");
        }
    }

    private sealed record Formulated(LinearModel Model, List<string> HowToRead, List<string> Notes);
}

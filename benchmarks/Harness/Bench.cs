using System.CommandLine;
using System.Globalization;

namespace Qmax.Benchmarks.Harness;

/// <summary>What every suite gets: the options, the networks, the command under test and a scratch folder.</summary>
internal sealed class Bench(ParseResult parsed) : IDisposable
{
    private static readonly Option<string> CommandOption = Declare<string>("--qmax", "The command to measure [default: the Release build]");
    private static readonly Option<string> BaselineOption =
        Declare<string>("--baseline", "Another build of the command, for start-up [default: the Release build]");

    private static readonly Option<string> ReferenceOption = Declare<string>("--reference", "The list of networks [default: ../shared/networks/reference.csv]");
    private static readonly Option<string> OnlyOption = Declare<string>("--only", "Networks by name, such as karate,power; or all");
    private static readonly Option<double?> TimeLimitOption = Declare<double?>("--time-limit", "Seconds for each run");
    private static readonly Option<int?> ThreadsOption = Declare<int?>("--threads", "Threads for qmax [default: 2]");
    private static readonly Option<int?> RepeatsOption = Declare<int?>("--repeats", "Runs of each measurement, with seeds from 1");
    private static readonly Option<bool> CertificateOption = Declare<bool>("--certificate", "Also write certificates, and time qmax verify");
    private static readonly Option<bool> NoPeersOption = Declare<bool>("--no-peers", "Leave out igraph and leidenalg");
    private static readonly Option<string> PythonOption = Declare<string>("--python", "A Python with igraph and leidenalg [default: /usr/bin/python3]");
    private static readonly Option<string> GveOption = Declare<string>("--gve", "The binary of GVE-Leiden");
    private static readonly Option<string> VieClusOption = Declare<string>("--vieclus", "The binary of VieClus");
    private static readonly Option<string> MdmcpOption = Declare<string>("--mdmcp", "The binary of MDMCP");

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("qmax-benchmark-");

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public string Command => parsed.GetValue(CommandOption) ?? ReleaseBuild;

    public string Baseline => parsed.GetValue(BaselineOption) ?? ReleaseBuild;

    public int Threads => parsed.GetValue(ThreadsOption) ?? 2;

    public bool Certify => parsed.GetValue(CertificateOption);

    /// <summary>Null where the Python peers are left out.</summary>
    public string? Python => parsed.GetValue(NoPeersOption) ? null : parsed.GetValue(PythonOption) ?? "/usr/bin/python3";

    public string? Gve => parsed.GetValue(GveOption);

    public string? VieClus => parsed.GetValue(VieClusOption);

    public string? Mdmcp => parsed.GetValue(MdmcpOption);

    private static string ReleaseBuild => Path.Combine(Root, "src", "Runner", "bin", "Release", "net10.0", "qmax");

    public static void AddOptions(Command root)
    {
        Option[] options = [CommandOption, BaselineOption, ReferenceOption, OnlyOption, TimeLimitOption, ThreadsOption, RepeatsOption, CertificateOption, NoPeersOption, PythonOption, GveOption, VieClusOption, MdmcpOption];
        Array.ForEach(options, root.Add);
    }

    public double TimeLimit(double usual) => parsed.GetValue(TimeLimitOption) ?? usual;

    /// <summary>The outcome of a measurement for each seed.</summary>
    public T[] Repeat<T>(int usual, Func<int, T> measure) => [.. Enumerable.Range(1, Math.Max(1, parsed.GetValue(RepeatsOption) ?? usual)).Select(measure)];

    /// <summary>The networks that the user chose, or else the suite's <paramref name="usual"/> ones.</summary>
    public IReadOnlyList<Network> Networks(string usual, string folder = "", string? options = null)
    {
        var usualList = Path.Combine(Root, "..", "shared", "networks", folder, "reference.csv");
        var all = Network.ReadAll(parsed.GetValue(ReferenceOption) ?? usualList, options);
        var names = (parsed.GetValue(OnlyOption) ?? usual).Split(',', StringSplitOptions.TrimEntries);
        return names is ["all"] ? all : [.. names.Select(name => all.Find(network => network.Name == name)
            ?? throw new InputException($"unknown network '{name}': choose from {string.Join(", ", all.Select(network => network.Name))}"))];
    }

    public string Scratch(string name) => Path.Combine(_scratch.FullName, name);

    public Outcome Qmax(params IEnumerable<object> arguments) => Run(Command, arguments);

    /// <summary>Runs <c>qmax solve --json</c>.</summary>
    public Solved Solve(Network network, int seed, params IEnumerable<object> arguments) =>
        new(Qmax(["solve", network.Path, .. network.Options, "--json", "--seed", seed, "--threads", Threads, .. arguments]));

    public Outcome Run(string program, params IEnumerable<object> arguments) =>
        Outcome.Of(program, arguments.Select(argument => Convert.ToString(argument, CultureInfo.InvariantCulture)!), Scratch("memory"));

    public void Dispose() => _scratch.Delete(recursive: true);

    private static Option<T> Declare<T>(string name, string help) => new(name) { Description = help, Recursive = true };

    private static string FindRoot(string? folder) =>
        folder is null ? Environment.CurrentDirectory : File.Exists(Path.Combine(folder, "Optimization.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}

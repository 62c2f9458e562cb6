using Qmax.Runner.Campaigns.Records;
using Qmax.Solvers;

namespace Qmax.Runner.Campaigns.Definition;

/// <summary>
/// Multiplies instances, methods, swept options and seeds into runs, each named by a digest of all that decides its
/// result.
/// </summary>
internal sealed class RunPlanner(TomlSection root, double? graceSeconds, int? memoryMegabytes)
{
    private const double DefaultGraceSeconds = 30;

    // The default of solve follows the machine, and results depend on it.
    private static readonly Setting[] OneThread = [new Setting("threads", "threads", "1")];

    private readonly Dictionary<string, string> _hashes = [];
    private readonly Dictionary<string, SolveOptions> _checked = [];
    private readonly Dictionary<(string Instance, string Method, int Seed), string> _named = [];
    private readonly Dictionary<string, Setting> _leftOut = [];
    private readonly HashSet<string> _used = [];

    /// <summary>An option that reached none of the methods that it was set for.</summary>
    public Setting? Unused => _leftOut.FirstOrDefault(option => !_used.Contains(option.Key)).Value;

    public List<PlannedRun> Plan(
        IReadOnlyList<InstanceEntry> instances, IReadOnlyList<MethodEntry> methods, IReadOnlyList<Setting[]> shared)
    {
        var pairs =
            from instance in instances
            from method in methods
            select (Instance: instance, Method: method, Options: OptionsOf(instance, method, shared));
        RunCount.Check(pairs.Sum(pair => RunCount.Of(pair.Options) * pair.Method.Seeds.Count), root);

        List<PlannedRun> runs = [];
        var idle = methods.ToHashSet();
        foreach (var (instance, method, options) in pairs)
        {
            foreach (var run in Setting.Combinations(options).SelectMany(settings => Plan(instance, method, settings)))
            {
                idle.Remove(method);
                if (IsNew(run, instance, method))
                {
                    runs.Add(run);
                }
            }
        }

        var example = instances[0].Generator is null ? instances[0].Name : $"{instances[0].Name} seed=1";
        return idle.FirstOrDefault()?.Partitions is { } folder ? throw folder.NothingFound(example) : runs;
    }

    /// <summary>A method's option overrides an instance's, which overrides the campaign's.</summary>
    private static Setting[][] OptionsOf(InstanceEntry instance, MethodEntry method, IReadOnlyList<Setting[]> shared)
    {
        Setting[][] layers = [OneThread, .. shared, .. instance.Options, .. method.Options];
        return Array.FindAll(
            layers,
            values => values == layers.Last(other => other[0].Name == values[0].Name) && method.Uses(values[0]));
    }

    /// <summary>
    /// A method is called after its swept options and, unless the user named it, after all of its own.
    /// </summary>
    private static string NameOf(MethodEntry method, Setting[] settings, SolveOptions options, HashSet<Setting> own)
    {
        var isNamed = method.Name is not null;
        var shown = settings.Where(setting => setting switch
        {
            _ when SolveSettings.StatesProblem(setting) => false,
            { Name: "method" } => setting.IsSwept && isNamed,
            _ => setting.IsSwept || (!isNamed && own.Contains(setting) && !SolveSettings.IsOutput(setting)),
        });
        return Setting.Label(method.Name ?? options.Method!, shown);
    }

    private static bool IsSearchOption(Setting setting) =>
        !SolveSettings.StatesProblem(setting) && !SolveSettings.IsOutput(setting);

    /// <summary>
    /// Leaves out what Qmax's method does not take. The memory limit also holds for the run's process.
    /// </summary>
    private Setting[] Used(Setting[] settings, MethodEntry method, HashSet<Setting> own)
    {
        var taken = SolveSettings.Taken(settings);
        return Array.FindAll(settings, setting =>
        {
            var scope = own.Contains(setting) ? setting.Key : setting.Name;
            var isUsed = !method.IsOurs || setting.Name == "memory-limit" || taken.Contains(setting);
            _ = isUsed ? _used.Add(scope) : _leftOut.TryAdd(scope, setting);
            return isUsed;
        });
    }

    private IEnumerable<PlannedRun> Plan(InstanceEntry instance, MethodEntry method, Setting[] given)
    {
        // A checkpoint is no part of a run's ID, so asking for one repeats no run.
        var checkpoint = Array.Find(given, each => each is { Name: SolveSettings.Checkpoint, IsParameter: false });
        var listed = Array.FindAll(given, setting => setting != checkpoint);
        var options = Check(listed, method);
        var keepsCheckpoint = checkpoint is { IsOff: false }
            && method.IsOurs
            && Solver.All.First(known => known.Name == options.Method).KeepsCheckpoints;
        var own = method.Options.SelectMany(values => values).ToHashSet();
        var settings = Used(listed, method, own);
        var variant = Array.FindAll(
            settings, setting => SolveSettings.StatesProblem(setting) && (setting.IsSwept || own.Contains(setting)));
        var sweep = instance.Sweep is { } point ? point with { Series = Setting.Label(point.Series, variant) } : null;

        var located = WithInputs(settings, setting => Path.GetFullPath(setting.Value, root.Folder));
        var hashed = WithInputs(located, setting => Hash(setting.Value, setting.Key));
        var outside = method.Command?.Plan(located, options, Hash);
        string[] identity = [.. Setting.Arguments(hashed), .. outside?.Identity ?? []];
        Setting[] withUnused = [.. hashed, .. listed.Except(settings)];
        var untimed = Setting.Arguments(withUnused.Where(setting => setting.Name != "time-limit"));
        var problem = SolveSettings.Canonical(hashed);
        var problemOptions = SolveSettings.Canonical(settings);
        var format = SolveSettings.ValueOf(settings, "format") ?? "";
        var objective = SolveSettings.ValueOf(settings, "objective");
        var truthHash = instance.Truth is null ? "" : Hash(instance.Truth, instance.Key);
        var template = new RunSpec
        {
            Id = "",
            Instance = Setting.Label(instance.Name, variant),
            Method = NameOf(method, settings, options, own),
            Seed = 0,
            File = instance.File,
            FileHash = instance.File is null ? null : Hash(instance.File, instance.Key),
            Truth = instance.Truth,
            ProblemOptions = Setting.Arguments(located.Where(SolveSettings.StatesProblem)),
            SearchOptions = Setting.Arguments(SolveSettings.Taken(located).Where(IsSearchOption)),
            Outputs = settings.Where(SolveSettings.IsOutput)
                .ToDictionary(output => output.Name, output => output.Value),
            Limits = LimitsOf(options) with { IsOutside = outside is not null },
            Program = outside?.Program,
        };

        foreach (var seed in method.Seeds)
        {
            var spec = WithSeed(template, instance, seed);
            if (method.Partitions is not null && (spec = WithPartition(spec, instance, method)).Partition is null)
            {
                continue;
            }

            var network = spec.FileHash ?? Digest.Of(spec.Generator!);
            string[] partition = spec.Partition is null ? [] : ["partition", spec.Partition.Hash];
            string[] subject = [network, Path.GetFileName(spec.File) ?? "", truthHash, $"{seed}"];
            spec = spec with
            {
                Id = Digest.Of([.. subject, .. identity, .. partition]),
                FormerId = listed.Length > settings.Length
                    ? Digest.Of([.. subject, .. Setting.Arguments(withUnused)])
                    : null,
                Series = keepsCheckpoint ? Digest.Of([.. subject, .. untimed]) : null,
            };
            yield return new PlannedRun(
                spec, template.Instance, Digest.Of(network, format, problem), problemOptions, objective, sweep);
        }
    }

    private static RunSpec WithSeed(RunSpec spec, InstanceEntry instance, int seed)
    {
        var networkSeed = instance.GeneratorSeed ?? $"{seed}";
        return instance.Generator is null ? spec with { Seed = seed } : spec with
        {
            Seed = seed,
            Instance = $"{spec.Instance} seed={networkSeed}",
            Generator = [.. instance.Generator, $"--seed={networkSeed}"],
        };
    }

    private Setting[] WithInputs(Setting[] settings, Func<Setting, string> value) => Array.ConvertAll(
        settings,
        setting => SolveSettings.NamesFile(setting, root.Folder) ? setting with { Value = value(setting) } : setting);

    private RunSpec WithPartition(RunSpec spec, InstanceEntry instance, MethodEntry method)
    {
        string[] names = instance.File is null ? [spec.Instance] : [spec.Instance, instance.Name];
        var hasOwnNetwork = instance is { Generator: not null, GeneratorSeed: null };
        var path = method.Partitions!.Find(names, spec.Seed, hasOwnNetwork || spec.Seed == method.Seeds[0]);
        return path is null ? spec : spec with { Partition = new GivenPartition(path, Hash(path, method.Key)) };
    }

    private RunLimits LimitsOf(SolveOptions options) => new(
        options.TimeLimit.TotalSeconds,
        graceSeconds ?? DefaultGraceSeconds,
        memoryMegabytes ?? (options.MemoryLimitMegabytes * 5L / 4) + 256,
        options.Threads);

    /// <summary>A run that is listed twice counts once, but two different runs may not share their names.</summary>
    private bool IsNew(PlannedRun run, InstanceEntry instance, MethodEntry method)
    {
        var names = (run.Spec.Instance, run.Spec.Method, run.Spec.Seed);
        if (_named.TryGetValue(names, out var id) && id != run.Spec.Id)
        {
            throw root.ErrorAt(
                $"{instance.Key} and {method.Key}",
                $"another run is also called '{names.Method}' on '{names.Instance}': give one of them another name");
        }

        return _named.TryAdd(names, run.Spec.Id);
    }

    private SolveOptions Check(Setting[] settings, MethodEntry method)
    {
        var ours = Array.FindAll(settings, setting => !setting.IsParameter);
        var key = string.Join('\0', Setting.Arguments(ours));
        return _checked.TryGetValue(key, out var options)
            ? options
            : _checked[key] = Setting.Check(ours, SolveSettings.Validate, root, method.Key);
    }

    private string Hash(string path, string key)
    {
        try
        {
            return _hashes.TryGetValue(path, out var hash) ? hash : _hashes[path] = Digest.OfFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw root.ErrorAt(key, Path.Exists(path) ? error.Message : $"no such file: {path}");
        }
    }
}

using Qmax.Models.Certificates.Communities;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Communities;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Contest;

namespace Qmax.Solvers.Search.Stages;

/// <summary>The bound over whole communities on one small part. It falls in stages, each with its own proof.</summary>
internal sealed class CommunityPart : IPartBound
{
    /// <summary>The work of the first plan: a fixed amount, and so much for the cube of the nodes.</summary>
    private const long LeastOpening = 100_000_000;
    private const long OpeningPerCube = 600;

    /// <summary>The stages after the first are taken to cost so many times as much.</summary>
    private const double LaterStages = 4;

    private readonly PartTask _task;
    private readonly Subproblem _problem;
    private readonly RoundedWeights _weights;
    private readonly Planner _planner;
    private IEnumerator<StagePlan?>? _planning;
    private Stage? _stage;
    private StagePlan? _proven;
    private long _searched;
    private bool _hasFailedToPlan;

    private CommunityPart(PartTask task, BinaryReader? saved, Rng rng)
    {
        (_task, _problem) = (task, task.Tree.Root.Restrict(task.Links, out _)!);
        var unit = saved?.ReadDouble() ?? RoundedWeights.FinestUnit(_problem, task.Tree.Tolerance.Width);
        _weights = new RoundedWeights(_problem, unit);
        var step = (long)Math.Clamp(Math.Round(task.Tree.Tolerance.Width / unit), 1, int.MaxValue);
        _planner = new Planner(_weights, step, MostListed, rng);
        Bound = saved?.ReadDouble() ?? double.PositiveInfinity;
        _proven = saved?.ReadOptional(() => ReadPlan(saved));
        _stage = saved?.ReadOptional(() => new Stage(_weights, ReadStage(saved)));
    }

    public static BoundKind Kind { get; } =
        new("communities", Opening, (task, saved, rng) => new CommunityPart(task, saved, rng));

    public double Bound { get; private set; }

    public long Work => _planner.Work + _searched;

    public long Bytes => (long)Community.Bytes * (_planner.Columns + (_stage?.Listed ?? 0));

    public bool CanAdvance => !IsListTooLong && !(_proven?.Level <= Goal);

    public bool IsShortOfMemory => IsListTooLong && MostListed < ProfitableSets.MostSets;

    public double? WorkLeft => _stage?.Plan.Level <= Goal ? StageLeft : StageLeft + (_planner.GoalCost ?? Guess);

    public (double Bound, double Work)? NextFall =>
        _stage is null ? null : (Math.Max(_weights.ValueAt(_stage.Plan.Level), _task.Incumbent.Value), StageLeft);

    public string Size => _stage is null ? $"{_planner.Columns} columns" : $"{_stage.Listed} communities";

    private long MostListed => Math.Min(_task.Tree.Memory / 2 / Community.Bytes, ProfitableSets.MostSets);

    private bool IsListTooLong => _planner.IsListTooLong || _stage?.Listed > MostListed;

    /// <summary>The level that would prove the incumbent.</summary>
    private long Goal => _weights.LevelBelow(_task.Incumbent.Cutoff);

    /// <summary>Until the first stage ends there is no bound to be judged by, so a proof is taken to be near.</summary>
    private double? Guess => _proven is null && !_hasFailedToPlan ? LaterStages * (Work + StageLeft) : null;

    private double StageLeft => _stage is null ? 0 : Math.Max(_stage.Plan.Cost - _stage.Work, _stage.Work / 4.0);

    public void Advance(long work, int threads, CancellationToken token)
    {
        var end = Work + Math.Max(1, work);
        while (Work < end && CanAdvance && !token.IsCancellationRequested)
        {
            if (_stage is null)
            {
                Plan(token);
            }
            else
            {
                Search(_stage, end - Work, threads, token);
            }
        }
    }

    public byte[] Proof()
    {
        var words = new WordWriter().Line("communities").Add(_weights.Unit * _task.Problem.Weights.Scale);
        words.Add(_proven!.Level).Add(_weights.Count);
        for (var node = 0; node < _weights.Count; node++)
        {
            words.Add(_problem.Representatives[node]).Add(_proven.Prices[node]);
        }

        return words.Take();
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_weights.Unit);
        writer.Write(Bound);
        writer.WriteOptional(_proven, plan => Write(writer, plan));
        writer.WriteOptional(_stage?.ToState(), state => Write(writer, state));
    }

    private static long? Opening(PartTask task)
    {
        var nodes = (long)task.Tree.Root.NodeCount;
        if (nodes - task.Links.Length > NodeSets.MostNodes)
        {
            return null;
        }

        // Pairs, anchors and sizes reach the communities through the subproblem.
        var (_, _, _, minCommunities, maxCommunities, _, weight, adjacency) = Demands.Of(task.Problem.Constraints);
        var isServed = minCommunities is null or 1 && maxCommunities is null && weight is null && adjacency is null;
        nodes = task.Links.Length == 0 ? nodes : task.Tree.Root.Restrict(task.Links, out _)?.NodeCount ?? 0;
        return isServed && nodes is > 0 and <= NodeSets.MostNodes
            ? LeastOpening + (OpeningPerCube * nodes * nodes * nodes)
            : null;
    }

    private static void Write(BinaryWriter writer, StagePlan plan)
    {
        writer.Write(plan.Level);
        writer.WriteAll<int>(plan.Prices);
        writer.Write(plan.Cost);
    }

    private static StagePlan ReadPlan(BinaryReader reader) =>
        new(Level: reader.ReadInt64(), Prices: reader.ReadAll<int>(), Cost: reader.ReadDouble());

    private static void Write(BinaryWriter writer, StageState state)
    {
        Write(writer, state.Plan);
        writer.Write(state.Work);
        writer.Write(state.Turns);
        writer.Write(state.Flat);
        writer.WriteAll<SetBranch>(state.Sets);
        writer.WriteAll<Community>(state.List);
        writer.WriteAll<int>(state.Choices);
    }

    private static StageState ReadStage(BinaryReader reader) => new(
        ReadPlan(reader),
        Work: reader.ReadInt64(),
        Turns: reader.ReadInt32(),
        Flat: reader.ReadInt64(),
        Sets: reader.ReadAll<SetBranch>(),
        List: reader.ReadAll<Community>(),
        Choices: reader.ReadAll<int>());

    private void Plan(CancellationToken token)
    {
        if (_planning is null)
        {
            var labels = _task.Incumbent.Labels ?? [];
            foreach (var community in labels.Index().GroupBy(node => node.Item, node => _problem.NodeOf[node.Index]))
            {
                _planner.Add(community.Aggregate(UInt128.Zero, (set, node) => set | NodeSets.Of(node)));
            }

            _planning = _planner.Plan(_proven?.Level, () => Goal, _searched).GetEnumerator();
        }

        _planner.Token = token;
        if (!_planning.MoveNext() || token.IsCancellationRequested)
        {
            (_planning, _hasFailedToPlan) = (null, true);
        }
        else if (_planning.Current is { } plan)
        {
            (_stage, _planning) = (new Stage(_weights, StageState.Of(plan)), null);
        }
    }

    private void Search(Stage stage, long work, int threads, CancellationToken token)
    {
        var before = stage.Work;
        stage.RaiseTo(Goal);
        foreach (var communities in stage.Advance(work, threads, token))
        {
            _task.Incumbent.Offer(
                Array.ConvertAll(_problem.NodeOf, node => Array.FindIndex(communities, members => members.Has(node))));
        }

        _searched += stage.Work - before;
        if (stage.IsDone)
        {
            // Each partition at the level or above was offered, and is no better than the incumbent but for noise.
            var value = _task.Incumbent.Value;
            var noise = double.IsFinite(value) ? _problem.Noise + (3 * RoundingError.Relative * Math.Abs(value)) : 0;
            Bound = Math.Min(Bound, Math.Max(_weights.ValueAt(stage.Plan.Level), value + noise));
            (_proven, _stage) = (stage.Plan, null);
        }
    }
}

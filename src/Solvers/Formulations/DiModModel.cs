using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>
/// DiMod's MIP (equations 3 and 5 to 11), for any pair weights: Y_nm is 1 when block n is in module m.
/// The sums of equations 8 and 10 stand directly in the objective.
/// </summary>
internal sealed class DiModModel
{
    private readonly ModuleAssignment _task;
    private readonly Blocks _blocks;

    /// <summary>The variable Y_nm at [n][m], or -1 where the module is not open to the block.</summary>
    private readonly int[][] _y;
    private readonly ConnectingFlow? _flow;

    /// <summary>The binaries that the flow rests on, each with its value for the blocks' modules.</summary>
    private readonly List<(int Variable, Predicate<int[]> IsSet)> _indicators = [];

    public DiModModel(ModuleAssignment task, CancellationToken token)
    {
        _task = task;
        _blocks = task.Blocks;
        var weights = _blocks.Weights;
        Model = new LinearModel { Offset = weights.Scale * weights.Constant, Step = weights.Scale * weights.Step };
        var products = NullProduct.Of(weights);
        _y = new int[_blocks.Count][];
        for (var n = 0; n < _blocks.Count; n++)
        {
            // The products count each block with itself, which is no pair.
            var itself = products.Sum(product => product.Price[n] * product.Mass[n]);
            _y[n] = [.. Enumerable.Repeat(-1, task.Modules)];
            foreach (var m in task.Choices[n])
            {
                _y[n][m] = Model.AddBinary(new("Y", n, Module: m), weights.Scale * (itself + task.PullOf(n, m)));
            }

            Model.AddRow(new("assign", n), [.. task.Choices[n].Select(m => Y(n, m, 1))], Sense.Equal, 1);
        }

        var capacities = CapacityRows.Of(_blocks);
        for (var m = 0; m < task.Modules; m++)
        {
            token.ThrowIfCancellationRequested();
            int[] candidates = [.. Enumerable.Range(0, _blocks.Count).Where(n => _y[n][m] >= 0)];
            AddLinks(m, candidates);
            foreach (var (index, product) in products.Index())
            {
                AddProduct(m, candidates, product, products.Count > 1 ? $"{index + 1}" : "");
            }

            AddCannotLinks(m, candidates);
            AddAnchors(m, candidates);
            foreach (var (name, limits) in capacities)
            {
                AddCapacity(m, candidates, name, limits);
            }
        }

        _flow = _blocks.Adjacency is null ? null : Connect();
    }

    public LinearModel Model { get; }

    /// <summary>
    /// The square root of the block count, within 16 and 64, or as many as the rules need. Modules may stay empty.
    /// </summary>
    public static int DefaultModules(Blocks blocks)
    {
        var usual = Math.Clamp((int)Math.Sqrt(blocks.Count), 16, 64);
        var filled = (int)blocks.Capacities.Max(limits => 1 + (limits.Loads!.Sum() / limits.Most));
        int[] wanted = [usual, filled, blocks.MinCommunities, blocks.Anchors.Sum()];
        return Math.Min(blocks.MaxCommunities, wanted.Max());
    }

    /// <summary>The size of the model in which every module is open to every block.</summary>
    public static ModelSize SizeOf(double blocks, double links, int rank, double modules, Backend? backend)
    {
        // For CP-SAT, a total may give way to its terms in each product's row.
        var spelledOut = backend == Backend.CpSat ? blocks * blocks * rank / 4 : 0;
        return new ModelSize(
            Variables: modules * (blocks + links + (blocks * rank)),
            Rows: modules * ((2 * links) + (2 * blocks * rank)),
            Terms: modules * ((4 * links) + (blocks * (3 + (6 * rank))) + spelledOut));
    }

    /// <summary>
    /// Numbers the modules by their first block in this order: a block may be in a module only if an earlier one is in
    /// the module before.
    /// </summary>
    public void OrderModules(int[] order)
    {
        for (var place = 2; place < order.Length; place++)
        {
            foreach (var m in _task.Choices[order[place]].Where(m => m > 1))
            {
                var block = order[place];
                var earlier = order[(m - 1)..place].Select(other => Y(other, m - 1, 1));
                Model.AddRow(new("order", block, Module: m), [.. earlier, Y(block, m, -1)], Sense.AtLeast, 0);
            }
        }
    }

    /// <summary>Keeps the first modules from staying empty.</summary>
    public void FillModules(int count)
    {
        for (var m = 0; m < count; m++)
        {
            var candidates = Enumerable.Range(0, _blocks.Count).Where(n => _y[n][m] >= 0);
            Model.AddRow(new("filled", Module: m), [.. candidates.Select(n => Y(n, m, 1))], Sense.AtLeast, 1);
        }
    }

    public double[] Encode(int[] modules)
    {
        var values = new double[Model.Variables.Count];
        foreach (var (n, m) in modules.Index())
        {
            values[_y[n][m]] = 1;
        }

        Model.Complete(values);
        _indicators.ForEach(indicator => values[indicator.Variable] = indicator.IsSet(modules) ? 1 : 0);
        _flow?.Encode(modules, values);
        return values;
    }

    public int[] Decode(double[] values) =>
        [.. _task.Choices.Select((choices, n) => choices.MaxBy(m => values[_y[n][m]]))];

    /// <summary>The term coefficient · Y_nm.</summary>
    private LinearTerm Y(int n, int m, double coefficient) => new(_y[n][m], coefficient);

    /// <summary>
    /// LS_nem = Y_nm · Y_em: equations 6 and 7 for a link that attracts, and their counterpart for one that repels.
    /// </summary>
    private void AddLinks(int m, int[] candidates)
    {
        var links = _blocks.Weights.Links;
        foreach (var n in candidates)
        {
            for (var at = links.Offsets[n]; at < links.Offsets[n + 1]; at++)
            {
                var e = links.Columns[at];
                var weight = _blocks.Weights.Scale * links.Values[at];
                if (e < n || _y[e][m] < 0 || weight == 0)
                {
                    continue;
                }

                var both = new LinearTerm(Model.AddImplied(new("LS", n, e, Module: m), weight), 1);
                if (weight > 0)
                {
                    Model.AddRow(new("link", n, e, Module: m), [Y(n, m, -1), both], Sense.AtMost, 0);
                    Model.AddRow(new("link", e, n, Module: m), [Y(e, m, -1), both], Sense.AtMost, 0);
                }
                else
                {
                    Model.AddRow(new("link", n, e, Module: m), [Y(n, m, -1), Y(e, m, -1), both], Sense.AtLeast, -1);
                }
            }
        }
    }

    /// <summary>
    /// D_m (equation 3) and DY_nm = D_m · Y_nm (equation 9), or minus that where the price is negative.
    /// U is the most that D_m can be without n, and a second row holds DY_nm to the least that D_m can be with n.
    /// </summary>
    private void AddProduct(int m, int[] candidates, NullProduct product, string suffix)
    {
        if (!Array.Exists(candidates, n => product.Mass[n] != 0))
        {
            return;
        }

        LinearTerm[] masses = [.. candidates.Select(n => Y(n, m, product.Mass[n]))];
        var total = Model.AddTotal(new("D" + suffix, Module: m), new("degree" + suffix, Module: m), masses);
        var range = Model.Variables[total];
        var costStem = "DY" + suffix;
        var productStem = "product" + suffix;
        var floorStem = "floor" + suffix;
        foreach (var n in candidates.Where(n => product.Price[n] != 0))
        {
            // The range of sign · D_m without the block's own mass.
            var sign = Math.Sign(product.Price[n]);
            var own = sign * product.Mass[n];
            var (lower, upper) = sign > 0 ? (range.Lower, range.Upper) : (-range.Upper, -range.Lower);
            var least = lower - Math.Min(own, 0);
            var most = upper - Math.Max(own, 0);

            var price = _blocks.Weights.Scale * Math.Abs(product.Price[n]);
            var name = new Symbol(costStem, n, Module: m);
            var cost = new LinearTerm(Model.AddCost(name, Math.Min(0, least + own), Math.Max(0, most + own), price), 1);
            Model.AddRow(
                new(productStem, n, Module: m), [new(total, -sign), Y(n, m, -most), cost], Sense.AtLeast, -most);
            Model.AddRow(new(floorStem, n, Module: m), [Y(n, m, -(least + own)), cost], Sense.AtLeast, 0);
        }
    }

    private void AddCannotLinks(int m, int[] candidates)
    {
        foreach (var n in candidates)
        {
            foreach (var e in _blocks.Apart.ColumnsOf(n))
            {
                if (e > n && _y[e][m] >= 0)
                {
                    Model.AddRow(new("apart", n, e, Module: m), [Y(n, m, 1), Y(e, m, 1)], Sense.AtMost, 1);
                }
            }
        }
    }

    private void AddAnchors(int m, int[] candidates)
    {
        LinearTerm[] anchors = [.. candidates.Where(n => _blocks.Anchors[n] > 0).Select(n => Y(n, m, 1))];
        if (anchors.Length > 1)
        {
            Model.AddRow(new("fixed", Module: m), anchors, Sense.AtMost, 1);
        }
    }

    /// <summary>Only a task without weights has modules that are occupied.</summary>
    private void AddCapacity(int m, int[] candidates, string name, Capacity limits)
    {
        var occupied = _task.Occupied[m];
        LinearTerm[] loads = [.. candidates.Select(n => Y(n, m, limits.LoadOf(n)))];
        if (occupied + loads.Sum(term => term.Coefficient) > limits.Most)
        {
            Model.AddRow(new("max" + name, Module: m), loads, Sense.AtMost, limits.Most - occupied);
        }

        if (occupied > 0 && occupied < limits.Least)
        {
            Model.AddRow(new("min" + name, Module: m), loads, Sense.AtLeast, limits.Least - occupied);
        }
        else if (occupied == 0 && limits.Least > (name == "size" ? 1 : 0))
        {
            var used = Model.AddImplied(new("has" + name, Module: m), 0);
            foreach (var n in candidates)
            {
                Model.AddRow(new("adds" + name, n, Module: m), [Y(n, m, -1), new(used, 1)], Sense.AtLeast, 0);
            }

            Model.AddRow(new("min" + name, Module: m), [.. loads, new(used, -limits.Least)], Sense.AtLeast, 0);
        }
    }

    /// <summary>There are no more roots than modules in use.</summary>
    private ConnectingFlow Connect()
    {
        var flow = new ConnectingFlow(Model, _blocks, Inside);
        List<LinearTerm> surplus = [.. flow.Roots.Select(root => new LinearTerm(root, 1))];
        foreach (var m in Enumerable.Range(0, _task.Modules))
        {
            var used = new LinearTerm(Indicator(new("used", Module: m), modules => modules.Contains(m)), -1);
            var members = Enumerable.Range(0, _blocks.Count).SelectMany(n => OpenY(n, m, 1));
            Model.AddRow(new("uses", Module: m), [.. members, used], Sense.AtLeast, 0);
            surplus.Add(used);
        }

        Model.AddRow(new("roots"), [.. surplus], Sense.AtMost, 0);
        foreach (var (a, b) in _blocks.TiedPairs)
        {
            Model.AddRow(new("together", a, b), [new(Inside(a, b), 1)], Sense.Equal, 1);
        }

        return flow;
    }

    /// <summary>Adds a binary that is 0 if two blocks are in different modules.</summary>
    private int Inside(int a, int b)
    {
        var inside = new LinearTerm(Indicator(new("inside", a, b), modules => modules[a] == modules[b]), 1);
        foreach (var m in _task.Choices[a])
        {
            Model.AddRow(new("within", a, b, Module: m), [Y(a, m, 1), .. OpenY(b, m, -1), inside], Sense.AtMost, 1);
        }

        return inside.Variable;
    }

    private int Indicator(Symbol name, Predicate<int[]> isSet)
    {
        _indicators.Add((Model.AddBinary(name, 0), isSet));
        return _indicators[^1].Variable;
    }

    /// <summary>No term where the module is not open to the block.</summary>
    private LinearTerm[] OpenY(int n, int m, double coefficient) => _y[n][m] < 0 ? [] : [Y(n, m, coefficient)];
}

using Qmax.Models.Options;

namespace Qmax.Models.Constraints;

/// <summary>The limits on size or on weight, with the words for a conflict.</summary>
internal sealed class NamedCapacity
{
    private readonly WholeWeights? _weights;

    /// <param name="rules">A problem's.</param>
    /// <param name="loads">That of each block.</param>
    /// <param name="pick">Takes this capacity from demands.</param>
    /// <param name="weights">Null for sizes.</param>
    private NamedCapacity(
        PartitionConstraints rules, long[] loads, Func<Demands, Capacity?> pick, WholeWeights? weights)
    {
        (Loads, Total, _weights) = (loads, loads.Sum(), weights);
        (_, Least, Most) = pick(Demands.Of(rules))!;
        foreach (var option in PartitionConstraints.Options.InForce(rules))
        {
            // What a rule demands by itself tells whether a limit is its own.
            var own = pick(rules.InForce.First(rule => rule.Keyword == option.Option.Name).AddTo(Demands.None, rules));
            LeastRule ??= own?.Least == Least && Least > (weights is null ? 1 : 0) ? $"{option}" : null;
            MostRule ??= own?.Most == Most && (Most < Total || option.Option.Name == "max-size") ? $"{option}" : null;
        }
    }

    public long[] Loads { get; }

    public long Total { get; }

    public long Least { get; }

    public long Most { get; }

    /// <summary>The rule that sets the limit, such as "min-size 5"; null if none does.</summary>
    public string? LeastRule { get; }

    /// <inheritdoc cref="LeastRule"/>
    public string? MostRule { get; }

    /// <summary>One for each of <see cref="Blocks.Capacities"/>.</summary>
    public static NamedCapacity[] Of(PartitionConstraints rules, Blocks blocks)
    {
        var size = new NamedCapacity(rules, blocks.Capacities[0].Loads!, demands => demands.Size, null);
        return blocks.Weight?.Loads is { } loads
            ? [size, new(rules, loads, demands => demands.Weight, rules.GivenWeights)]
            : [size];
    }

    /// <summary>The fewest communities that can hold a sum, once no block is known to exceed the limit.</summary>
    public long Fewest(long sum) => Math.Max(1, (sum + Most - 1) / Most);

    /// <summary>A sum in the user's terms.</summary>
    public string Spell(long sum) => _weights is null
        ? $"{sum} node{(sum == 1 ? "" : "s")}"
        : $"{Quantities.Spell(_weights.Shown(sum))} units of weight";
}

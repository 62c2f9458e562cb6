using Tomlyn.Model;

namespace Qmax.Runner.Campaigns.Definition;

/// <summary>An item of <c>methods</c>: a method's name, or a table of options with a name of the user's and seeds of its own.</summary>
internal sealed record MethodEntry(string Key, string? Name, IReadOnlyList<int> Seeds, IReadOnlyList<Setting[]> Options)
{
    public static MethodEntry Read(TomlSection root, string key, object value, IReadOnlyList<int> seeds)
    {
        if (value is not TomlTable table)
        {
            return new MethodEntry(key, null, seeds, [[new Setting(key, "method", root.AsText(key, value))]]);
        }

        var section = root.Nested(key, table);
        var (name, ownSeeds, options) = (section.Text("name"), ReadSeeds(section), SolveSettings.Read(section));
        return section.Has("method") ? new MethodEntry(key, name, ownSeeds ?? seeds, options)
            : name is not null ? new MethodEntry(key, null, ownSeeds ?? seeds, [[new Setting(section.KeyOf("name"), "method", name)], .. options])
            : throw section.Error("method", "missing: name the method");
    }

    public static IReadOnlyList<int>? ReadSeeds(TomlSection section)
    {
        int[] seeds = [.. section.Items("seeds").Select(item => section.AsInteger(item.Key, item.Value, int.MinValue))];
        return seeds.Length == 0 ? null
            : seeds.CountBy(seed => seed).FirstOrDefault(seed => seed.Value > 1) is { Value: > 1 } twice ? throw section.Error("seeds", $"{twice.Key} is listed twice")
            : seeds;
    }
}

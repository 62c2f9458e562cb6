using System.Runtime.InteropServices;
using System.Text.Json;
using Qmax.Models.Formats;
using Qmax.Models.Options;
using Qmax.Runner.Jobs;

namespace Qmax.Runner.Serving;

/// <summary>
/// A message from the caller: a command, its options as texts, and inputs in memory. Nodes are given by index.
/// </summary>
internal sealed class Call(JsonElement message, byte[][] parts) : ICaller
{
    public string Command => Text("command");

    public IEnumerable<OptionText> Options => message.GetProperty("options").EnumerateObject()
        .Select(option => new OptionText(option.Name, option.Value.GetString()!));

    /// <summary>Null if the graph is in a file.</summary>
    public SentGraph? Graph => field ??= Section("graph") is { } sent ? new SentGraph(sent) : null;

    public bool Has(string name) => message.TryGetProperty(name, out _);

    public bool Is(string name) => Has(name) && message.GetProperty(name).GetBoolean();

    public string Text(string name) => message.GetProperty(name).GetString()!;

    public int Whole(string name) => message.GetProperty(name).GetInt32();

    public string[] Texts(string name) =>
        [.. message.GetProperty(name).EnumerateArray().Select(text => text.GetString()!)];

    public IEnumerable<Call> Sections(string name) =>
        message.GetProperty(name).EnumerateArray().Select(section => new Call(section, parts));

    /// <summary>Null if the message has no object of this name.</summary>
    public Call? Section(string name) => Has(name) ? new Call(message.GetProperty(name), parts) : null;

    /// <summary>Empty if the message has no array of this name.</summary>
    public ReadOnlySpan<T> Array<T>(string name)
        where T : struct =>
        Has(name) ? MemoryMarshal.Cast<byte, T>(parts[message.GetProperty(name).GetProperty("$part").GetInt32()]) : [];

    public Source<Partition>? Partition(string name) =>
        Has(name) ? new(new SentCommunities(this, name).AsPartition()) : null;

    public Source<Partition>? Start(JobContext context) =>
        Has("start") ? new(new SentCommunities(this, "start").AsStart(context)) : null;

    /// <summary>Lists of nodes, which come as their sizes and their members one after the other.</summary>
    public int[][] Groups(string name)
    {
        if (Section(name) is not { } section)
        {
            return [];
        }

        var sizes = section.Array<int>("sizes");
        var members = section.Array<int>("members");
        var groups = new int[sizes.Length][];
        for (var group = 0; group < groups.Length; group++)
        {
            groups[group] = members[..sizes[group]].ToArray();
            members = members[sizes[group]..];
        }

        return groups;
    }

    public Source<Grouping>? Grouping(string name) =>
        Has(name) ? new(new SentCommunities(this, name).AsGrouping()) : null;

    public Graph? Read(ReadOptions options, JobContext context) => Is("withoutEdges") && Texts("names") is var names
        ? Models.Graphs.Graph.FromEdges(names.Length, [], names: names)
        : Graph?.Read(options, context);

    public ConstraintRequest Supply(ConstraintRequest constraints) => constraints with
    {
        SentWeights = Section("nodeWeights") is { } sent && new SentColumn(sent) is var weights
            ? [.. Enumerable.Range(0, sent.Whole("nodeCount")).Select(weights.Text)]
            : null,
        Rules = constraints.Rules with
        {
            MustLink = Pairs("mustLink"),
            CannotLink = Pairs("cannotLink"),
            FixedGroups = Has("fix") ? new SentCommunities(this, "fix").AsFixedGroups() : [],
        },
    };

    private (int, int)[] Pairs(string name) => System.Array.ConvertAll(Groups(name), pair => (pair[0], pair[1]));
}

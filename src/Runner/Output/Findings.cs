using Qmax.Runner.Commands;

namespace Qmax.Runner.Output;

/// <summary>What <c>score</c> and <c>describe</c> print: single figures, then tables.</summary>
internal sealed class Findings
{
    /// <summary>Each under its name in JSON.</summary>
    public List<(string Key, object Value)> Facts { get; } = [];

    public List<Listing> Tables { get; } = [];

    public void Print(Terminal terminal, Graph graph, bool asJson)
    {
        if (asJson)
        {
            terminal.WriteJson(json =>
            {
                json.WriteGraph(graph);
                Facts.ForEach(fact => Listing.WriteCell(json, fact.Key, fact.Value));
                Tables.ForEach(table => table.WriteJson(json));
            });
            return;
        }

        var width = Facts.Max(fact => Listing.Label(fact.Key).Length) + 2;
        terminal.Out.WriteLine("graph".PadRight(width) + Models.Formats.GraphFile.Describe(graph));
        Facts.ForEach(fact => terminal.Out.WriteLine(Listing.Label(fact.Key).PadRight(width) + Listing.Text(fact.Value)));
        Tables.ForEach(table => table.WriteText(terminal.Out));
    }
}

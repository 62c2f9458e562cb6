namespace Qmax.Models.Formats.Readers;

/// <summary>GraphML, with yEd's labels.</summary>
internal sealed class GraphMlReader(GraphBuilder graph, XmlInput xml) : XmlGraphReader(graph, xml)
{
    private string _key = "";
    private bool[] _keyOfEdge = [];

    protected override bool IsDirectedGraph => Xml["edgedefault"] == "directed";

    protected override bool? IsArc => Xml["directed"] is { } directed ? directed is "true" or "1" : null;

    public static Graph Read(GraphBuilder graph) => XmlInput.Read(graph.Input, "graphml", xml => new GraphMlReader(graph, xml).Read(omitsOnes: false));

    protected override void ReadElement()
    {
        switch (Xml.Name)
        {
            case "key":
                (_key, _keyOfEdge) = (Xml["id"] ?? "", Xml["for"] switch { "edge" => [true], "node" => [false], "all" or null => [true, false], _ => [] });
                Array.ForEach(_keyOfEdge, ofEdge => Declare(ofEdge, _key, Xml["attr.name"] ?? (Xml["yfiles.type"] == "nodegraphics" ? "label" : _key)));
                break;
            case "default":
                var value = Xml.Text();
                Array.ForEach(_keyOfEdge, ofEdge => SetDefault(ofEdge, _key, value));
                break;
            case "data" when Wanted(Xml["key"] ?? "") is { } title:
                Offer(title, Xml.Text());
                break;
            case "data":
                Xml.Skip();
                break;
            case "hyperedge":
                throw Input.Fail("hyperedges are not read; replace each by edges between its nodes");
        }
    }
}

using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Options;

/// <summary>The GRAPH argument, and the options that say how to read it.</summary>
internal sealed class GraphOptions
{
    private readonly Argument<string> _path = new("GRAPH") { Description = "The network file, or - for standard input" };
    private readonly Option<string> _format = Text("--format", "NAME", $"Format of GRAPH, if not as it seems: {FormatNames.Readable}");
    private readonly Option<bool> _directed = Flag("--directed", "Read each pair as an arc");
    private readonly Option<bool> _undirected = Flag("--undirected", "Read each arc as an edge");
    private readonly Option<bool> _unweighted = Flag("--unweighted", "Give every edge the weight 1");
    private readonly Option<bool> _noLoops = Flag("--no-loops", "Leave out self-loops, such as a matrix's diagonal");
    private readonly Option<bool> _fisher = Flag("--fisher", "Replace each correlation r by artanh r, and leave out the diagonal");
    private readonly Option<string> _columns = Text("--columns", "S,T[,W]", "Columns of source, target and weight, by name or number from 1");
    private readonly Option<string> _weight = Text("--weight", "NAME", "Column or edge attribute that holds the weight");
    private readonly Option<bool> _header = Flag("--header", "The table's first row names its columns");
    private readonly Option<bool> _noHeader = Flag("--no-header", "The table's first row is data");
    private readonly Option<string> _sheet = Text("--sheet", "NAME", "Sheet of a workbook");
    private readonly Option<string> _relation = Text("--relation", "A[,-B]", "Relations of a Pajek or DL file to add up or subtract, by name or number");
    private readonly Option<string> _encoding = Text("--encoding", "NAME", "Code page of GRAPH, such as windows-1251");

    public GraphOptions(Command command)
    {
        command.Add(_path);
        command.AddAll(_format, _directed, _undirected, _unweighted, _noLoops, _fisher, _columns, _weight, _header, _noHeader, _sheet, _relation, _encoding);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_path);

    /// <summary>Checks the options without touching the file.</summary>
    public ReadOptions ToReadOptions(ParseResult parsed)
    {
        var options = new ReadOptions
        {
            Format = parsed.GetValue(_format),
            Directed = Either(parsed, _directed, _undirected),
            Unweighted = parsed.GetValue(_unweighted),
            DropLoops = parsed.GetValue(_noLoops),
            Fisher = parsed.GetValue(_fisher),
            Columns = parsed.GetValue(_columns)?.Split(',', StringSplitOptions.TrimEntries),
            Weight = parsed.GetValue(_weight),
            Header = Either(parsed, _header, _noHeader),
            Sheet = parsed.GetValue(_sheet),
            Relations = parsed.GetValue(_relation)?.Split(',', StringSplitOptions.TrimEntries),
            Encoding = parsed.GetValue(_encoding),
        };
        options.Validate();
        return options;
    }

    /// <summary>Reads the graph, and says in one line on standard error what was read.</summary>
    public Graph Read(ParseResult parsed, Terminal terminal)
    {
        var read = GraphFile.Read(Path(parsed), ToReadOptions(parsed), terminal.Interruption);
        terminal.Note($"Read {read.Summary}");
        foreach (var note in read.Notes)
        {
            terminal.Remark(note);
        }

        return read.Graph;
    }

    private static Option<string> Text(string name, string value, string description) => new(name) { Description = description, HelpName = value };

    private static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    private static bool? Either(ParseResult parsed, Option<bool> yes, Option<bool> no) => (parsed.GetValue(yes), parsed.GetValue(no)) switch
    {
        (true, true) => throw new InputException($"{yes.Name} and {no.Name} exclude each other"),
        (false, false) => null,
        var (chosen, _) => chosen,
    };
}

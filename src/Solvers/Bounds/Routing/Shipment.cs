namespace Qmax.Solvers.Bounds.Routing;

/// <summary>The flow found at one centre. It is kept apart until its batch ends, so that threads only read what they share.</summary>
internal sealed class Shipment
{
    public List<(int Arc, double Flow)> Arcs { get; } = [];

    public List<(int Node, double Flow)> Entries { get; } = [];

    public List<(int A, int B, double Usage)> Pairs { get; } = [];

    public double Profit { get; set; }

    public long Work { get; set; }

    public void Clear()
    {
        Arcs.Clear();
        Entries.Clear();
        Pairs.Clear();
        (Profit, Work) = (0, 0);
    }
}

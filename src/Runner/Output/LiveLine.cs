using Qmax.Runner.Commands;

namespace Qmax.Runner.Output;

/// <summary>Redraws time, best value, bound and gap on one line of the terminal.</summary>
internal sealed class LiveLine : IProgress<TracePoint>, IDisposable
{
    private const string EraseLine = "\r\e[K";

    private readonly Lock _gate = new();
    private readonly Terminal _terminal;
    private readonly Timer _timer;
    private TracePoint _latest;
    private bool _closed;

    public LiveLine(Terminal terminal)
    {
        _terminal = terminal;
        _timer = new Timer(_ => Draw(), null, 100, 100);
    }

    public void Report(TracePoint value)
    {
        lock (_gate)
        {
            _latest = value;
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _closed = true;
            _terminal.Error.Write(EraseLine);
        }
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (!_closed)
            {
                _terminal.Error.Write(
                    $"{EraseLine}{_terminal.Elapsed.TotalSeconds,6:0.0} s  value {Figures.Value(_latest.Value)}  bound {Figures.Value(_latest.Bound)}  gap {Figures.Gap(_latest.Gap)}");
            }
        }
    }
}

using Qmax.Runner.Jobs;

namespace Qmax.Runner.Output;

/// <summary>
/// Prints a job's notes. In a terminal, one line below them shows the time, and the stage or value, bound and gap.
/// In a log, a long proof gets such a line now and then.
/// </summary>
internal sealed class JobWatcher : IJobObserver, IDisposable
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromMinutes(5);

    private readonly Lock _gate = new();
    private readonly Terminal _terminal;
    private readonly LiveLine _line;
    private string? _stage;
    private TracePoint _latest;
    private TimeSpan _nextLog = LogInterval;

    public JobWatcher(Terminal terminal)
    {
        _terminal = terminal;
        _line = new LiveLine(terminal, () => _stage is null ? null : State());
    }

    public void OnStage(string stage)
    {
        lock (_gate)
        {
            _stage = stage;
            _latest = default;
        }
    }

    public void Report(TracePoint value)
    {
        lock (_gate)
        {
            _latest = value;
            if (value.Proof is not null && !_terminal.IsInteractive && _terminal.Elapsed >= _nextLog)
            {
                _nextLog = _terminal.Elapsed + LogInterval;
                _line.Note(State());
            }
        }
    }

    public void OnRead(string summary) => _line.Note($"Read {summary}");

    public void OnNote(string note) => _line.Note($"Note: {note}");

    public void Dispose() => _line.Dispose();

    private string State()
    {
        lock (_gate)
        {
            var proof = _latest.Proof is { } open ? $"  {Figures.Proof(open)}" : "";
            var state = _latest is { Value: null, Bound: null }
                ? _stage
                : $"value {Figures.Value(_latest.Value)}  bound {Figures.Value(_latest.Bound)}  "
                    + $"gap {Figures.Gap(_latest.Gap)}{proof}";
            return $"{_terminal.Elapsed.TotalSeconds:0.0} s  {state}";
        }
    }
}

namespace Qmax.Solvers.Bounds;

internal static class Tune
{
    static long _last = System.Diagnostics.Stopwatch.GetTimestamp(); static readonly Dictionary<string, double> _t = [];
    public static void Lap(string name) { if (Log != -2) return; lock (_t) { var now = System.Diagnostics.Stopwatch.GetTimestamp(); _t[name] = _t.GetValueOrDefault(name) + (now - _last) / 1e9; _last = now; } }
    public static string Laps => string.Join(" ", _t.Select(p => $"{p.Key}={p.Value:F2}")) + $" gc={GC.GetTotalPauseDuration().TotalSeconds:F2} alloc={GC.GetTotalAllocatedBytes() >> 20}";
    public static double Get(string name, double fallback) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : fallback;
    public static readonly double Log = Get("LOG", 0), Tau = Get("TAU", 2), Floor = Get("FLOOR", 0.02), Omega = Get("OMEGA", 1.1), Inner = Get("INNER", 6), Outer = Get("OUTER", 3),
        Keep = Get("KEEP", 0.6), P = Get("P", 3), Tries = Get("TRIES", 10), Mutate = Get("MUT", 0.7), Second = Get("SECOND", 0.3), MaxTerms = Get("TERMS", 14), MinGain = Get("MINGAIN", 0.02), MinViol = Get("MINVIOL", 0.01),
        Budget = Get("BUDGET", 0.3), Group = Get("GROUP", 60000), Lane = Get("LANE", 250000), Stall = Get("STALL", 0.4), RootStall = Get("RSTALL", 0.05), Window = Get("WINDOW", 8), Dense = Get("DENSE", 300), Noise = Get("NOISE", 0.7),
        Sep = Get("SEP", 1), A = Get("A", 0), B = Get("B", 0), C = Get("C", 0), D = Get("D", 0);
}

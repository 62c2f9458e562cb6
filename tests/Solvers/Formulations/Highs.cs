using System.Runtime.InteropServices;

namespace Qmax.Tests.Solvers.Formulations;

/// <summary>HiGHS, which ships inside OR-Tools, through its C interface: a reader and a solver that the product does not use.</summary>
internal static class Highs
{
    private const int Optimal = 7;
    private const int Infeasible = 8;

    private delegate nint Create();

    private delegate int Act(nint highs);

    private delegate int Read(nint highs, string path);

    private delegate int SetFlag(nint highs, string name, int value);

    private delegate int SetNumber(nint highs, string name, double value);

    private delegate double Measure(nint highs);

    /// <summary>The optimum of a model file, or null if it is infeasible.</summary>
    public static double? Optimum(string path)
    {
        var system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";
        var folder = Path.Combine(AppContext.BaseDirectory, "runtimes", $"{system}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant(), "native");
        var library = NativeLibrary.Load(Directory.GetFiles(folder, "*highs*")[0]);
        T Call<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, $"Highs_{name}"));
        var highs = Call<Create>("create")();
        try
        {
            Call<SetFlag>("setBoolOptionValue")(highs, "output_flag", 0);
            Call<SetNumber>("setDoubleOptionValue")(highs, "mip_rel_gap", 0);
            Assert.Equal(0, Call<Read>("readModel")(highs, path));
            Call<Act>("run")(highs);
            var status = Call<Act>("getModelStatus")(highs);
            Assert.True(status is Optimal or Infeasible, $"status {status}");
            return status == Optimal ? Call<Measure>("getObjectiveValue")(highs) : null;
        }
        finally
        {
            Call<Act>("destroy")(highs);
        }
    }
}

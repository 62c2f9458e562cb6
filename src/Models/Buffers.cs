using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Models;

internal static unsafe class Buffers
{
    private const long HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>
    /// An array with arbitrary contents. On Linux a large one asks for huge pages, since page faults and misses in the address
    /// cache otherwise take much of a large graph's time.
    /// </summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        if ((long)length * Unsafe.SizeOf<T>() >= 2 * HugePage)
        {
            fixed (T* start = array)
            {
                Advise((long)start, (long)(start + length));
            }
        }

        return array;
    }

    private static void Advise(long start, long end)
    {
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out var madvise))
        {
            // It is only advice, so a refusal changes nothing.
            var first = (start + HugePage - 1) & -HugePage;
            ((delegate* unmanaged<nint, nint, int, int>)madvise)((nint)first, (nint)((end & -HugePage) - first), AdviseHugePages);
        }
    }
}

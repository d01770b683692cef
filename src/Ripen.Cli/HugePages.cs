using System.Runtime.InteropServices;

namespace Ripen.Cli;

/// <summary>
/// Asks Linux to hand over the heap's first memory in pages of 2 MB. A short run otherwise takes it 4 KB at a time,
/// which on a virtual machine is a quarter of the run. It is only advice, and changes no result.
/// </summary>
internal static class HugePages
{
    private const string SystemSetting = "/sys/kernel/mm/transparent_hugepage/enabled";
    private const int AdviseHugePages = 14;
    private const nint PageSize = 2 << 20;
    private const nint AdvisedBytes = 1 << 30;

    // About what a first example uses for small objects, and for large arrays.
    private const long SmallObjectBytes = 48 << 20;
    private const long LargeObjectBytes = 30 << 20;

    // Where memory is as tight as this, none is set aside.
    private const long LeastMemory = 1 << 30;

    public static void Request()
    {
        if (!AreOffered() || GC.GetGCMemoryInfo().TotalAvailableMemoryBytes < LeastMemory)
            return;

        // The runtime has reserved one range of addresses for the heap, and a pinned array lies at its start.
        byte[] first = GC.AllocateArray<byte>(1, pinned: true);
        nint start = Marshal.UnsafeAddrOfPinnedArrayElement(first, 0) & -PageSize;
        if (Advise(start, AdvisedBytes, AdviseHugePages) != 0)
            return;

        // It makes that range usable in steps too small for a huge page. Asking it to collect nothing until so much has
        // been used makes a whole stretch usable at once, without touching it. Collection then resumes by itself.
        GC.TryStartNoGCRegion(SmallObjectBytes + LargeObjectBytes, LargeObjectBytes, disallowFullBlockingGC: true);
    }

    private static bool AreOffered()
    {
        try
        {
            return OperatingSystem.IsLinux()
                && !File.ReadAllText(SystemSetting).Contains("[never]", StringComparison.Ordinal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint start, nint length, int advice);
}

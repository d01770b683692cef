namespace Ripen;

/// <summary>Refuses at once a job whose sizes are each allowed, but which together could not finish on this computer.</summary>
internal static class Workload
{
    // The rest is left to the runtime, the smaller arrays and other programs.
    private const double UsableShareOfMemory = 0.8;
    private const double BytesPerGigabyte = 1e9;
    private const double SecondsPerHour = 3600;
    private const double MostHours = 12;

    // Below this no computer that runs .NET is short, so the system need not be asked.
    private const double AlwaysAvailableBytes = 2e8;

    /// <summary>Checks that the job's largest arrays fit in memory together.</summary>
    /// <param name="bytes">Their size.</param>
    /// <param name="job">The job, with its sizes, as the subject of a sentence.</param>
    /// <param name="remedy">A sentence on what to lower.</param>
    public static void RequireMemory(double bytes, string job, string remedy)
    {
        if (bytes < AlwaysAvailableBytes)
            return;
        double usable = UsableShareOfMemory * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > usable)
        {
            throw new InputException($"{job} would need about {Gigabytes(bytes)} of memory, "
                + $"and this computer can spare {Gigabytes(usable)}. {remedy}");
        }
    }

    /// <summary>Checks that the job would end within half a day.</summary>
    /// <param name="coreSeconds">A rough figure for its time on one ordinary core.</param>
    /// <param name="job">The job, with its sizes, as the subject of a sentence.</param>
    /// <param name="remedy">A sentence on what to lower.</param>
    public static void RequireTime(double coreSeconds, string job, string remedy)
    {
        double hours = coreSeconds / Environment.ProcessorCount / SecondsPerHour;
        if (hours > MostHours)
        {
            string time = hours < 48 ? $"{Words.Number(hours, 2)} hours" : $"{Words.Number(hours / 24, 2)} days";
            throw new InputException($"{job} would take about {time} on this computer. {remedy}");
        }
    }

    private static string Gigabytes(double bytes) => Words.Number(bytes / BytesPerGigabyte, 2) + " GB";
}

using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>Saves results in a folder: all of them or none, and never over an input or a file of the user's own.</summary>
internal static class OutputFolder
{
    /// <summary>Saves every format of a report, and gives the files' names.</summary>
    public static IReadOnlyList<string> Save(Report report, string folder, Execution execution)
    {
        CheckName(folder);
        IReadOnlyList<OutputFile> files = new ReportFiles(report, Path.GetFullPath(folder), execution).All;
        Write(files, folder, report.Inputs, execution);
        return [.. files.Select(file => file.Name)];
    }

    /// <summary>The files of earlier runs that a run neither wrote nor read.</summary>
    public static List<string> Leftovers(string folder, IReadOnlyList<string> written, IReadOnlyList<InputFile> inputs)
    {
        HashSet<string> read = [.. inputs.Select(input => input.Path).OfType<string>().Select(Paths.Resolved)];
        return new FolderRecord(folder).Others(written)
            .FindAll(name => !read.Contains(Paths.Resolved(Path.Combine(folder, name))));
    }

    /// <summary>Refuses a folder that could not take the results, before a long run is spent on it.</summary>
    public static void Check(string folder)
    {
        CheckName(folder);
        Guarded(folder, () =>
        {
            RefuseOthersFiles(ReportFiles.AlwaysWritten, folder, new(folder));
            using var probe = new StagedFiles(folder, ["probe"]);
            probe.Stage(0, static file => file.WriteByte(0));
        });
    }

    /// <summary>Writes results, and records them as Ripen's own.</summary>
    public static void Write(
        IReadOnlyList<OutputFile> files, string folder, IReadOnlyList<InputFile> inputs, Execution execution)
    {
        CheckName(folder);
        string[] names = [.. files.Select(file => file.Name)];
        Guarded(folder, () =>
        {
            var record = new FolderRecord(folder);
            RefuseInputs(names, folder, inputs);
            RefuseOthersFiles(names, folder, record);

            using var staged = new StagedFiles(folder, [.. names, FolderRecord.Name]);
            var checksums = new string[files.Count];
            execution.For("Writing the results", files.Count, file =>
                checksums[file] = staged.Stage(file, files[file].WriteTo));
            staged.Stage(files.Count, list => list.Write(record.With(names, checksums)));
            execution.Cancellation.ThrowIfCancellationRequested();
            staged.Commit();
        });
    }

    /// <summary>Writes files that are not there yet, and that are the user's from then on.</summary>
    public static void Give(IReadOnlyList<OutputFile> files, string folder, Execution execution)
    {
        CheckName(folder);
        Guarded(folder, () =>
        {
            using var staged = new StagedFiles(folder, files.Select(file => file.Name));
            execution.For(null, files.Count, file => staged.Stage(file, files[file].WriteTo));
            staged.Commit();
        });
    }

    private static void CheckName(string folder)
    {
        const string Remedy = "Name a folder, as in --out results.";
        if (string.IsNullOrWhiteSpace(folder) || folder.Contains('\0'))
            throw new InputException($"The folder for the results has no name. {Remedy}");
        if (Paths.Ancestry(Path.GetFullPath(folder)).FirstOrDefault(File.Exists) is { } file)
        {
            throw new InputException(
                $"The results cannot be written to {folder}, because {Path.GetFileName(file)} is a file. {Remedy}");
        }
    }

    private static void Guarded(string folder, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error.Message.TrimEnd('.');
            throw new InputException($"The results cannot be written to {folder}: {cause}. Nothing there was changed. "
                + "Free some space, close any of its files that are open, or name another folder.", error);
        }
    }

    // Case is ignored everywhere, because any system may mount a disk that ignores it.
    private static void RefuseInputs(string[] names, string folder, IReadOnlyList<InputFile> inputs)
    {
        IEnumerable<string> targets = names.Select(name => Paths.Resolved(Path.Combine(folder, name)));
        var places = targets.ToHashSet(StringComparer.OrdinalIgnoreCase);
        InputFile? clash = inputs.FirstOrDefault(input => input.Path is { } path && places.Contains(Paths.Resolved(path)));
        if (clash is not null)
        {
            throw new InputException($"Writing the results to {folder} would replace {clash.Name}, "
                + "which this analysis reads. Nothing was written; name another folder.");
        }
    }

    private static void RefuseOthersFiles(IEnumerable<string> names, string folder, FolderRecord record)
    {
        foreach (string name in names)
        {
            if (record.Objection(name) is { } objection)
            {
                throw new InputException($"Writing the results to {folder} would replace {name}, {objection}. "
                    + "Nothing was written; name another folder, or move that file.");
            }
        }
    }
}

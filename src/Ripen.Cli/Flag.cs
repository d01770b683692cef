using Ripen.Analyses.Reading;

namespace Ripen.Cli;

/// <summary>A flag that overrides one key of the analysis file.</summary>
/// <param name="Name">As typed.</param>
/// <param name="Placeholder">Its value in the help; with a comma in it, the flag takes a list.</param>
/// <param name="Key">The key's path, joined by points; <c>wtp</c> stands in whichever section the command reads it from.</param>
/// <param name="Help">What it sets.</param>
/// <param name="Commands">
/// Those whose help lists it, or null for all. The others accept it too, with a warning if it plays no part,
/// so that one script can serve every command.
/// </param>
internal sealed record Flag(string Name, string Placeholder, string Key, string Help, string? Commands = null)
{
    private const string OnTrials = "fit evsi cea backtest";
    private const string FilePlaceholder = "file";

    public static IReadOnlyList<Flag> All { get; } =
    [
        new("--unit", "unit", "trial.unit", "The unit of the trial's times: days, weeks, months or years"),
        new("--control", "arm", "trial.control", "The control arm", OnTrials),
        new("--cut", "time", "trial.cut", "Censor at this patient time, or calendar date", OnTrials),
        new("--stage", "stage", "trial.stage", "The stage of the disease: early or advanced", "fit evsi backtest"),
        new("--horizon", "time", "horizon", "How far to extrapolate, such as 240 or \"20 years\"", "fit evsi backtest"),
        new("--models", "a,b", "models", "Families, or names of the analysis file's models", "fit evsi backtest"),
        new("--follow-up", "12,24", "research.follow-up", "Lengths of further follow-up to value", "evsi"),
        new("--method", "method", "research.method", "regression, nested or mcmc", "evsi"),
        new("--wtp", "100,150", "wtp",
            "Willingness to pay for a QALY, or in design and cea for a unit of time alive", "fit evsi voi design cea"),
        new("--currency", "sign", "report.currency", "The currency, such as £ or GBP", "fit evsi voi design cea"),
        new("--draws", "count", "draws", "The number of simulated draws", "fit evsi cea backtest"),
        new("--seed", "number", "seed", "The seed of the simulation; 1 by default", "fit evsi voi design cea backtest"),
        new("--at-risk", FilePlaceholder, "reconstruct.at-risk", "The published numbers at risk", "reconstruct"),
        new("--patients", "100,98", "reconstruct.patients",
            "The number of patients in each arm, where there are no numbers at risk", "reconstruct"),
        new("--events", "60,45", "reconstruct.events", "The published number of events in each arm", "reconstruct"),
        new("--endpoint", "code", "trial.endpoint", "The PARAMCD to analyse, in an ADaM file", OnTrials),
        new("--sheet", "name", "trial.sheet", "The sheet to read, in a workbook", OnTrials + " reconstruct"),
        new("--decimal", "mark", "files.decimal",
            "point or comma, where a number such as 1,234 could be read both ways"),
        new("--dates", "order", "files.dates", "day-first or month-first, where the dates do not show which", OnTrials),
    ];

    public bool IsListedFor(string command) => Commands?.Contains(command, StringComparison.Ordinal) ?? true;

    /// <summary>Puts the value in place of the file's, so that an error names the flag.</summary>
    public Setting Apply(Setting settings, string command, string value, string analysisPath)
    {
        // A path is typed from the current folder, but read from the analysis's.
        if (Placeholder == FilePlaceholder && value.Length > 0)
            value = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(analysisPath))!, value);
        Setting setting = Key == "wtp" ? settings[WtpSection(settings, command)] : settings;
        foreach (string key in Key.Split('.'))
            setting = setting[key];
        setting.Source = Name;
        string[] values = Placeholder.Contains(',') ? Items(value) : [value];
        if (Key == "models")
            setting.Choose(values);
        else
            setting.Set(values);
        return setting;
    }

    private string[] Items(string list)
    {
        string[] items = list.Split(',');
        for (int i = 1; i < items.Length; i++)
        {
            if (ThousandsMarks.Remedy(items[i - 1], items[i], isMoney: Key == "wtp") is { } remedy)
                throw new InputException($"{Name} is \"{list}\". {remedy}");
        }
        return Array.ConvertAll(items, item => item.Trim());
    }

    private static string WtpSection(Setting settings, string command) => command switch
    {
        "voi" => "psa",
        "evsi" when settings["psa"]["curves"].Exists => "psa",
        "fit" or "evsi" => "economics",
        _ => "design",
    };
}

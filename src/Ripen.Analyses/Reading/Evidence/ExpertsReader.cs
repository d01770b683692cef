using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the experts of one opinion, and how they are pooled.</summary>
internal static class ExpertsReader
{
    private const string Forms = "An expert is a distribution, such as {beta: [40, 60]}, or quantiles, such as "
        + "{quantiles: {0.05: 0.3, 0.95: 0.5}}.";

    public static (IReadOnlyList<Expert> Experts, Pooling Pooling) Read(
        Setting opinion, AnalysisFile analysis, Report report)
    {
        var experts = new List<Expert>();
        foreach (Setting item in opinion["experts"].Items)
        {
            List<Expert> Listed() => IsFile(item) ? FromFile(item, opinion, analysis, report) : [One(item, report)];
            foreach (Expert expert in item.Locate(Listed))
            {
                if (expert.Name is { } name && experts.Exists(other => other.Name == name))
                    throw item.Error($"Two experts of this opinion are named \"{name}\"; give each their own name.");
                experts.Add(expert);
            }
        }
        if (experts.Count == 0)
            throw opinion["experts"].Error($"List at least one. {Forms}");
        bool nothingToPool = experts.Count == 1 && !opinion["pool"].Exists;
        return (experts, nothingToPool ? Pooling.Linear : opinion["pool"].Or("linear").Choice<Pooling>());
    }

    private static bool IsFile(Setting item) =>
        item.Value is { } text ? Path.HasExtension(text) && !char.IsDigit(text[^1]) : item.IsMap && item["file"].Exists;

    private static List<Expert> FromFile(Setting item, Setting opinion, AnalysisFile analysis, Report report)
    {
        static bool IsForeign(Setting entry) => entry.Key is not ("file" or "sheet" or "fit");
        if (item.IsMap && item.Entries.FirstOrDefault(IsForeign) is { } extra)
            throw extra.Error("These experts come from a file, which gives their names, values and weights. "
                + "Remove this key.");
        Setting file = item.IsMap ? item["file"] : item;
        ExpertFit fit = item.IsMap ? item["fit"].Or("best").Choice<ExpertFit>() : ExpertFit.Best;
        var experts = new List<Expert>();
        Setting? sheet = item.IsMap ? item["sheet"] : null;
        foreach (JudgementRow row in JudgementsReader.Read(file, opinion, analysis, report, sheet))
        {
            (double, double)[] quantiles = [.. row.Probabilities.Zip(row.Values)];
            experts.Add(Expert.FromQuantiles(quantiles, row.Mode, fit, row.Expert, row.Weight ?? 1));
            if (row.Lower is not null || row.Upper is not null)
            {
                report.Add(Note.Assumption($"{file.Text()}: the limits L and U only check the quantiles, and do not "
                    + "bound the fitted distributions. To fit them too, relabel their rows 0.005 and 0.995."));
            }
        }
        return experts;
    }

    private static Expert One(Setting expert, Report report)
    {
        if (!expert.IsMap)
            throw expert.Error(Forms);
        string? name = expert["name"].Exists ? expert["name"].Text() : null;
        double weight = expert["weight"].Exists ? expert["weight"].Number() : 1;
        Setting[] others = [.. expert.Entries.Where(entry => entry.Key is not ("name" or "weight"))];
        if (!expert["quantiles"].Exists)
            return others is [var only] ? Expert.Of(Stated(only), name, weight) : throw expert.Error(Forms);
        if (Array.Find(others, entry => entry.Key is not ("quantiles" or "mode" or "fit")) is { } extra)
            throw extra.Error("This expert gives quantiles too. Keep the distribution or the quantiles.");

        Setting[] entries = [.. expert["quantiles"].Entries];
        (double, double)[] quantiles = Array.ConvertAll(entries, entry => (Probability(entry), Amount(entry, report)));
        double? mode = expert["mode"].Exists ? Amount(expert["mode"], report) : null;
        return Expert.FromQuantiles(quantiles, mode, expert["fit"].Or("best").Choice<ExpertFit>(), name, weight);
    }

    private static Distribution Stated(Setting entry) => entry.Distribution() ?? throw entry.Error(
        "An expert's distribution is one of normal: [mean, sd], lognormal: [meanlog, sdlog], beta: [a, b], "
        + "gamma: [shape, rate], inverse-gamma: [shape, scale], uniform: [low, high] and t: [location, scale, df].");

    private static double Probability(Setting entry) =>
        Setting.ParseNumber(entry.Key) ?? throw entry.Error($"Its key, {entry.Key}, must be a probability, "
            + "such as 0.05.");

    // A judgement of a time may carry its own unit.
    private static double Amount(Setting value, Report report) =>
        OpinionReader.HasUnit(value) ? OpinionReader.Time(value, report) : value.Number();
}

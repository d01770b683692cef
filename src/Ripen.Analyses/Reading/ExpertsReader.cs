using System.Globalization;
using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the experts of one opinion, and how they are pooled.</summary>
internal static class ExpertsReader
{
    private const string Forms = "An expert is a distribution, such as {beta: [40, 60]}, or quantiles, such as {quantiles: {0.05: 0.3, 0.95: 0.5}}.";

    public static (IReadOnlyList<Expert> Experts, Pooling Pooling) Read(Setting opinion, AnalysisFile analysis, Report report)
    {
        var experts = new List<Expert>();
        foreach (Setting item in opinion["experts"].Items)
        {
            experts.Add(item.Locate(() => One(item, report)));
            if (experts[^1].Name is { } name && experts.FindIndex(other => other.Name == name) < experts.Count - 1)
                throw item["name"].Error("Another expert of this opinion has that name; give each their own.");
        }
        if (experts.Count == 0)
            throw opinion["experts"].Error($"List at least one. {Forms}");
        return (experts, experts.Count == 1 && !opinion["pool"].Exists ? Pooling.Linear : opinion["pool"].Or("linear").Choice<Pooling>());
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
        var quantiles = new (double, double)[entries.Length];
        for (int i = 0; i < entries.Length; i++)
            quantiles[i] = (Probability(entries[i]), Amount(entries[i], report));
        double? mode = expert["mode"].Exists ? Amount(expert["mode"], report) : null;
        return Expert.FromQuantiles(quantiles, mode, expert["fit"].Or("best").Choice<ExpertFit>(), name, weight);
    }

    private static Distribution Stated(Setting entry) => entry.Distribution() ?? throw entry.Error(
        "An expert's distribution is one of normal: [mean, sd], lognormal: [meanlog, sdlog], beta: [a, b], gamma: [shape, rate], "
        + "inverse-gamma: [shape, scale], uniform: [low, high] and t: [location, scale, df].");

    private static double Probability(Setting entry) => double.TryParse(entry.Key, NumberStyles.Float, CultureInfo.InvariantCulture, out double probability)
        ? probability
        : throw entry.Error($"Its key, {entry.Key}, must be a probability, such as 0.05.");

    // A judgement of a time may carry its own unit.
    private static double Amount(Setting value, Report report) =>
        report.Unit is { } unit && value.Text() is [.., var last] && char.IsLetter(last) ? value.Time(unit) : value.Number();
}

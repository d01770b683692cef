using Ripen.Analyses.Reports;
using Ripen.Evidence;

namespace Ripen.Analyses.Reading;

/// <summary>Reads an item of <c>evidence</c> that is an opinion.</summary>
internal static class OpinionReader
{
    public static Opinion Read(Setting item, AnalysisFile analysis, Report report)
    {
        var quantity = item["opinion"].Choice<OpinionQuantity>();
        (IReadOnlyList<Expert> experts, Pooling pooling) = ExpertsReader.Read(item, analysis, report);
        bool isRestricted = quantity is OpinionQuantity.Rmst or OpinionQuantity.RmstDifference;
        if (isRestricted && !item["at"].Exists && report.Unit is not null)
            item["at"].Or(FitOptionsReader.HorizonKey(analysis.Settings).Text());
        var opinion = new Opinion(quantity, experts)
        {
            Name = item["name"].Exists ? item["name"].Text() : null,
            Weight = EvidenceReader.Weight(item),
            Arm = item["arm"].Exists ? item["arm"].Text() : null,
            At = [.. item["at"].Items.Select(time => Time(time, report))],
            Given = item["given"].Exists ? Time(item["given"], report) : null,
            Pooling = pooling,
        };
        item["experts"].Locate(() => opinion.Pool);
        return opinion;
    }

    public static bool HasUnit(Setting time) => time.Text() is [.., var last] && char.IsLetter(last);

    /// <summary>A time in the report's unit. Judgements may be looked at with no trial, and so with no unit.</summary>
    public static double Time(Setting time, Report report)
    {
        if (report.Unit is { } unit)
            return time.Time(unit);
        if (HasUnit(time))
            throw time.Error("The analysis has no unit to convert it to. Give a plain number, or add trial.unit.");
        return time.Number(0);
    }
}

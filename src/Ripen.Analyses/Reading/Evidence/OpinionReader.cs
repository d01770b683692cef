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
        if (quantity is OpinionQuantity.Rmst or OpinionQuantity.RmstDifference && !item["at"].Exists && report.Unit is not null)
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

    /// <summary>A time in the report's unit. Judgements may be looked at without a trial, and then times have no unit.</summary>
    public static double Time(Setting time, Report report) => report.Unit is { } unit ? time.Time(unit)
        : time.Text() is [.., var last] && char.IsLetter(last) ? throw time.Error("The analysis has no unit to convert it to. Give a plain number, or add trial.unit.")
        : time.Number(0);
}

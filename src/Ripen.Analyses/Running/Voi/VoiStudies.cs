using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>Values the studies of <c>ripen voi</c> and, given a population, weighs each against its cost.</summary>
internal sealed class VoiStudies(
    PsaSample sample,
    double[] thresholds,
    IReadOnlyList<double> netBenefit,
    Setting settings,
    Population? population,
    Execution execution)
{
    private readonly List<SizedStudy> weighed = [];
    private readonly List<string> instant = [];
    private bool waits;
    private bool searched;

    /// <summary>Each study in turn, at rising sizes.</summary>
    public List<VoiResult> Results { get; } = [];

    public void Value(PlannedStudy study, long seed)
    {
        StudyCosting? costing = population is null ? null : Costing(study, population);
        List<VoiResult> results = study.Setting.Locate(() =>
            study.Design is { } design ? Simulated(study, design, costing, seed) : FromSummaries(study));
        Results.AddRange(results);
        if (costing is null)
            return;
        if (results.TrueForAll(result => costing.Delay(result.Patients ?? 0) == 0))
            instant.Add(study.Name);
        foreach (VoiResult result in results)
        {
            int patients = result.Patients ?? 0;
            waits |= costing.Delay(patients) > 0;
            weighed.Add(new(study.Name, result.Patients, Worth));

            ResearchWorth Worth(ResearchPolicy policy) => costing.Worth(patients, result.First, netBenefit, policy);
        }
    }

    /// <summary>Says which study and size would pay best.</summary>
    public void Recommend(Report report)
    {
        if (Results.Count == 0)
            return;
        if (population is null)
        {
            report.Advice.Add("To learn whether a study would repay its cost, and its best size, "
                + "add `research.population` and `research.cost`.");
            return;
        }
        new SampleSizeSummary(sample.Outcomes.Options, netBenefit, weighed, report).Add(population, waits);
        if (instant.Count > 0)
        {
            string names = Words.List(instant.Select(name => $"\"{report.Show.Name(name)}\""));
            report.Add(Note.Warning($"The research in {names} is taken to report at once, so every patient gains from "
                + "it, and its net benefit is overstated.").Advising("Give it a `duration`, or set `research.lag`."));
        }
        if (searched)
        {
            report.Methods.Add("Further sizes between those listed were simulated in search of the greatest net "
                + "benefit. Near its peak, sizes that differ by a fifth are usually worth almost the same.");
        }
    }

    private List<VoiResult> Simulated(PlannedStudy study, StudyDesign design, StudyCosting? costing, long seed)
    {
        var evsi = new EvsiBySize(sample, design, study.Sizes, thresholds, seed, execution);
        if (costing is not null)
        {
            foreach (ResearchPolicy policy in SampleSizeSummary.Policies)
                evsi.Best(costing, netBenefit, policy);
        }
        searched |= evsi.Sizes.Count > study.Sizes.Length;
        return [.. evsi.Values.Select((values, k) => new VoiResult(values, null, study, evsi.Sizes[k]))];
    }

    // The user simulated these, so there are no other sizes to try.
    private List<VoiResult> FromSummaries(PlannedStudy study)
    {
        List<VoiResult> results = [];
        for (int k = 0; k < study.Summaries.Length; k++)
        {
            NumericTable table = study.Summaries[k];
            IReadOnlyList<RegressionValue> values =
                sample.EvsiFromSummaries(table.Names, table.Columns, thresholds, execution);
            results.Add(new(values, null, study, study.Sizes.Length > 0 ? study.Sizes[k] : null));
        }
        return results;
    }

    private StudyCosting Costing(PlannedStudy study, Population affected)
    {
        Setting ownCost = study.Setting["cost"];
        return new()
        {
            Population = affected,
            Cost = ResearchReader.CostAt(ownCost.Exists ? ownCost : settings["research"]["cost"], affected.Unit),
            Duration = study.Duration(affected.Unit),
            Recruitment = study.Recruitment,
            Lag = ResearchReader.Lag(settings, affected.Unit),
        };
    }
}

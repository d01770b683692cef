using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen voi</c>: the value of information from the PSA sample of the user's own model.</summary>
internal static class VoiCommand
{
    // Left to itself the collector lets spent fitted values grow as large as the sample, which doubles the peak
    // memory. So a job with more fitted values than the first number collects after each batch of the second.
    private const long ManyFittedValues = 5_000_000;
    private const int FittedValuesPerCollection = 1_000_000;

    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("voi", "Would more research be worth its cost?");
        Setting settings = analysis.Settings;
        Setting psa = settings["psa"];
        if (!psa.Exists)
        {
            throw psa.Error("ripen voi needs an analysis file that names a PSA sample, "
                + "as in psa: {parameters: p.csv, costs: c.csv, effects: e.csv, wtp: 20000}.");
        }
        NumericTable? parameters = null;
        if (psa["parameters"].Exists)
            parameters = PsaReader.Read(psa["parameters"], analysis, report);
        PsaOutcomes read = OutcomesReader.Read(analysis, report, parameters);
        var sample = new PsaSample(parameters?.Names ?? [], parameters?.Columns ?? [], read.Outcomes);
        var reader = new StudiesReader(analysis, parameters, read.Table, report);
        string[][] groups = reader.Groups();
        List<PlannedStudy> planned = reader.Studies();
        Population? population = null;
        if (settings["research"]["population"].Exists)
            population = ResearchReader.Population(settings, reader.Unit);

        report.Effect = Measure.Named(read.Unit);
        report.Benefit = sample.Increments.HasCosts ? Measure.Money : report.Effect;
        Decision today = DecisionSummary.Add(read.Outcomes, read.Thresholds, report, read.Unit);
        VoiResult[] partial = PartialEvpis(sample, groups, read.Thresholds, execution);
        var studies = new VoiStudies(sample, read.Thresholds, today.NetBenefit, settings, population, execution);
        foreach (PlannedStudy study in planned)
        {
            if (study.Design is not null)
                report.Seed ??= analysis.Seed();
            studies.Value(study, report.Seed ?? 0);
        }

        VoiResult[] listed = psa["evppi"].Exists ? partial : VoiResult.Ranked(partial);
        new VoiTables(sample, read.Thresholds, listed, studies.Results, population).AddTo(report);
        new VoiSummary(sample, read.Thresholds[0], listed, studies.Results, population, report).Add();
        var charts = new VoiCharts(sample, read.Thresholds, report, execution);
        report.Charts.Add(() => charts.All(partial, studies.Results));
        studies.Recommend(report);
        return report;
    }

    private static VoiResult[] PartialEvpis(
        PsaSample sample, string[][] groups, double[] thresholds, Execution execution)
    {
        int draws = sample.Outcomes.Draws;
        bool isLarge = (long)groups.Length * draws > ManyFittedValues;
        int groupsPerCollection = Math.Max(1, FittedValuesPerCollection / draws);
        var results = new VoiResult[groups.Length];
        execution.For("Partial EVPI", groups.Length, g =>
        {
            if (isLarge && g % groupsPerCollection == 0)
                GC.Collect();
            results[g] = new(sample.PartialEvpi(groups[g], thresholds, execution), groups[g]);
        });
        return results;
    }
}

using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The partial EVPI of a group of parameters, or the EVSI of a study of one size, at each threshold.</summary>
internal sealed record VoiResult(IReadOnlyList<RegressionValue> Values, string[]? Parameters = null, PlannedStudy? Study = null, int? Patients = null)
{
    public string Measure => Study is null ? "evppi" : "evsi";

    public string? Group => Parameters is null ? null : string.Join(", ", Parameters);

    /// <summary>At the threshold that drives the answer.</summary>
    public RegressionValue First => Values[0];

    /// <summary>The results from the most valuable to the least; equals keep their order.</summary>
    public static VoiResult[] Ranked(IReadOnlyList<VoiResult> results)
    {
        var losses = new double[results.Count];
        for (int i = 0; i < losses.Length; i++)
            losses[i] = -results[i].First.Value;
        int[] order = Sorting.Order(losses);
        var ranked = new VoiResult[order.Length];
        for (int i = 0; i < ranked.Length; i++)
            ranked[i] = results[order[i]];
        return ranked;
    }
}

/// <summary><c>ripen voi</c>: the value of information from the PSA sample of the user's own model.</summary>
internal static class VoiCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("voi", "Value of information from a PSA sample");
        Setting settings = analysis.Settings, psa = settings["psa"];
        if (!psa.Exists)
            throw psa.Error("ripen voi needs an analysis file that names a PSA sample, as in psa: {parameters: p.csv, costs: c.csv, effects: e.csv, wtp: 20000}.");
        NumericTable? parameters = psa["parameters"].Exists ? PsaReader.Read(psa["parameters"], analysis, report) : null;
        PsaOutcomes read = OutcomesReader.Read(analysis, report, parameters);
        var sample = new PsaSample(parameters?.Names ?? [], parameters?.Columns ?? [], read.Outcomes);
        var reader = new StudiesReader(analysis, parameters, read.Table, report);
        string[][] groups = reader.Groups();
        List<PlannedStudy> studies = reader.Studies();
        Population? population = settings["research"]["population"].Exists ? ResearchReader.Population(settings, reader.Unit) : null;

        Decision today = DecisionSummary.Add(read.Outcomes, read.Thresholds, report, read.Unit);
        var partial = new VoiResult[groups.Length];
        execution.For("Partial EVPI", groups.Length, g =>
        {
            // Left to itself the collector lets spent fitted values grow as large as the sample, which doubles the peak memory.
            if (g % Math.Max(1, 1_000_000 / read.Outcomes.Draws) == 0 && (long)groups.Length * read.Outcomes.Draws > 5_000_000)
                GC.Collect();
            partial[g] = new(sample.PartialEvpi(groups[g], read.Thresholds, execution), groups[g]);
        });
        List<VoiResult> sampled = [];
        foreach (PlannedStudy study in studies)
        {
            report.Seed ??= study.Design is null ? null : analysis.Seed();
            sampled.AddRange(study.Setting.Locate(() => Value(study, sample, read.Thresholds, report.Seed ?? 0, execution)));
        }

        var summary = new VoiSummary(sample, read.Thresholds, psa["evppi"].Exists ? partial : VoiResult.Ranked(partial), sampled, population);
        summary.AddTo(report);
        report.Charts.Add(() => new VoiCharts(sample, read, partial, sampled, execution).All());
        if (population is not null && sampled.Count > 0)
        {
            new SampleSizeSummary(read.Outcomes.Options, today.NetBenefit, population, ResearchReader.Cost(settings), ResearchReader.Lag(settings, population.Unit))
                .Add(sampled.ConvertAll(result => new SizedStudy(result.Study!.Name, result.Patients, result.Study.Duration(result.Patients, population.Unit), result.First)
                {
                    Cost = result.Study.Setting["cost"].Exists ? ResearchReader.CostAt(result.Study.Setting["cost"]) : null,
                }), report);
        }
        else if (sampled.Count > 0)
        {
            report.Answer.Add("To learn whether a study would repay its cost, and its best size, add research.population and research.cost.");
        }
        return report;
    }

    private static List<VoiResult> Value(PlannedStudy study, PsaSample sample, double[] thresholds, long seed, Execution execution)
    {
        IReadOnlyList<IReadOnlyList<RegressionValue>> values = study.Design is { } design
            ? sample.Evsi(design, study.Sizes, thresholds, seed, execution)
            : Array.ConvertAll(study.Summaries, table => sample.EvsiFromSummaries(table.Names, table.Columns, thresholds, execution));
        return [.. values.Select((atSize, k) => new VoiResult(atSize, null, study, study.Sizes.Length > 0 ? study.Sizes[k] : null))];
    }
}

using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Design;
using Ripen.Trials;
using Ripen.Value;
using static Ripen.Analyses.Running.DesignMethods;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen design</c>: how many patients a cost-effectiveness trial needs.</summary>
internal static class DesignCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Setting settings = analysis.Settings;
        TimeUnit? unit = DesignReader.Unit(settings);
        TrialDesign design = DesignReader.Design(analysis, unit);
        int[] sizes = DesignReader.Sizes(settings);
        double[] wtp = ResearchReader.Thresholds(settings["design"]["wtp"]);
        int seed = analysis.Seed();
        DesignAssessment result =
            settings["design"].Locate(() => DesignAssessment.Of(design, sizes, wtp, seed, execution));

        Report report = analysis.NewReport("design", "How many patients does the trial need?");
        report.Unit = unit;
        report.Seed = seed;
        report.Benefit = Measure.Money;
        report.Add(result.Notes);
        report.Tables.Add(PowerTable(design, result));
        report.Tables.Add(SizeTable(design, result));
        string[] sentences =
            [.. result.Sizes.Select(size => $"{AtThreshold(size.Wtp, report.Show)}, {Answer(design, result, size)}")];
        report.Verdict = sentences[0];
        report.Answer.Add(report.Verdict);
        if (sentences.Length > 1)
            report.Answer.Add(string.Join(' ', sentences[1..]));
        report.Basis.AddRange(Basis(design));
        if (design.Target is { } target && result.Sizes.Any(size => size.Patients is null && size.Ceiling >= target))
            report.Advice.Add("List a larger size in `design.n` to search further.");
        AddDesign(design, result, report);
        report.Charts.Add(() => DesignCharts.Power(design, result, report.Show));
        if (result.Value is { } value)
            AddValue(design, value, wtp, report);
        return report;
    }

    private static string Success(TrialDesign design) => design.IsFixed ? "power" : "assurance";

    private static Table PowerTable(TrialDesign design, DesignAssessment result)
    {
        string title = design.IsFixed ? "Power" : "Assurance";
        var table = new Table("power", title, "n", "wtp", "probability", "se", "events", "unreliable")
        {
            Unshown = result.Power.All(cell => cell.Unreliable == 0) ? ["unreliable"] : [],
        };
        table.Headed("probability", title).Headed("events", "Expected deaths");
        table.Headed("unreliable", "Unreliable trials");
        foreach (PowerEstimate cell in result.Power)
            table.AddRow(cell.Patients, cell.Wtp, cell.Probability, cell.StandardError, cell.Events, cell.Unreliable);
        return table;
    }

    private static Table SizeTable(TrialDesign design, DesignAssessment result)
    {
        string title = design.Target is { } target
            ? $"The size that gives {Words.Percent(target)} {Success(design)}"
            : $"The ceiling on {Success(design)}";
        var table = new Table("sampleSize", title, "wtp", "n", "se", "ceiling", "seOfCeiling")
        {
            Remark = "The ceiling is the design's own probability that the treatment is cost-effective.",
            ForReaders = all => design.Target is null && design.IsFixed ? [] : [all],
            InTerminal = _ => design.Target is not null,
        };
        foreach (RequiredSize size in result.Sizes)
        {
            double? ceilingError = design.IsFixed ? null : size.CeilingStandardError;
            table.AddRow(size.Wtp, size.Patients, size.StandardError, size.Ceiling, ceilingError);
        }
        return table;
    }

    private static string Answer(TrialDesign design, DesignAssessment result, RequiredSize size)
    {
        PowerEstimate largest = result.Power.Last(cell => cell.Wtp == size.Wtp);
        if (!design.IsFixed)
            return $"{SizeNeeded(design, size, largest)} The ceiling for any size is {Chance(size.Ceiling)}.";
        if (size.Ceiling > 0)
            return SizeNeeded(design, size, largest);
        return "the treatment is not cost-effective under this design, so any success is a false one: "
            + $"with {Words.Count(largest.Patients, "patient")} that chance is {Chance(largest.Probability)}.";
    }

    private static string SizeNeeded(TrialDesign design, RequiredSize size, PowerEstimate largest)
    {
        string reached =
            $"{Words.Count(largest.Patients, "patient")} give {Chance(largest.Probability)} {Success(design)}";
        if (design.Target is not { } target)
            return $"{reached}.";

        string wanted = $"{Words.Percent(target)} {Success(design)}";
        if (size.Patients is { } patients)
        {
            double wholeError = Math.Max(1, Math.Round(size.StandardError));
            string error = double.IsFinite(wholeError) ? $" (simulation error {Words.Number(wholeError)})" : "";
            return $"{wanted} needs {Words.Count(patients, "patient")} in all{error}.";
        }
        if (size.Ceiling < target)
            return $"no size gives {wanted}; {reached}.";
        return $"{wanted} needs more than the {Words.Count(2 * largest.Patients, "patient")} searched; {reached}.";
    }

    private static void AddValue(TrialDesign design, DesignValue value, double[] wtp, Report report)
    {
        report.Tables.Add(ValueTable(value, wtp));
        report.Charts.Add(() => [DesignCharts.Evsi(value, wtp, report.Show)]);

        SizeValue shown = value.Best ?? value.Sizes[^1];
        string threshold = report.Show.Of(Price, wtp[0]);
        string worth = report.Show.WithError(Measure.Money, shown.Evsi[0].Value, shown.Evsi[0].StandardError);
        report.Answer.Add($"{AtThreshold(wtp[0], report.Show)}, a trial with {Words.Count(shown.Patients, "patient")} "
            + $"is worth {worth} to each later patient. "
            + $"Removing all uncertainty would be worth {report.Show.Money(value.Evpi[0].Value)}.");
        if (design.Population is not { } population)
        {
            report.Advice.Add("Add `research.population` and `research.cost` to find the size that pays best.");
            return;
        }
        report.Basis.Add($"The verdict is at a threshold of {threshold}.");
        SizedStudy[] trials =
            [.. value.Sizes.Select(size => new SizedStudy(null, size.Patients, policy => value.Worth(size, policy)))];
        new SampleSizeSummary(["the control", "the treatment"], value.NetBenefit, trials, report)
            .Add(population, waits: true);
    }

    private static Table ValueTable(DesignValue value, double[] wtp)
    {
        Table table = ValueTables.Value();
        for (int w = 0; w < wtp.Length; w++)
        {
            InformationValue evpi = value.Evpi[w];
            table.Add(("measure", "evpi"), ("wtp", wtp[w]), ("value", evpi.Value), ("se", evpi.StandardError));
            foreach (SizeValue size in value.Sizes)
            {
                table.Add(
                    ("measure", "evsi"),
                    ("wtp", wtp[w]),
                    ("n", size.Patients),
                    ("method", "regression"),
                    ("value", size.Evsi[w].Value),
                    ("se", size.Evsi[w].StandardError),
                    ("events", size.Events));
            }
        }
        return table;
    }
}

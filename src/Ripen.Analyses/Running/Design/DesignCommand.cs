using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Design;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen design</c>: how many patients a cost-effectiveness trial needs.</summary>
internal static class DesignCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Setting settings = analysis.Settings;
        TimeUnit? unit = DesignReader.Unit(settings);
        TrialDesign design = DesignReader.Design(settings, unit);
        (int[] sizes, double[] wtp, int seed) = (DesignReader.Sizes(settings), ResearchReader.Thresholds(settings["design"]["wtp"]), analysis.Seed());
        DesignAssessment result = settings["design"].Locate(() => DesignAssessment.Of(design, sizes, wtp, seed, execution));

        Report report = analysis.NewReport("design", "The size of a cost-effectiveness trial");
        report.Unit = unit;
        report.Seed = seed;
        report.Add(result.Notes);
        AddPower(design, result, report);
        foreach (RequiredSize size in result.Sizes)
            report.Answer.Add(Answer(design, result, size, unit));
        DesignMethods.AddDesign(design, result, report);
        report.Charts.Add(() => DesignCharts.Power(design, result, unit));
        if (result.Value is { } value)
            AddValue(design, value, wtp, report);
        return report;
    }

    private static string Measure(TrialDesign design) => design.IsFixed ? "power" : "assurance";

    private static void AddPower(TrialDesign design, DesignAssessment result, Report report)
    {
        var power = new Table("power", design.IsFixed ? "Power" : "Assurance", "n", "wtp", "probability", "se", "events", "unreliable");
        foreach (PowerEstimate cell in result.Power)
            power.AddRow(cell.Patients, cell.Wtp, cell.Probability, cell.StandardError, cell.Events, cell.Unreliable);
        string title = design.Target is { } target ? $"The size that gives {Words.Percent(target)} {Measure(design)}" : $"The ceiling on {Measure(design)}";
        var sizes = new Table("sampleSize", title, "wtp", "n", "se", "ceiling", "seOfCeiling");
        foreach (RequiredSize size in result.Sizes)
            sizes.AddRow(size.Wtp, size.Patients, size.StandardError, size.Ceiling, design.IsFixed ? null : size.CeilingStandardError);
        report.Tables.Add(power);
        report.Tables.Add(sizes);
    }

    private static string Answer(TrialDesign design, DesignAssessment result, RequiredSize size, TimeUnit? unit)
    {
        PowerEstimate largest = result.Power.Last(cell => cell.Wtp == size.Wtp);
        string at = $"At {DesignCharts.Threshold(size.Wtp, unit)}", measure = Measure(design);
        string reached = $"{Words.Count(largest.Patients, "patient")} give {DesignMethods.Chance(largest.Probability)} {measure}";
        string ceiling = design.IsFixed ? "" : $" The ceiling, the design's own probability that the treatment is cost-effective, is {DesignMethods.Chance(size.Ceiling)}.";
        if (design.IsFixed && size.Ceiling == 0)
        {
            return $"{at}, the treatment is not cost-effective under this design, so any success is a false one: "
                + $"with {Words.Count(largest.Patients, "patient")} that chance is {DesignMethods.Chance(largest.Probability)}.";
        }
        if (design.Target is not { } target)
            return $"{at}, {reached}.{ceiling}";
        if (size.Patients is { } patients)
        {
            string error = double.IsFinite(size.StandardError) ? $" (Monte Carlo error {Words.Number(Math.Max(1, Math.Round(size.StandardError)))})" : "";
            return $"{at}, {Words.Percent(target)} {measure} needs {Words.Count(patients, "patient")} in all{error}.{ceiling}";
        }
        return size.Ceiling < target
            ? $"{at}, no size gives {Words.Percent(target)} {measure}; {reached}.{ceiling}"
            : $"{at}, {Words.Percent(target)} {measure} needs more than the {Words.Count(2 * largest.Patients, "patient")} searched; {reached}. List a larger n to search further.{ceiling}";
    }

    private static void AddValue(TrialDesign design, DesignValue value, double[] wtp, Report report)
    {
        Table table = ValueTables.Value();
        for (int w = 0; w < wtp.Length; w++)
        {
            table.Add(("measure", "evpi"), ("wtp", wtp[w]), ("value", value.Evpi[w].Value), ("se", value.Evpi[w].StandardError));
            foreach (SizeValue size in value.Sizes)
            {
                table.Add(("measure", "evsi"), ("wtp", wtp[w]), ("n", size.Patients), ("method", "regression"),
                    ("value", size.Evsi[w].Value), ("se", size.Evsi[w].StandardError), ("events", size.Events));
            }
        }
        report.Tables.Add(table);
        report.Charts.Add(() => [DesignCharts.Evsi(value, wtp, report.Unit)]);
        SizeValue shown = value.Best ?? value.Sizes[^1];
        report.Answer.Add($"At {DesignCharts.Threshold(wtp[0], report.Unit)}, the information from {Words.Count(shown.Patients, "patient")} is worth {shown.Evsi[0]} for each "
            + $"later patient; perfect information is worth {value.Evpi[0]}."
            + (design.Population is null ? " Add research.population and research.cost to find the size with the greatest net benefit." : ""));
        if (design.Population is { } population)
        {
            new SampleSizeSummary(["the control", "the treatment"], value.NetBenefit, population, design.Cost, design.Lag)
                .Add([.. value.Sizes.Select(size => new SizedStudy(null, size.Patients, design.Duration, size.Evsi[0]))], report);
        }
    }
}

using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Which patient data lie behind this published Kaplan-Meier curve?</summary>
internal static class ReconstructCommand
{
    // The terminal has the notes that count every kind of repair, so it shows only points that moved this far.
    private const double NotableMove = 0.005;

    public static Report Run(AnalysisFile analysis)
    {
        Report report = analysis.NewReport("reconstruct", "Patient data rebuilt from a published curve");
        List<DigitisedArm> arms = PublishedCurvesReader.Read(analysis, report);
        Setting keys = analysis.Settings["trial"];
        // A unit that was only assumed must not reach the trial file, where other commands would trust it.
        string timeColumn = report.Unit is { } known ? $"time_{Words.Key(known)}" : "time";
        report.Unit ??= keys["unit"].Or("months").Unit();
        string? control = keys["control"].Exists ? keys["control"].Text() : null;
        Reconstruction rebuilt = analysis.Settings["reconstruct"].Locate(
            () => Reconstruction.Of(arms.Select(arm => arm.Curve), report.Unit.Value, control));

        report.Add(rebuilt.Notes);
        report.Methods.Topic = "Rebuilding the patients";
        report.Methods.Add("Patient data were rebuilt from the digitised Kaplan-Meier curves by the algorithm of "
            + "Guyot et al. (2012), which inverts the Kaplan-Meier equations with censoring spread between the "
            + "published numbers at risk. "
            + "Digitised points were first bounded, and made non-increasing by isotonic regression.");
        report.Charts.Add(() => rebuilt.Agreement.Select(arm => Chart(rebuilt.Trial, arm, report.Show)));
        TrialSummary.Add(rebuilt.Trial, report);
        Table[] tables = [Agreement(rebuilt), AtRisk(rebuilt), Repairs(rebuilt, arms)];
        report.Tables.AddRange(tables.Where(table => table.Rows.Count > 0));
        report.Exports.Add(() => [Patients(rebuilt.Trial, timeColumn)]);
        report.Answer.AddRange(rebuilt.Agreement.Select(fit => Verdict(fit, report.Show)));
        report.Basis.Add("The rebuilt patients are made to match the published curve. They are not the real patients, "
            + "and have no ages, other traits or links between endpoints.");
        report.Basis.Add("A curve does not show who was lost to follow-up, "
            + "so every censored patient counts as still followed.");
        report.Advice.Add("The rebuilt patients are in trial.csv, among the files that you get by saving or "
            + "downloading the results; the other analyses read it.");
        return report;
    }

    private static string Verdict(CurveAgreement fit, Display show)
    {
        string reported = fit.Published.Events is { } events ? $" ({Words.Number(events)} reported)" : "";
        string patients = Words.Count(fit.Arm.Patients.Count, "patient");
        string verdict = $"\"{show.Name(fit.Arm.Name)}\" is rebuilt as {patients} "
            + $"with {Words.Count(fit.Arm.Events, "event")}{reported}. Its survival differs from the digitised "
            + $"curve's by {Points(fit.MeanGap)} percentage points on average, "
            + $"and by {Points(fit.LargestGap)} at most.";
        if (fit.AtRisk.Count == 0)
            return verdict;
        return fit.LargestRiskGap == 0
            ? $"{verdict} Every published number at risk is met."
            : $"{verdict} The numbers at risk are met to within {Words.Count(fit.LargestRiskGap, "patient")}.";

        static string Points(double gap) => Words.Number(Math.Round(100 * gap, 2), 2);
    }

    private static Table Agreement(Reconstruction rebuilt)
    {
        string[] columns = ["arm", "points", "meanGap", "largestGap", "events", "publishedEvents"];
        var table = new Table("agreement", "Agreement with the published curve", columns);
        table.Describe("meanGap", "Mean gap in survival", Measure.Points);
        table.Describe("largestGap", "Largest gap", Measure.Points);
        table.Headed("points", "Digitised points").Headed("events", "Rebuilt events");
        foreach (CurveAgreement fit in rebuilt.Agreement)
        {
            int points = fit.Published.Times.Count;
            table.AddRow(fit.Arm.Name, points, fit.MeanGap, fit.LargestGap, fit.Arm.Events, fit.Published.Events);
        }
        return table;
    }

    private static Table AtRisk(Reconstruction rebuilt)
    {
        var table = new Table("atRisk", "Numbers at risk", "arm", "time", "published", "rebuilt");
        foreach (CurveAgreement fit in rebuilt.Agreement)
        {
            for (int i = 0; i < fit.AtRisk.Count; i++)
                table.AddRow(fit.Arm.Name, fit.Published.RiskTimes[i], fit.Published.AtRisk[i], fit.AtRisk[i]);
        }
        return table;
    }

    private static Table Repairs(Reconstruction rebuilt, List<DigitisedArm> arms)
    {
        string[] columns = ["arm", "row", "repair", "time", "survival", "newTime", "newSurvival"];
        int before = Array.IndexOf(columns, "survival");
        int after = Array.IndexOf(columns, "newSurvival");
        var table = new Table("repairs", "Repairs to the digitised points", columns)
        {
            InTerminal = row => !(Math.Abs((double)row[before]! - (double)row[after]!) < NotableMove),
            ForReaders = all => [all.With(all.ChiefRows, "The larger repairs to the digitised points")],
        };
        table.Measured("survival", _ => Measure.Share).Measured("newSurvival", _ => Measure.Share);
        foreach ((CurveAgreement fit, DigitisedArm arm) in rebuilt.Agreement.Zip(arms))
        {
            var inOrder = fit.Clean.Repairs.OrderBy(repair => repair.Point);
            foreach ((int point, string reason, double newTime, double newSurvival) in inOrder)
            {
                double time = arm.Curve.Times[point];
                double survival = arm.Curve.Survival[point] / fit.Clean.Scale;
                table.AddRow(fit.Arm.Name, arm.Rows[point], reason, time, survival, newTime, newSurvival);
            }
        }
        return table;
    }

    private static Table Patients(Trial trial, string timeColumn)
    {
        var table = new Table("trial", "The rebuilt patients", timeColumn, "event", "arm");
        foreach (Patient patient in trial.Arms.SelectMany(arm => arm.Patients))
            table.AddRow(patient.Time, patient.Event ? 1 : 0, patient.Arm);
        return table;
    }

    private static Chart Chart(Trial trial, CurveAgreement fit, Display show)
    {
        PublishedCurve published = fit.Published;
        double[] survival = [.. published.Survival.Select(value => value / fit.Clean.Scale)];
        Series[] series =
        [
            new("Digitised points", SeriesKind.Points, [.. published.Times], survival) { Colour = Series.Neutral },
            TrialCharts.Survival(trial, trial.IndexOf(fit.Arm.Name)) with { Label = "Rebuilt curve" },
        ];
        RiskRow[] atRisk =
        [
            new("Published", [.. published.RiskTimes], [.. published.AtRisk]),
            new("Rebuilt", [.. published.RiskTimes], [.. fit.AtRisk]),
        ];
        string title = $"Rebuilt and digitised survival: {show.Name(fit.Arm.Name)}";
        return new($"rebuilt-{fit.Arm.Name}", title, "Time", "Survival", series)
        {
            Caption = "The rebuilt patients' Kaplan-Meier curve over the points as they were digitised, "
                + "before any repair.",
            XMeasure = Measure.Time,
            YMeasure = Measure.Share,
            XRange = (0, Math.Max(fit.Arm.LastTime, published.RiskTimes.Concat(published.Times).Max())),
            YRange = (0, 1),
            AtRisk = fit.AtRisk.Count == 0 ? [] : atRisk,
        };
    }
}

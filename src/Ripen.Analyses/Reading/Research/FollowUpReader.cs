using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Reading;

/// <summary>Reads what <c>evsi</c> values: <c>research</c>, and any curves from the user's own model.</summary>
internal static class FollowUpReader
{
    public static double[] FollowUps(Setting settings, TimeUnit unit)
    {
        Setting followUp = settings["research"]["follow-up"].Or("6 months", "12 months", "24 months", "36 months", "48 months");
        return FitOptionsReader.Times(followUp, unit) is { Length: > 0 } times && times[^1] <= 100 * unit.PerYear()
            ? times
            : throw followUp.Error("List at least one length of follow-up, and none above 100 years.");
    }

    public static Research Research(Setting settings, Trial trial, Report report)
    {
        Setting research = settings["research"], recruit = research["recruit"];
        Population? population = ResearchReader.Population(settings, trial.Unit);
        if (population is null)
        {
            // With no research cost the best follow-up does not depend on the incidence, so a verdict is still possible.
            if (research["cost"].Entries.Any(cost => cost.Number() > 0))
                throw research["cost"].Error("A cost can be weighed only against a population. Add `research.population`, as in {incidence: 500, horizon: 10 years}.");
            population = new(1000 / trial.Unit.PerYear(), 10 * trial.Unit.PerYear(), trial.Unit, 0, EconomicsReader.Discount(settings, "effects"));
            report.Add(Note.Assumption("No `research.population` was given, so the verdict is for 1,000 new patients a year over 10 years, and research that costs nothing. "
                + "The number of patients scales the net benefit of waiting, but does not change the best time to wait."));
        }
        var plan = new Research
        {
            Method = research["method"].Or("regression").Choice<EvsiMethod>(),
            Dropout = research["dropout"].Or("0").Quantity(),
            Recruitment = recruit.Exists ? new(recruit["patients"].Integer(1, Limits.Patients), recruit["over"].Time(trial.Unit)) : null,
            NewTrial = recruit.Exists && recruit["into"].Or("this-trial").Choice("this-trial", "new-trial") == 1,
            Population = population,
            Cost = research["population"].Exists ? ResearchReader.Cost(settings) : new(),
            Lag = ResearchReader.Lag(settings, trial.Unit),
        };
        FollowUp.Check(trial, plan);
        return plan;
    }

    /// <summary><c>psa.curves</c>, each file as long as the model's outcomes.</summary>
    public static CurveDraws Curves(AnalysisFile analysis, Trial trial, NumericTable outcomes, Report report)
    {
        Setting curves = analysis.Settings["psa"]["curves"];
        Dictionary<string, double[][]> byArm = [];
        double[]? times = null;
        foreach (Setting file in curves.Entries)
        {
            CurveMatrix matrix = PsaReader.ReadCurves(file, analysis, report, outcomes);
            if (!(times ??= matrix.Times).SequenceEqual(matrix.Times))
                throw file.Error("Its times differ from those of the other arm's curves. Give every arm's curves at the same times.");
            byArm[file.Key] = [.. Enumerable.Range(0, matrix.Survival.Rows).Select(row => matrix.Survival.Row(row).ToArray())];
        }
        return curves.Locate(() => CurveDraws.Of(trial, times!, byArm));
    }
}

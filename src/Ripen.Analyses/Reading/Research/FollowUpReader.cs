using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Reading;

/// <summary>Reads what <c>evsi</c> values: <c>research</c>, and any curves from the user's own model.</summary>
internal static class FollowUpReader
{
    private const int LongestInYears = 100;
    private const int DefaultPatientsPerYear = 1000;
    private const int DefaultYears = 10;

    // By default an unsettled verdict may take this many times the draws, but no more than so many.
    private const int TimesTheDraws = 16;
    private const int UsualMostDraws = 160_000;
    private const int GreatestMostDraws = 4_000_000;

    public static double[] FollowUps(Setting settings, TimeUnit unit, Report report)
    {
        string[] usual = ["6 months", "12 months", "24 months", "36 months", "48 months"];
        Setting followUp = settings["research"]["follow-up"].Or(usual);
        var calendar = ReviewCalendar.Of(settings, unit, report);
        double[] times = Sorting.Distinct([.. followUp.Items.Select(calendar.FollowUp)]);
        if (times.Length == 0 || times[^1] > LongestInYears * unit.PerYear())
            throw followUp.Error($"List at least one length of follow-up, and none above {LongestInYears} years.");
        return times;
    }

    public static Research Research(Setting settings, Trial trial, Report report)
    {
        Setting research = settings["research"];
        Setting recruit = research["recruit"];
        Population? given = ResearchReader.Population(settings, trial.Unit);
        int[] sizes = recruit.Exists ? Sizes(recruit["patients"]) : [];
        var plan = new Research
        {
            Method = research["method"].Or("regression").Choice<EvsiMethod>(),
            Dropout = research["dropout"].Or("0").Rate(trial.Unit),
            DropoutByArm = DropoutByArm(research["dropout-by-arm"], trial),
            CutEarlierBy = CutEarlierBy(research["cut-earlier-by"], trial.Unit),
            Recruitment = recruit.Exists ? new(sizes[^1], recruit["over"].Time(trial.Unit)) : null,
            RecruitsToCompare = sizes.Length > 1 ? sizes : [],
            NewTrial = recruit.Exists && recruit["into"].Or("this-trial").Choice("this-trial", "new-trial") == 1,
            Population = given ?? DefaultPopulation(settings, trial.Unit, report),
            Cost = given is null ? new() : ResearchReader.Cost(settings, trial.Unit),
            MostDraws = MostDraws(settings),
        };
        plan = AgreementReader.WithTerms(plan, settings, trial.Unit, report);
        if (settings["comparators"].Exists)
            FollowUp.CheckResearch(trial, plan);
        else
            FollowUp.Check(trial, plan);
        return plan;
    }

    /// <summary><c>psa.curves</c>, each file as long as the model's outcomes.</summary>
    public static CurveDraws Curves(AnalysisFile analysis, Trial trial, NumericTable outcomes, Report report) =>
        CurvesAt(analysis.Settings["psa"]["curves"], analysis, trial, outcomes, report);

    /// <summary><c>psa.progression-curves</c>, likewise; null if there are none.</summary>
    public static CurveDraws? ProgressionCurves(
        AnalysisFile analysis, Trial trial, NumericTable outcomes, Report report)
    {
        Setting curves = analysis.Settings["psa"]["progression-curves"];
        if (!curves.Exists)
            return null;
        if (!trial.Has(Endpoint.Progression))
            throw curves.Error("Ripen must know who is still free of progression. Add `trial.progression`.");
        return CurvesAt(curves, analysis, trial.For(Endpoint.Progression), outcomes, report);
    }

    // Among several numbers of recruits, one may be zero.
    private static int[] Sizes(Setting patients)
    {
        if (patients.Items.Count <= 1)
            return [(patients.Items.Count == 1 ? patients.Items[0] : patients).Integer(1, Limits.Patients)];
        int[] sizes = [.. patients.Items.Select(size => size.Integer(0, Limits.Patients)).Order()];
        if (sizes.Distinct().Count() < sizes.Length)
            throw patients.Error("List each number once.");
        return sizes;
    }

    private static CurveDraws CurvesAt(
        Setting curves, AnalysisFile analysis, Trial trial, NumericTable outcomes, Report report)
    {
        Dictionary<string, double[][]> byArm = [];
        double[]? times = null;
        foreach (Setting file in curves.Entries)
        {
            CurveMatrix matrix = PsaReader.ReadCurves(file, analysis, report, outcomes);
            times ??= matrix.Times;
            if (!times.SequenceEqual(matrix.Times))
                throw file.Error("Its times differ from the other arm's. Give every arm's curves at the same times.");
            Matrix survival = matrix.Survival;
            byArm[file.Key] = [.. Enumerable.Range(0, survival.Rows).Select(row => survival.Row(row).ToArray())];
        }
        return curves.Locate(() => CurveDraws.Of(trial, times!, byArm));
    }

    // With no research cost the best follow-up does not depend on the incidence, so a verdict is still possible.
    private static Population DefaultPopulation(Setting settings, TimeUnit unit, Report report)
    {
        if (ResearchReader.Cost(settings, unit).Total(duration: 1, patients: 1) > 0)
        {
            throw settings["research"]["cost"].Error("A cost can be weighed only against a population. "
                + "Add `research.population`, as in {incidence: 500, horizon: 10 years}.");
        }
        report.Add(Note.Assumption($"No population was given, so the verdict is for "
            + $"{Words.Number(DefaultPatientsPerYear)} new patients a year over {DefaultYears} years, and research "
            + "that costs nothing. The number of patients scales the net benefit of waiting, but does not change the "
            + "best time to wait."));
        double discount = EconomicsReader.Discount(settings, "effects");
        double incidence = DefaultPatientsPerYear / unit.PerYear();
        return new(incidence, DefaultYears * unit.PerYear(), unit, prevalence: 0, discount);
    }

    private static Dictionary<string, Distribution> DropoutByArm(Setting byArm, Trial trial)
    {
        Dictionary<string, Distribution> rates = [];
        foreach (Setting arm in byArm.Entries)
            rates[arm.Locate(() => trial.Arms[trial.IndexOf(arm.Key)].Name)] = arm.Rate(trial.Unit);
        return rates;
    }

    private static Dictionary<Endpoint, double>? CutEarlierBy(Setting gaps, TimeUnit unit)
    {
        Endpoint[] given = Array.FindAll(Endpoints.All, endpoint => gaps[endpoint.Key()].Exists);
        return given.Length == 0 ? null : given.ToDictionary(each => each, each => gaps[each.Key()].Time(unit));
    }

    private static int MostDraws(Setting settings)
    {
        Setting most = settings["research"]["most-draws"];
        if (most.Exists)
            return most.Integer(0, GreatestMostDraws);
        Setting draws = settings["draws"];
        return draws.Exists ? (int)Math.Min(UsualMostDraws, (long)TimesTheDraws * draws.Integer(1)) : UsualMostDraws;
    }
}

using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running.Spreadsheets;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Draws of curves, and what turns them into net benefit.</summary>
/// <param name="Survival">The draws of overall survival.</param>
/// <param name="NetBenefit">Their valuation.</param>
/// <param name="Unit">The unit of effect, or of net benefit where there are no costs, in the singular.</param>
internal sealed record Appraisal(CurveDraws Survival, NetBenefit NetBenefit, string Unit)
{
    private static readonly string[] KeysOfOwnFits =
        ["models", "evidence", "background", "waning", "horizon", "draws", "economics"];

    /// <summary>The fits behind the curves; null where they come from the user's own model.</summary>
    public Extrapolation? Fits { get; init; }

    /// <summary>Null where there is no <c>economics</c>.</summary>
    public EconomicResults? Results { get; init; }

    public double[] Thresholds => NetBenefit.Thresholds;

    /// <summary>The draws of each option's outcomes.</summary>
    public Outcomes Outcomes => Results?.Outcomes ?? NetBenefit.Evaluate(Survival, execution: Fits?.Execution);

    /// <summary>
    /// From Ripen's own fits and <c>economics</c>; without that, net benefit is restricted mean survival.
    /// </summary>
    public static Appraisal Of(Extrapolation fits, AnalysisFile analysis, Report report)
    {
        Setting settings = analysis.Settings;
        if (!settings["economics"].Exists)
        {
            report.Methods.Topic = DecisionSummary.Topic;
            double discount = EconomicsReader.Discount(settings, "effects");
            report.Methods.Add(EconomicMethods.WithoutCosts(fits.Horizon, discount, report.Show));
            return OfLifeTime(fits, settings);
        }

        EconomicModel model = EconomicsReader.Read(analysis, fits.Trial, fits.Options, report);
        double[] thresholds = ResearchReader.Thresholds(settings["economics"]["wtp"]);
        foreach (Endpoint endpoint in Endpoints.Secondary.Where(model.Needs))
        {
            Extrapolation own = FitSummary.AddEndpoint(fits, endpoint, report);
            // Under `fit` these are among the results.
            if (report.Command != "fit")
                report.Appendices.Add(() => [EstimateSummary.OfEndpoint(own, settings, report.Show)]);
        }
        report.Effect = Measure.Qalys;
        report.Benefit = Measure.Money;
        EconomicResults results = EconomicResults.Of(model, fits);
        report.Add(results.Notes);
        InputWords.Add(results.Ledger, report);
        report.Basis.Add(EconomicMethods.Basis(model, thresholds[0], report.Show));
        report.Methods.Topic = "Costs and QALYs";
        report.Methods.AddRange(EconomicMethods.Of(results, report.Show));
        ModelExports.AddEconomicModel(results, fits, thresholds[0], settings, report);
        return Of(results, thresholds, fits);
    }

    public static Appraisal Of(EconomicResults results, double[] thresholds, Extrapolation fits) =>
        new(results.Survival, NetBenefit.FromResults(results, thresholds), "QALY") { Fits = fits, Results = results };

    public static Appraisal OfLifeTime(Extrapolation fits, Setting settings)
    {
        NetBenefit lifeTime = NetBenefit.LifeTime(fits.Horizon, EconomicsReader.Discount(settings, "effects"));
        return new(fits.Average(), lifeTime, fits.Trial.Unit.Singular()) { Fits = fits };
    }

    /// <summary>From the user's own model: <c>psa.curves</c> with its costs and effects.</summary>
    public static Appraisal OfOwnModel(AnalysisFile analysis, Trial trial, Report report)
    {
        Setting settings = analysis.Settings;
        const string CannotRun = "Ripen cannot run your own model again. Remove this key, and give each case its own "
            + "`psa` files.";
        if (settings["scenarios"].Items.Count > 0)
            throw settings["scenarios"].Error(CannotRun);
        if (EconomicsReader.IsOn(settings["sensitivity"]))
            throw settings["sensitivity"].Error(CannotRun);

        PsaOutcomes own = OutcomesReader.Read(analysis, report, arms: [.. trial.Arms.Select(arm => arm.Name)]);
        CurveDraws survival = FollowUpReader.Curves(analysis, trial, own.Table, report);
        string[] unused = [.. KeysOfOwnFits.Where(key => settings[key].Exists).Select(key => $"`{key}`")];
        if (unused.Length > 0)
        {
            report.Add(Note.Warning("The curves and outcomes come from the outside model, so some settings are unused.")
                .Advising($"With `psa.curves`, {Words.List(unused)} played no part."));
        }
        report.Effect = Measure.Named(own.Unit);
        report.Benefit = own.Outcomes.Costs is null ? report.Effect : Measure.Money;
        report.Basis.Add($"Survival and outcomes are {Words.Count(survival.Count, "draw")} of an outside model.");
        report.Methods.Topic = DecisionSummary.Topic;
        report.Methods.Add($"Survival curves and outcomes are {Words.Number(survival.Count)} matched draws from an "
            + "outside model, with a constant hazard between the tabulated times.");
        NetBenefit netBenefit = FollowUpReader.ProgressionCurves(analysis, trial, own.Table, report) is { } progression
            ? NetBenefit.FromModelWithProgression(own.Outcomes, progression, own.Thresholds)
            : NetBenefit.FromModel(own.Outcomes, own.Thresholds);
        return new(survival, netBenefit, own.Unit);
    }

    /// <summary>
    /// Adds all that follows from today's evidence but the scenarios. Gives the decision at the first threshold.
    /// </summary>
    public Decision Summarise(Outcomes outcomes, Setting settings, Report report, PriceReview? prices = null)
    {
        Decision today = DecisionSummary.Add(outcomes, Thresholds, report, Unit);
        if (Results is not null)
        {
            ResultsSummary.Add(Results, Thresholds[0], report);
            PriceSummary.Add(outcomes, Thresholds, report, prices);
            PartialEvpiSummary.Add(Results, Thresholds, report);
            report.Tables.Add(InputsTable.Of(Results.Ledger, report.Show));
            report.Charts.Add(() => StateCharts.All(Results, report.Show));
        }
        if (EconomicsReader.IsOn(settings["sensitivity"]))
            SensitivitySummary.Add(this, report);
        return today;
    }
}

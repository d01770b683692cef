using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Draws of curves, and what turns them into net benefit.</summary>
/// <param name="Survival">The draws of overall survival.</param>
/// <param name="NetBenefit">Their valuation.</param>
/// <param name="Unit">The unit of effect, or of net benefit where there are no costs, in the singular.</param>
internal sealed record Appraisal(CurveDraws Survival, NetBenefit NetBenefit, string Unit)
{
    // Keeps the draws of the two endpoints apart until they are coupled.
    private const long ProgressionSeed = 1L << 40;

    /// <summary>From Ripen's own fits and <c>economics</c>; without that, net benefit is restricted mean survival.</summary>
    public static Appraisal Of(Extrapolation fits, Setting settings, Report report)
    {
        (Trial trial, double horizon) = (fits.Trial, fits.Context.Options.Horizon);
        CurveDraws survival = fits.Average();
        if (!settings["economics"].Exists)
        {
            double discount = EconomicsReader.Discount(settings, "effects");
            report.Methods.Add($"Net benefit is mean survival up to {trial.Unit.Describe(horizon)}, {Discounted(discount)}; no costs or utilities were given.");
            return new(survival, NetBenefit.LifeTime(horizon, discount), trial.Unit.Singular());
        }
        EconomicModel model = EconomicsReader.Read(settings, trial, horizon);
        double[] thresholds = ResearchReader.Thresholds(settings["economics"]["wtp"]);
        report.Tables.Add(Inputs(settings["economics"]));
        CurveDraws? progression = model.HasStates ? ProgressionFree(fits, report) : null;
        report.Methods.Add($"Costs and QALYs come from a partitioned-survival model in continuous time, with the states {(model.HasStates ? "progression-free, progressed" : "alive")} and dead; "
            + $"costs were {Discounted(model.DiscountCosts)}, and effects {Discounted(model.DiscountEffects)}.");
        return new(survival, settings["economics"].Locate(() => NetBenefit.Partitioned(model, thresholds, progression)), "QALY");
    }

    /// <summary>From the user's own model: <c>psa.curves</c> with its costs and effects.</summary>
    public static Appraisal OfOwnModel(AnalysisFile analysis, Trial trial, Report report)
    {
        PsaOutcomes own = OutcomesReader.Read(analysis, report, arms: [.. trial.Arms.Select(arm => arm.Name)]);
        CurveDraws survival = FollowUpReader.Curves(analysis, trial, own.Table, report);
        string[] unused = [.. ((string[])["models", "evidence", "background", "waning", "horizon", "draws"]).Where(key => analysis.Settings[key].Exists)];
        if (unused.Length > 0)
            report.Add(Note.Warning($"The curves and outcomes come from `psa`, so {Words.List(unused.Select(key => $"`{key}`"))} played no part."));
        report.Methods.Add($"Survival curves and outcomes are {Words.Number(survival.Count)} matched draws from an outside model, with a constant hazard between the tabulated times.");
        return new(survival, NetBenefit.FromModel(own.Outcomes, own.Thresholds), own.Unit);
    }

    // A distribution given in another program's terms shows itself by its mean.
    private static Table Inputs(Setting economics)
    {
        var table = new Table("economicInputs", "Utilities and costs, as understood", "arm", "input", "distribution", "mean", "lower", "upper");
        foreach (Setting utility in economics["utility"].Entries)
            Add("all", $"utility: {utility.Key}", utility.Quantity());
        foreach (Setting arm in economics["costs"].Entries)
        {
            foreach (Setting cost in arm.Entries)
                Add(arm.Key, $"cost: {cost.Key}", cost.Quantity());
        }
        return table;

        void Add(string arm, string input, Distribution value) =>
            table.AddRow(arm, input, value.IsFixed ? "fixed" : $"{value}", value.Mean, value.IsFixed ? null : value.Quantile(0.025), value.IsFixed ? null : value.Quantile(0.975));
    }

    private static string Discounted(double rate) => rate == 0 ? "not discounted" : $"discounted at {Words.Number(100 * rate)}% a year";

    // The same models, background mortality and waning. Evidence and priors speak of overall survival, so they are left out.
    private static CurveDraws ProgressionFree(Extrapolation overall, Report report)
    {
        FitOptions options = overall.Context.Options;
        Trial trial = overall.Trial.ProgressionFree();
        IEnumerable<Model> models = overall.Models.Select(model => model with { Priors = new Dictionary<string, Distribution>() });
        Extrapolation fits = Extrapolation.Fit(trial, models, null, options with { Seed = options.Seed + ProgressionSeed }, overall.Context.Execution);
        report.Add(trial.Notes.Concat(fits.Notes).Except(overall.Notes).Select(note => note with { Text = "Progression-free survival: " + note.Text }));
        report.Tables.Add(FitSummary.Models("progressionModels", "The models of progression-free survival", fits));
        report.Tables.Add(FitSummary.Parameters("progressionParameters", "Parameters of progression-free survival", fits, report));
        report.Charts.Add(() => [FitCharts.OfEndpoint(fits, report.Show)]);
        report.Methods.Add("Progression-free survival was fitted with the same models and its own weights, without external evidence or given priors, and capped at overall survival. "
            + "Its draws were paired with those of overall survival by the correlation of the patients' score contributions.");
        try
        {
            return fits.Average();
        }
        catch (InputException error)
        {
            throw new InputException("Progression-free survival: " + error.Message, error);
        }
    }
}

using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads <c>economics</c> and <c>discount</c>.</summary>
internal static class EconomicsReader
{
    // No agency weights QALYs by more than a few times; a larger figure is a percentage or a shortfall.
    private const double GreatestSeverityWeight = 10;

    /// <summary>The annual rate for <c>costs</c> or for <c>effects</c>.</summary>
    public static double Discount(Setting settings, string kind)
    {
        Setting discount = settings["discount"];
        Setting rate = (discount.IsMap ? discount[kind] : discount).Or("0");
        if (rate.Number(least: 0) >= 1)
            throw rate.Error("It must be an annual rate below 1: write 3.5% as 0.035.");
        return rate.Number();
    }

    /// <summary>The economic model, checked against the trial's arms and endpoints.</summary>
    /// <param name="analysis">The analysis.</param>
    /// <param name="trial">The trial, with an arm for each comparator.</param>
    /// <param name="options">Gives the horizon and the general population.</param>
    /// <param name="report">Takes the notes on any table that is read.</param>
    public static EconomicModel Read(AnalysisFile analysis, Trial trial, FitOptions options, Report report)
    {
        Setting settings = analysis.Settings;
        Setting economics = settings["economics"];
        Setting utility = economics["utility"];
        Setting byAge = utility["by-age"];
        bool byState = utility["progression-free"].Exists || utility["progressed"].Exists;
        var model = new EconomicModel(options.Horizon)
        {
            UtilityAlive = Optional(byState ? utility["alive"] : utility["alive"].Or("1")),
            UtilityProgressionFree = Optional(utility["progression-free"]),
            UtilityProgressed = Optional(utility["progressed"]),
            UtilityByAge = byAge.Exists ? UtilityByAgeReader.Read(byAge, analysis, report) : null,
            Severity = economics["severity"].Exists ? ReadSeverity(economics["severity"]) : null,
            Background = options.Background,
            Costs = Costs(economics["costs"]["all"], trial.Unit),
            CostsByArm = CostsByArm(economics["costs"], trial),
            Items = [.. economics["items"].Items.Select(item => ItemReader.Read(item, trial, options.Horizon))],
            DiscountCosts = Discount(settings, "costs"),
            DiscountEffects = Discount(settings, "effects"),
        };
        return economics.Locate(() =>
        {
            ModelChecks.RequireEndpoints(model, trial);
            return new Ledger(model, trial).Model;
        });
    }

    public static Distribution? Optional(Setting quantity) => quantity.Exists ? quantity.Quantity() : null;

    /// <summary>A key that is true or false, and false where it is absent.</summary>
    public static bool IsOn(Setting key) => key.Exists && key.Text().ToLowerInvariant() switch
    {
        "true" or "yes" => true,
        "false" or "no" => false,
        _ => throw key.Error("It must be true or false."),
    };

    private static Severity ReadSeverity(Setting severity)
    {
        if (severity.Text().Equals("nice", StringComparison.OrdinalIgnoreCase))
            return Severity.Nice;
        if (Setting.ParseNumber(severity.Text()) is not (> 0 and <= GreatestSeverityWeight))
            throw severity.Error("It must be nice, or a weight above 0 and at most 10, such as 1.2.");
        return Severity.Fixed(severity.Number());
    }

    private static Dictionary<string, ArmCosts> CostsByArm(Setting costs, Trial trial)
    {
        Dictionary<string, ArmCosts> byArm = [];
        foreach (Setting arm in costs.Entries.Where(entry => entry.Key != "all"))
        {
            string name = trial.Arms[arm.Locate(() => trial.IndexOf(arm.Key))].Name;
            if (!byArm.TryAdd(name, Costs(arm, trial.Unit)))
                throw arm.Error("That arm's costs are given twice; keep one set.");
        }
        return byArm;
    }

    private static ArmCosts Costs(Setting costs, TimeUnit unit)
    {
        Distribution? Running(string state) => costs[state].Exists ? costs[state].Rate(unit) : null;
        return new()
        {
            Start = Optional(costs["start"]),
            Alive = Running("alive"),
            ProgressionFree = Running("progression-free"),
            Progressed = Running("progressed"),
            Death = Optional(costs["death"]),
        };
    }
}

using Ripen.Design;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the <c>design</c> keys.</summary>
internal static class DesignReader
{
    // In the order of their enumerations.
    private static readonly string[] Models = ["weibull-gamma", "normal-normal", "weibull-lognormal"];
    private static readonly string[] CensoredCostUses = ["ignore", "bound", "accrual"];

    /// <summary>The keys that <c>design</c> and <c>cea</c> share.</summary>
    public static AnalysisPlan Plan(AnalysisFile analysis)
    {
        Setting design = analysis.Settings["design"];
        Setting priors = design["priors"];
        var plan = new AnalysisPlan
        {
            Model = (CostModel)design["model"].Or(Models[0]).Choice(Models),
            CensoredCosts = (CensoredCosts)design["censored-costs"].Or("ignore").Choice(CensoredCostUses),
            ScalesPriors = analysis.Version >= 2,
            Priors = Priors(priors),
            ControlPriors = Priors(priors["control"]),
            TreatmentPriors = Priors(priors["treatment"]),
        };
        priors.Locate(() => new[] { ArmPriors.Of(plan, 0), ArmPriors.Of(plan, 1) });
        return plan;
    }

    /// <summary>
    /// The unit of time, which a design needs only where patients are discounted or a time carries its own.
    /// </summary>
    public static TimeUnit? Unit(Setting settings)
    {
        Setting unit = settings["trial"]["unit"];
        return unit.Exists || settings["research"]["population"].Exists ? unit.Or("years").Choice<TimeUnit>() : null;
    }

    public static TrialDesign Design(AnalysisFile analysis, TimeUnit? unit)
    {
        Setting settings = analysis.Settings;
        Setting design = settings["design"];
        Setting dropout = design["dropout"];
        if (!design.Exists)
        {
            throw design.Error("This analysis needs it: the two arms' parameters, n and wtp. "
                + "\"ripen new\" lists examples to start from.");
        }
        AnalysisPlan plan = Plan(analysis);
        Population? population = unit is null ? null : ResearchReader.Population(settings, unit.Value);
        if (population is null && settings["research"]["cost"].Exists)
        {
            throw settings["research"]["population"].Error("The trial's cost is weighed against what it is worth "
                + "to a population. Add that key, or remove research.cost.");
        }
        return new()
        {
            Analysis = plan,
            TrueModel = design["true-model"].Exists ? (CostModel)design["true-model"].Choice(Models) : null,
            Control = Arm(design["control"], plan.Model, unit),
            Treatment = Arm(design["treatment"], plan.Model, unit),
            Censoring = design["censoring"].Exists ? Time(design["censoring"], unit) : null,
            Dropout = dropout.Exists ? new(dropout["share"].Number(0, 1), Time(dropout["time"], unit)) : null,
            Threshold = design["threshold"].Or("0.95").Number(0.5, 0.999),
            Target = design["target"].Exists ? design["target"].Number(0.01, 0.999) : null,
            Trials = design["trials"].Or("2000").Integer(DesignChecks.LeastTrials, DesignChecks.MostTrials),
            Population = population,
            Cost = population is null ? new() : ResearchReader.Cost(settings, population.Unit),
            Lag = population is null ? 0 : ResearchReader.Lag(settings, population.Unit),
        };
    }

    public static int[] Sizes(Setting settings)
    {
        Setting n = settings["design"]["n"];
        if (n.Items.Count == 0)
            throw n.Error("Give the total numbers of patients to try, such as [100, 200, 400].");
        var sizes = new int[n.Items.Count];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = n.Items[i].Integer(DesignChecks.LeastPatients, DesignChecks.MostPatients);
        return sizes;
    }

    private static ArmDesign Arm(Setting arm, CostModel model, TimeUnit? unit)
    {
        string[] names = model.Names();
        foreach (Setting entry in arm.Entries)
        {
            if (Array.IndexOf(names, entry.Key) < 0)
            {
                throw entry.Error($"The {Words.Key(model)} model has no such parameter."
                    + $"{Spelling.Suggest(entry.Key, names)} It has {Words.List(names)}.");
            }
        }
        var quantities = new Distribution[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            Setting quantity = arm[names[i]];
            if (!quantity.Exists)
                throw quantity.Error($"Each arm of the {Words.Key(model)} model needs {Words.List(names)}.");
            bool hasPeriod = i == Parameters.Rate && Quantities.HasPeriod(quantity);
            quantities[i] = hasPeriod ? quantity.Rate(Known(unit, quantity)) : quantity.Quantity();
            if (ArmDesign.Fault(i, quantities[i]) is { } fault)
                throw quantity.Error(fault);
        }
        return arm.Locate(() => new ArmDesign(model, quantities));
    }

    private static Distribution Time(Setting time, TimeUnit? unit)
    {
        bool hasUnit = time.Value is { Length: > 0 } text && char.IsLetter(text[^1]);
        Distribution quantity = hasUnit ? time.Time(Known(unit, time)) : time.Quantity();
        if (Positive.Fault(quantity) is { } fault)
            throw time.Error($"{fault} No events are possible in a patient who is not followed.");
        return quantity;
    }

    private static TimeUnit Known(TimeUnit? unit, Setting setting) => unit ?? throw setting.Error(
        "It must be a number or a distribution. "
        + "To give it a unit, set trial.unit to that of the design's other times.");

    private static Dictionary<string, Distribution>? Priors(Setting priors)
    {
        if (!priors.Exists)
            return null;
        var given = new Dictionary<string, Distribution>();
        foreach (Setting entry in priors.Entries)
        {
            if (priors.Key != "priors" || entry.Key is not ("control" or "treatment"))
                given[entry.Key] = entry.Quantity();
        }
        return given;
    }
}

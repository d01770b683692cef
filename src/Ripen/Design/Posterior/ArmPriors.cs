using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>Chooses an arm's five analysis priors: its own, else those given for both arms, else the default.</summary>
internal static class ArmPriors
{
    // The sd of a scaled normal prior, in typical values.
    private const double NormalBreadth = 10;

    /// <summary>The control's priors, then the treatment's. The scale is used only if the plan asks for it.</summary>
    public static Prior[][] Of(AnalysisPlan plan, PriorScale scale)
    {
        PriorScale? used = plan.ScalesPriors ? scale : null;
        return [Of(plan, 0, used), Of(plan, 1, used)];
    }

    /// <summary>The priors of one arm; 0 is the control.</summary>
    public static Prior[] Of(AnalysisPlan plan, int arm, PriorScale? scale = null)
    {
        bool normal = plan.Model == CostModel.NormalNormal;
        Prior[] priors = scale is null ? Published(normal) : Scaled(normal, scale);
        string[] defaultNames = Array.ConvertAll(priors, prior => prior.Name);
        Override(priors, plan.Priors, plan.Model, defaultNames);
        Override(priors, arm == 0 ? plan.ControlPriors : plan.TreatmentPriors, plan.Model, defaultNames);
        return priors;
    }

    // Beavers and Stamey (2018), Tables 1 and 2. They suit costs near 100 and times of a few units.
    private static Prior[] Published(bool normal)
    {
        if (normal)
        {
            return
            [
                new("variance", Distribution.InverseGamma(0.01, 0.01), positive: true),
                new("mean", Distribution.Normal(0, 100), positive: false),
                new("cost-variance", Distribution.InverseGamma(0.001, 0.001), positive: true),
                new("cost-start", Distribution.Normal(0, 100), positive: false),
                new("cost-rate", Distribution.Normal(0, 100), positive: false),
            ];
        }
        return
        [
            new("shape", Distribution.Gamma(0.1, 0.1), positive: true),
            new("scale", Distribution.Gamma(0.1, 0.1), positive: true),
            new("cost-shape", Distribution.Gamma(0.1, 0.1), positive: true),
            new("cost-start", Distribution.Gamma(10, 0.1), positive: true),
            new("cost-rate", Distribution.Gamma(10, 0.1), positive: true),
        ];
    }

    // The same families, in the units at hand. The published gamma(10, 0.1) is worth about ten patients, and centred
    // on a design's own costs it would hand the analysis part of the truth. So costs get the exponential, gamma(1, ·).
    private static Prior[] Scaled(bool normal, PriorScale scale)
    {
        if (normal)
        {
            // The sd below which each variance's prior falls away is 1% of the typical time, or 0.1% of the cost.
            double leastSd = 0.01 * scale.Time;
            double leastCostSd = 0.001 * scale.Cost;
            return
            [
                Default("variance", Distribution.InverseGamma(0.01, 0.01 * leastSd * leastSd), positive: true),
                Default("mean", Distribution.Normal(0, NormalBreadth * scale.Time), positive: false),
                Default("cost-variance", Distribution.InverseGamma(0.001, 0.001 * leastCostSd * leastCostSd), true),
                Default("cost-start", Distribution.Normal(0, NormalBreadth * scale.Cost), positive: false),
                Default("cost-rate", Distribution.Normal(0, NormalBreadth * scale.Rate), positive: false),
            ];
        }
        return
        [
            new("shape", Distribution.Gamma(0.1, 0.1), positive: true),
            Default("scale", Distribution.Gamma(0.1, 0.1 / scale.Time), positive: true),
            new("cost-shape", Distribution.Gamma(0.1, 0.1), positive: true),
            Default("cost-start", Distribution.Gamma(1, 1 / scale.Cost), positive: true),
            Default("cost-rate", Distribution.Gamma(1, 1 / scale.Rate), positive: true),
        ];

        static Prior Default(string name, Distribution law, bool positive) =>
            new(name, law, positive) { IsScaled = true };
    }

    private static void Override(
        Prior[] priors, IReadOnlyDictionary<string, Distribution>? given, CostModel model, string[] defaultNames)
    {
        if (given is null)
            return;
        string[] names = model.Names();
        foreach (string name in given.Keys)
        {
            int index = Math.Max(Array.IndexOf(names, name), Array.IndexOf(defaultNames, name));
            if (index < 0)
            {
                string known = Words.List(names.Union(defaultNames));
                throw new InputException(
                    $"There is a prior for \"{name}\", but the {Words.Key(model)} model takes them for {known}.");
            }
            if (name != names[index] && given.ContainsKey(names[index]))
                throw new InputException($"There are priors for both {name} and {names[index]}. Keep one.");
            bool positive = model != CostModel.NormalNormal || index is Parameters.Spread or Parameters.Dispersion;
            priors[index] = new(name, given[name], positive);
        }
    }
}

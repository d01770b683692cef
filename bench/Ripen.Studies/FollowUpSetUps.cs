using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Studies;

/// <summary>One design for <see cref="FollowUpStudy"/>: a simulated trial in months, its models, and the research.</summary>
/// <param name="Name">What sets it apart.</param>
/// <param name="Models">The models that are averaged.</param>
internal sealed record FollowUpSetUp(string Name, params Model[] Models)
{
    private const double Cut = 24;

    public int Arms { get; init; } = 2;

    public int PatientsPerArm { get; init; } = 150;

    /// <summary>Whether patients entered over 21 months before the cut, and not all at once.</summary>
    public bool IsStaggered { get; init; }

    public bool IsWeighted { get; init; }

    /// <summary>Whether utilities and costs tell progression-free time from progressed time.</summary>
    public bool HasStates { get; init; }

    /// <summary>How many standard deviations each new arm's price leaves it from break-even.</summary>
    public double Distance { get; init; }

    public FitOptions Options { get; init; } = new();

    public Research Research { get; init; } = new();

    public double[] FollowUps { get; init; } = [6, 30];

    public static IReadOnlyList<FollowUpSetUp> All { get; } = Listed();

    /// <summary>Weibull times to progression, and then to death. "stage" and "marker" are prognostic.</summary>
    public Trial Simulate(RandomSource random)
    {
        List<Patient> patients = [];
        for (int i = 0; i < Arms * PatientsPerArm; i++)
        {
            int arm = i % Arms;
            double stage = random.Uniform() < 0.3 ? 1 : 0;
            double marker = random.Normal();
            double hazardRatio = Math.Exp(0.9 * stage + 0.6 * marker - 0.25 * arm);
            double progression = 50 * Math.Pow(random.Exponential() / hazardRatio, 1 / 1.1);
            double death = progression + 6 * random.Exponential();
            double end = IsStaggered ? 3 + (Cut - 3) * random.Uniform() : Cut;
            patients.Add(new(Math.Min(death, end), death < end, arm == 0 ? "control" : $"new {arm}")
            {
                Progression = new(Math.Min(progression, end), progression < end),
                Weight = IsWeighted ? Math.Exp(0.7 * random.Normal()) : 1,
                Covariates = new Dictionary<string, double> { ["stage"] = stage, ["marker"] = marker },
            });
        }
        return Trial.Of(patients, TimeUnit.Months);
    }

    private static Model[] Joint(params Model[] models) => [.. models.Select(model => model with { Effect = Effect.Constant })];

    private static Model[] Adjusted(Model[] models, params string[] covariates) =>
        [.. models.Select(model => model with { Covariates = covariates })];

    private static FollowUpSetUp[] Listed()
    {
        Model[] three = [Model.Weibull, Model.LogNormal, Model.LogLogistic];
        Model[] six = [.. three, Model.Exponential, Model.Gamma, Model.Gompertz];
        Model[] joint = Joint(three);
        var recruits = new Research { Recruitment = new(600, 12) };
        Research newTrial = recruits with { NewTrial = true };
        var dropout = new Research { Dropout = Distribution.Gamma(4, 200) };
        var waning = new FitOptions { Waning = new(36, 60) };
        var uncertain = new FitOptions { Waning = Waning.Over(Distribution.LogNormalWithMean(36, 12), 24, WaningScale.Hazard) };
        var rival = new FitOptions { Comparators = [new("rival", "control", Distribution.LogNormalWithLimits(0.6, 0.95))] };
        var bayes = new FitOptions { Inference = InferenceMethod.Bayes };
        return
        [
            new("Exponential", Model.Exponential),
            new("Weibull", Model.Weibull),
            new("Three families", three),
            new("Three families, far", three) { Distance = 1.5 },
            new("Six families", six),
            new("Six families, 2 and 96 months", six) { FollowUps = [2, 96] },
            new("Three families, 40 per arm", three) { PatientsPerArm = 40 },
            new("Three families, three arms", three) { Arms = 3 },
            new("Spline", Model.Spline(1)),
            new("Weibull with cure", Model.Weibull with { Cure = Cure.Mixture }),
            new("Kaplan-Meier with a tail", Model.Exponential with { KaplanMeierUntil = 12 }) { IsStaggered = true },
            new("Bayesian Weibull", Model.Weibull) { Options = bayes },
            new("Staggered Weibull", Model.Weibull) { IsStaggered = true },
            new("Staggered three families", three) { IsStaggered = true },
            new("Staggered six families", six) { IsStaggered = true },
            new("Staggered three families, far", three) { IsStaggered = true, Distance = -1.2 },
            new("Staggered, uncertain drop-out", three) { IsStaggered = true, Research = dropout },
            new("Staggered, case weights", three) { IsStaggered = true, IsWeighted = true },
            new("Joint Weibull", Joint(Model.Weibull)),
            new("Joint families", joint),
            new("Joint families, far", joint) { Distance = 1.2, FollowUps = [12, 48] },
            new("Joint families, staggered", joint) { IsStaggered = true },
            new("Joint families, staggered, far", joint) { IsStaggered = true, Distance = -1.2 },
            new("Joint families, staggered, three arms", joint) { IsStaggered = true, Arms = 3 },
            new("Joint and separate", [Model.Weibull with { Name = "separate" }, .. joint]),
            new("Joint families, drop-out", joint) { Research = dropout },
            new("Binary covariate", Adjusted(Joint(Model.Weibull), "stage")),
            new("Continuous covariate", Adjusted(Joint(Model.Exponential), "marker")),
            new("Binary covariate by arm, staggered", Adjusted([Model.Weibull], "stage")) { IsStaggered = true },
            new("Binary covariate, recruits", Adjusted(Joint(Model.LogLogistic), "stage")) { Research = recruits },
            new("Recruits", three) { Research = recruits },
            new("Recruits, joint families", joint) { Research = recruits },
            new("Recruits, staggered, far", three) { Research = recruits, IsStaggered = true, Distance = 1.5 },
            new("New trial", three) { Research = newTrial, FollowUps = [18, 42] },
            new("New trial, joint families", joint) { Research = newTrial, FollowUps = [18, 42] },
            new("Waning, by arm", three) { Options = waning },
            new("Waning, joint families, staggered", joint) { Options = waning, IsStaggered = true },
            new("Uncertain waning", Model.Weibull) { Options = uncertain },
            new("Comparator", three) { Options = rival },
            new("Progression", Model.Weibull) { HasStates = true },
            new("Progression, joint, staggered", Joint(Model.Weibull)) { HasStates = true, IsStaggered = true },
            new("Drift", Model.Drift),
            new("Drift, staggered", Model.Drift) { IsStaggered = true },
            new("Drift, far", Model.Drift) { Distance = 1, FollowUps = [12, 48] },
        ];
    }
}

using Ripen.Design;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Design;

/// <summary>Beavers and Stamey's designs, and data simulated from any design.</summary>
internal static class Scenarios
{
    public static TrialDesign Weibull { get; } = new()
    {
        Control = ArmDesign.Weibull(0.75, 0.9, 1.2, 50, 75),
        Treatment = ArmDesign.Weibull(0.5, 1.5, 3, 100, 60),
        Censoring = Distribution.Uniform(2.5, 3.5),
        Trials = 100,
    };

    public static TrialDesign Normal { get; } = new()
    {
        Control = ArmDesign.Normal(25, 8.5, 28.6, 103.5, 1.06),
        Treatment = ArmDesign.Normal(33.5, 8.5, 93, 539.9, 4.78),
        Censoring = Distribution.Normal(36, 2.4),
        Analysis = new() { Model = CostModel.NormalNormal },
        Trials = 100,
    };

    /// <summary>A normal analysis whose priors are flat for all practical purposes.</summary>
    public static AnalysisPlan FlatNormal { get; } = new()
    {
        Model = CostModel.NormalNormal,
        Priors = Priors(("mean", Distribution.Normal(0, 1e6)), ("cost-start", Distribution.Normal(0, 1e6)), ("cost-rate", Distribution.Normal(0, 1e6))),
    };

    public static TrialDesign Of(CostModel model, CensoredCosts censoredCosts = CensoredCosts.Ignore) =>
        (model == CostModel.NormalNormal ? Normal : Weibull) with { Analysis = new() { Model = model, CensoredCosts = censoredCosts } };

    public static Dictionary<string, Distribution> Priors(params (string Name, Distribution Law)[] priors) => priors.ToDictionary();

    public static ArmData Arm(TrialDesign design, int arm, int patients, RandomSource random)
    {
        var truth = new double[Parameters.Count];
        design.Arm(arm).Draw(random, truth);
        var data = new ArmData(patients);
        new PatientSimulator(design).Fill(data, truth, random);
        return data;
    }

    public static Patient[] Patients(TrialDesign design, int perArm, int seed)
    {
        var random = new RandomSource(seed);
        return
        [
            .. from arm in Enumerable.Range(0, 2)
               let data = Arm(design, arm, perArm, random)
               from i in Enumerable.Range(0, perArm)
               select new Patient(data.Time[i], i < data.Deaths, TrialDesign.ArmName(arm)) { Cost = data.Cost[i] },
        ];
    }

    public static Trial Simulate(TrialDesign design, int perArm, int seed = 1) => Trial.Of(Patients(design, perArm, seed), TimeUnit.Years);
}

using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Economics;

public class NetBenefitTests
{
    private static readonly EconomicModel TwoStates = new(120)
    {
        UtilityProgressionFree = 0.8,
        UtilityProgressed = 0.5,
        Costs = new() { ProgressionFree = 100, Progressed = 300, Death = 5000 },
        CostsByArm = new Dictionary<string, ArmCosts> { ["new"] = new() { Start = 9000, Alive = 10 } },
        DiscountCosts = 0.04,
        DiscountEffects = 0.015,
    };

    /// <summary>Progression at one rate, and death at another after it; the treated arm progresses later.</summary>
    internal static Trial Progressing(int patients, long seed)
    {
        var random = new RandomSource(seed);
        return Trial.Of([.. Enumerable.Range(0, patients).Select(i =>
        {
            double progression = (i % 2 == 0 ? 20 : 22) * random.Exponential(), death = progression + 8 * random.Exponential();
            return new Patient(death, true, i % 2 == 0 ? "control" : "new") { Progression = new(progression, true) };
        })], TimeUnit.Months).CutAt(18);
    }

    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.01, true)]
    public void Exponential_states_have_closed_form_costs_and_qalys_and_progression_is_capped(double progression, bool capped)
    {
        const double Death = 0.02;
        Trial trial = Progressing(20, 1);
        CurveDraws Constant(double rate) => CurveDraws.Of(trial, [120], trial.Arms.ToDictionary(arm => arm.Name, _ => Enumerable.Repeat(new[] { Math.Exp(-120 * rate) }, 100).ToArray()));
        static double Area(double rate, double discount) => (1 - Math.Exp(-120 * rate) / Math.Pow(1 + discount, 10)) / (rate + Math.Log(1 + discount) / 12);
        Valuation value = NetBenefit.Partitioned(TwoStates, [20_000], Constant(progression)).Value(Constant(Death), new(1), new());
        double free = Math.Max(progression, Death), common = 100 * Area(free, 0.04) + 300 * (Area(Death, 0.04) - Area(free, 0.04)) + 5000 * Death * Area(Death, 0.04);
        Close.Relative((0.3 * Area(free, 0.015) + 0.5 * Area(Death, 0.015)) / 12, value.Outcomes.Increments[0].Effect, 1e-7);
        Close.Relative(common, value.Outcomes.Increments[0].Cost, 1e-7);
        Close.Relative(common + 9000 + 10 * Area(Death, 0.04), value.Outcomes.Increments[1].Cost, 1e-7);
        Assert.Equal(capped, value.Notes.Said().Contains("in 100% of draws, and was capped", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Effect.Separate)]
    [InlineData(Effect.Constant)]
    public void Draws_of_the_two_endpoints_are_as_correlated_as_a_bootstrap_of_patients(Effect effect)
    {
        Trial trial = Progressing(400, 2);
        Model[] model = [Model.Exponential with { Effect = effect }];
        CurveDraws overall = Quick.Fit(trial, model, new() { Draws = 4000 }).Average();
        CurveDraws free = NetBenefit.Partitioned(TwoStates, [1], Quick.Fit(trial.ProgressionFree(), model, new() { Draws = 4000, Seed = 2 }).Average()).Value(overall, new(1), new()).Curves.Progression!;
        var random = new RandomSource(1);
        Patient[][] samples = [.. Enumerable.Range(0, 2000).Select(_ => trial.Arms[1].Patients.Select(_ => trial.Arms[1].Patients[random.Index(200)]).ToArray())];
        double expected = Correlation(
            samples.Select(sample => sample.Count(patient => patient.Event) / sample.Sum(patient => patient.Time)),
            samples.Select(sample => sample.Count(patient => patient.Progression!.Event) / sample.Sum(patient => patient.Progression!.Time)));
        Assert.InRange(expected, 0.6, 0.9);
        Assert.Equal(expected, Correlation(overall.Survival("new", 10).Select(curve => curve[0]), free.Survival("new", 10).Select(curve => curve[0])), 0.1);
    }

    private static double Correlation(IEnumerable<double> x, IEnumerable<double> y) => MathNet.Numerics.Statistics.Correlation.Pearson(x, y);
}

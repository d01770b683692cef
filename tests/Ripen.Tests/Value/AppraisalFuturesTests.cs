using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

/// <summary>
/// The value of follow-up under an appraisal's assumptions. The fixed references come from a separate program, which
/// applied Bayes's rule to 8,000 futures on a grid of the two exponential rates. Their errors are 1 to 3%.
/// </summary>
public class AppraisalFuturesTests
{
    private const int Patients = 200;
    private const double Cut = 12;
    private const double Horizon = 120;

    private static readonly NetBenefit Life = NetBenefit.LifeTime(Horizon);
    private static readonly Trial TwoArms = Trial.Of([.. Arm("A", 0.03), .. Arm("B", 0.027)], TimeUnit.Months, "A");
    private static readonly FitOptions Waned = new() { Waning = new(15, 27) };

    [Theory]
    [InlineData(EvsiMethod.Regression, EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Mcmc, EvsiMethod.Nested)]
    public void Waning_by_arm_has_the_value_of_brute_force(EvsiMethod asked, EvsiMethod used)
    {
        FollowUpValue value = FollowUp.Value(Draws(Model.Exponential, Waned), Life, [24], new() { Method = asked });
        Close.Relative(0.531, value.Evpi.Value, 0.05);
        Close.Relative(0.223, value.Evsi[0].Value.Value, 0.15);
        Assert.Equal(used, value.Method);
        Assert.Equal(asked != used, value.Notes.Said().Contains("was used instead"));
    }

    [Fact]
    public void A_comparator_has_the_value_of_brute_force()
    {
        var rival = new Comparator("Rival", "A", Distribution.LogNormalWithLimits(0.7, 1.15));
        FollowUpValue value = FollowUp.Value(Draws(Model.Exponential, new() { Comparators = [rival] }), Life, [24]);
        Close.Relative(2.74, value.Evpi.Value, 0.04);
        Close.Relative(1.585, value.Evsi[0].Value.Value, 0.08);
    }

    [Fact]
    public void A_Kaplan_Meier_tail_has_the_value_of_brute_force()
    {
        Model tail = Model.Exponential with { KaplanMeierUntil = 6 };
        Close.Relative(1.06, FollowUp.Value(Draws(tail, new()), Life, [24]).Evsi[0].Value.Value, 0.1);
    }

    // In six months the recruits inform only the Kaplan-Meier part, and the trial's own patients only the tail, which
    // matters far more. Without recruits, brute force gives 0.67.
    [Theory]
    [InlineData(EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Nested)]
    public void Recruits_who_inform_the_Kaplan_Meier_part_do_not_hide_the_tail(EvsiMethod method)
    {
        CurveDraws draws = Draws(Model.Exponential with { KaplanMeierUntil = 6 }, new(), count: 4000);
        var research = new Research { Recruitment = new(2000, 0), Method = method };
        Assert.InRange(FollowUp.Value(draws, Life, [6], research).Evsi[0].Value.Value, 0.65, 0.85);
    }

    // Hardly anyone dies, and only the time on treatment has a cost, so its own data are all that can matter.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Time_on_treatment_is_learnt_from_those_still_treated(bool isLinked)
    {
        const double Rate = 0.11;
        Patient[] stops = [.. Arm("A", Rate), .. Arm("B", Rate)];
        Patient[] patients = [.. stops.Select((stop, i) => new Patient(Cut, Event: i % Patients > 196, stop.Arm)
        {
            Treatment = isLinked ? new(stop.Time, stop.Event) : null,
        })];
        Trial trial = Trial.Of(patients, TimeUnit.Months, "A");
        if (!isLinked)
            trial = trial.WithEndpoint(Endpoint.Treatment, Trial.Of(stops, TimeUnit.Months, "A"));

        int stopped = Arm("B", Rate).Count(stop => stop.Event);
        double meanTime = Arm("B", Rate).Sum(stop => stop.Time) / stopped * Math.Exp(0.5 / stopped);
        EconomicItem drug = new("drug") { Arms = ["B"], Cost = 1, While = HealthState.OnTreatment };
        EconomicItem surgery = new("surgery") { Arms = ["A"], Cost = meanTime, At = Occasion.Start };
        var model = new EconomicModel(Horizon) { Items = [drug, surgery] };
        EconomicResults results = EconomicResults.Of(model, Quick.Fit(trial, [Model.Exponential], new() { Draws = 8000 }));
        FollowUpValue value = FollowUp.Value(results.Survival, NetBenefit.FromResults(results, 1e-6), [60]);

        // The log rate has the variance 1/d now, and 1/n once all have stopped. At break-even, a normal expectation
        // with the standard deviation s is worth s/√(2π).
        double scale = meanTime / Math.Sqrt(2 * Math.PI);
        Close.Relative(scale * Math.Sqrt(1.0 / stopped), value.Evpi.Value, 0.04);
        Close.Relative(scale * Math.Sqrt(1.0 / stopped - 1.0 / Patients), value.Evsi[0].Value.Value, 0.08);
    }

    // Next year's hazard is one of 16 levels, which the new deaths tell apart. Survivors then do well at every other
    // level, and no smooth regression can follow that.
    [Fact]
    public void A_regression_that_fails_its_check_gives_way_to_the_nested_method()
    {
        const int Count = 2000;
        IEnumerable<Patient> alive = Enumerable.Range(0, 4000).Select(i => new Patient(1, false, i < 10 ? "A" : "B"));
        Trial trial = Trial.Of(alive, TimeUnit.Years, "A");
        static double[] Curve(double next, double later) => [1, Math.Exp(-next), Math.Exp(-next - later)];
        static double[] Uncertain(int draw) => Curve(0.04 * Math.Pow(1.3, draw % 16), later: draw % 2 == 0 ? 1 : 40);
        var curves = new Dictionary<string, double[][]>
        {
            ["A"] = [.. Enumerable.Repeat(Curve(0.4, later: 4), Count)],
            ["B"] = [.. Enumerable.Range(0, Count).Select(Uncertain)],
        };
        FollowUpValue value = FollowUp.Value(CurveDraws.Of(trial, [1, 2, 60], curves), NetBenefit.LifeTime(60), [1]);

        Assert.Equal(EvsiMethod.Nested, value.Method);
        Assert.Contains("Regression failed its check", value.Notes.Said());
        Close.Relative(value.Evpi.Value, value.Evsi[0].Value.Value, 0.1);
    }

    [Fact]
    public void Noise_that_is_pooled_with_a_zero_is_no_clear_gain()
    {
        var curve = new EvsiCurve([12, 24], [new(0.02, 15), new(0, 0)], ceiling: new(2000, 60), listed: [12, 24]);
        var research = new Research { Population = new(25, 120, TimeUnit.Months) };
        Assert.Equal(0.01, curve.At(24).Value, 1e-12);
        Assert.Equal(7.5, curve.At(24).StandardError, 1e-12);
        Assert.Equal(0, new WaitingAdvice(ResearchPolicy.ApprovalWithResearch, curve, [0, 1], research).FollowUp);
    }

    [Fact]
    public void Options_that_differ_only_by_rounding_leave_nothing_to_learn()
    {
        double[] first = [.. Enumerable.Range(0, 200).Select(i => 1e5 + i)];
        double[] second = [.. first.Select((value, i) => i % 2 == 0 ? Math.BitIncrement(value) : Math.BitDecrement(value))];
        Assert.Equal(0, new Choice([first, second], areIndependent: false).PerfectValue().Value);
    }

    // Times at the exponential's quantiles, censored at the cut.
    private static IEnumerable<Patient> Arm(string name, double rate) =>
        from i in Enumerable.Range(0, Patients)
        let time = -Math.Log((i + 0.5) / Patients) / rate
        select new Patient(Math.Min(time, Cut), time <= Cut, name);

    private static CurveDraws Draws(Model model, FitOptions options, int count = 8000) =>
        Quick.Fit(TwoArms, [model], options with { Draws = count }).Average();
}

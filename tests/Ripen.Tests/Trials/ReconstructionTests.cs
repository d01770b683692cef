using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Trials;

public class ReconstructionTests
{
    private static Reconstruction Rebuild(PublishedCurve curve) => Reconstruction.Of([curve], TimeUnit.Months);

    private static Arm Simulate(int patients, RandomSource random) => Trial.Of(Enumerable.Range(0, patients).Select(_ =>
    {
        double death = 20 * Math.Pow(-Math.Log(random.Uniform()), 1 / 1.2), leaves = Math.Min(12 + 24 * random.Uniform(), -100 * Math.Log(random.Uniform()));
        return new Patient(Math.Min(death, leaves), death <= leaves);
    }), TimeUnit.Months).Control;

    /// <summary>Both corners of every step, each misplaced by a digitiser's error.</summary>
    private static PublishedCurve Publish(Arm arm, RandomSource random, double error, bool table, bool total)
    {
        var curve = KaplanMeier.Of(arm);
        double[] times = [.. curve.Times.SelectMany(time => new[] { Math.BitDecrement(time), time }), curve.LastTime], riskTimes = table ? [0, 6, 12, 18, 24, 30, 36] : [];
        return new("all", times.Select(time => time + 20 * error * random.Normal()), times.Select(time => curve.SurvivalAt(time) + error * random.Normal()))
        {
            RiskTimes = riskTimes,
            AtRisk = [.. riskTimes.Select(curve.AtRisk)],
            Patients = arm.Patients.Count,
            Events = total ? arm.Events : null,
        };
    }

    [Fact]
    public void A_curve_worked_by_hand_gives_back_its_patients()
    {
        // 2 of 10 die; the 2 who leave are spread over (0, 6); then 3 of 6 die.
        Trial trial = Rebuild(new("all", [1, 7, 8], [0.8, 0.4, 0.4]) { RiskTimes = [0, 6, 8], AtRisk = [10, 6, 3] }).Trial;
        Assert.Equal("1 1 2+ 4+ 7 7 7 8+ 8+ 8+", string.Join(' ', trial.Patients.Select(patient => $"{Math.Round(patient.Time)}{(patient.Event ? "" : "+")}")));
    }

    [Fact]
    public void Deaths_are_not_rounded_away_where_few_are_at_risk()
    {
        // The exact curve of 25 patients who all die.
        double[] times = [.. Enumerable.Range(1, 21).Select(i => 0.45 * i), 17, 18, 19, 25];
        Arm arm = Rebuild(new("all", times, times.Select((_, i) => (24 - i) / 25.0)) { RiskTimes = [0, 10, 20], AtRisk = [25, 4, 1] }).Trial.Control;
        Assert.Equal(times, arm.Patients.Where(patient => patient.Event).Select(patient => patient.Time));
    }

    [Fact]
    public void Without_censoring_the_number_of_patients_is_enough()
    {
        Reconstruction rebuilt = Rebuild(new("all", [1, 2, 3], [75, 25, 0]) { Patients = 4 });
        Assert.Equal([new(1, true), new(2, true), new(2, true), new Patient(3, true)], rebuilt.Trial.Patients);
        Assert.Contains(rebuilt.Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("no numbers at risk"));
    }

    [Theory]
    [InlineData(0, true, true, 0)]
    [InlineData(0, true, false, 0.03)]
    [InlineData(0, false, true, 0)]
    [InlineData(0.001, true, true, 0.01)]
    [InlineData(0.001, true, false, 0.04)]
    public void Simulated_trials_are_recovered(double error, bool table, bool total, double eventsWithin)
    {
        var random = new RandomSource(1);
        for (int i = 0; i < 30; i++)
        {
            Arm truth = Simulate(100 + 20 * i, random);
            CurveAgreement fit = Rebuild(Publish(truth, random, error, table, total)).Agreement[0];
            Assert.Equal(truth.Patients.Count, fit.Arm.Patients.Count);
            Assert.Equal(truth.Events, fit.Arm.Events, eventsWithin * truth.Events + (eventsWithin > 0 ? 1 : 0));
            Close.Relative(KaplanMeier.Of(truth).RestrictedMean(24), KaplanMeier.Of(fit.Arm).RestrictedMean(24), 0.005);
            Assert.InRange(fit.LargestRiskGap, 0, error > 0 ? 3 : 1);
        }
    }

    [Fact]
    public void A_stray_point_is_left_out_and_a_small_rise_is_levelled()
    {
        CurveAgreement fit = Rebuild(new("all", [-0.1, 1, 2, 3, 4, 5, 6], [1.01, 0.9, 0.3, 0.79, 0.81, 0.7, 0.7]) { Patients = 10 }).Agreement[0];
        Assert.Equal([1, 3, 5], fit.Arm.Patients.Where(patient => patient.Event).Select(patient => patient.Time));
        Assert.Equal([0, 0, 2, 3, 4], fit.Clean.Repairs.Select(repair => repair.Point));
        Assert.Equal(0, fit.LargestGap, 1e-12);
    }

    [Fact]
    public void Counts_that_belong_to_another_curve_give_warnings()
    {
        Reconstruction rebuilt = Rebuild(new("all", [1, 3, 5, 7], [0.9, 0.7, 0.5, 0.3]) { RiskTimes = [0, 6], AtRisk = [40, 38], Events = 5 });
        Assert.Contains(rebuilt.Notes, note => note.Text.Contains("differ from the published ones by up to 18"));
        Assert.Contains(rebuilt.Notes, note => note.Text.Contains("the reported 5"));
    }

    [Fact]
    public void What_is_no_survival_curve_is_refused()
    {
        static string Refusal(PublishedCurve curve) => Assert.Throws<InputException>(() => Rebuild(curve)).Message;
        Assert.Contains("cumulative incidence", Refusal(new("all", [1, 2, 3], [0.1, 0.5, 0.8]) { Patients = 10 }));
        Assert.Contains("time comes before survival", Refusal(new("all", [0.9, 0.5, 0.1], [1, 12, 24]) { Patients = 10 }));
        Assert.Contains("can only fall", Refusal(new("all", [1, 2], [0.9, 0.5]) { RiskTimes = [0, 1], AtRisk = [10, 11] }));
        Assert.Contains("number of patients", Refusal(new("all", [1, 2], [0.9, 0.5])));
    }
}

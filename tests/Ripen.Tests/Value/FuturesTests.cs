using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Economics;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;
using Ripen.Value.Futures;

namespace Ripen.Tests.Value;

/// <summary>Who is observed in a simulated future, and what is counted.</summary>
public class FuturesTests
{
    private static readonly NetBenefit Life = NetBenefit.LifeTime(30);

    [Fact]
    public void Cells_hold_each_patients_event_and_exposure_at_every_follow_up()
    {
        Trial trial = Staggered(120);
        var research = new Research { Dropout = 0.3, Recruitment = new(60, 1.5) };
        var plan = new StudyPlan([0], new(Draws(trial, Model.Weibull)), research, [0.3, 1, 2.5], new(1));
        var future = new StudyFuture(plan);
        Stratum stratum = plan.Cohorts[0].Stratum;
        for (int draw = 0; draw < 20; draw++)
        {
            future.Simulate(draw);
            CellData[] data = future.CountCells();
            for (int look = 0; look < data.Length; look++)
            {
                var events = new double[stratum.Cells];
                var exposure = new double[stratum.Cells];
                for (int i = 0; i < stratum.Members.Length; i++)
                {
                    Batch batch = stratum.Batches[stratum.BatchOf[i]];
                    double watched = Math.Min(plan.FollowUps[look] - batch.Delay, future.FirstCohort.DropoutTimes[i]);
                    double wait = future.FirstCohort.Waits[i];
                    double end = batch.Start + Math.Min(wait, watched);
                    events[stratum.CellOf(end)] += wait < watched ? 1 : 0;
                    for (int k = 0; k < stratum.Cells; k++)
                        exposure[k] += Math.Max(0, Math.Min(end, stratum.Edges[k + 1]) - Math.Max(batch.Start, stratum.Edges[k]));
                }
                Assert.Equal(events, SingleMath.Widened(data[look].Events)[..^1]);
                Assert.All(exposure.Zip(data[look].Exposure), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
            }
        }
    }

    [Fact]
    public void Totals_are_those_of_the_cells_where_patients_stand_together()
    {
        CurveDraws draws = Draws(Staggered(125).CutAt(0.2), Model.Weibull);
        var plan = new StudyPlan([0], new(draws), new() { Dropout = 0.3 }, [0.3, 0.5, 1, 2, 2.5], new(1));
        var future = new StudyFuture(plan);
        var totals = new TotalsCounter(future.FirstCohort, plan.FollowUps);
        for (int draw = 0; draw < 20; draw++)
        {
            future.Simulate(draw);
            totals.Count();
            foreach ((int look, CellData data) in future.CountCells().Index())
            {
                Assert.Equal(data.Events.Sum(), totals.Events[look]);
                Assert.Equal(data.Exposure.Sum(), totals.Exposure[look], 1e-3);
            }
        }
    }

    [Fact]
    public void Survivors_die_at_the_rates_of_their_own_covariates()
    {
        var random = new RandomSource(3);
        Trial trial = Trial.Of([.. Enumerable.Range(0, 600).Select(i =>
        {
            double frailty = random.Normal();
            double time = random.Exponential() / (0.4 * Math.Exp(1.2 * frailty));
            return new Patient(time, true, i % 2 == 0 ? "control" : "new")
            {
                Covariates = new Dictionary<string, double> { ["frailty"] = frailty },
            };
        })], TimeUnit.Years).CutAt(1);
        CurveDraws draws = Draws(trial, Model.Exponential with { Effect = Effect.Constant, Covariates = ["frailty"] });

        var plan = new StudyPlan([0], new(draws), new(), [0.5], new(1));
        var future = new StudyFuture(plan);
        var deaths = new double[plan.Cohorts.Count];
        for (int draw = 0; draw < draws.Count; draw++)
        {
            future.Simulate(draw);
            float[] events = future.CountCells()[0].Events;
            for (int c = 0; c < deaths.Length; c++)
                deaths[c] += plan.Cohorts[c].Range.In(events).ToArray().Sum() / draws.Count;
        }
        double[] expected = [.. plan.Cohorts.Select(cohort => cohort.Stratum.Members.Sum(member => ChanceOfDeath(member.Profile)))];
        Assert.All(expected.Zip(deaths), pair => Assert.Equal(pair.First, pair.Second, 0.1 * pair.First + 0.05));
        Close.Relative(expected.Sum(), deaths.Sum(), 0.02);

        double ChanceOfDeath(Patient patient)
        {
            CurveReader own = draws.Of(0, patient).Readers([0.5])();
            return Enumerable.Range(0, draws.Count).Average(draw =>
            {
                own.Read(draw);
                return 1 - Math.Exp(-own.Cumulative(0)[0]);
            });
        }
    }

    [Fact]
    public void Dropout_by_arm_thins_that_arm_alone()
    {
        Trial trial = Simulated.Trial(200, 1, 1, Simulated.Weibull(1, 3), Simulated.Weibull(1, 3));
        var research = new Research { DropoutByArm = new Dictionary<string, Distribution> { ["arm1"] = 0.6 } };

        // With rates λ of death and δ of drop-out, a death is seen within t with chance λ/(λ + δ)·(1 − exp(−(λ + δ)t)).
        double expected = trial.Arms[0].Followed * (1 - Math.Exp(-0.8)) + trial.Arms[1].Followed * 0.4 * (1 - Math.Exp(-2));
        var plan = new StudyPlan([0, 1], new(Constant(trial, 0.4)), research, [2], new(1));
        Close.Relative(expected, MeanEvents(plan, Endpoint.Overall), 0.015);
        Assert.Contains("control and arm1", Assert.Throws<InputException>(() => FollowUp.Value(
            Draws(trial, Model.Exponential), Life, [1], new() { DropoutByArm = new Dictionary<string, Distribution> { ["other"] = 1 } })).Message);
    }

    [Fact]
    public void Weighted_patients_count_as_their_effective_number()
    {
        // Weights of 1 and 3 in equal numbers: (Σw)²/Σw² is 80% of the patients.
        Patient[] patients = [.. Enumerable.Range(0, 400).Select(i => new Patient(1, i >= 200, i % 2 == 0 ? "control" : "new") { Weight = i % 4 < 2 ? 1 : 3 })];
        var participants = new Participants(Trial.Of(patients, TimeUnit.Years), 0, [], new() { Recruitment = new(100, 1) }, DataCuts.Same);
        Assert.Equal(80 + 40, participants.All.Count);
        Assert.Equal(1.25, participants.PatientsEach);
    }

    [Fact]
    public void Recruits_enter_evenly_and_only_into_arms_with_patients()
    {
        Trial trial = Staggered(40).WithEmptyArms(["rival"], control: "rival");
        var research = new Research { Recruitment = new(9, 8), NewTrial = true };
        IReadOnlyList<Participant>[] byArm = [.. trial.Arms.Select((_, arm) => new Participants(trial, arm, [], research, DataCuts.Same).All)];
        Assert.Equal([0, 4, 5], byArm.Select(arm => arm.Count));
        Assert.Equal([1, 3, 5, 7], byArm[1].Select(recruit => recruit.Delay));
    }

    [Fact]
    public void An_endpoint_from_its_own_file_is_observed_in_the_same_patients()
    {
        Trial linked = NetBenefitTests.Progressing(400, 1);
        Trial survival = Trial.Of(linked.Patients.Select(patient => patient with { Progression = null }), linked.Unit);
        Trial own = Trial.Of(linked.ProgressionFree().Patients.Reverse().Select(patient => new Patient(patient.Time, patient.Event, patient.Arm)), linked.Unit);
        Trial trial = survival.WithEndpoint(Endpoint.Progression, own);
        var plan = new StudyPlan([0], new(Constant(trial, 0.03), Constant(trial, 0.05)), new(), [6], new(1));

        int atRisk = own.Arms[own.IndexOf("control")].Followed;
        Assert.Equal(trial.Control.Followed, plan.Arms[0].Strata.Single().Members.Length);
        Assert.Equal(atRisk, plan.Cohorts[1].AtRisk.Sum());
        Close.Relative(atRisk * (1 - Math.Exp(-0.3)), MeanEvents(plan, Endpoint.Progression), 0.03);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(6)]
    public void Coupled_times_keep_their_margins_and_have_the_copulas_tau(double theta)
    {
        var lanes = new RandomLanes();
        lanes.Seed(new(1));
        var first = new float[40_000];
        var second = new float[first.Length];
        lanes.Exponential(first);
        lanes.Exponential(second);
        var association = new Association(Endpoint.Overall, Endpoint.Progression, theta, IsEstimated: true);
        association.Couple(first, second);
        double tau = Enumerable.Range(1, first.Length - 1).Average(i => Math.Sign((first[i] - first[i - 1]) * (second[i] - second[i - 1])));
        Assert.Equal(theta / (theta + 2), tau, 0.02);
        Assert.Equal(1, second.Average(), 0.02);
        Assert.Equal(Math.Exp(-2), second.Count(time => time > 2) / (double)second.Length, 0.006);
    }

    [Fact]
    public void Association_is_estimated_from_censored_pairs()
    {
        // Sharing a gamma frailty of variance θ gives a Clayton copula with that θ.
        var random = new RandomSource(5);
        Trial trial = Trial.Of([.. Enumerable.Range(0, 1200).Select(_ =>
        {
            double frailty = Distribution.Gamma(1, 1).Sample(random);
            double first = random.Exponential() / frailty;
            double second = random.Exponential() / frailty;
            return new Patient(5 + Math.Min(first, 4), first < 4) { Treatment = new(Math.Min(second, 4), second < 4) };
        })], TimeUnit.Years);
        Assert.Equal(1, Association.Of(trial, 0, Endpoint.Overall, Endpoint.Treatment).Theta, 0.25);
    }

    [Theory]
    [InlineData(EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Nested)]
    public void Weighted_arms_still_report_real_deaths(EvsiMethod method)
    {
        Trial trial = Trial.Of(Staggered(400).Patients.Select((patient, i) => patient with { Weight = i % 4 < 2 ? 1 : 4 }), TimeUnit.Years);
        NetBenefit given = NetBenefit.FromModel(Life.Evaluate(Draws(trial, Model.Exponential)));
        double expected = trial.Arms.Sum(arm => arm.Followed) * (1 - Math.Exp(-0.4));
        Close.Relative(expected, FollowUp.Value(Constant(trial, 0.4), given, [1], new() { Method = method }).Evsi[0].Events, 0.015);
    }

    [Fact]
    public void Single_precision_exponential_has_five_digits()
    {
        for (float x = -29; x < 20; x += 0.173f)
            Close.Relative(Math.Exp(x), SingleMath.Exp(System.Runtime.Intrinsics.Vector256.Create(x))[0], 1e-5);
    }

    /// <summary>Patients followed for 0.2 to 1.5 years, in arms that are alike, so that the choice is close.</summary>
    internal static Trial Staggered(int patients) => Twinned(
        Simulated.Trial(patients / 2, 1.5, 2, Simulated.Weibull(1.2, 3)).Patients
            .Select((patient, i) => Trial.Censor(patient, 0.2 + 2.6 * i / patients) with { Lost = false }),
        TimeUnit.Years);

    internal static Trial Twinned(IEnumerable<Patient> patients, TimeUnit unit) =>
        Trial.Of(patients.SelectMany(patient => new[] { patient with { Arm = "control" }, patient with { Arm = "arm1" } }), unit);

    private static CurveDraws Draws(Trial trial, Model model) => Quick.Fit(trial, [model], new() { Draws = 1000 }).Average();

    private static CurveDraws Constant(Trial trial, double rate) => CurveDraws.Of(
        trial, [100], trial.Arms.ToDictionary(arm => arm.Name, _ => Enumerable.Repeat(new[] { Math.Exp(-100 * rate) }, 1000).ToArray()));

    private static double MeanEvents(StudyPlan plan, Endpoint endpoint)
    {
        var future = new StudyFuture(plan);
        double events = 0;
        for (int draw = 0; draw < plan.Draws; draw++)
        {
            future.Simulate(draw);
            events += plan.RangeOf(endpoint).In(future.CountCells()[0].Events).ToArray().Sum();
        }
        return events / plan.Draws;
    }
}

using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;
using Ripen.Value.Futures;

namespace Ripen.Tests.Value;

/// <summary>
/// Endpoints from different data cuts. Patients progress and die at constant rates, so both curves are exponential.
/// </summary>
public class DataCutTests
{
    private const int Patients = 600;
    private const double DeathRate = 0.025;
    private const double ProgressionRate = 0.03;
    private const double FreeUtility = 0.9;
    private const double ProgressedUtility = 0.3;
    private const double FollowUpLength = 6;

    [Theory]
    [InlineData(24, 24, 0, false)]
    [InlineData(24, 24, 0, true)]
    [InlineData(24, 12, 0, false)]
    [InlineData(24, 12, 0, true)]
    [InlineData(12, 24, 0, false)]
    [InlineData(36, 9, 0, false)]
    [InlineData(30, 18, 15, false)]
    [InlineData(30, 18, 15, true)]
    [InlineData(18, 30, 15, false)]
    public void The_EVSI_is_that_of_repeating_the_trial(double survivalCut, double cut, double entry, bool isLinked)
    {
        double expected = EvsiByRepeating(entry, survivalCut, cut);
        Trial trial = Observed(Typical(entry, survivalCut, cut), survivalCut, cut, isLinked);
        var model = new EconomicModel(1200) { UtilityProgressionFree = FreeUtility, UtilityProgressed = ProgressedUtility };
        EconomicResults results = EconomicResults.Of(model, Quick.Fit(trial, [Model.Exponential], new() { Draws = 6000 }));
        FollowUpValue value = FollowUp.Value(results.Survival, NetBenefit.FromResults(results, 1), [FollowUpLength]);
        Close.Relative(expected, value.Evsi[0].Value.Value, 0.1);
        Assert.Equal(survivalCut != cut, value.Notes.Said().Contains("brings both up to date"));
    }

    [Theory]
    [InlineData(24, 12, false)]
    [InlineData(24, 12, true)]
    [InlineData(12, 24, false)]
    [InlineData(48, 6, false)]
    public void Each_endpoint_has_the_events_of_its_own_curve_since_its_cut(double survivalCut, double cut, bool isLinked)
    {
        Trial trial = Observed(Typical(0, survivalCut, cut), survivalCut, cut, isLinked);
        StudyPlan plan = Plan(trial);
        double review = Math.Max(survivalCut, cut) + FollowUpLength;
        int free = trial.ProgressionFree().Control.Patients.Count(patient => !patient.Event);
        double deaths = trial.Control.Followed * (1 - Math.Exp(-DeathRate * (review - survivalCut)));
        double events = free * (1 - Math.Exp(-(DeathRate + ProgressionRate) * (review - cut)));
        Close.Relative(deaths, MeanEvents(plan, Endpoint.Overall), 0.01);
        Close.Relative(events, MeanEvents(plan, Endpoint.Progression), 0.01);
        Assert.Equal(1, plan.Arms[0].PatientsEach);
    }

    // Weights of 1 and 3 in equal numbers say as much as 80% of the patients, in whichever file they are.
    [Theory]
    [InlineData(3, 1, 160, 100)]
    [InlineData(1, 3, 200, 80)]
    public void Each_file_counts_by_its_own_weights(double inSurvival, double inProgression, int alive, int free)
    {
        static Trial File(int count, double time, double weight) => FuturesTests.Twinned(
            Enumerable.Range(0, 200).Select(i => new Patient(time, i >= count) { Weight = i % 2 == 0 ? 1 : weight }),
            TimeUnit.Months);
        StudyPlan plan = Plan(File(200, 24, inSurvival).WithEndpoint(Endpoint.Progression, File(100, 12, inProgression)));
        Assert.Equal([alive, free], plan.Cohorts.Select(cohort => cohort.AtRisk.Sum()));
    }

    [Fact]
    public void Case_weights_that_both_files_share_say_whose_records_belong_together()
    {
        Life[] lives = Lives(0, new(2));
        Patient[] alive = [.. lives.Select((life, i) => new Patient(life.Death, true) { Weight = 1 + i })];
        Patient[] free = [.. lives.Select((life, i) => new Patient(life.Free, true) { Weight = 1 + i }).Reverse()];
        Trial trial = Trial.Of(alive, TimeUnit.Months).WithEndpoint(Endpoint.Progression, Trial.Of(free, TimeUnit.Months));
        PatientLinks links = PatientLinks.Of(trial, trial.ProgressionFree(), Endpoint.Progression, new(1));
        Assert.Equal(lives.Select(life => life.Free), links.InOverallOrder(0, [.. free.Select(record => record.Time)]));
    }

    [Fact]
    public void A_cut_after_the_end_of_an_endpoints_file_loses_none_of_its_patients()
    {
        Trial trial = Observed(Typical(0, 36, 12), 36, 12, isLinked: false);
        Trial cut = trial.CutAt(24);
        Assert.Equal(trial.ProgressionFree().Control.Followed, cut.ProgressionFree().Control.Followed);
        Assert.Equal(12, Plan(cut).Cuts.BacklogOf(Endpoint.Progression));
    }

    [Fact]
    public void A_stated_gap_takes_the_place_of_the_judged_one()
    {
        static Research Stating(double gap) => new() { CutEarlierBy = new Dictionary<Endpoint, double> { [Endpoint.Progression] = gap } };
        Trial trial = Observed(Typical(0, 36, 24), 36, 24, isLinked: true);
        double Events(Research? research) => MeanEvents(Plan(trial, research), Endpoint.Progression);
        Assert.Equal(Events(null), Events(Stating(12)));

        // Those at risk are then watched for the gap as well as the follow-up.
        int atRisk = trial.ProgressionFree().Control.Patients.Count(patient => !patient.Event);
        Close.Relative(atRisk * (1 - Math.Exp(-(DeathRate + ProgressionRate) * (12 + FollowUpLength))), Events(Stating(12)), 0.01);
        Assert.True(Events(Stating(0)) < 0.8 * Events(Stating(12)));
        Assert.False(Stating(0).ObservesAs(new(), trial));
        Assert.Contains("between 0 and 36", Assert.Throws<InputException>(() => FollowUp.Check(trial, Stating(40))).Message);
    }

    [Fact]
    public void Assessments_that_lag_or_stop_do_not_make_an_earlier_cut()
    {
        const double Between = 2;
        var random = new RandomSource(8);
        for (int repeat = 0; repeat < 20; repeat++)
        {
            Trial trial = Observed(Lives(18, random), 30, 30, isLinked: false);
            Patient Assessed(Patient patient, int i)
            {
                double last = i % 10 == 0 ? patient.Time / 3 : patient.Time - patient.Time % Between;
                return patient.Event && i % 10 > 0 ? patient : new(last, false, patient.Arm);
            }
            Trial assessed = Trial.Of(trial.ProgressionFree().Control.Patients.Select(Assessed), TimeUnit.Months);
            Trial both = trial.Only("control").WithEndpoint(Endpoint.Progression, assessed);
            Assert.Equal(0, DataCuts.Of(both, [both.ProgressionFree()]).BacklogOf(Endpoint.Progression));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(24)]
    public void An_endpoint_that_nearly_all_have_reached_does_not_make_an_earlier_cut(double entry)
    {
        var random = new RandomSource(9);
        for (int repeat = 0; repeat < 20; repeat++)
        {
            Life[] lives = Array.ConvertAll(Lives(entry, random), life => life with { Free = life.Free / 5 });
            Trial trial = Observed(lives, 36, 36, isLinked: true).Only("control");
            Assert.Equal(0, DataCuts.Of(trial, [trial.ProgressionFree()]).BacklogOf(Endpoint.Progression));
        }
    }

    private static Life[] Lives(double entry, RandomSource random) => [.. Enumerable.Range(0, Patients).Select(i =>
    {
        double death = random.Exponential() / DeathRate;
        return new Life(entry * i / Patients, Math.Min(death, random.Exponential() / ProgressionRate), death);
    })];

    // Of some trials, the one whose estimates are nearest to the truth.
    private static Life[] Typical(double entry, double survivalCut, double cut)
    {
        var random = new RandomSource(4);
        double Error(Life[] lives) => Math.Abs(MeanTime(lives, life => life.Death, survivalCut) * DeathRate - 1)
            + Math.Abs(MeanTime(lives, life => life.Free, cut) * (DeathRate + ProgressionRate) - 1);
        return Enumerable.Range(0, 40).Select(_ => Lives(entry, random)).MinBy(Error)!;
    }

    // Repeats the whole trial, and regresses the error in today's QALYs on how far the review moves each endpoint's
    // estimate. If the fitted values have the variance v in each of two like arms, the EVSI is √(2v)/√(2π).
    private static double EvsiByRepeating(double entry, double survivalCut, double cut)
    {
        const int Repeats = 2500;
        var random = new RandomSource(3);
        double review = Math.Max(survivalCut, cut) + FollowUpLength;
        var errors = new double[Repeats];
        var aliveMoves = new double[Repeats];
        var freeMoves = new double[Repeats];
        for (int i = 0; i < Repeats; i++)
        {
            Life[] lives = Lives(entry, random);
            double alive = MeanTime(lives, life => life.Death, survivalCut);
            double free = MeanTime(lives, life => life.Free, cut);
            errors[i] = Qalys(1 / DeathRate, 1 / (DeathRate + ProgressionRate)) - Qalys(alive, free);
            aliveMoves[i] = MeanTime(lives, life => life.Death, review) - alive;
            freeMoves[i] = MeanTime(lives, life => life.Free, review) - free;
        }
        double byAlive = Statistics.Correlation(errors, aliveMoves);
        double byFree = Statistics.Correlation(errors, freeMoves);
        double between = Statistics.Correlation(aliveMoves, freeMoves);
        double explained = (byAlive * byAlive + byFree * byFree - 2 * byAlive * byFree * between) / (1 - between * between);
        return Math.Sqrt(explained * errors.Average(error => error * error) / Math.PI);
    }

    private static double Qalys(double alive, double free) => (FreeUtility * free + ProgressedUtility * (alive - free)) / 12;

    private static double MeanTime(Life[] lives, Func<Life, double> time, double cut) =>
        lives.Sum(life => Math.Min(time(life), cut - life.Entry)) / lives.Count(life => time(life) < cut - life.Entry);

    private static Trial Observed(Life[] lives, double survivalCut, double cut, bool isLinked)
    {
        static Patient Seen(double time, double limit) => new(Math.Min(time, limit), time < limit);
        Patient[] free = Array.ConvertAll(lives, life => Seen(life.Free, cut - life.Entry));
        IEnumerable<Patient> alive = lives.Select((life, i) => Seen(life.Death, survivalCut - life.Entry) with
        {
            Progression = isLinked ? new(free[i].Time, free[i].Event) : null,
        });
        Trial trial = FuturesTests.Twinned(alive, TimeUnit.Months);
        Trial own = FuturesTests.Twinned(Enumerable.Reverse(free), TimeUnit.Months);
        return isLinked ? trial : trial.WithEndpoint(Endpoint.Progression, own);
    }

    private static StudyPlan Plan(Trial trial, Research? research = null)
    {
        CurveDraws Constant(double rate)
        {
            double[][] draws = [.. Enumerable.Repeat(new[] { Math.Exp(-100 * rate) }, 1000)];
            return CurveDraws.Of(trial, [100], trial.Arms.ToDictionary(arm => arm.Name, _ => draws));
        }
        return new([0], new(Constant(DeathRate), Constant(DeathRate + ProgressionRate)), research ?? new(), [FollowUpLength], new(1));
    }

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

    private sealed record Life(double Entry, double Free, double Death);
}

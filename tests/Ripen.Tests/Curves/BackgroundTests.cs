using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Curves;

/// <summary>Background mortality by hand, in every unit of time, on a table whose sexes and ages all differ.</summary>
public class BackgroundTests
{
    // Yearly rates from age 60: 0.10, 0.20, … for males, and 0.01, 0.02, … for females.
    private static readonly LifeTable Table = LifeTable.FromRates(
        60, Enumerable.Range(1, 30).Select(i => 0.1 * i), Enumerable.Range(1, 30).Select(i => 0.01 * i));

    public static TheoryData<TimeUnit> Units => [.. Enum.GetValues<TimeUnit>()];

    [Theory]
    [MemberData(nameof(Units))]
    public void Each_mix_has_its_survival_and_hazard_after_a_year_and_a_half(TimeUnit unit)
    {
        // A man of 60 and three women of 62, whose mean age is 61.5.
        Check(BackgroundMix.Individual, (0.25, 0.1 + 0.2 / 2, 0.2), (0.75, 0.03 + 0.04 / 2, 0.04));
        Check(BackgroundMix.Dynamic, (0.25, 0.2 / 2 + 0.3, 0.4), (0.75, 0.02 / 2 + 0.03, 0.04));
        Check(BackgroundMix.Static, (1, 0.25 * 0.4 + 0.75 * 0.04, 0.25 * 0.4 + 0.75 * 0.04));

        void Check(BackgroundMix mix, params (double Share, double Cumulative, double YearlyRate)[] groups)
        {
            Hazard found = new MatchedPopulation(new(Table) { Mix = mix }, Four(unit)).At([(1.5 + 1e-10) * unit.PerYear()]);
            double alive = groups.Sum(group => group.Share * Math.Exp(-group.Cumulative));
            double dying = groups.Sum(group => group.Share * Math.Exp(-group.Cumulative) * group.YearlyRate);
            Close.Relative(alive, found.Survival.Values![0], 1e-8);
            Close.Relative(dying / alive / unit.PerYear(), Math.Exp(found.Log.Values![0]), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void A_patient_has_the_rates_of_their_own_sex_and_age_times_the_ratio(TimeUnit unit)
    {
        Trial trial = Four(unit);
        double time = 1.5 * unit.PerYear();
        Hazard found = new MatchedPopulation(new(Table) { Ratio = 2 }, trial).Of([.. trial.Patients.Take(2)], [time, time]);
        Close.Relative(2 * (0.1 + 0.2 / 2), found.Cumulative.Values![0], 1e-12);
        Close.Relative(2 * (0.03 + 0.04 / 2), found.Cumulative.Values![1], 1e-12);
        Close.Relative(2 * 0.2 / unit.PerYear(), Math.Exp(found.Log.Values![0]), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void Each_way_of_joining_has_its_closed_form(TimeUnit unit)
    {
        // The model's rate is 2 deaths in 4 years; twice the males' is 0.2, 0.4, 0.6 and 0.8 in the first four years.
        Check(BackgroundUse.None, 4 * 0.5);
        Check(BackgroundUse.Always, 4 * 0.5 + 0.2 + 0.4 + 0.6 + 0.8);
        Check(BackgroundUse.AfterTrial, 4 * 0.5 + 0.4 + 0.6 + 0.8);
        Check(BackgroundUse.Floor, 0.5 + 0.5 + 0.6 + 0.8);

        void Check(BackgroundUse use, double cumulative)
        {
            var background = new Background(Table) { Age = 60, Male = 1, Apply = use, Ratio = 2 };
            Extrapolation fits = Quick.Fit(Four(unit), [Model.Exponential], new() { Background = background });
            Close.Relative(Math.Exp(-cumulative), fits.Predicted(Quantity.Survival, 4 * unit.PerYear()).Value, 1e-5);
        }
    }

    [Fact]
    public void An_uncertain_ratio_multiplies_the_mixed_hazard_in_each_draw()
    {
        var background = new Background(Table) { Age = 60, Male = 0.5, Mix = BackgroundMix.Dynamic, Apply = BackgroundUse.Always };
        Extrapolation plain = Quick.Fit(Four(TimeUnit.Years), [Model.Exponential]);
        CurveDraws draws = plain.With(plain.Options with { Background = background with { Ratio = Distribution.Gamma(8, 4) } }).Average();
        double general = (Math.Exp(-0.3) + Math.Exp(-0.03)) / 2;
        double[] ratios = draws.InputValues("background.ratio");
        double[][] own = plain.Average().Survival("all", 2);
        Assert.All(draws.Survival("all", 2).Index(), draw =>
            Close.Relative(own[draw.Index][0] * Math.Pow(general, ratios[draw.Index]), draw.Item[0], 1e-9));
    }

    [Fact]
    public void The_default_age_and_share_of_males_follow_the_case_weights()
    {
        IEnumerable<Patient> weighted = Four(TimeUnit.Years).Patients.Select(each => each with { Weight = each.Age == 60 ? 3 : 1 });
        var population = new MatchedPopulation(new(Table), Trial.Of(weighted, TimeUnit.Years));
        Close.Relative(61, population.Age, 1e-12);
        Close.Relative(0.5, population.Male, 1e-12);
    }

    // Each is followed for one year, and the first two die then.
    private static Trial Four(TimeUnit unit) => Trial.Of(
        Enumerable.Range(0, 4).Select(i => new Patient(unit.PerYear(), i < 2) { Age = i == 0 ? 60 : 62, Sex = i == 0 ? Sex.Male : Sex.Female }),
        unit);
}

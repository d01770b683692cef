using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

public class BestSizeTests
{
    private const int Draws = 4000;
    private const ResearchPolicy Approval = ResearchPolicy.ApprovalWithResearch;

    private static readonly Population Thousand = new(1000, 1, TimeUnit.Years);

    // The new option gains 100·p − 45 with p uniform, so after k events in n patients it gains 100(k + 1)/(n + 2) − 45.
    private static readonly PsaSample Sample = UniformSample();

    [Fact]
    public void The_search_comes_within_a_hundredth_of_the_peak_of_any_normal_study()
    {
        var random = new RandomSource(1);
        for (int example = 0; example < 200; example++)
        {
            double priorSize = Math.Exp(2 + 4 * random.Uniform());
            double patientCost = 100 * Math.Exp(-3 * random.Uniform()) / priorSize;
            ResearchWorth Worth(int n) => Weighed(Math.Sqrt(n / (n + priorSize)), patientCost * n);

            List<int> tried = [];
            int best = EnbsSearch.BestSize([0, 10, 1000, 20_000], Recorded, step: 2);
            double peak = Enumerable.Range(0, 2000).Max(n => Worth(10 * n).Enbs);
            Assert.InRange(Worth(best).Enbs / peak, 0.99, 1.01);
            Assert.Equal(tried.Distinct(), tried);
            Assert.InRange(tried.Count, 4, 13);
            Assert.All(tried, n => Assert.True(n % 2 == 0 && n is >= 0 and <= 20_000));

            ResearchWorth Recorded(int n)
            {
                tried.Add(n);
                return Worth(n);
            }
        }
    }

    [Fact]
    public void A_peak_is_found_that_is_not_beside_the_best_listed_size()
    {
        // Studies under 150 are worthless, and every listed size loses money.
        static ResearchWorth Worth(int n) => Weighed(Math.Clamp((n - 150) / 250.0, 0, 1), 100 + n);
        Assert.InRange(EnbsSearch.BestSize([10, 100, 1500], Worth), 350, 550);
    }

    [Fact]
    public void The_search_never_leaves_the_listed_range()
    {
        Assert.Equal(400, EnbsSearch.BestSize([100, 200, 400], n => Weighed(Math.Log(n), 0)));
        Assert.Equal(100, EnbsSearch.BestSize([100, 200, 400], n => Weighed(1, n)));
        Assert.Equal(7, EnbsSearch.BestSize([7], n => Weighed(1, n)));
    }

    [Fact]
    public void A_binomial_study_has_the_best_size_and_net_benefit_of_the_exact_sum()
    {
        var costing = new StudyCosting
        {
            Population = new(100, 12, TimeUnit.Years),
            Cost = new(fixedCost: 500, running: 40, patient: 5),
            Duration = 1.5,
            Recruitment = 50,
            Lag = 0.5,
        };
        static double Exact(int n)
        {
            double length = 1.5 + n / 50.0;
            return 100 * (12 - length - 0.5) * ExactEvsi(n) - 500 - 40 * length - 5 * n;
        }

        StudySize best = Sample.BestSize(StudyDesign.Binomial("p"), [1, 400], 100, costing);
        Assert.InRange(Exact(best.Patients) / Enumerable.Range(1, 400).Max(Exact), 0.97, 1);
        Assert.Equal(Exact(best.Patients), best.Worth.Enbs, 3 * best.Worth.StandardError);

        double length = 1.5 + best.Patients / 50.0;
        Assert.Equal(100 * (11.5 - length) * best.Evsi.Value, best.Worth.Benefit, 1e-6);
        Assert.Equal(500 + 40 * length + 5 * best.Patients, best.Worth.Cost, 1e-6);
    }

    [Fact]
    public void Withholding_the_better_option_meanwhile_is_a_cost_of_the_study()
    {
        var costing = new StudyCosting { Population = new(100, 12, TimeUnit.Years), Duration = 2, Lag = 1 };
        StudySize only = Sample.BestSize(StudyDesign.Binomial("p"), [30], 100, costing, ResearchPolicy.OnlyInResearch);
        Assert.Equal(5 * 300, only.Worth.Cost, 1e-6);
    }

    [Fact]
    public void The_search_leaves_listed_sizes_alone_on_any_number_of_threads()
    {
        StudyDesign study = StudyDesign.Normal("p", 1);
        var costing = new StudyCosting { Population = Thousand, Cost = new(patient: 10) };
        var searched = new EvsiBySize(Sample, study, [5, 900], [100], 1, new() { Threads = 1 });
        StudySize best = searched.Best(costing, [0, 5], Approval);

        Assert.InRange(best.Patients, 30, 200);
        Assert.Equal(Sample.Evsi(study, [5, 900], [100])[1][0].Value, searched.Values[^1][0].Value);
        Assert.Equal(Sample.BestSize(study, [5, 900], 100, costing).Evsi.Value, best.Evsi.Value);
    }

    private static double ExactEvsi(int n) =>
        Enumerable.Range(0, n + 1).Average(k => Math.Max(45 - 100 * (k + 1.0) / (n + 2), 0));

    private static ResearchWorth Weighed(double evsi, double cost) =>
        ResearchWorth.Of(new(evsi, 0), [0, 0], Approval, Thousand, 0, cost);

    private static PsaSample UniformSample()
    {
        double[] p = [.. Enumerable.Range(0, Draws).Select(draw => (draw + 0.5) / Draws)];
        double[][] costs = [new double[Draws], [.. p.Select(_ => 45.0)]];
        return new(["p"], [p], Outcomes.Of(["old", "new"], costs, [new double[Draws], p]));
    }
}

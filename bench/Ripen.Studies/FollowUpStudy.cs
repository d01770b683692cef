using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Studies;

/// <summary>The default EVSI, over several seeds, against the nested method's with more draws, in many designs.</summary>
internal static class FollowUpStudy
{
    private const double Horizon = 240;
    private const double Wtp = 20_000;
    private const int DefaultDraws = 10_000;
    private const int ReferenceDraws = 30_000;
    private const int PricingDraws = 2000;

    public static void Run(int seeds)
    {
        Study.Header("Set-up", "Months", "Nested", "Default", "Difference", "Its error", "Stated error", "Spread", "Remarks");
        List<Comparison> all = [];
        foreach (FollowUpSetUp setUp in FollowUpSetUp.All)
        {
            Trial trial = setUp.Simulate(new RandomSource(1).Fork(setUp.Name));
            EconomicModel model = Priced(setUp, trial);
            FollowUpValue exact = Value(setUp, trial, model, EvsiMethod.Nested, ReferenceDraws, seed: 0);
            var runs = new FollowUpValue[seeds];
            Execution.Default.For(null, seeds, i => runs[i] = Value(setUp, trial, model, EvsiMethod.Regression, DefaultDraws, i + 1));
            for (int look = 0; look < setUp.FollowUps.Length; look++)
            {
                var comparison = new Comparison(exact.Evsi[look].Value, [.. runs.Select(run => run.Evsi[look].Value)]);
                all.Add(comparison);
                Study.Row(
                    setUp.Name, setUp.FollowUps[look], Words.Number(comparison.Exact.Value), Words.Number(comparison.Mean),
                    comparison.Share(comparison.Difference), comparison.Share(comparison.DifferenceError),
                    comparison.Share(comparison.StatedError), comparison.Share(comparison.Spread), Remarks(comparison, exact, runs));
            }
        }

        double ratio = Math.Sqrt(all.Average(each => Math.Pow(each.Spread / each.StatedError, 2)));
        Console.WriteLine();
        Console.WriteLine($"Means within 5% or three standard errors: {all.Count(each => each.Agrees)} of {all.Count}.");
        Console.WriteLine($"Single runs within them: {all.Sum(each => each.RunsThatAgree)} of {all.Count * seeds}.");
        double[] differences = Sorting.Sorted([.. all.Select(each => each.Difference / each.Exact.Value)]);
        Console.WriteLine($"Median difference: {Statistics.Quantile(differences, 0.5):0.0%}.");
        Console.WriteLine($"Spread between seeds over the stated error, root mean square: {ratio:0.00}.");
    }

    private static string Remarks(Comparison comparison, FollowUpValue exact, FollowUpValue[] runs)
    {
        List<string> remarks = [];
        if (!comparison.Agrees)
            remarks.Add("differs");
        if (exact.Simulation.UsedRegression)
            remarks.Add("nested used regression");
        int switched = runs.Count(run => run.Method == EvsiMethod.Nested);
        if (switched > 0)
            remarks.Add($"{switched} switched");
        return string.Join("; ", remarks);
    }

    private static FollowUpValue Value(FollowUpSetUp setUp, Trial trial, EconomicModel model, EvsiMethod method, int draws, int seed)
    {
        EconomicResults results = Results(setUp, trial, model, draws, seed);
        Research research = setUp.Research with { Method = method };
        return FollowUp.Value(results.Survival, NetBenefit.FromResults(results, Wtp), setUp.FollowUps, research, seed, Study.OneThread);
    }

    private static EconomicResults Results(FollowUpSetUp setUp, Trial trial, EconomicModel model, int draws, int seed)
    {
        FitOptions options = setUp.Options with { Horizon = Horizon, Draws = draws, Seed = seed };
        return EconomicResults.Of(model, Extrapolation.Fit(trial, setUp.Models, null, options, Study.OneThread));
    }

    // Each arm but the control gets the price that puts it at the set-up's distance from break-even.
    private static EconomicModel Priced(FollowUpSetUp setUp, Trial trial)
    {
        var discounted = new EconomicModel(Horizon) { DiscountCosts = 0.035, DiscountEffects = 0.035 };
        EconomicModel free = setUp.HasStates
            ? discounted with { UtilityProgressionFree = 0.8, UtilityProgressed = 0.5, Costs = new() { Progressed = 600 } }
            : discounted with { UtilityAlive = 0.75, Costs = new() { Alive = 100 } };
        Outcomes outcomes = Results(setUp, trial, free, PricingDraws, seed: 0).Outcomes;
        double[][] benefits = outcomes.NetBenefit(Wtp);
        Dictionary<string, ArmCosts> prices = [];
        for (int arm = 1; arm < benefits.Length; arm++)
        {
            double[] gains = ArmOutcomes.Difference(benefits[arm], benefits[0]);
            double price = Statistics.Mean(gains) - setUp.Distance * Math.Sqrt(Statistics.Variance(gains));
            prices[outcomes.Options[arm]] = new() { Start = price };
        }
        return free with { CostsByArm = prices };
    }

    private sealed record Comparison(InformationValue Exact, InformationValue[] Runs)
    {
        public double Mean => Runs.Average(run => run.Value);

        public double Difference => Mean - Exact.Value;

        public double StatedError => Math.Sqrt(Runs.Average(run => run.StandardError * run.StandardError));

        public double Spread => Math.Sqrt(Statistics.Variance([.. Runs.Select(run => run.Value)]));

        public double DifferenceError => double.Hypot(Exact.StandardError, StatedError / Math.Sqrt(Runs.Length));

        public bool Agrees => IsClose(Difference, DifferenceError);

        public int RunsThatAgree =>
            Runs.Count(run => IsClose(run.Value - Exact.Value, double.Hypot(run.StandardError, Exact.StandardError)));

        public string Share(double amount) => $"{amount / Exact.Value:0.0%}";

        private bool IsClose(double difference, double error) => Math.Abs(difference) <= Math.Max(0.05 * Exact.Value, 3 * error);
    }
}

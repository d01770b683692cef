using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>
/// Appendix D.5 of Cooney's thesis: Weibull trials are fitted by penalised likelihood with and without an expert whose mean is a multiple of
/// the true survival, and judged by the error of the mean survival to 15 years.
/// </summary>
internal static class BiasedExperts
{
    private const double Horizon = 15;

    private static readonly (double Bias, double Sd)[] Experts = [(0.6, 0.025), (0.75, 0.05), (0.9, 0.05), (1.25, 0.025)];

    public static void Run(int replicates)
    {
        Errors[] example = Simulate(new(1, 0.1, 30, 2, [10]), [(1.25, 0.05)], 40 * replicates)[0];
        Study.Header("Worked example", "Without the expert", "With the expert");
        Study.Row("Median squared error", Median(example, each => each.Alone * each.Alone), Median(example, each => each.Advised * each.Advised));
        Study.Row("Mean squared error", $"{example.Average(each => each.Alone * each.Alone):0.00}", $"{example.Average(each => each.Advised * each.Advised):0.00}");
        Study.Row("Mean absolute error", $"{example.Average(each => Math.Abs(each.Alone)):0.00}", $"{example.Average(each => Math.Abs(each.Advised)):0.00}");

        // These scales, and only curves with 5% to 50% alive at 10 years, give the 48 scenarios of Table D.4.
        Errors[][][] scenarios =
        [
            .. from shape in new[] { 0.75, 1, 1.25 }
               from scale in new[] { 0.1, 0.3, 0.5, 0.7, 0.9 }
               where Math.Exp(-scale * Math.Pow(10, shape)) is > 0.05 and < 0.5
               from patients in new[] { 30, 50, 100 }
               from design in new (double FollowUp, double[] Times)[] { (2, [4]), (2, [10]), (2, [4, 10]), (4, [10]) }
               select Simulate(new(shape, scale, patients, design.FollowUp, design.Times), Experts, replicates),
        ];
        Study.Header("Bias", "Sd", "Squared error lower", "Absolute error lower", "Scenarios");
        for (int k = 0; k < Experts.Length; k++)
        {
            string Better(Func<double, double> loss) => Words.Percent(scenarios.Average(each => each[k].Sum(one => loss(one.Alone) - loss(one.Advised)) > 0 ? 1 : 0));
            Study.Row(Experts[k].Bias, Experts[k].Sd, Better(error => error * error), Better(Math.Abs), scenarios.Length);
        }
    }

    private static string Median(Errors[] errors, Func<Errors, double> measure) => $"{Statistics.Quantile(Sorting.Sorted([.. errors.Select(measure)]), 0.5):0.00}";

    // For each expert, the errors in every data set that could be fitted both ways.
    private static Errors[][] Simulate(Scenario scenario, (double Bias, double Sd)[] experts, int replicates)
    {
        Opinion[][] opinions = [.. experts.Select(expert => scenario.Times.Select(time => new Opinion(OpinionQuantity.Survival,
            Expert.Of(Distribution.Normal(Math.Min(1, expert.Bias * Math.Exp(-scenario.Scale * Math.Pow(time, scenario.Shape))), expert.Sd))) { At = [time] }).ToArray())];
        double truth = RestrictedMean(scenario.Shape, Math.Pow(scenario.Scale, -1 / scenario.Shape));
        Errors[][] all = Study.Replicate($"{scenario.Shape} {scenario.Scale} {scenario.Patients} {scenario.FollowUp}", replicates, random =>
        {
            var trial = Trial.Of(Enumerable.Range(0, scenario.Patients)
                .Select(_ => Math.Pow(random.Exponential() / scenario.Scale, 1 / scenario.Shape))
                .Select(time => new Patient(Math.Min(time, scenario.FollowUp), time <= scenario.FollowUp)), TimeUnit.Years);
            double alone = Estimate(trial, []) - truth;
            return Array.ConvertAll(opinions, evidence => new Errors(alone, Estimate(trial, evidence) - truth));
        });
        return [.. experts.Select((_, k) => all.Select(each => each[k]).Where(each => double.IsFinite(each.Alone + each.Advised)).ToArray())];
    }

    private static double Estimate(Trial trial, Opinion[] evidence) =>
        Extrapolation.Fit(trial, [Model.Weibull], evidence, new() { Draws = 100 }, Study.OneThread).Fits[0] is { Failure: null, Parameters: [var shape, var scale] }
            ? RestrictedMean(shape.Estimate.Value, scale.Estimate.Value)
            : double.NaN;

    private static double RestrictedMean(double shape, double scale) =>
        Enumerable.Range(0, 300).Average(i => Horizon * Math.Exp(-Math.Pow((i + 0.5) / 300 * Horizon / scale, shape)));

    /// <summary>Survival is exp(−scale·t^shape); the expert speaks of the times given.</summary>
    private sealed record Scenario(double Shape, double Scale, int Patients, double FollowUp, double[] Times);

    private sealed record Errors(double Alone, double Advised);
}

using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>How often the piecewise model's most probable number of changes is the true one: Tables 3.2 and 3.3 of Cooney (2024).</summary>
internal static class ChangeCountStudy
{
    private const double FollowUp = 2;
    private const double Spacing = 0.5;

    public static void Run(int replicates)
    {
        PrintNoChange(replicates);
        PrintChanges([200, 500, 1000], replicates);
    }

    /// <summary>Table 3.3 heads its first column 200, but the text speaks of 300 patients.</summary>
    public static void RunAt300(int replicates) => PrintChanges([300], replicates);

    private static void PrintNoChange(int replicates)
    {
        Study.Header("Hazard", "Patients", "Censored", "Right (%)", "Thesis (%)");
        foreach ((double hazard, double[] printed) in new (double, double[])[] { (0.25, [95.0, 96.8, 95.0]), (0.5, [95.2, 95.8, 93.4]), (0.75, [95.8, 96.0, 94.4]) })
        {
            foreach ((int patients, bool censored, double thesis) in new[] { (100, false, printed[0]), (200, true, printed[1]), (100, true, printed[2]) })
                Study.Row(hazard, patients, censored ? "half" : "none", Share(Simulate([hazard], patients, censored, replicates)), $"{thesis:F1}");
        }
    }

    private static void PrintChanges(int[] sizes, int replicates)
    {
        (double[] Hazards, int[] Printed)[] scenarios =
        [
            ([0.5, 0.75], [38, 77, 97]), ([0.25, 0.75], [91, 96, 97]), ([0.75, 0.5], [44, 76, 97]), ([0.75, 0.25], [95, 96, 98]),
            ([0.25, 0.5, 0.75], [22, 57, 94]), ([0.75, 0.5, 0.25], [20, 47, 90]), ([0.75, 0.2, 0.75], [89, 94, 95]), ([0.2, 0.75, 0.2], [92, 95, 97]),
        ];
        Study.Header("Hazards", "Patients", "Right (%)", "Thesis (%)", "Change-points: mean (sd)");
        foreach ((double[] hazards, int[] printed) in scenarios)
        {
            foreach ((int patients, int thesis) in sizes.Zip(printed))
            {
                double[]?[] found = Simulate(hazards, patients, censored: false, replicates);
                IEnumerable<double[]> places = Enumerable.Range(0, hazards.Length - 1).Select(j => found.OfType<double[]>().Select(means => means[j]).ToArray());
                string times = string.Join(", ", places.Select(means => $"{Statistics.Mean(means):F2} ({Math.Sqrt(Statistics.Variance(means)):F2})"));
                Study.Row(string.Join(", ", hazards), patients, Share(found), thesis, times);
            }
        }
    }

    private static string Share(double[]?[] found)
    {
        double share = found.Count(means => means is not null) / (double)found.Length;
        return $"{100 * share:F0} ± {100 * Math.Sqrt(share * (1 - share) / found.Length):F1}";
    }

    // For each data set, the posterior means of the change-points if the right number is the most probable, or else null.
    private static double[]?[] Simulate(double[] hazards, int patients, bool censored, int replicates) =>
        Study.Replicate($"{string.Join(' ', hazards)} {patients} {censored}", replicates, random =>
        {
            Patient Draw(int _)
            {
                double death = Time(hazards, random), end = Math.Min(FollowUp, censored ? Time(hazards, random) : FollowUp);
                return new(Math.Min(death, end), death <= end);
            }
            var trial = Trial.Of([.. Enumerable.Range(0, patients).Select(Draw)], TimeUnit.Years);
            PiecewiseArm arm = new PiecewiseStructure(Model.Piecewise(), trial, [0]).Parts[0];
            var posterior = PiecewisePosterior.Of(arm, Study.OneThread);
            int likeliest = Array.IndexOf(posterior.Probabilities, posterior.Probabilities.Max());
            return likeliest == hazards.Length - 1 ? MeanChanges(posterior, arm.Steps, likeliest, random) : null;
        });

    private static double[] MeanChanges(PiecewisePosterior posterior, EventSteps steps, int changes, RandomSource random)
    {
        const int Draws = 200;
        (var draw, double[] scratch, var means) = (new Segmentation(changes), posterior.NewScratch(), new double[changes]);
        for (int i = 0; i < Draws; i++)
        {
            posterior.Draw(changes, draw, random, scratch);
            for (int j = 0; j < changes; j++)
                means[j] += steps.Times[draw.Places[j + 1]] / Draws;
        }
        return means;
    }

    private static double Time(double[] hazards, RandomSource random)
    {
        double left = random.Exponential();
        int segment = 0;
        for (; segment < hazards.Length - 1 && left > hazards[segment] * Spacing; segment++)
            left -= hazards[segment] * Spacing;
        return segment * Spacing + left / hazards[segment];
    }
}

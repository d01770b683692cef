using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>Fits the true family to immature trials, and counts how often the 95% limits of its extrapolation hold the truth.</summary>
internal static class Coverage
{
    private const double Horizon = 240, Landmark = 120;

    // Each truth is its quantile function, of the share still alive; all have a median of about 60 months.
    private static readonly (Model Model, Func<double, double> TimeAt)[] Truths =
    [
        (Model.Exponential, alive => -Math.Log(alive) / 0.0115),
        (Model.Weibull, alive => 80 * Math.Pow(-Math.Log(alive), 1 / 1.3)),
        (Model.Gompertz, alive => Math.Log(1 - 0.01 * Math.Log(alive) / 0.0085) / 0.01),
        (Model.LogNormal, alive => 60 * Math.Exp(-1.2 * Special.NormalQuantile(alive))),
    ];

    public static void Run(int replicates)
    {
        Study.Header("Family", "Patients", "Deaths", "Inference", "Failed", "Warned", "Survival at 10 years", "Restricted mean", "Median");
        foreach ((Model model, Func<double, double> timeAt) in Truths)
        {
            const int Slices = 20_000;
            double[] truth =
            [
                Roots.Between(alive => timeAt(alive) - Landmark, 1e-6, 1 - 1e-6),
                Enumerable.Range(0, Slices).Average(i => Math.Min(Horizon, timeAt((i + 0.5) / Slices))),
                timeAt(0.5),
            ];
            foreach (int patients in new[] { 60, 400 })
            {
                foreach (InferenceMethod inference in Enum.GetValues<InferenceMethod>())
                {
                    Outcome[] all = Study.Replicate($"{model.Name} {patients}", replicates, random => Once(model, timeAt, patients, inference, truth, random));
                    Outcome[] fitted = [.. all.Where(outcome => outcome.Covered is not null)];
                    string Share(Func<Outcome, bool> holds) => $"{100.0 * fitted.Count(holds) / fitted.Length:0.0}%";
                    Study.Row(model.Name, patients, $"{all.Average(outcome => outcome.Deaths):0}", inference == InferenceMethod.Bayes ? "bayes" : "ml", replicates - fitted.Length,
                        Share(outcome => outcome.Warned), Share(outcome => outcome.Covered![0]), Share(outcome => outcome.Covered![1]), Share(outcome => outcome.Covered![2]));
                }
            }
        }
    }

    // Patients enter evenly over two years, and the data are cut a year after the last.
    private static Outcome Once(Model model, Func<double, double> timeAt, int patients, InferenceMethod inference, double[] truth, RandomSource random)
    {
        var trial = Trial.Of(Enumerable.Range(0, patients).Select(_ =>
        {
            double death = timeAt(random.Uniform()), seen = 12 + 24 * random.Uniform();
            return new Patient(Math.Min(death, seen), death <= seen);
        }), TimeUnit.Months);
        var fits = Extrapolation.Fit(trial, [model], options: new() { Inference = inference, Draws = 1000, Seed = random.Index(int.MaxValue) }, execution: Study.OneThread);
        if (fits.Fits[0].Failure is not null)
            return new(trial.Control.Events, false, null);
        IReadOnlyList<Prediction> predictions = fits.Average().Predict(Horizon, [Landmark], Study.OneThread);
        Quantity[] quantities = [Quantity.Survival, Quantity.Rmst, Quantity.MedianSurvival];
        return new(trial.Control.Events, fits.Notes.Any(note => note.Level == NoteLevel.Warning), [.. quantities.Select((quantity, i) =>
            predictions.First(prediction => prediction.Quantity == quantity).Estimate is var estimate && estimate.Lower <= truth[i] && truth[i] <= estimate.Upper)]);
    }

    private sealed record Outcome(int Deaths, bool Warned, bool[]? Covered);
}

using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>How well a change-point model recovers the gain in restricted mean when an effect is delayed or lost: rows of Tables 5.1 and 5.2 of Cooney (2024).</summary>
internal static class EffectChangeStudy
{
    private const double Rate = 0.3;
    private const double FollowUp = 4;
    private const double Horizon = 15;

    public static void Run(int replicates)
    {
        Scenario[] scenarios =
        [
            new(Effect.Delay, 200, 1.2, 0.25, 0.05), new(Effect.Delay, 1000, 1.2, 0.25, 0.06), new(Effect.Delay, 200, 0.7, 0.5, 0.09),
            new(Effect.Delay, 1000, 0.7, 0.5, 0.08), new(Effect.Delay, 500, 1.2, 0.75, 0.12), new(Effect.Loss, 200, 1.2, 0.25, 0.08),
            new(Effect.Loss, 1000, 1.2, 0.25, 0.04), new(Effect.Loss, 200, 0.7, 0.5, 0.31), new(Effect.Loss, 1000, 0.7, 0.5, 0.14), new(Effect.Loss, 500, 1.2, 0.75, 0.23),
        ];
        Print(scenarios, replicates);
    }

    /// <summary>The rows again, with each treated patient given the same random number as one in the control arm.</summary>
    public static void RunPaired(int replicates)
    {
        Scenario[] scenarios =
        [
            new(Effect.Delay, 500, 1.2, 0.75, 0.12), new(Effect.Delay, 1000, 1.2, 0.75, 0.12),
            new(Effect.Delay, 1000, 1.2, 0.25, 0.06), new(Effect.Delay, 1000, 0.7, 0.5, 0.08),
        ];
        Print(Array.ConvertAll(scenarios, scenario => scenario with { Paired = true }), replicates);
    }

    private static void Print(Scenario[] scenarios, int replicates)
    {
        Study.Header("Effect", "Patients an arm", "Shape", "Hazard ratio", "True gain", "Relative error", "Thesis", "Absolute error", "Coverage (%)", "Weibull's relative error");
        foreach (Scenario scenario in scenarios)
        {
            double truth = scenario.TrueGain();
            Estimate[][] gains = Study.Replicate(scenario.Name, replicates, scenario.Fit);
            double[] Errors(int model) => [.. gains.Select(each => Math.Abs(each[model].Mean / truth - 1))];
            Study.Row(
                Words.Key(scenario.Effect), scenario.Patients, scenario.Shape, scenario.Ratio, $"{truth:F2}",
                $"{Errors(0).Average():F2} ± {Statistics.StandardError(Errors(0)):F3}",
                $"{scenario.Printed:F2}", $"{Errors(0).Average() * truth:F2}",
                $"{100.0 * gains.Count(each => each[0].Lower < truth && truth < each[0].Upper) / replicates:F0}", $"{Errors(1).Average():F2}");
        }
    }

    private sealed record Scenario(Effect Effect, int Patients, double Shape, double Ratio, double Printed)
    {
        public bool Paired { get; init; }

        /// <summary>It seeds the scenario's trials.</summary>
        public string Name =>
            $"Scenario {{ Effect = {Effect}, Patients = {Patients}, Shape = {Shape}, Ratio = {Ratio}, Printed = {Printed} }}";

        public double TrueGain()
        {
            (double[] times, double[] weights) = GaussRule.OnPanels([.. Enumerable.Range(0, 151).Select(i => Horizon * i / 150)]);
            return times.Select((time, i) => weights[i] * (Math.Exp(-Cumulative(time, true)) - Math.Exp(-Cumulative(time, false)))).Sum();
        }

        /// <summary>The gain under the change-point model and under the Weibull with a constant effect, for one simulated trial.</summary>
        public Estimate[] Fit(RandomSource random)
        {
            double[] hazards = [.. Enumerable.Range(0, 2 * Patients).Select(_ => random.Exponential())];
            Patient Draw(int i)
            {
                bool treated = i >= Patients;
                double hazard = hazards[Paired ? i % Patients : i];
                bool dies = hazard < Cumulative(FollowUp, treated);
                return new(dies ? Roots.Between(time => Cumulative(time, treated) - hazard, 0, FollowUp) : FollowUp, dies, treated ? "treated" : "control");
            }
            var trial = Trial.Of([.. Enumerable.Range(0, 2 * Patients).Select(Draw)], TimeUnit.Years);
            var (options, execution) = (new FitOptions { Draws = 1000, Seed = random.Index(int.MaxValue) }, new Execution { Threads = 1 });
            Model[] models = [Model.Weibull with { Effect = Effect, Baseline = Baseline.Constant }, Model.Weibull with { Effect = Effect.Constant }];
            return [.. models.Select(model => Extrapolation.Fit(trial, [model], null, options, execution).Average().Predict(Horizon, null, execution)
                .First(each => each is { Quantity: Quantity.Rmst, Versus: not null }).Estimate)];
        }

        private double Cumulative(double time, bool treated)
        {
            double before = Rate * Math.Pow(Math.Min(time, Effect == Effect.Delay ? 1 : 2), Shape), after = Rate * Math.Pow(time, Shape) - before;
            return !treated ? before + after : Effect == Effect.Delay ? before + Ratio * after : Ratio * before + after;
        }
    }
}

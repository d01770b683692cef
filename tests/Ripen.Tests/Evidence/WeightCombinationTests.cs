using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Evidence;

/// <summary>Case weights and a biased registry, through each kind of model.</summary>
public class WeightCombinationTests
{
    private static readonly Trial Short = Simulated.Trial(160, 2, 1, Simulated.Weibull(1, 1), Simulated.Weibull(1, 1.2));
    private static readonly Trial Long = Simulated.Trial(160, 2, 2, Simulated.Weibull(1, 5), Simulated.Weibull(1, 6));

    public static TheoryData<string, InferenceMethod> Models => new()
    {
        { "drift", InferenceMethod.MaximumLikelihood },
        { "drift", InferenceMethod.Bayes },
        { "weibull", InferenceMethod.MaximumLikelihood },
        { "weibull", InferenceMethod.Bayes },
        { "piecewise", InferenceMethod.Bayes },
        { "step", InferenceMethod.Bayes },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void Patients_of_almost_no_weight_leave_the_others_curve(string model, InferenceMethod inference)
    {
        IEnumerable<Patient> slight = Short.Patients.Select(patient => patient with { Weight = 1e-4 });
        Trial mixed = Trial.Of([.. Long.Patients, .. slight], TimeUnit.Years);
        Estimate alone = Survival(Long, model, inference, time: 1.5);
        Estimate weighted = Survival(mixed, model, inference, time: 1.5);
        Assert.Equal(alone.Mean, weighted.Mean, 0.015);
        Close.Relative(alone.Upper - alone.Lower, weighted.Upper - weighted.Lower, 0.25);
    }

    // The registry's patients die at twice the rate, which leaves the arm √0.16 = 0.4 of those alive at 2 years.
    [Theory]
    [MemberData(nameof(Models))]
    public void An_uncertain_bias_is_taken_out_of_a_registry_and_widens_the_limits(string model, InferenceMethod inference)
    {
        Estimate With(Distribution bias) =>
            Survival(Long, model, inference, time: 6, new SurvivorCounts(new SurvivorCount(2, 6, 2000, 320)) { Bias = bias });
        Estimate known = With(2);
        Estimate uncertain = With(Distribution.LogNormal(Math.Log(2), 0.2));
        Assert.Equal(0.4 * KaplanMeier.Of(Long.Control).SurvivalAt(2), known.Mean, 0.04);
        Assert.Equal(known.Mean, uncertain.Mean, 0.04);
        Assert.True(uncertain.Upper - uncertain.Lower > 1.2 * (known.Upper - known.Lower));
    }

    [Fact]
    public void Two_halves_of_an_opinion_make_one()
    {
        Opinion Worth(double weight) =>
            new(OpinionQuantity.Survival, Expert.Of(Distribution.Beta(10, 40))) { At = [6], Weight = weight };
        double Mode(params EvidenceSource[] evidence) => Survival(Long, "weibull", InferenceMethod.MaximumLikelihood, 6, evidence).Value;
        Close.Relative(Mode(Worth(1)), Mode(Worth(0.5), Worth(0.5)), 1e-6);
        Assert.InRange(Mode(Worth(0.5)), Mode(Worth(1)) + 1e-3, Mode() - 1e-3);
    }

    private static Estimate Survival(Trial trial, string name, InferenceMethod inference, double time, params EvidenceSource[] evidence)
    {
        Model model = name switch
        {
            "drift" => Model.Drift,
            "weibull" => Model.Weibull,
            "piecewise" => Model.Piecewise(),
            _ => Model.Exponential with { Effect = Effect.Step },
        };
        var background = new Background(Simulated.LifeTable()) { Age = 50, Male = 1 };
        FitOptions options = new() { Draws = 1000, Inference = inference, Horizon = 10, Background = background };
        return Quick.Fit(trial, [model], options, evidence).Predicted(Quantity.Survival, time);
    }
}

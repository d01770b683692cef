using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Design;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Design;

public class SurvivalLawTests
{
    [Theory]
    [InlineData(0.6, 1.4)]
    [InlineData(2.5, 0.3)]
    public void The_designs_Weibull_likelihood_is_the_trial_likelihood_but_for_a_constant(double shape, double scale)
    {
        ArmData data = Scenarios.Arm(Scenarios.Weibull, 1, 41, new(1));
        var law = new WeibullSurvival();
        law.Load(data, new double[2], new double[2]);
        law.Set(Simd.All(shape), Simd.All(scale));

        IEnumerable<Patient> patients = data.Time.Select((time, i) => new Patient(time, i < data.Deaths, "arm"));
        Arm arm = Trial.Of(patients, TimeUnit.Years).Control;
        Curve curve = new Weibull().Curve([Math.Log(shape), Math.Log(scale)]);
        TrialLikelihood general = TrialLikelihood.Of(arm, (_, times) => curve.At(times), alike: true, excessOver: null);

        double sumOfDeathLogs = data.Time.Take(data.Deaths).Sum(Math.Log);
        Close.Relative(general.Total.Values![0], law.LogLikelihood()[0] - sumOfDeathLogs, 1e-12);
    }
}

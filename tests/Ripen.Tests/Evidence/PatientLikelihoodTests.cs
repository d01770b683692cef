using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Design;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Evidence;

/// <summary>Holds the patients' likelihood to its closed form, and the copies that speed needs to it.</summary>
public class PatientLikelihoodTests
{
    private static readonly Patient[] Patients = [new(1, true), new(1, true), new(2.5, false), new(3, true), new(4, false), new(0.2, true)];

    [Fact]
    public void It_is_the_weighted_sum_of_each_patients_truncated_likelihood()
    {
        Patient[] patients = [.. Patients.Select((patient, i) => patient with { Entry = i % 3 * 0.05, Weight = i })];
        double Cumulative(double time) => Math.Pow(time / 3, 1.4);
        double Own(Patient patient) =>
            (patient.Event ? Math.Log(1.4 * Cumulative(patient.Time) / patient.Time) : 0) - Cumulative(patient.Time) + Cumulative(patient.Entry);
        double scale = patients.Sum(patient => patient.Weight) / patients.Sum(patient => patient.Weight * patient.Weight);
        Assert.Equal(scale * patients.Sum(patient => patient.Weight * Own(patient)), Total(patients, Weibull(1.4, 3)), 1e-11);
    }

    [Fact]
    public void Draws_of_curves_give_the_same()
    {
        Patient[] patients = [.. Patients.Select((patient, i) => patient with { Entry = i % 3 * 0.05 })];
        Matrix copy = FormulaBlock.Of([0], [Weibull(1.4, 3)]).LogLikelihoods(patients, rows: 1);
        Assert.Equal(Total(patients, Weibull(1.4, 3)), copy.Values.Sum(), 1e-11);
    }

    [Fact]
    public void A_design_gives_the_same_up_to_a_constant()
    {
        var data = new ArmData(Patients.Length);
        foreach (Patient patient in Patients)
            data.Add(patient.Time, patient.Event, cost: 1);
        var law = new WeibullSurvival();
        law.Load(data, new double[2], new double[2]);
        double Gap(double shape, double scale)
        {
            law.Set(Simd.All(shape), Simd.All(scale));
            return law.LogLikelihood()[0] - Total(Patients, Weibull(shape, scale));
        }
        Assert.Equal(Gap(1.4, 3), Gap(0.6, 9), 1e-10);
    }

    private static Curve Weibull(double shape, double scale) => new Weibull().Curve([Math.Log(shape), Math.Log(scale)]);

    private static double Total(Patient[] patients, Curve curve)
    {
        Arm arm = Trial.Of(patients, TimeUnit.Years).Control;
        return TrialLikelihood.Of(arm, (_, times) => curve.At(times), alike: true, excessOver: null).Total.Values![0];
    }
}

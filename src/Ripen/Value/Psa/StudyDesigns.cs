using Ripen.Numerics;

namespace Ripen.Value;

internal sealed class BinomialStudy(string probability) : StudyDesign($"a binomial study of {probability}")
{
    internal override double[][] Truths(PsaSample sample) => [Probabilities(sample, probability)];

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) => totals[0] += random.Binomial(patients, truth);
}

internal sealed class NormalStudy(string mean, double sd, StudyLink link) : StudyDesign($"a normal study of {mean}")
{
    internal override double[][] Truths(PsaSample sample) => link switch
    {
        StudyLink.Log => [Logs(sample, mean)],
        StudyLink.Logit => [Map(Within(sample, mean, 0, 1, ends: false, "a value strictly between 0 and 1"), (value, _) => Special.Logit(value))],
        _ => [sample.Column(mean)],
    };

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) => totals[0] += patients * truth + sd * Math.Sqrt(patients) * random.Normal();
}

internal sealed class PoissonStudy(string rate, double exposure) : StudyDesign($"a Poisson study of {rate}")
{
    internal override double[][] Truths(PsaSample sample) => [Rates(sample, rate)];

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) => totals[0] += random.Poisson(truth * exposure * patients);
}

internal abstract class TwoArmStudy(string description) : StudyDesign(description)
{
    internal override int Arms => 2;

    protected static double[] LogRatios(PsaSample sample, string name, TreatedParameter kind) =>
        kind == TreatedParameter.Ratio ? Logs(sample, name) : Within(sample, name, -50, 50, ends: true, "the logarithm of a ratio");
}

internal sealed class BinaryTrialStudy(string control, string treated, TrialReport report, TreatedParameter treatedIs) : TwoArmStudy($"a binary trial of {control} and {treated}")
{
    internal override double[][] Truths(PsaSample sample)
    {
        double[] baseline = Probabilities(sample, control);
        return [baseline, treatedIs == TreatedParameter.Own ? Probabilities(sample, treated)
            : Map(LogRatios(sample, treated, treatedIs), (logRatio, i) => Special.Logistic(Special.Logit(baseline[i]) + logRatio))];
    }

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) => totals[0] += random.Binomial(patients, truth);

    internal override double[][] Summarise(double[][] totals, int[] patients) => report == TrialReport.Counts
        ? base.Summarise(totals, patients)
        : [Map(totals[1], (events, i) => LogOdds(events, patients[1]) - LogOdds(totals[0][i], patients[0]))];

    private static double LogOdds(double events, int patients) => Math.Log((events + 0.5) / (patients - events + 0.5));
}

/// <summary>With the shape known, an arm's events and its sum of time^shape are sufficient for its rate.</summary>
internal sealed class SurvivalTrialStudy(string control, string treated, TrialReport report, TreatedParameter treatedIs) : TwoArmStudy($"a survival trial of {control} and {treated}")
{
    public double FollowUp { get; init; }

    public double Accrual { get; init; }

    public double Dropout { get; init; }

    public double Shape { get; init; }

    internal override int Totals => 2;

    internal override double MostSimulated => 1e10;

    internal override double[][] Truths(PsaSample sample)
    {
        double[] baseline = Rates(sample, control);
        return [baseline, treatedIs == TreatedParameter.Own ? Rates(sample, treated) : Map(LogRatios(sample, treated, treatedIs), (logRatio, i) => baseline[i] * Math.Exp(logRatio))];
    }

    // On the scale of time^shape the event's time is exponential.
    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random)
    {
        Lanes events = Lanes.Zero, exposure = Lanes.Zero;
        for (int done = 0; done < patients; done += Simd.Width)
        {
            Lanes end = Accrual > 0 ? Simd.MulAdd(Simd.All(Accrual), Uniforms(random), Simd.All(FollowUp)) : Simd.All(FollowUp);
            if (Dropout > 0)
                end = Simd.Min(end, Simd.Log(Uniforms(random)) / Simd.All(-Dropout));
            if (Shape != 1)
                end = Simd.Exp(Simd.All(Shape) * Simd.Log(end));
            Lanes time = -Simd.Log(Uniforms(random)) / Simd.All(Math.Abs(truth)), present = Vector256.LessThan(Vector256.Create(0.0, 1, 2, 3), Simd.All(patients - done));
            events += Simd.All(1) & Vector256.LessThan(time, end) & present;
            exposure += Simd.Min(time, end) & present;
        }
        totals[0] += Vector256.Sum(events);
        totals[1] += Vector256.Sum(exposure);
    }

    // Log rates and events hold the same information as events and exposures, and net benefit is smoother in them.
    internal override double[][] Summarise(double[][] totals, int[] patients)
    {
        double[] LogRates(int arm) => Map(totals[2 * arm], (events, i) => Math.Log((events + 0.5) / totals[2 * arm + 1][i]));
        double[] first = LogRates(0), second = LogRates(1);
        return report == TrialReport.Counts ? [first, second, [.. totals[0]], [.. totals[2]]] : [Map(second, (logRate, i) => logRate - first[i])];
    }

    private static Lanes Uniforms(RandomSource random) => Vector256.Create(random.Uniform(), random.Uniform(), random.Uniform(), random.Uniform());
}

using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Value;

/// <summary>The events among n patients are binomial(n, p).</summary>
internal sealed class BinomialStudy(string probability) : StudyDesign($"a binomial study of {probability}")
{
    internal override double[][] Truths(PsaSample sample) => [Probabilities(sample, probability)];

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) =>
        totals[0] += random.Binomial(patients, truth);
}

/// <summary>The sum of n measurements is normal, with mean n·μ and standard deviation sd·√n.</summary>
internal sealed class NormalStudy(string mean, double sd, StudyLink link) : StudyDesign($"a normal study of {mean}")
{
    internal override double[][] Truths(PsaSample sample) => link switch
    {
        StudyLink.Log => [Logs(sample, mean)],
        StudyLink.Logit => [Logits(sample, mean)],
        _ => [sample.Column(mean)],
    };

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) =>
        totals[0] += patients * truth + sd * Math.Sqrt(patients) * random.Normal();
}

/// <summary>The events among n patients are Poisson, with mean rate·exposure·n.</summary>
internal sealed class PoissonStudy(string rate, double exposure) : StudyDesign($"a Poisson study of {rate}")
{
    internal override double[][] Truths(PsaSample sample) => [Rates(sample, rate)];

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) =>
        totals[0] += random.Poisson(truth * exposure * patients);
}

internal abstract class TwoArmStudy(string description) : StudyDesign(description)
{
    /// <summary>Added to every count, so that a count of zero has a logarithm.</summary>
    protected const double ContinuityCorrection = 0.5;

    private const double LargestLogRatio = 50;

    internal override int Arms => 2;

    protected static double[] LogRatios(PsaSample sample, string name, TreatedParameter kind) =>
        kind == TreatedParameter.Ratio
            ? Logs(sample, name)
            : Within(sample, name, -LargestLogRatio, LargestLogRatio, ends: true, "the logarithm of a ratio");
}

/// <summary>Each arm's events are binomial, and logit(treated) = logit(control) + the log odds ratio.</summary>
internal sealed class BinaryTrialStudy(string control, string treated, TrialReport report, TreatedParameter treatedIs)
    : TwoArmStudy($"a binary trial of {control} and {treated}")
{
    internal override double[][] Truths(PsaSample sample)
    {
        double[] baseline = Probabilities(sample, control);
        if (treatedIs == TreatedParameter.Own)
            return [baseline, Probabilities(sample, treated)];
        double[] logRatios = LogRatios(sample, treated, treatedIs);
        return [baseline, Map(logRatios, (logRatio, i) => Special.Logistic(Special.Logit(baseline[i]) + logRatio))];
    }

    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random) =>
        totals[0] += random.Binomial(patients, truth);

    internal override double[][] Summarise(double[][] totals, int[] patients)
    {
        if (report == TrialReport.Counts)
            return base.Summarise(totals, patients);
        return [Map(totals[1], (events, i) => LogOdds(events, patients[1]) - LogOdds(totals[0][i], patients[0]))];
    }

    private static double LogOdds(double events, int patients) =>
        Math.Log((events + ContinuityCorrection) / (patients - events + ContinuityCorrection));
}

/// <summary>With the shape known, an arm's events and its sum of time^shape are sufficient for its rate.</summary>
internal sealed class SurvivalTrialStudy(string control, string treated, TrialReport report, TreatedParameter treatedIs)
    : TwoArmStudy($"a survival trial of {control} and {treated}")
{
    private const int Events = 0;
    private const int Exposure = 1;

    public double FollowUp { get; init; }

    public double Accrual { get; init; }

    public double Dropout { get; init; }

    public double Shape { get; init; }

    internal override int Totals => 2;

    internal override double MostSimulated => 1e10;

    internal override double[][] Truths(PsaSample sample)
    {
        double[] baseline = Rates(sample, control);
        if (treatedIs == TreatedParameter.Own)
            return [baseline, Rates(sample, treated)];
        double[] logRatios = LogRatios(sample, treated, treatedIs);
        return [baseline, Map(logRatios, (logRatio, i) => baseline[i] * Math.Exp(logRatio))];
    }

    // A patient is censored at min(follow-up + accrual·U, −log(U)/dropout). On the scale of time^shape, the event
    // comes at −log(U)/rate. Four patients are simulated at once.
    internal override void Add(double truth, int patients, Span<double> totals, RandomSource random)
    {
        Lanes rate = All(Math.Abs(truth));
        Lanes events = Lanes.Zero;
        Lanes exposure = Lanes.Zero;
        for (int done = 0; done < patients; done += Width)
        {
            Lanes censoring = Accrual > 0 ? MulAdd(All(Accrual), Uniforms(random), All(FollowUp)) : All(FollowUp);
            if (Dropout > 0)
                censoring = Min(censoring, Log(Uniforms(random)) / All(-Dropout));
            if (Shape != 1)
                censoring = Exp(All(Shape) * Log(censoring));
            Lanes time = -Log(Uniforms(random)) / rate;
            Lanes isPatient = Vector256.LessThan(Vector256.Create(0.0, 1, 2, 3), All(patients - done));
            events += All(1) & Vector256.LessThan(time, censoring) & isPatient;
            exposure += Min(time, censoring) & isPatient;
        }
        totals[Events] += Vector256.Sum(events);
        totals[Exposure] += Vector256.Sum(exposure);
    }

    // Log rates and events hold the same information as events and exposures, and net benefit is smoother in them.
    internal override double[][] Summarise(double[][] totals, int[] patients)
    {
        double[] controlEvents = totals[Events];
        double[] treatedEvents = totals[Totals + Events];
        double[] controlLogRates = LogRates(controlEvents, totals[Exposure]);
        double[] treatedLogRates = LogRates(treatedEvents, totals[Totals + Exposure]);
        if (report == TrialReport.Counts)
            return [controlLogRates, treatedLogRates, [.. controlEvents], [.. treatedEvents]];
        return [Map(treatedLogRates, (logRate, i) => logRate - controlLogRates[i])];
    }

    private static double[] LogRates(double[] events, double[] exposures) =>
        Map(events, (count, i) => Math.Log((count + ContinuityCorrection) / exposures[i]));

    private static Lanes Uniforms(RandomSource random) =>
        Vector256.Create(random.Uniform(), random.Uniform(), random.Uniform(), random.Uniform());
}

using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// The drift model's prior for one trial: a mixture over the stage of disease, the trial's temper and the size of the
/// effect. Each part is normal. An arm's log hazard is the shared one plus its own departure, and the departures add up
/// to zero and treat all arms alike.
/// </summary>
internal sealed class DriftMixture
{
    // The default prior of a standardised covariate's log hazard ratio, as for other models.
    private const double CoefficientSd = 10;

    // The probability that a trial whose stage is not given is like neither stage of cancer.
    private const double NeitherShare = 0.1;

    private readonly double logPerYear;

    public DriftMixture(DriftPrior choices, Trial trial, DriftCells cells, CellCounts counts)
    {
        logPerYear = Math.Log(trial.Unit.PerYear());
        Scale = new(Math.Log(counts.CrudeRate) + logPerYear, Math.Log(cells.End) - logPerYear);
        IsOfDeath = trial.Endpoint == Endpoint.Overall && choices.Endpoint == Endpoint.Overall;
        EndpointPrior learnt = IsOfDeath ? choices.Constants.Death : choices.Constants.Progression;
        Stage[] asLearnt = StagesOf(trial.Stage, learnt);
        Stages = Array.ConvertAll(asLearnt, stage => stage with { Prior = Changed(stage.Prior, choices) });
    }

    public TrialScale Scale { get; }

    /// <summary>Whether it is the prior for overall survival, and not that for progression.</summary>
    public bool IsOfDeath { get; }

    /// <summary>The stages that the trial may be of, with the user's changes made.</summary>
    public Stage[] Stages { get; }

    /// <summary>
    /// The 95% limits of the shared hazard at twice the end of the data, as a multiple of that at the end.
    /// </summary>
    public (double Lower, double Upper) TrendLimits(HazardPrior prior)
    {
        double middle = prior.TrendFor(Scale) * Special.Ln2;
        double reach = TrendReach(prior);
        return (Math.Exp(middle - reach), Math.Exp(middle + reach));
    }

    /// <summary>The normal parts, stage after stage, with the same number for each.</summary>
    /// <param name="arms">The number of arms.</param>
    /// <param name="covariates">The number of coefficients, which follow the arms' cells.</param>
    public List<NormalPrior> Parts(int arms, int covariates)
    {
        int dimension = arms * DriftCells.Count + covariates;
        List<NormalPrior> parts = [];
        foreach ((_, double probability, (HazardPrior hazard, EffectPrior effect)) in Stages)
        {
            var mean = new double[dimension];
            double[] shared = Array.ConvertAll(hazard.Mean(Scale), perYear => perYear - logPerYear);
            for (int arm = 0; arm < arms; arm++)
                shared.CopyTo(mean, arm * DriftCells.Count);

            Inverted ratio = Inverted.Of(effect.UnitCovariance());
            for (int temper = 0; temper < HazardPrior.Tempers; temper++)
            {
                Inverted covariance = Inverted.Of(hazard.Covariance(Scale, temper, DriftCells.Count));
                for (int size = 0; size < (arms == 1 ? 1 : EffectPrior.Sizes); size++)
                {
                    double sd = effect.SdOf(size);
                    double weight = probability / HazardPrior.Tempers * (arms == 1 ? 1 : effect.ProbabilityOf(size));
                    double logRootOfContrast = ratio.LogRoot + DriftCells.Count * Math.Log(sd);
                    double logRoot = covariance.LogRoot + (arms - 1) * logRootOfContrast;
                    Matrix precision = Precision(covariance.Inverse, ratio.Inverse, sd, arms, dimension);
                    parts.Add(new(Math.Log(weight) - logRoot, mean, precision));
                }
            }
        }
        return parts;
    }

    private Stage[] StagesOf(DiseaseStage given, EndpointPrior learnt)
    {
        if (given != DiseaseStage.Unknown)
            return [new(given, 1, given == DiseaseStage.Early ? learnt.Early : learnt.Advanced)];
        double advanced = learnt.Odds.ProbabilityAdvanced(Scale);
        return
        [
            new(DiseaseStage.Early, (1 - NeitherShare) * (1 - advanced), learnt.Early),
            new(DiseaseStage.Advanced, (1 - NeitherShare) * advanced, learnt.Advanced),
            new(DiseaseStage.Unknown, NeitherShare, learnt.Neither),
        ];
    }

    // For K arms, with F the covariance of their mean log hazard and sd²·R that of the difference between any two,
    //   precision between arms a and b = F⁻¹/K² + (δ(a, b) − 1/K)·2R⁻¹/sd².
    private static Matrix Precision(Matrix ofShared, Matrix ofRatio, double sd, int arms, int dimension)
    {
        int cells = DriftCells.Count;
        var precision = new Matrix(dimension, dimension);
        for (int a = 0; a < arms; a++)
        {
            for (int b = 0; b < arms; b++)
            {
                double contrast = (a == b ? 1 : 0) - 1.0 / arms;
                for (int cell = 0; cell < cells; cell++)
                {
                    Span<double> row = precision.Row(a * cells + cell).Slice(b * cells, cells);
                    Simd.AddScaled(row, 1.0 / (arms * arms), ofShared.Row(cell));
                    Simd.AddScaled(row, 2 * contrast / (sd * sd), ofRatio.Row(cell));
                }
            }
        }
        for (int coefficient = arms * cells; coefficient < dimension; coefficient++)
            precision[coefficient, coefficient] = 1 / (CoefficientSd * CoefficientSd);
        return precision;
    }

    // Half the width of the 95% limits of the change in the log hazard from u = 0 to u = log 2, jitter aside.
    private static double TrendReach(HazardPrior prior)
    {
        double logReach = Roots.OfRising(log => Within(Math.Exp(log)) - 0.95, Math.Log(prior.Walk));
        return Math.Exp(logReach);

        double Within(double reach) => Enumerable.Range(0, HazardPrior.Tempers)
            .Average(temper => 2 * Special.NormalCdf(reach / Sd(prior.FactorOf(temper))) - 1);

        double Sd(double factor)
        {
            double ofSlopes = Special.Ln2 * double.Hypot(factor * prior.TrendSd, prior.Carry * prior.SlopeSd);
            return double.Hypot(ofSlopes, factor * prior.Walk * Math.Sqrt(Special.Ln2));
        }
    }

    // The user's limits replace the trend, and what it took from the trial. The walk within the data stays as it is.
    private static HazardPrior WithTrend(HazardPrior prior, double lower, double upper)
    {
        double trend = Math.Log(lower * upper) / 2 / Special.Ln2;
        HazardPrior centred = prior with { Trend = trend, TrendByRate = 0, TrendByLength = 0, Carry = 0 };
        double stretch = Math.Log(upper / lower) / 2 / TrendReach(centred);
        return centred with { TrendSd = stretch * prior.TrendSd, Walk = stretch * prior.Walk };
    }

    private static StagePrior Changed(StagePrior learnt, DriftPrior choices)
    {
        (HazardPrior hazard, EffectPrior effect) = learnt;
        if (choices.Trend is { } trend)
            hazard = WithTrend(hazard, trend.Lower, trend.Upper);
        if (choices.HazardRatio is { } limit)
            effect = effect.WithRatioLimit(limit);
        if (choices.Persistence is { } persistence)
            effect = effect.WithPersistence(persistence);
        return new(hazard, effect with { Sd = effect.Sd * choices.Widening });
    }

    /// <summary>
    /// A stage, or unknown for neither; its probability before the hazard's shape is seen; its prior.
    /// </summary>
    public sealed record Stage(DiseaseStage Name, double Probability, StagePrior Prior);

    /// <summary>The inverse of a covariance, and half the log of its determinant.</summary>
    private sealed record Inverted(Matrix Inverse, double LogRoot)
    {
        public static Inverted Of(Matrix covariance) =>
            new(covariance.Inverse()!, covariance.Cholesky()!.LogDiagonal());
    }
}

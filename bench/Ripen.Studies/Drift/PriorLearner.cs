using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using static System.Math;

namespace Ripen.Studies;

/// <summary>
/// Learns the drift model's prior: the constants that make the later data of past trials most probable, given their
/// early data. They are found for all trials together, and then for each stage and endpoint, drawn towards those.
/// </summary>
internal sealed class PriorLearner
{
    // In the order in which HazardFrom reads them. Standard deviations are on the log scale, and shares on the logit
    // scale.
    private static readonly Unknown[] OfHazard =
    [
        new(0, 0.5, 0.4), new(Log(0.5), 1, 0.4), // slope
        new(-0.1, 0.2, 0.1), new(Log(0.1), 1, 0.4), // bend
        new(-1, 1.5, 1), // carry
        new(-0.2, 0.5, 0.4), new(Log(0.3), 1, 0.4), new(0, 0.3, 0.15), new(0, 0.3, 0.15), // trend
        new(Log(0.25), 1, 0.4), new(Log(0.25), 1, 0.4), new(Log(0.4), 1, 0.4), // walk
        new(Log(0.1), 1, 1.5), new(0.5, 0.5, 0.3), // jitter
        new(Log(0.5), 0.7, 0.3), // liveliness
    ];

    // In the order in which EffectFrom reads them.
    private static readonly Unknown[] OfEffect =
    [
        new(Log(0.25), 1, 0.3), new(Log(1.2), 0.3, 0.1), // standard deviation and step
        new(0, 0.7, 0.4), new(-1, 0.7, 0.3), // the odds of a small and of a large one
        new(-1, 1, 0.4), new(Log(2), 1, 0.3), // lasting and memory
        new(0, 1, 0.3), new(0, 0.3, 0.15), // smoothness and fading
    ];

    private readonly CellSeries[][] cuts;

    public PriorLearner(PastTrial[] trials)
    {
        HazardPrior hazard = HazardFrom([.. OfHazard.Select(each => each.Guess)]) with { Jitter = 0.15 };
        var stage = new StagePrior(hazard, EffectFrom([.. OfEffect.Select(each => each.Guess)]));
        var endpoint = new EndpointPrior(stage, stage, new(0, 0, 0));
        var each = new CellSeries[trials.Length][][];
        var smoothing = new DriftConstants(endpoint, endpoint);
        Execution.Default.For(null, trials.Length, i => each[i] = [.. CellSeries.Of(trials[i], smoothing)]);
        cuts = [.. each.SelectMany(own => own).Where(cut => cut[0].Trial.Later.Stage != DiseaseStage.Unknown)];
    }

    /// <summary>The prior that these trials alone would give.</summary>
    public DriftConstants Learn(Func<PastTrial, bool> isSeen)
    {
        CellSeries[] hazards = [.. cuts.Select(cut => cut[0]).Where(series => isSeen(series.Trial))];
        CellSeries[] effects = [.. cuts.SelectMany(cut => cut[1..]).Where(series => isSeen(series.Trial))];
        var typical = hazards.GroupBy(KindOf).ToDictionary(kind => kind.Key, kind => new TrialScale(
            kind.Average(series => series.Scale.LogRate), kind.Average(series => series.Scale.LogLength)));
        double[] pooledHazard = Unknown.Pooled(OfHazard, x => HazardScores(x, hazards));
        double[] pooledEffect = Unknown.Pooled(OfEffect, x => EffectScores(x, effects));
        return new(ForEndpoint(Endpoint.Overall), ForEndpoint(Endpoint.Progression));

        EndpointPrior ForEndpoint(Endpoint endpoint)
        {
            StageOdds odds = OddsOf([.. hazards.Where(series => series.Trial.Endpoint == endpoint)]);
            return new(ForKind((endpoint, DiseaseStage.Early)), ForKind((endpoint, DiseaseStage.Advanced)), odds);
        }

        StagePrior ForKind((Endpoint, DiseaseStage) kind)
        {
            CellSeries[] ownHazards = Array.FindAll(hazards, series => KindOf(series) == kind);
            CellSeries[] ownEffects = Array.FindAll(effects, series => KindOf(series) == kind);
            double[] hazard = Unknown.Own(OfHazard, pooledHazard, x => HazardScores(x, ownHazards));
            double[] effect = Unknown.Own(OfEffect, pooledEffect, x => EffectScores(x, ownEffects));
            return new(Centred(HazardFrom(hazard), typical[kind]), EffectFrom(effect));
        }

        double[] HazardScores(double[] x, CellSeries[] all)
        {
            HazardPrior prior = HazardFrom(x);
            return Array.ConvertAll(all, series => HazardScore(Centred(prior, typical[KindOf(series)]), series));
        }
    }

    private static (Endpoint, DiseaseStage) KindOf(CellSeries series) =>
        (series.Trial.Endpoint, series.Trial.Later.Stage);

    private static HazardPrior Centred(HazardPrior prior, TrialScale typical) =>
        prior with { TypicalLogRate = typical.LogRate, TypicalLogLength = typical.LogLength };

    private static double HazardScore(HazardPrior prior, CellSeries series) => series.LogScore(
        prior.Mean(series.Scale),
        [.. Enumerable.Range(0, HazardPrior.Tempers).Select(temper =>
            (1.0 / HazardPrior.Tempers, prior.Covariance(series.Scale, temper, series.Values.Length)))]);

    private static double[] EffectScores(double[] x, CellSeries[] all)
    {
        EffectPrior prior = EffectFrom(x);
        Matrix unit = prior.UnitCovariance();
        var zeros = new double[DriftCells.Count];
        return Array.ConvertAll(all, series => series.LogScore(
            zeros, [.. Enumerable.Range(0, EffectPrior.Sizes).Select(size => Part(size, series.Values.Length))]));

        (double, Matrix) Part(int size, int cells)
        {
            var covariance = new Matrix(cells, cells);
            double variance = Pow(prior.SdOf(size), 2);
            for (int cell = 0; cell < cells; cell++)
                Simd.AddScaled(covariance.Row(cell), variance, unit.Row(cell));
            return (prior.ProbabilityOf(size), covariance);
        }
    }

    // A logistic regression of the stage on the trial's scale. A trial's cuts together count as one observation.
    private static StageOdds OddsOf(CellSeries[] all)
    {
        double[] found = Unknown.Pooled([new(0, 5, 0), new(0, 2, 0), new(0, 2, 0)], x => Array.ConvertAll(all, series =>
        {
            double sign = series.Trial.Later.Stage == DiseaseStage.Advanced ? 1 : -1;
            double logOdds = new StageOdds(x[0], x[1], x[2]).LogOdds(series.Scale);
            return series.Weight / 2 * Log(Special.Logistic(sign * logOdds));
        }));
        return new(found[0], found[1], found[2]);
    }

    private static HazardPrior HazardFrom(double[] x) => new()
    {
        Slope = x[0],
        SlopeSd = Exp(x[1]),
        Bend = x[2],
        BendSd = Exp(x[3]),
        Carry = Special.Logistic(x[4]),
        Trend = x[5],
        TrendSd = Exp(x[6]),
        TrendByRate = x[7],
        TrendByLength = x[8],
        Walk = Exp(x[9]),
        WalkBefore = Exp(x[10]),
        Roughening = Exp(x[11]),
        Jitter = Exp(x[12]),
        JitterDecay = x[13],
        Liveliness = 1 + Exp(x[14]),
    };

    private static EffectPrior EffectFrom(double[] x)
    {
        double total = Exp(x[2]) + 1 + Exp(x[3]);
        return new()
        {
            Sd = Exp(x[0]),
            Step = 1 + Exp(x[1]),
            SmallShare = Exp(x[2]) / total,
            LargeShare = Exp(x[3]) / total,
            Lasting = Special.Logistic(x[4]),
            Memory = Exp(x[5]),
            Smoothness = 1 + Special.Logistic(x[6]),
            Fading = x[7],
        };
    }
}

using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>A drift model that carries weight in an extrapolation, and what a reader must know of it.</summary>
/// <param name="Fits">The extrapolation.</param>
/// <param name="Fit">The drift model's heaviest fit.</param>
internal sealed record DriftAccount(Extrapolation Fits, ModelFit Fit)
{
    /// <summary>
    /// The wider prior's standard deviation of the log hazard ratio, as a multiple of the one in use.
    /// </summary>
    public const double Widening = 2;

    // With more than this share alive in the long term, other causes of death bear on the result.
    private const double AliveForLifeTable = 0.1;

    public DriftStructure Structure => (DriftStructure)Fit.JointModel!.Structures[0];

    /// <summary>Whether it has most of the weight, so that the results are largely its own.</summary>
    public bool Leads => Fit.Weight > 0.5;

    /// <summary>Whether it has a prior on the hazard ratio, as it does when it ties several arms together.</summary>
    public bool HasEffect => Fit.Arms.Length > 1;

    /// <summary>The prior's 95% limit of the hazard ratio, under the likeliest stage of disease.</summary>
    public double RatioLimit =>
        Structure.Prior.Stages[Fit.StageProbabilities.Index().MaxBy(stage => stage.Item).Index].Prior.Effect.RatioLimit;

    /// <summary>Ten years, or the end of a longer trial.</summary>
    public double LongTerm =>
        Math.Max(Fits.Trial.LastTime, DriftStructure.MostCheckedYears * Fits.Trial.Unit.PerYear());

    /// <summary>The greatest share of any arm who are alive in the long term.</summary>
    private double LongTermSurvival
    {
        get
        {
            Expr[] mean = Expr.Constants(Fit.Posterior!.Mode);
            return Fit.Arms.Max(arm => Structure.CurveOf(mean, arm).At([LongTerm]).Survival.Values![0]);
        }
    }

    public bool NeedsLifeTable =>
        Structure.Ageing is not null && Fits.Horizon > LongTerm && LongTermSurvival > AliveForLifeTable;

    /// <summary>Null where no drift model was fitted and has weight.</summary>
    public static DriftAccount? Of(Extrapolation fits)
    {
        ModelFit? heaviest = fits.Fits.Where(fit => fit.Model.IsDrift && fit.Weight > 0).MaxBy(fit => fit.Weight);
        return heaviest is null ? null : new(fits, heaviest);
    }

    /// <summary>
    /// The models that have weight, fitted again with a wider prior on the hazard ratio in every drift model.
    /// </summary>
    public Extrapolation Widened(int draws) => Fits.Refitted(Widen, Math.Min(draws, Fits.Options.Draws));

    /// <summary>Each arm's mean survival, by how well the data support it.</summary>
    public TimeSplit[] Splits(CurveDraws draws)
    {
        var splits = new TimeSplit[draws.Trial.Arms.Count];
        Fits.Execution.For(null, splits.Length, arm =>
            splits[arm] = TimeSplit.Of(draws, arm, Structure.CheckedUntil, Fits.Horizon));
        return splits;
    }

    private static Model Widen(Model model) =>
        model with { DriftPrior = model.DriftPrior with { Widening = Widening } };
}

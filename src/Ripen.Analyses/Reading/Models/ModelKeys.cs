using Ripen.Curves;

namespace Ripen.Analyses.Reading;

/// <summary>The keys of the survival models, and of how they are fitted and weighted, in the notation of <see cref="Keys"/>.</summary>
internal static class ModelKeys
{
    private static readonly string Families = string.Join('/', Family.All.Select(family => family.Name));

    public static string Outline => $"""
        inference | ml/bayes | The normal approximation at the maximum, or the full posterior. | ml
        weights | aic/bic/dic/waic/loo/pml/equal or keys | How models are weighted in the average.
          * | number | The weight of the model with this name.
        families | by-arm/shared | Whether each arm has its own weights, or all follow one model in each draw. | by-arm
        models | text[] or keys[] | The survival models, each a family or a set of keys. | drift, with the seven standard families beside it; in version 1, those alone
          name | text | Its name in the results. | its family
          family | drift/{Families}/spline/piecewise | The family of curves.
          arms | text[] | The arms to which it is fitted. | all
          endpoints | overall/progression/treatment[] | The endpoints to which it is fitted. | all
          kaplan-meier-until | time | Use the Kaplan-Meier curve up to this time, and fit the model to what follows.
          effect | separate/constant/varying/step/delay/loss/temporary/converging/diverging/rejoin | How the arms are related. | separate
          covariates | text[] | Columns of the trial file, numeric or categorical.
          knots | number[] | A spline's number of inner knots, or a list of their times.
          boundary | time[] | A spline's two boundary knots.
          scale | hazard/odds/normal | A spline's scale. | hazard
          cure | mixture/non-mixture | Adds a cure fraction.
          changes | integer | The number of change-points: up to 6 if piecewise, or up to 3 in a treatment effect. | averaged over 0 to 6 if piecewise, or else the fewest
          change-after | time | The earliest time for a change-point.
          baseline | changes/rate/constant | What changes in the control's hazard at a change-point: rate and shape, the rate alone, or nothing. | changes
          priors | keys | Priors in place of the defaults.
            * | quantity | The prior of the parameter with this name.
        """;
}

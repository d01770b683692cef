namespace Ripen.Analyses.Reading;

/// <summary>The keys of a cost-effectiveness trial, in the notation of <see cref="Keys"/>.</summary>
internal static class DesignKeys
{
    public const string Outline = """
        design | keys | A cost-effectiveness trial, for `design` and `cea`.
          model | weibull-gamma/normal-normal/weibull-lognormal | The model of survival and cost.
          true-model | weibull-gamma/normal-normal/weibull-lognormal | The model that generates patients, to test the wrong cost distribution. | `model`
          control | keys | The control arm's true parameters.
            * | quantity | A number for power, or a distribution for assurance.
          treatment | keys | The treated arm's true parameters.
            * | quantity | A number for power, or a distribution for assurance.
          priors | keys | Analysis priors in place of the defaults.
            control | keys | Priors for the control arm alone.
              * | quantity | The prior of the parameter with this name.
            treatment | keys | Priors for the treated arm alone.
              * | quantity | The prior of the parameter with this name.
            * | quantity | The prior of the parameter with this name.
          censoring | quantity or time | The time at which follow-up ends.
          dropout | keys | Patients who leave early.
            share | number | Their share.
            time | quantity or time | When they leave.
          censored-costs | ignore/bound/accrual | What a censored patient's cost tells the analysis. | ignore
          n | integer[] | Total sample sizes.
          wtp | number[] | Willingness to pay for a unit of time.
          threshold | number | The posterior probability that counts as success. | 0.95
          target | number | Search for the smallest size that reaches this power or assurance.
          trials | integer | The number of simulated trials. | 2000
        """;
}

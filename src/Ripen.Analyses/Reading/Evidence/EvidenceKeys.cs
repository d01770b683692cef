namespace Ripen.Analyses.Reading;

/// <summary>The keys of evidence from outside the trial, in the notation of <see cref="Keys"/>.</summary>
internal static class EvidenceKeys
{
    public const string Outline = """
        evidence | keys[] | Evidence from outside the trial.
          name | text | Its name in the results.
          arm | text | The arm that it describes. | the control, or for a ratio or difference the only other arm
          weight | number | What its log density is multiplied by: 0.5 counts it as half as much. | 1
          counts | file or keys[] | Survivors among those at risk, by interval.
            start | time | The start of the interval.
            stop | time | Its end.
            at-risk | integer | The number alive at the start.
            survived | integer | The number still alive at the end.
          bias | quantity | The hazard ratio of the counts' patients to the arm's. | 1
          bound | upper | The counts are only an upper bound on survival.
          population | keys[] | Counts whose survivors are taken from `background`.
            start | time | The start of the interval.
            stop | time | Its end.
            at-risk | integer | The number alive at the start, which sets the evidence's weight.
          opinion | survival/conditional-survival/median/mean/rmst/hazard-ratio/rmst-difference/mean-difference | The quantity that experts judged.
          at | time[] | The time or times that the opinion is about.
          given | time | For conditional survival, the time at which patients are known to be alive. | a year before `at`
          pool | linear/log | How the experts are pooled. | linear
          experts | file or keys[] | Each expert's distribution or quantiles, or a file in SHELF's layout.
            name | text | The expert's name.
            file | file | Several experts' judgements in SHELF's layout.
            sheet | text | That file's sheet, where several could be meant.
            weight | number | The expert's weight in the pool. | 1
            quantiles | keys | Judged values by cumulative probability.
              * | time | The value at this probability.
            mode | time | The most likely value.
            fit | best/normal/t/lognormal/gamma/beta | The distribution fitted to the quantiles. | best
            normal | number[] | Mean and standard deviation.
            lognormal | number[] | Mean and standard deviation of the logarithm.
            beta | number[] | The two shapes.
            gamma | number[] | Shape and rate.
            inverse-gamma | number[] | Shape and scale.
            uniform | number[] | The two limits.
            t | number[] | Location, scale and degrees of freedom.
        """;
}

namespace Ripen.Analyses.Reading;

/// <summary>The keys of the research that is valued, in the notation of <see cref="Keys"/>.</summary>
internal static class ResearchKeys
{
    public const string Outline = """
        research | keys | The research that is valued.
          follow-up | time[] or text[] | Further follow-up, counted from now; or the dates of later data cuts, if the trial has dates. | 6, 12, 24, 36 and 48 months
          method | regression/nested/mcmc | How the value of follow-up is computed. | regression
          dropout | rate | The rate of drop-out, such as 0.05/year.
          dropout-by-arm | keys | Rates of drop-out for some arms, in place of `dropout`.
            * | rate | The rate in the arm with this name.
          cut-earlier-by | keys | Where the endpoints come from different data cuts, how long before the latest each one's was. One that is left out has the latest. | judged from the lengths of follow-up
            overall | time | For overall survival.
            progression | time | For progression-free survival. 0 says that there is no gap.
            treatment | time | For time on treatment.
          recruit | keys | More patients, entering evenly from now.
            patients | integer[] | Their total number. Given several, Ripen seeks the best from the least to the greatest.
            over | time | The length of recruitment.
            into | this-trial/new-trial | With `new-trial`, only the recruits are observed. | this-trial
          population | keys | The patients whom the decision affects.
            incidence | rate | New patients per unit of time, or as in 1200/year.
            prevalence | number | Patients waiting now.
            horizon | time | How long the decision stands.
          cost | keys | The cost of the research, in the units of net benefit.
            fixed | number | Once.
            running | rate | Per unit of time, or as in 50000/year.
            patient | number | For each patient recruited.
          lag | time or keys | The time from the data cut to the new decision. | 0
            awr | time | Under approval with research. | 0
            oir | time | Where the new treatment is used only in research. | 0
          reversal | number | The probability that an approval with research can be withdrawn. | 1
          interim-rebate | number | Under approval with research, the rebate on the priced items for patients who start before the new decision, in place of their own.
          looks | time[] or text[] | The times from now, or dates, at which a plan may stop and decide. The last one decides.
          most-draws | integer | While simulation error could change the verdict, `evsi` draws more, up to this many. | 16 times `draws`, up to 160000
        """;
}

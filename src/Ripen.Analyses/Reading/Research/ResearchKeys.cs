namespace Ripen.Analyses.Reading;

/// <summary>The keys of the research that is valued, in the notation of <see cref="Keys"/>.</summary>
internal static class ResearchKeys
{
    public const string Outline = """
        research | keys | The research that is valued.
          follow-up | time[] | Further follow-up, counted from now. | 6, 12, 24, 36 and 48 months
          method | regression/nested/mcmc | How EVSI is computed. | regression
          dropout | quantity | The rate of drop-out.
          recruit | keys | More patients, entering evenly from now.
            patients | integer | Their total number.
            over | time | The length of recruitment.
            into | this-trial/new-trial | With `new-trial`, only the recruits are observed. | this-trial
          population | keys | The patients whom the decision affects.
            incidence | number | New patients in each unit of time.
            prevalence | number | Patients waiting now.
            horizon | time | How long the decision stands.
          cost | keys | The cost of the research, in the units of net benefit.
            fixed | number | Once.
            running | number | For each unit of time.
            patient | number | For each patient recruited.
          lag | time | The time from the data cut to the new decision. | 0
        """;
}

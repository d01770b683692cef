namespace Ripen.Analyses.Reading;

/// <summary>The keys of a sample from the user's own model, in the notation of <see cref="Keys"/>.</summary>
internal static class PsaKeys
{
    public const string Outline = """
        psa | keys | A sample from your own model's probabilistic sensitivity analysis, with one row per draw.
          parameters | file | One column per parameter.
          costs | file | One column per option, or one incremental column.
          effects | file | One column per option, or one incremental column.
          net-benefit | file | In place of `costs` and `effects`.
          wtp | number[] | Willingness to pay for a unit of effect.
          effect-unit | text | What the answer calls one unit of effect, such as QALY.
          curves | keys | Survival curves by arm, for `evsi`.
            * | file | The curves of the arm with this name, one per draw.
          progression-curves | keys | Curves of progression-free survival by arm, so that `evsi` values both endpoints.
            * | file | The curves of the arm with this name, one row per draw.
          evppi | text[][] | Parameters, and lists of them, whose value of perfect information is wanted. | each alone
          studies | keys[] | Studies whose value of sample information is wanted.
            name | text | Its name in the results.
            n | integer[] | Total sample sizes. | 10 to 5,000, in nine steps
            binomial | text | The probability that a binomial study observes.
            normal | text | The mean that a normal study observes.
            sd | number | The standard deviation of one normal observation, on the link's scale.
            link | identity/log/logit | The scale on which the normal observations are made. | identity
            poisson | text | The rate of events that a Poisson study observes.
            exposure | time | How long a Poisson study watches each patient. | 1
            binary-trial | text[] | The control arm's probability, and the treated arm's.
            survival-trial | text[] | The control arm's rate, and the treated arm's.
            effect | none/odds-ratio/log-odds-ratio/hazard-ratio/log-hazard-ratio | Says that a trial's second parameter is this ratio. | none
            summary | counts/log-odds-ratio/log-hazard-ratio | What a trial reports. | counts
            follow-up | time | How long a survival trial follows its last patient.
            accrual | time | The time over which a survival trial's patients enter. | 0
            dropout | number | The rate at which they leave early. | 0
            shape | number | The known Weibull shape of their survival. | 1
            summaries | file[] | Summaries of data that you simulated from each draw: a file for each size.
            duration | time | How long the study runs. | its accrual and follow-up, or 0
            recruitment | number | Patients recruited per unit of time; recruiting them adds to the duration.
            cost | keys | This study's cost, in place of `research.cost`.
              fixed | number | Once.
              running | number | Per unit of time.
              patient | number | For each patient.
        """;
}

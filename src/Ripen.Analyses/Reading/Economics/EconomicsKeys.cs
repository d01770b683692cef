namespace Ripen.Analyses.Reading;

/// <summary>The keys of the economic model and of its scenarios, in the notation of <see cref="Keys"/>.</summary>
internal static class EconomicsKeys
{
    public const string Outline = """
        economics | keys | Costs and utilities. Without them, net benefit is restricted mean survival.
          wtp | number[] | Willingness to pay per quality-adjusted life-year (QALY); the first drives the verdict.
          utility | keys | Utility by state.
            alive | quantity | While alive. | 1, if no state has a utility
            progression-free | quantity | Before progression.
            progressed | quantity | After progression.
            by-age | ara-brazier or file | Utilities fall with age, by a formula or a table of age, male and female.
          severity | nice or number | The weight on QALYs: NICE's, from the QALY shortfall, or a fixed one. | 1
          costs | keys | Costs by arm.
            * | keys | The costs of the arm with this name, or of `all`.
              start | quantity | Once, at time 0.
              alive | rate | Per unit of time alive.
              progression-free | rate | Per unit of time before progression.
              progressed | rate | Per unit of time after progression.
              death | quantity | Once, at death.
          items | keys[] | Drugs, side effects, later care, and utilities by arm or by time to death.
            name | text | Its name in the results.
            arms | text[] | The arms to which it applies. | all
            cost | rate | The cost of each dose or occasion; with neither `every` nor `at`, of each unit of time.
            utility | quantity | What it adds to the utility while it runs; negative for a loss.
            qalys | quantity | The QALYs that each dose or occasion adds; negative for a loss.
            while | alive/progression-free/progressed/on-treatment or keys | The state in which it runs. | alive
              last | time | It runs for this long before death.
            at | start/progression/death | It falls due once, on this occasion.
            every | time | The time between doses, such as 3 weeks.
            from | time | When it starts. | 0
            until | time | When it stops; a dose due at that time is not given. | the horizon
            share | quantity | The share of patients to whom it applies. | 1
            rebate | number | The share of its cost that is not paid, from 0 to 1. | 0
            priced | true/false | Whether its price is open to negotiation, which gives the break-even rebate. | false
        scenarios | keys[] | Other analyses to set beside this one. Each has a `name`, and the keys that it changes.
        sensitivity | true/false | Whether to vary each uncertain input, and take each model alone. | false
        """;
}

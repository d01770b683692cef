namespace Ripen.Analyses.Reading;

/// <summary>The keys of the economic model, in the notation of <see cref="Keys"/>.</summary>
internal static class EconomicsKeys
{
    public const string Outline = """
        economics | keys | Costs and utilities. Without them, net benefit is restricted mean survival.
          wtp | number[] | Willingness to pay for a QALY; the first drives the recommendation.
          utility | keys | Utility by state.
            alive | quantity | While alive.
            progression-free | quantity | Before progression.
            progressed | quantity | After progression.
          costs | keys | Costs by arm.
            * | keys | The costs of the arm with this name, or of `all`.
              start | quantity | Once, at time 0.
              alive | quantity | For each unit of time alive.
              progression-free | quantity | For each unit of time before progression.
              progressed | quantity | For each unit of time after progression.
              death | quantity | Once, at death.
        """;
}

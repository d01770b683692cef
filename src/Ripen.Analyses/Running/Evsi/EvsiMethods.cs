using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The sentences that describe how this very EVSI was computed.</summary>
internal static class EvsiMethods
{
    public static IEnumerable<string> Of(Research research, CurveDraws draws)
    {
        TimeUnit unit = draws.Trial.Unit;
        string? present = research.NewTrial ? null : $"the {Words.Count(draws.Trial.Arms.Sum(arm => arm.Followed), "patient")} still followed, each from their own time so far";
        string? recruits = research.Recruitment is { } more ? $"{Words.Count(more.Patients, "recruit")} entering evenly over {unit.Describe(more.Over)}" : null;
        yield return $"For each of {Words.Number(draws.Count)} draws of the curves, a future was simulated for {Words.List(new[] { present, recruits }.OfType<string>())}"
            + (research.Dropout.Mean > 0 ? $", with drop-out at a rate of {research.Dropout} a {unit.Singular()}." : ".");
        yield return research.Method switch
        {
            EvsiMethod.Regression => "The EVSI was estimated by regressing net benefit on the new events and time at risk (and the timing of deaths, where patients stand at different times) with penalised splines (Strong et al. 2015; Vervaart et al. 2021). "
                + "Those summaries may miss a little of what the full data would show, so it errs low.",
            EvsiMethod.Nested => "The EVSI comes from each simulated data set's posterior over the models and their parameters, by quadrature, or by importance sampling for a sampled "
                + "posterior or more than three parameters.",
            _ => "The EVSI comes from each simulated data set's posterior by Hamiltonian Monte Carlo, with the models reweighted by bridge sampling (Vervaart et al. 2021).",
        };
        yield return $"Standard errors are from the scatter of {Replicates.Count} independent replicates. The expected net benefit of sampling is the EVSI times the discounted patients who "
            + "arrive after the new decision, minus the research's cost and what patients lose meanwhile; its maximum was sought over all lengths of follow-up.";
    }
}

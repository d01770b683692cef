using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The sentences that describe how this very EVSI was computed.</summary>
internal static class EvsiMethods
{
    public static IEnumerable<string> Of(FollowUpValue value, ReviewCalendar calendar, Display show) =>
    [
        Futures(value, value.Research, show),
        Estimation(value.Method),
        value.Method == EvsiMethod.Regression
            ? "At the shortest and longest follow-ups it was checked by reweighting the draws by the likelihood of "
                + "the simulated data."
            : "At the shortest and longest follow-ups it was checked against regression.",
        $"Simulation errors are standard errors, from the scatter of {Replicates.Count} independent replicates. "
            + "The expected net benefit of sampling is the EVSI times the discounted patients who arrive after the new "
            + "decision, minus the research's cost and what patients lose meanwhile; its maximum was sought over all "
            + "lengths of follow-up.",
        .. Agreement(value, calendar),
    ];

    private static IEnumerable<string> Agreement(FollowUpValue value, ReviewCalendar calendar)
    {
        if (value.Pricing is not null)
            yield return "Net benefit is linear in the price, so the same data sets gave the decision at every rebate.";
        if (value.Plans.Count > 0)
        {
            yield return "The plan's stopping rule was found by backward induction, with the gain from going on "
                + "fitted by least squares (Longstaff and Schwartz 2001). It was learnt on each half of the data sets "
                + "and valued on the other half; the boundaries shown were learnt on all of them.";
        }
        if (value.RecruitsTried.Count > 0)
        {
            string sizes = Words.List(value.RecruitsTried.Select(each => Words.Number(each.Patients)));
            yield return $"The number of recruits is the best of {sizes}, each simulated from the same draws.";
        }
        if (calendar.Today is { } today)
            yield return $"The dates of reviews are those of their data cuts, counted from the present one on {today}.";
    }

    private static string Futures(FollowUpValue value, Research research, Display show)
    {
        CurveDraws draws = value.Valuation.Curves.Overall;
        Trial trial = draws.Trial;
        string followed = Words.Count(trial.Arms.Sum(arm => arm.Followed), "patient");
        List<string> patients = [];
        if (!research.NewTrial)
            patients.Add($"the {followed} still followed, each from their own time so far");
        if (research.Recruitment is { } more)
            patients.Add($"{Words.Count(more.Patients, "recruit")} entering evenly over {show.Time(more.Over)}");
        string count = Words.Count(value.Simulation.Expected.Count, "draw");
        string text = $"For each of {count} of the curves, further data were "
            + $"simulated for {Words.List(patients)}.";
        if (draws.HasCovariates)
            text += " Each patient's future came from the curve for their own covariates.";

        string[] rates = [.. trial.Arms
            .Where(arm => arm.HasPatients && research.DropoutIn(arm.Name).Mean > 0)
            .Select(arm => $"{research.DropoutIn(arm.Name)} in {show.Name(arm.Name)}")];
        if (rates.Length == 0)
            return text;
        return $"{text} The rate of drop-out per {trial.Unit.Singular()} was {Words.List(rates)}.";
    }

    private static string Estimation(EvsiMethod method) => method switch
    {
        EvsiMethod.Regression => "The EVSI was estimated by penalised regression of net benefit on summaries "
            + "of the new data (Strong et al. 2015): the deaths and time at risk where those suffice (Vervaart et al. "
            + "2021), and otherwise the scores of each arm and endpoint along the directions in which today's curves "
            + "are least sure.",
        EvsiMethod.Nested => "The EVSI comes from each simulated data set's posterior over the models and their "
            + "parameters, by quadrature, or by importance sampling for a sampled posterior or more than three "
            + "parameters.",
        _ => "The EVSI comes from each simulated data set's posterior by Hamiltonian Monte Carlo, with the models "
            + "reweighted by bridge sampling (Vervaart et al. 2021). A model with no usable normal "
            + "approximation had its draws reweighted instead.",
    };
}

using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;

namespace Ripen.Analyses.Running;

/// <summary>
/// Most past trials found a small effect, so the prior of drift may be too sceptical of a new kind of drug. This
/// repeats the analysis with a wider prior on the hazard ratio, and says whether the verdict stands.
/// </summary>
internal static class WiderPrior
{
    private const int Draws = 2000;

    /// <summary>
    /// Adds the table <c>widerPrior</c> and a paragraph of the answer, where drift has most of the weight.
    /// </summary>
    /// <param name="appraisal">The analysis as it was asked for.</param>
    /// <param name="today">Its decision on today's evidence.</param>
    /// <param name="settings">Its keys.</param>
    /// <param name="report">The report.</param>
    /// <param name="research">Its verdict on research, under <c>ripen evsi</c>.</param>
    /// <param name="researchOf">Gives that verdict for another appraisal.</param>
    public static void Add(
        Appraisal appraisal,
        Decision today,
        Setting settings,
        Report report,
        ScenarioValue? research = null,
        Func<Appraisal, ScenarioValue>? researchOf = null)
    {
        if (appraisal.Fits is null || DriftAccount.Of(appraisal.Fits) is not { Leads: true, HasEffect: true } drift)
            return;
        Extrapolation fits = drift.Widened(Draws);
        if (DriftAccount.Of(fits) is not { } widened)
            return;
        Appraisal wider = appraisal.Results is { } results
            ? Appraisal.Of(EconomicResults.Of(results.Ledger.Model, fits), appraisal.Thresholds, fits)
            : Appraisal.OfLifeTime(fits, settings);

        var asked = new Finding(drift.RatioLimit, today, research);
        var other = new Finding(widened.RatioLimit, wider.Outcomes.Decide(today.Wtp), researchOf?.Invoke(wider));
        string[] options = [.. fits.Trial.Arms.Select(arm => arm.Name)];
        report.Tables.Add(TableOf(asked, other, options, report));
        report.Answer.Add(Sentence(asked, other, options, report));
        if (!other.AgreesWith(asked))
        {
            report.Basis.Add("Large treatment effects are taken to be rare. A wider prior would change the verdict.");
            string limit = Words.Number(other.RatioLimit, 2);
            report.Advice.Add($"If this treatment is unlike most past ones, set `drift.hazard-ratio` to {limit}.");
        }
        report.Methods.Add("The check with a wider prior doubled the standard deviation of the log hazard ratio, "
            + $"and used {Words.Number(fits.Options.Draws)} draws.");
    }

    private static Table TableOf(Finding asked, Finding wider, string[] options, Report report)
    {
        string[] columns =
            ["prior", "hazardRatio", "option", "netBenefit", "probabilityBest", "evpi", "policy", "followUp", "enbs"];
        var table = new Table("widerPrior", "With a wider prior on the treatment effect", columns)
        {
            InTerminal = _ => false,
        };
        table.Describe("hazardRatio", "Hazard ratio, 95% within this or its inverse")
            .Describe("netBenefit", "Net benefit over the control", report.Benefit)
            .Describe("probabilityBest", "Probability of being best", Measure.Share)
            .Describe("evpi", "Value of perfect information", report.Benefit)
            .Describe("followUp", "Further follow-up", Measure.Time)
            .Describe("enbs", "Net gain from research", report.Benefit);
        AddRows("as analysed", asked);
        AddRows("wider", wider);
        return table;

        void AddRows(string prior, Finding finding)
        {
            (double limit, Decision today, ScenarioValue? research) = finding;
            for (int option = 1; option < options.Length; option++)
            {
                table.AddRow(
                    prior, limit, options[option], finding.Gain(option), today.ProbabilityBest[option],
                    research?.Evpi, research?.Policy, research?.FollowUp, research?.Enbs);
            }
        }
    }

    private static string Sentence(Finding asked, Finding wider, string[] options, Report report)
    {
        Display show = report.Show;
        string ranges = $"hazard ratios of {Range(wider)}, in place of {Range(asked)}";
        string prior = $"A wider prior on the treatment effect ({ranges})";
        int rival = Enumerable.Range(1, options.Length - 1).MaxBy(wider.Gain);
        string before = show.Of(report.Benefit, asked.Gain(rival));
        string after = show.Of(report.Benefit, wider.Gain(rival));
        string gain = $"The expected net benefit of {show.Name(options[rival])} over {show.Name(options[0])} "
            + $"would go from {before} to {after} per patient.";
        if (wider.AgreesWith(asked))
            return $"{prior} would not change the verdict. {gain}";

        string best = show.Name(options[wider.Today.Best]);
        string wait = show.Time(wider.Research?.FollowUp ?? 0);
        string verdict = wider.Research?.Policy switch
        {
            null => $"{best} would be the best option",
            "awr" => $"approval with {wait} more of research would be best",
            "oir" => $"it would be best to wait {wait} before deciding",
            _ => $"{best} would be the best option, with no further research",
        };
        return $"{prior} would change the verdict: {verdict}. {gain}";

        static string Range(Finding finding) =>
            $"{Words.Number(1 / finding.RatioLimit, 2)} to {Words.Number(finding.RatioLimit, 2)}";
    }

    /// <summary>What one prior leads to.</summary>
    private sealed record Finding(double RatioLimit, Decision Today, ScenarioValue? Research)
    {
        public double Gain(int option) => Today.NetBenefit[option] - Today.NetBenefit[0];

        public bool AgreesWith(Finding other) =>
            Today.Best == other.Today.Best && Research?.Policy == other.Research?.Policy;
    }
}

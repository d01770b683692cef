using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What a report says of the models that have change-points.</summary>
internal static class ChangePointReport
{
    private const int Bins = 80;

    /// <summary>Adds the <c>changePoints</c> table, the methods and the charts, if any model has change-points.</summary>
    public static void Add(Extrapolation fits, Report report)
    {
        ModelFit[] found = [.. fits.Fits.Where(fit => fit.ChangePoints.Count > 0)], piecewise = Array.FindAll(found, fit => !fit.Model.EffectChanges);
        if (piecewise.Length > 0)
        {
            report.Tables.Add(Counts(piecewise));
            bool exact = fits.Context.Evidence.Count == 0 && fits.Context.ExcessOver is null;
            report.Methods.Add("Piecewise-exponential changes fell on times of death, with Fearnhead's prior on their places, a Poisson prior with mean 1 on their number, "
                + "and exponential priors on the hazards whose rate had a mean of one year. The trial's posterior was computed by recursion"
                + (exact ? " and drawn from independently." : ", and its draws were proposals in Metropolis-Hastings chains that took in the rest of the model."));
        }
        if (found.Length > piecewise.Length)
        {
            report.Methods.Add("A change-point in the treatment effect had a Beta(2, 2) prior over the time observed, "
                + "and the other parameters of its model normal priors with standard deviation 5 on the log scale, in the trial's unit, unless priors were given. "
                + "Four Metropolis-Hastings chains drew proposals from the whole range of the change-point.");
        }
        if (found.Length > 0)
            report.Methods.Add("In the DIC of a model with change-points, the trial's share is its WAIC, and any evidence was judged at the mean curves.");
        report.Charts.Add(() => found.GroupBy(fit => fit.Model.Name)
            .Select(model => Chart(model.Key, [.. model.SelectMany(fit => fit.ChangePoints)], fits.Trial)).OfType<Chart>());
    }

    /// <summary>Where the changes are, in plain words, for the models that carry some weight.</summary>
    public static IEnumerable<string> Answer(Extrapolation fits) => fits.Fits.Where(fit => fit.ChangePoints.Count > 0 && fit.Weight >= 0.1).Select(fit =>
        string.Join(' ', fit.ChangePoints.Select(summary => Describe(fit, summary, fits.Trial))));

    private static string Describe(ModelFit fit, ChangePointSummary summary, Trial trial)
    {
        string subject = summary.Arm is null || trial.Arms.Count == 1 ? fit.Model.Name : $"{fit.Model.Name} in {summary.Arm}";
        Estimate? Find(string name) => fit.Parameters.FirstOrDefault(each => each.Name == name && each.Arm == summary.Arm)?.Estimate;
        string When(Estimate time) => $"{trial.Unit.Describe(time.Median)} (95% limits {Words.Number(time.Lower)} to {Words.Number(time.Upper)})";
        if (summary.Counts.Count == 1)
        {
            return (Find("changePoint") ?? Find($"changePoint{summary.SelectedCount}")) is { } last
                ? $"Under {subject}, the {(summary.SelectedCount > 1 ? "last " : "")}change comes at {When(last)}."
                : $"Under {subject}, the hazard does not change.";
        }
        ChangeCount likeliest = summary.Counts.MaxBy(count => count.Probability)!;
        return $"Under {subject}, the most probable number of changes is {likeliest.Count} ({Words.Percent(likeliest.Probability)}), "
            + $"and Bayes factors select {summary.SelectedCount}.";
    }

    private static Table Counts(ModelFit[] fits)
    {
        var table = new Table("changePoints", "The number of changes", "model", "arm", "count", "probability", "logMarginalLikelihood", "bayesFactor", "selected", "se");
        foreach (ModelFit fit in fits)
        {
            foreach (ChangePointSummary summary in fit.ChangePoints)
            {
                foreach (ChangeCount each in summary.Counts)
                {
                    table.AddRow(
                        fit.Model.Name, summary.Arm, each.Count, each.Probability, each.LogMarginalLikelihood, each.BayesFactor,
                        each.Count == summary.SelectedCount, each.StandardError);
                }
            }
        }
        return table;
    }

    private static Chart? Chart(string model, ChangePointSummary[] summaries, Trial trial)
    {
        if (Array.TrueForAll(summaries, summary => summary.ExpectedBetween(0, trial.LastTime) == 0))
            return null;
        double width = trial.LastTime / Bins;
        double[] edges = [.. Enumerable.Range(0, Bins + 1).Select(i => i * width)];
        Series Histogram(string label, Func<double, double, double> between) =>
            new(label, SeriesKind.Step, edges, [.. edges.Select((_, i) => Math.Min(i, Bins - 1)).Select(i => between(edges[i], edges[i + 1]) / width)]);
        List<Series> series = [.. summaries.Select(summary =>
            Histogram(summary.Arm ?? "Posterior", summary.ExpectedBetween) with { Colour = summary.Arm is { } arm ? trial.IndexOf(arm) : 0 })];
        if (summaries[0].Prior is { } prior)
            series.Add(Histogram("Prior", prior.ProbabilityBetween) with { Colour = Series.Neutral, Dashed = true });
        bool single = summaries[0].Counts is [{ Count: 1 }];
        string density = $"{(single ? "Probability" : "Expected changes")} a {trial.Unit.Singular()}";
        return new($"change-points-{model}", $"When the hazard changes: {model}", TrialCharts.TimeLabel(trial), density, series)
        {
            Caption = single
                ? "The change-point's posterior distribution. Several peaks mean that the data allow several times, and the results average over them."
                : "Where the posterior puts changes. The area under a peak is the expected number of changes there.",
            XRange = (0, trial.LastTime),
        };
    }
}

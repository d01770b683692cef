using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What a report says of the models that have change-points.</summary>
internal static class ChangePointReport
{
    private const int Bins = 80;

    // The answer leaves out models with less weight.
    private const double LeastWeightDescribed = 0.1;

    /// <summary>
    /// Adds the <c>changePoints</c> table, the methods and the charts, if any model has change-points.
    /// </summary>
    public static void Add(Extrapolation fits, Report report)
    {
        ModelFit[] found = [.. fits.Fits.Where(fit => fit.ChangePoints.Count > 0)];
        if (found.Length == 0)
            return;

        ModelFit[] piecewise = Array.FindAll(found, fit => !fit.Model.EffectChanges);
        ModelFit[] changingEffects = Array.FindAll(found, fit => fit.Model.EffectChanges);
        if (piecewise.Length > 0)
        {
            report.Tables.Add(Counts(piecewise));
            report.Methods.Add(PiecewiseMethod(piecewise, fits.HasOnlyPlainLikelihood));
        }
        if (changingEffects.Length > 0)
            report.Methods.Add(ChangingEffectMethod(changingEffects));
        report.Methods.Add("In the DIC of a model with change-points, the trial's share is its WAIC, "
            + "and any evidence was judged at the mean curves.");
        report.Charts.Add(() => found.GroupBy(fit => fit.Model.Name)
            .Select(model => Chart(model.Key, [.. model.SelectMany(fit => fit.ChangePoints)], fits.Trial, report.Show))
            .OfType<Chart>());
    }

    /// <summary>Where the changes are, in plain words, for the models that carry some weight.</summary>
    public static IEnumerable<string> Answer(Extrapolation fits, Display show) => fits.Fits
        .Where(fit => fit.ChangePoints.Count > 0 && fit.Weight >= LeastWeightDescribed)
        .Select(fit => string.Join(' ', fit.ChangePoints.Select(each => Describe(fit, each, fits.Trial, show))));

    private static string PiecewiseMethod(ModelFit[] fits, bool isExact)
    {
        string shared = Array.Exists(fits, fit => fit.Model.Effect == Effect.Rejoin)
            ? " Arms that rejoin had their own changes, but one final hazard and one rate for that prior."
            : "";
        string drawn = isExact
            ? " and drawn from independently."
            : ", and its draws were proposals in Metropolis-Hastings chains that took in the rest of the model.";
        return "Piecewise-exponential changes fell on times of death, with Fearnhead's prior on their places, a "
            + "Poisson prior with mean 1 on their number, and exponential priors on the hazards whose rate had a mean "
            + $"of one year.{shared} The trial's posterior was computed by recursion{drawn}";
    }

    private static string ChangingEffectMethod(ModelFit[] fits)
    {
        string several = Array.Exists(fits, fit => fit.ChangePoints[0].SelectedCount > 1)
            ? " Several change-points had a prior in proportion to the product of the segments' lengths, with at least "
                + $"{ChangePointRegion.FewestTimes} different times of death between neighbours."
            : "";
        return "A change-point in the treatment effect had a Beta(2, 2) prior over the time observed, and the other "
            + "parameters of its model normal priors with standard deviation 5 on the log scale, in the trial's unit, "
            + $"unless priors were given.{several} Four Metropolis-Hastings chains drew proposals from the whole range "
            + "of the change-point.";
    }

    private static string Describe(ModelFit fit, ChangePointSummary summary, Trial trial, Display show)
    {
        string subject = show.Model(fit.Model.Name);
        if (summary.Arm is { } arm && trial.Arms.Count > 1)
            subject += $" in {show.Name(arm)}";
        if (summary.Counts.Count > 1)
        {
            ChangeCount likeliest = summary.Counts.MaxBy(count => count.Probability)!;
            string probability = show.Of(Measure.Share, likeliest.Probability);
            return $"Under {subject}, the most probable number of changes is {likeliest.Count} "
                + $"({probability}), and Bayes factors select {summary.SelectedCount}.";
        }
        return summary.SelectedCount switch
        {
            0 => $"Under {subject}, the hazard does not change.",
            1 => $"Under {subject}, the change comes at {When("changePoint")}.",
            int count => $"Under {subject}, the changes come at "
                + $"{Words.List(Enumerable.Range(1, count).Select(j => When($"changePoint{j}")))}.",
        };

        string When(string name)
        {
            Estimate time = fit.Parameters.First(each => each.Name == name && each.Arm == summary.Arm).Estimate;
            string lower = Words.Number(time.Lower * show.Factor(Measure.Time));
            string upper = Words.Number(time.Upper * show.Factor(Measure.Time));
            return $"{show.Of(Measure.Time, time.Median)} (95% limits {lower} to {upper})";
        }
    }

    private static Table Counts(ModelFit[] fits)
    {
        var table = new Table(
            "changePoints", "The number of changes",
            "model", "arm", "count", "probability", "logMarginalLikelihood", "bayesFactor", "selected", "se");
        foreach (ModelFit fit in fits)
        {
            foreach (ChangePointSummary summary in fit.ChangePoints)
            {
                foreach (ChangeCount each in summary.Counts)
                {
                    table.AddRow(
                        fit.Model.Name, summary.Arm, each.Count, each.Probability, each.LogMarginalLikelihood,
                        each.BayesFactor, each.Count == summary.SelectedCount, each.StandardError);
                }
            }
        }
        return table;
    }

    private static Chart? Chart(string model, ChangePointSummary[] summaries, Trial trial, Display show)
    {
        if (Array.TrueForAll(summaries, summary => summary.ExpectedBetween(0, trial.LastTime) == 0))
            return null;

        List<Series> series = [];
        foreach (ChangePointSummary summary in summaries)
        {
            Series posterior = Histogram(summary.Arm ?? "Posterior", summary.ExpectedBetween, trial.LastTime);
            series.Add(posterior with { Colour = summary.Arm is { } arm ? trial.IndexOf(arm) : 0 });
        }
        if (summaries[0].Prior is { } prior)
        {
            Series before = Histogram("Prior", (from, to) => prior.ProbabilityBetween(0, from, to), trial.LastTime);
            series.Add(before with { Colour = Series.Neutral, Dashed = true });
        }

        bool single = summaries[0].Counts is [{ Count: 1 }];
        string title = $"When the hazard changes: {show.Name(model)}";
        return new($"change-points-{model}", title, "Time", single ? "Probability" : "Expected changes", series)
        {
            Caption = single
                ? "The change-point's posterior distribution. Several peaks mean that the data allow several times, "
                    + "and the results average over them."
                : "Where the posterior puts changes. The area under a peak is the expected number of changes there.",
            XRange = (0, trial.LastTime),
            XMeasure = Measure.Time,
            YMeasure = Measure.Rate,
        };
    }

    // The last edge repeats the last bin's height, which closes the steps.
    private static Series Histogram(string label, Func<double, double, double> between, double end)
    {
        double width = end / Bins;
        double[] edges = [.. Enumerable.Range(0, Bins + 1).Select(i => i * width)];
        double[] heights = [.. Enumerable.Range(0, Bins).Select(i => between(edges[i], edges[i + 1]) / width)];
        return new(label, SeriesKind.Step, edges, [.. heights, heights[^1]]);
    }
}

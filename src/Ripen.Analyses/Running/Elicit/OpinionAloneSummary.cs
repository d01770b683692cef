using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What each of an analysis's models makes of each opinion alone, beside what the experts said.</summary>
internal static class OpinionAloneSummary
{
    /// <summary>Adds the <c>opinionAlone</c> table, with its answer, method and charts.</summary>
    public static void Add(
        IReadOnlyList<Elicitation> opinions, AnalysisFile analysis, Trial trial, Report report, Execution execution)
    {
        DriftReader.FillInDefault(analysis);
        Model[] all = DriftReader.WithPrior(ModelReader.Read(analysis.Settings, trial.Unit), analysis.Settings);
        Model[] models = Array.FindAll(all, model => model.IsFor(Endpoint.Overall));
        FitOptions options = FitOptionsReader.Read(analysis, trial, report);
        report.Seed = options.Seed;
        Table table = NewTable(opinions);
        foreach (Elicitation elicited in opinions)
        {
            IEnumerable<ModelView> ViewsOf(Model model) =>
                OpinionAlone.Of(elicited.Opinion, model, trial, options, execution)
                    .Select(alone => new ModelView(model.Name, alone));
            ModelView[] views = [.. models.SelectMany(ViewsOf)];
            AddRows(table, elicited, views);
            IEnumerable<ModelView> failures = views.Where(each => each.Alone.Failure is not null);
            foreach (ModelView failed in failures.DistinctBy(each => each.Model))
            {
                report.Add(Opinion.In(elicited.Name, Note.Assumption(
                    $"{Mention.Model(failed.Model)} is not shown with the opinion alone. {failed.Alone.Failure}")));
            }

            ModelView[] found = Array.FindAll(views, each => each.Alone.Failure is null);
            if (found.Length == 0)
                continue;
            report.Answer.Add(Answer(elicited, found, report.Show));
            report.Charts.Add(() => [Chart(elicited, found, report.Show)]);
        }
        report.Tables.Add(table);
        report.Methods.Add("To show what a model makes of an opinion alone, draws from its Bayesian prior were "
            + "weighted by the opinion's density, with no patients and no other evidence.");
    }

    private static Table NewTable(IReadOnlyList<Elicitation> opinions)
    {
        Measure MeasureOf(object?[] row) =>
            OpinionWords.MeasureOf(opinions.First(each => each.Name.Equals(row[0])).Opinion);

        var table = new Table(
            "opinionAlone", "What each model makes of an opinion alone, beside what the experts said",
            "opinion", "model", "time", "median", "lower", "upper", "statedMedian", "statedLower", "statedUpper",
            "mean", "mcse", "reason");
        return table
            .Describe("time", "Time", Measure.Time)
            .Describe("median", "Model's median", MeasureOf)
            .Describe("lower", "Lower 95% limit", MeasureOf)
            .Describe("upper", "Upper 95% limit", MeasureOf)
            .Describe("statedMedian", "Experts' median", MeasureOf)
            .Describe("statedLower", "Their lower limit", MeasureOf)
            .Describe("statedUpper", "Their upper limit", MeasureOf)
            .Describe("mean", "Model's mean", MeasureOf)
            .Describe("mcse", "Its simulation error", MeasureOf);
    }

    private static void AddRows(Table table, Elicitation elicited, ModelView[] views)
    {
        Belief stated = elicited.Pooled;
        foreach ((string model, OpinionAlone alone) in views)
        {
            table.AddRow(
                elicited.Name, model, alone.Time, alone.Median, alone.Lower, alone.Upper,
                stated.Quantile(0.5), stated.Lower, stated.Upper, alone.Mean, alone.StandardError, alone.Failure);
        }
    }

    private static string Answer(Elicitation elicited, ModelView[] views, Display show)
    {
        Opinion opinion = elicited.Opinion;
        Belief stated = elicited.Pooled;
        double median = stated.Quantile(0.5);
        double Distance(OpinionAlone alone) => Math.Abs(alone.Median - median)
            + Math.Abs(alone.Lower - stated.Lower)
            + Math.Abs(alone.Upper - stated.Upper);
        string Summary(double centre, double lower, double upper) => $"{OpinionWords.Value(opinion, centre, show)} "
            + $"(95% limits {OpinionWords.Limit(opinion, lower, show)} to {OpinionWords.Limit(opinion, upper, show)})";

        (string model, OpinionAlone furthest) = views.MaxBy(each => Distance(each.Alone))!;
        string who = Array.TrueForAll(views, each => each.Model == model)
            ? show.Model(model)
            : $"the model that strays furthest, {show.Model(model)},";
        string subject = OpinionWords.Subject(opinion, show);
        return $"Given only the opinion on {subject} and its own prior, {who} has a median of "
            + $"{Summary(furthest.Median, furthest.Lower, furthest.Upper)}, where the opinion has "
            + $"{Summary(median, stated.Lower, stated.Upper)}.";
    }

    private static Chart Chart(Elicitation elicited, ModelView[] views, Display show)
    {
        Opinion opinion = elicited.Opinion;
        Belief stated = elicited.Pooled;
        ModelView[] shown = [.. views.Where(each => each.Alone.Time == views[^1].Alone.Time)];
        double[] places = [.. Enumerable.Range(0, shown.Length + 1).Select(i => (double)i)];
        double[] medians = [stated.Quantile(0.5), .. shown.Select(each => each.Alone.Median)];
        var points = new Series(null, SeriesKind.Points, places, medians)
        {
            Lower = [stated.Lower, .. shown.Select(each => each.Alone.Lower)],
            Upper = [stated.Upper, .. shown.Select(each => each.Alone.Upper)],
        };
        string title = $"What each model makes of the opinion on {OpinionWords.Subject(opinion, show)}";
        string when = opinion.At.Count > 1 ? $", at {show.Time(shown[0].Alone.Time!.Value)}" : "";
        return new($"opinion-alone-{elicited.Name}", title, OpinionWords.Axis(opinion, show), "", [points])
        {
            Caption = $"Medians with 95% limits, before any patient is seen{when}. "
                + "A model differs from the experts where its own prior favours some values of the quantity.",
            Categories = ["Experts", .. shown.Select(each => show.Model(each.Model))],
            Markers = [new(null, medians[0])],
            XMeasure = OpinionWords.MeasureOf(opinion),
        };
    }

    private sealed record ModelView(string Model, OpinionAlone Alone);
}

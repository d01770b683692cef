using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;

namespace Ripen.Analyses.Running;

/// <summary>
/// The standard tables of an appraisal: results, the fully incremental analysis, the breakdown and severity.
/// </summary>
internal static class ResultsSummary
{
    private const string BreakdownRemark = "Discounted means per patient, after each item's share and rebate.";

    private static readonly Measure PerQaly = Measure.MoneyPer(Measure.Qalys);

    // What a committee reads: the names of a quantity's columns in `results` and `resultLimits`, and how to show it.
    private static readonly Figure[] Figures =
    [
        new("lifeYears", "Life-years", Measure.Plain, option => option.LifeYears),
        new("qalys", "QALYs", Measure.Plain, option => option.Qalys),
        new("cost", "Cost", Measure.Money, option => option.Cost),
        new("incrementalLifeYears", "Life-years gained", Measure.Plain, option => option.IncrementalLifeYears),
        new("incrementalQalys", "QALYs gained", Measure.Plain, option => option.IncrementalQalys),
        new("incrementalCost", "Extra cost", Measure.Money, option => option.IncrementalCost),
    ];

    public static void Add(EconomicResults results, double wtp, Report report)
    {
        report.Tables.Add(Results(results, wtp));
        report.Tables.Add(Limits(results));
        if (results.Options.Count > 2)
            report.Tables.Add(FullyIncremental(results.Outcomes));
        report.Tables.Add(Breakdown(results, report.Show));
        if (results.Ledger.Model.Severity is { } severity)
        {
            report.Tables.Add(SeverityTable(results.Shortfall));
            report.Answer.Add(SeveritySentence(results, severity, report.Show));
        }
    }

    /// <summary>Why an option has no ICER against the control: "dominant" or "dominated". Otherwise null.</summary>
    public static string? WhyNoIcer(Outcomes outcomes, int option)
    {
        if (option == 0 || outcomes.Costs is null || !double.IsNaN(outcomes.IcerOverFirst(option)))
            return null;
        double extraCost = outcomes.Increments[option].Cost - outcomes.Increments[0].Cost;
        if (extraCost == 0)
            return null;
        return extraCost < 0 ? "dominant" : "dominated";
    }

    private static Table Results(EconomicResults results, double wtp)
    {
        Figure[] increments = Array.FindAll(Figures, figure => figure.IsIncrement);
        string[] limits = [.. increments.SelectMany(each => new[] { $"{each.Column}Lower", $"{each.Column}Upper" })];
        string[] columns =
        [
            "option", .. Figures.Select(figure => figure.Column),
            "icer", "deterministicIcer", "netHealthBenefit", "extrapolatedShare", "dominance", .. limits,
        ];
        string weighted = results.Shortfall.Weight == 1 ? "" : " Ratios and net benefit carry the severity weight.";
        var table = new Table("results", "Cost-effectiveness, per patient", columns)
        {
            Unshown = limits,
            Remark = $"Increments are against the control. Life-years are not discounted.{weighted}",
        };
        foreach (Figure figure in Figures)
            table.Describe(figure.Column, figure.Heading, figure.Measure);
        foreach (Figure figure in increments)
        {
            table.Describe($"{figure.Column}Lower", $"{figure.Heading}, lower 95% limit", figure.Measure);
            table.Describe($"{figure.Column}Upper", $"{figure.Heading}, upper 95% limit", figure.Measure);
        }
        table.Describe("deterministicIcer", "Deterministic ICER", PerQaly);
        table.Describe("netHealthBenefit", "Net health benefit", Measure.Qalys);
        table.Describe("extrapolatedShare", "Gain in life beyond the trial", Measure.Share);

        foreach ((int place, OptionResult option) in results.Options.Index())
        {
            Estimate? Of(Figure figure) => place == 0 && figure.IsIncrement ? null : figure.Of(option);
            table.AddRow(
            [
                option.Option, .. Figures.Select(figure => (object?)Of(figure)?.Mean),
                option.Icer, option.DeterministicIcer, option.NetHealthBenefit(wtp), option.ExtrapolatedShare,
                WhyNoIcer(results.Outcomes, place),
                .. increments.SelectMany(figure => new object?[] { Of(figure)?.Lower, Of(figure)?.Upper }),
            ]);
        }
        return table;
    }

    private static Table Limits(EconomicResults results)
    {
        string[] numbers = ["estimate", "mean", "lower", "upper", "mcse"];
        var table = new Table("resultLimits", "Uncertainty in the results", ["option", "quantity", .. numbers])
        {
            InTerminal = row => Array.Exists(Figures, figure => figure.IsIncrement && figure.Column == (string?)row[1]),
        };
        Measure MeasureOf(object?[] row) => Array.Find(Figures, figure => figure.Column == (string?)row[1])!.Unit;
        string[] headings = ["Deterministic", "Mean", "Lower 95% limit", "Upper 95% limit", "Simulation error"];
        foreach ((string column, string heading) in numbers.Zip(headings))
            table.Describe(column, heading, MeasureOf);

        foreach ((int place, OptionResult option) in results.Options.Index())
        {
            foreach (Figure figure in Figures.Where(figure => place > 0 || !figure.IsIncrement))
            {
                Estimate value = figure.Of(option);
                object?[] cells = [value.Value, value.Mean, value.Lower, value.Upper, value.StandardError];
                table.AddRow([option.Option, figure.Column, .. cells]);
            }
        }
        return table;
    }

    private static Table FullyIncremental(Outcomes outcomes)
    {
        string[] columns =
            ["option", "cost", "qalys", "dominance", "versus", "incrementalCost", "incrementalQalys", "icer"];
        var table = new Table("incremental", "Fully incremental analysis", columns)
        {
            Remark = "From the cheapest. Each option that is not ruled out is set against the last such one above it.",
        };
        table.Describe("qalys", "QALYs").Describe("incrementalQalys", "QALYs gained");
        table.Describe("incrementalCost", "Extra cost", Measure.Money);
        foreach (Increment row in outcomes.Increments.OrderBy(row => row.Cost))
        {
            string? dominance = row.Dominance switch
            {
                Dominance.Dominated => "dominated",
                Dominance.Extended => "extendedly dominated",
                _ => null,
            };
            Increment? cheaper = dominance is null ? row.Versus : null;
            object?[] increments = [row.Cost - cheaper?.Cost, row.Effect - cheaper?.Effect, row.Icer];
            table.AddRow([row.Option, row.Cost, row.Effect, dominance, row.Versus?.Option, .. increments]);
        }
        return table;
    }

    private static Table Breakdown(EconomicResults results, Display show)
    {
        var table = new Table("breakdown", "Costs and QALYs by item", "option", "item", "cost", "qalys")
        {
            Remark = BreakdownRemark,
            ForReaders = _ =>
            [
                ByItem(results, "Costs by item", item => item.Cost, Measure.Money, show),
                ByItem(results, "QALYs by item", item => item.Qalys, Measure.Qalys, show),
            ],
        };
        table.Describe("qalys", "QALYs");
        foreach (OptionResult option in results.Options)
        {
            foreach (ItemResult item in option.Items)
                table.AddRow(option.Option, item.Item, item.Cost, item.Qalys);
        }
        return table;
    }

    // One row per item that counts, and one column per option.
    private static Table ByItem(
        EconomicResults results, string title, Func<ItemResult, double> amount, Measure measure, Display show)
    {
        IReadOnlyList<OptionResult> options = results.Options;
        string[] columns = [.. options.Select((_, place) => $"option{Words.Exact(place)}")];
        var table = new Table("breakdown", title, ["item", .. columns])
        {
            Remark = BreakdownRemark,
            Decimals = measure == Measure.Qalys ? 3 : null,
        };
        foreach ((string column, OptionResult option) in columns.Zip(options))
            table.Describe(column, show.Name(option.Option), measure);

        IEnumerable<ItemResult> counted = options.SelectMany(option => option.Items).Where(item => amount(item) != 0);
        foreach (string name in counted.Select(item => item.Item).Distinct())
            AddRow(name, item => item.Item == name);
        AddRow("Total", _ => true);
        return table;

        void AddRow(string name, Func<ItemResult, bool> counts) =>
            table.AddRow([name, .. options.Select(option => (object)option.Items.Where(counts).Sum(amount))]);
    }

    private static Table SeverityTable(Shortfall shortfall)
    {
        string[] columns = ["expected", "withControl", "absolute", "proportional", "weight"];
        var table = new Table("severity", "QALY shortfall", columns);
        table.Describe("expected", "General population", Measure.Qalys);
        table.Describe("withControl", "With the control", Measure.Qalys);
        table.Describe("absolute", "Absolute shortfall", Measure.Qalys);
        table.Describe("proportional", "Proportional shortfall", Measure.Share);
        table.Describe("weight", "Severity weight");
        object?[] shortfalls = [shortfall.Absolute, shortfall.Proportional];
        table.AddRow([shortfall.Expected, shortfall.WithControl, .. shortfalls, shortfall.Weight]);
        return table;
    }

    private static string SeveritySentence(EconomicResults results, Severity severity, Display show)
    {
        Shortfall shortfall = results.Shortfall;
        string weighted = $"QALYs have a severity weight of {Words.Number(shortfall.Weight)} in every ICER and net "
            + "benefit";
        if (severity != Severity.Nice)
            return $"{weighted}.";
        string control = show.Name(results.Options[0].Option);
        string lost = $"On {control}, patients fall {show.Of(Measure.Qalys, shortfall.Absolute)} "
            + $"({Words.Percent(shortfall.Proportional)}) short of the general population";
        return shortfall.Weight == 1 ? $"{lost}, too little for a severity weight." : $"{lost}, so {weighted}.";
    }

    private sealed record Figure(string Column, string Heading, Measure Measure, Func<OptionResult, Estimate> Of)
    {
        /// <summary>Its measure where no heading says what it counts.</summary>
        public Measure Unit => Column switch
        {
            "lifeYears" or "incrementalLifeYears" => Measure.Years,
            "qalys" or "incrementalQalys" => Measure.Qalys,
            _ => Measure,
        };

        public bool IsIncrement => Column.StartsWith("incremental", StringComparison.Ordinal);
    }
}

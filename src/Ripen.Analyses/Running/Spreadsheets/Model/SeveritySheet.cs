using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Economics;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The QALY shortfall against the general population, and the severity weight that follows from it.</summary>
internal sealed class SeveritySheet
{
    // The years from the patients' age to the last are split evenly, so that the steps follow a change of that age.
    private const int Steps = 400;

    private readonly CalcSheet sheet;
    private readonly ModelSheet model;
    private readonly int firstResult;
    private readonly Calc expected;

    public SeveritySheet(string name, ModelSheet model, PopulationSheet population)
    {
        sheet = new(name);
        this.model = model;
        sheet.Draft.Add(new HeadingCell("The QALY shortfall"));
        firstResult = sheet.Draft.Add("QALYs that the general population expects");
        sheet.Draft.Add("QALYs with the control, from its trace");
        sheet.Draft.Add("Added to give their mean over Ripen's draws");
        sheet.Draft.Add("Absolute shortfall");
        sheet.Draft.Add("Proportional shortfall");
        Calc lastAge = sheet.Input("Counted up to the age of", Shortfall.LastAge);
        Calc width = sheet.Put(sheet.Draft.Add("Years in a step"), Calc.Max(0, lastAge - model.Age!) / Steps);
        Bands = model.Results.Ledger.Model.Severity is { FixedWeight: null } ? AddBands() : [];
        expected = sheet.Put(firstResult, AddQalys(population, width).Sum);
    }

    // The highest first; none unless the shortfall decides the weight.
    private Band[] Bands { get; }

    /// <summary>Adds the shortfall, given the control's QALYs. Gives its weight, or null if that is fixed.</summary>
    public Calc? AddShortfall(Calc withControl)
    {
        Calc traced = sheet.Put(firstResult + 1, withControl);
        Calc toMean = sheet.Input(firstResult + 2, model.Results.Shortfall.WithControl - traced.Value);
        Calc absolute = sheet.Put(firstResult + 3, expected - (traced + toMean));
        Calc proportional = sheet.Put(firstResult + 4, Calc.IfAbove(expected, 0, absolute / expected, 0));
        if (Bands.Length == 0)
            return null;

        Calc weight = 1;
        foreach (Band band in Enumerable.Reverse(Bands))
        {
            Calc beyond = Calc.Max(absolute - band.Absolute, proportional - band.Proportional);
            weight = Calc.IfAbove(0, beyond, weight, band.Weight);
        }
        return weight;
    }

    public Sheet Finish() => sheet.Finish("The general population's expected QALYs, the shortfall, and its bands");

    private Band[] AddBands()
    {
        sheet.Draft.Add();
        sheet.Draft.Add(SheetDraft.Headings("Band", "Weight", "From a shortfall of", "Or a proportional one of"));
        return [.. Severity.NiceBands.Select((band, i) =>
        {
            int row = sheet.Draft.Add(i + 1);
            Calc weight = sheet.Input(row, band.Weight);
            return new Band(weight, sheet.Input(row, band.Absolute), sheet.Input(row, band.Proportional));
        })];
    }

    // Σ width × survival × utility × discount, each at the middle of its step. The mortality ratio plays no part.
    private CalcColumn AddQalys(PopulationSheet population, Calc width)
    {
        double[] middles = [.. Enumerable.Range(0, Steps).Select(step => step + 0.5)];
        var grid = new TimeGrid(sheet.Draft, "The general population, step by step", "Step", middles, "Its middle");
        CalcColumn places = sheet.Existing(grid.FirstRow, TimeGrid.TimeColumn, middles);
        CalcColumn years = sheet.Column(grid, "Years from the start", row => places[row] * width);
        MatchedPopulation matched = model.Results.Ledger.Population!;
        CalcColumn cumulative = population.AddCumulative(matched, sheet, grid, row => years[row]);
        CalcColumn alive = sheet.Column(grid, "Alive", row => Calc.Exp(-cumulative[row]));
        CalcColumn utility = sheet.Column(grid, "Utility", row => model.UtilityAt(model.Age! + years[row]));
        CalcColumn discount = sheet.Column(grid, "Discount", row => Calc.Power(1 + model.EffectDiscount, -years[row]));
        return sheet.Column(grid, "QALYs", row => width * alive[row] * utility[row] * discount[row]);
    }

    private sealed record Band(Calc Weight, Calc Absolute, Calc Proportional);
}

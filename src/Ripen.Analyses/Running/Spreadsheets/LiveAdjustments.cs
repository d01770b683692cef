using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// Comparators, waning and background mortality on a sheet, in the order that <see cref="Adjustments"/> has them.
/// </summary>
internal sealed class LiveAdjustments(Adjustments adjustments, Trial trial, SheetDraft sheet, Display show)
{
    /// <summary>Turns the models' own curves, by arm, into whole curves, and adds those of the comparators.</summary>
    public void Apply(IDictionary<int, LiveCurve> curves)
    {
        string[] uncertain = [.. adjustments.Inputs.Select(input => $"the {show.Input(input.Name)}")];
        if (uncertain.Length > 0)
            sheet.Add($"At their means here: {Words.List(uncertain)}.");
        for (int arm = 0; arm < trial.Arms.Count; arm++)
            AddComparator(arm, curves);
        Wane(curves);
        AddBackground(curves);
    }

    private string NameOf(int arm) => show.Name(trial.Arms[arm].Name);

    private void AddComparator(int arm, IDictionary<int, LiveCurve> curves)
    {
        if (curves.ContainsKey(arm) || adjustments.DerivationOf(arm) is not { } derivation)
            return;
        AddComparator(derivation.Versus, curves);
        if (curves.TryGetValue(derivation.Versus, out LiveCurve? baseline))
            curves[arm] = Scaled($"{NameOf(arm)}: cumulative hazard", baseline, derivation.Ratio);
    }

    private void Wane(IDictionary<int, LiveCurve> curves)
    {
        if (adjustments.Waning is not { } waning)
            return;
        if (!curves.TryGetValue(0, out LiveCurve? control))
        {
            sheet.Add("This model has no curve for the control, so this sheet leaves out waning. `cycles` has it.");
            return;
        }
        foreach (int arm in curves.Keys.Where(arm => arm > 0).ToList())
            curves[arm] = LiveCurve.Waned($"{NameOf(arm)}: with waning", curves[arm], control, waning, sheet);
    }

    private void AddBackground(IDictionary<int, LiveCurve> curves)
    {
        if (adjustments.Population is not { Use: not BackgroundUse.None } population)
            return;
        var general = new LiveCurve("General population: cumulative hazard", population, null);
        string? ratio = population.HasRatio ? AddInput(population.Ratio) : null;
        foreach (int arm in curves.Keys.ToList())
        {
            string name = $"{NameOf(arm)}: with background mortality";
            curves[arm] = LiveCurve.Joined(name, curves[arm], general, ratio, population, sheet);
        }
    }

    private LiveCurve Scaled(string name, LiveCurve baseline, CurveInput ratio)
    {
        string cell = AddInput(ratio);
        return new(name, new ProportionalCurve(baseline.Curve, ratio.Quantity.Mean), grid =>
        {
            int column = grid.ColumnOf(baseline);
            return row => $"{cell}*{grid.Cell(row, column)}";
        });
    }

    // Gives the cell's address.
    private string AddInput(CurveInput input) =>
        Sheet.FixedAddress(sheet.Add(show.InputHeading(input.Name), new InputCell(input.Quantity.Mean)), 1);
}

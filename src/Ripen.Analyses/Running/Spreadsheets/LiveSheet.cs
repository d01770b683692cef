using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// One model as a sheet whose formulas rebuild each arm's survival, cycle by cycle, from its parameters.
/// </summary>
internal sealed class LiveSheet
{
    private const int ProbedTimes = 12;

    private readonly CalcSheet linked;
    private readonly SheetDraft sheet;
    private readonly Extrapolation fits;
    private readonly Display show;
    private readonly SortedDictionary<int, LiveCurve> curves = [];

    // The curves before any adjustment, and the grid on which the economic model reads them.
    private readonly Dictionary<int, LiveCurve> ownCurves = [];
    private TimeGrid? steps;

    /// <summary>The sheet of one model's fits, for cycles that end at these times; the first time is 0.</summary>
    public LiveSheet(
        IReadOnlyList<FitSample> samples, Extrapolation fits, double[] times, SheetNames names, Display show)
    {
        this.fits = fits;
        this.show = show;
        Model = samples[0].Fit.Model.Name;
        string endpoint = Trial.Endpoint == Endpoint.Overall ? "" : Trial.Endpoint.Key();
        linked = new(names.For($"live {endpoint} {Model}"));
        sheet = linked.Draft;
        string label = show.Model(Model);
        Title = Trial.Endpoint == Endpoint.Overall ? label : $"{label}, for {Trial.Endpoint.Describe()}";

        double ProbeAt(int i) => times[^1] * Math.Pow((double)i / ProbedTimes, 2);
        double[] probes = [.. Enumerable.Range(1, ProbedTimes).Select(ProbeAt)];
        Expr[][] points = [.. samples.Select(sample => Expr.Constants(sample.Centre(probes)))];
        sheet.Add(new HeadingCell("Model"), new HeadingCell(Title));
        HasFormulas = samples.SelectMany((sample, i) => sample.Parameters(points[i])).All(IsRepresentable);
        if (HasFormulas)
        {
            Fill(samples, points, times);
        }
        else
        {
            sheet.Add("A parameter is too large or too small for a spreadsheet. "
                + "Centre any covariate that lies far from zero, and fit again.");
        }
    }

    /// <summary>The model's name.</summary>
    public string Model { get; }

    public bool HasFormulas { get; }

    private Trial Trial => fits.Trial;

    private string Title { get; }

    /// <summary>An arm's cumulative hazard before any adjustment, at the times of the economic model's steps.</summary>
    public CalcColumn OwnCumulative(int arm, double[] times)
    {
        steps ??= new(sheet, "For the economic model: this model's own curves at each step.", "Step", times);
        return linked.Existing(steps.FirstRow, steps.ColumnOf(ownCurves[arm]), ownCurves[arm].Values(times));
    }

    public Sheet Finish() => linked.Finish(
        $"{Title}: parameters, covariance, Cholesky factor, and formulas for survival and transition probabilities by "
            + "cycle");

    private static bool IsRepresentable(ReportedParameter each) =>
        double.IsFinite(each.Parameter.Working(each.Parameter.Natural(each.Working).Values![0]));

    private string NameOf(int arm) => show.Name(Trial.Arms[arm].Name);

    private void Fill(IReadOnlyList<FitSample> samples, Expr[][] points, double[] times)
    {
        AddGuidance(samples);
        int check = sheet.Add(new HeadingCell("Check"));
        foreach ((FitSample sample, Expr[] point) in samples.Zip(points))
            AddFit(sample, point);
        foreach ((int arm, LiveCurve curve) in curves)
            ownCurves[arm] = curve;
        new LiveAdjustments(fits.Adjustments, Trial, sheet, show).Apply(curves);

        const string Heading =
            "Survival at the end of each cycle, and the probability of the event in it for those still at risk.";
        var grid = new TimeGrid(sheet, Heading, "Cycle", times);
        ArmColumn[] survivals = [.. curves.Select(each => AddSurvival(grid, NameOf(each.Key), each.Value))];
        List<string> gaps = [];
        foreach (ArmColumn survival in survivals)
        {
            int own = grid.Add($"{survival.Arm}: Ripen's survival", row => survival.Values[row]);
            gaps.Add($"ABS({grid.Range(survival.Column)}-{grid.Range(own)})");
        }
        sheet.Append(check, new FormulaCell($"ROUND(MAX({string.Join(',', gaps)}),6)", 0) { IsArray = true });
    }

    private void AddGuidance(IReadOnlyList<FitSample> samples)
    {
        foreach (string definition in samples.Select(sample => sample.Fit.Definition!).Distinct())
            sheet.Add(definition);
        sheet.Add($"Times are in {Words.Key(Trial.Unit)}. Change a shaded cell and the curves follow. "
            + "Covariance and Cholesky are on each parameter's scale.");
        if (samples.All(sample => sample.Fit.Posterior!.Mode is not null))
        {
            sheet.Add("For a probabilistic run put NORM.S.INV(RAND()) in each Deviate cell, "
                + "or paste a row of this model's draws, transposed, over the estimates.");
        }
        else
        {
            sheet.Add("This model has no regular maximum, so the estimates are the draw nearest the mean curve. "
                + "For a probabilistic run paste rows of its draws, transposed, over them.");
        }
        if (samples[0].Fit.Model.KaplanMeierUntil is not null)
            sheet.Add("The deviates do not vary the Kaplan-Meier part. The exported draws of the curves do.");
        sheet.Add("Check is the largest gap between this sheet's survival and Ripen's own. "
            + "It is 0 until a shaded cell is changed.");
    }

    private void AddFit(FitSample sample, Expr[] point)
    {
        List<ParameterCell> cells = ParameterCells.Add(sample.Parameters(point), sample.Scatter(), NameOf, sheet);
        foreach (Structure structure in sample.Structures)
        {
            Expr[] own = point[..structure.Dimension];
            int count = FitSample.ParametersOf(structure, own).Count;
            AddStructure(structure, own, cells[..count], sample.Fit.Model);
            point = point[structure.Dimension..];
            cells = cells[count..];
        }
    }

    private void AddStructure(Structure whole, Expr[] point, List<ParameterCell> cells, Model model)
    {
        var spliced = whole as SplicedStructure;
        Structure structure = spliced?.Tail ?? whole;
        CovariateDesign covariates = (structure as RegularStructure)?.Covariates ?? new(model.Covariates, Trial);
        bool isAveraged = covariates.Count > 0;
        List<ParameterCell> coefficients = cells[^covariates.Count..];
        CovariateProfiles? profiles = isAveraged ? CovariateProfiles.Add(covariates, coefficients, sheet) : null;
        foreach ((int place, int arm) in structure.Arms.Index())
        {
            string name = NameOf(arm);
            Curve curve = structure.CurveOf(point[..structure.Dimension], arm);
            Func<string, string?, string> formula = FormulaOf(structure, cells, arm);
            string OfTime(string time) => profiles?.Average(formula(time, profiles.Effects)) ?? formula(time, null);
            curves[arm] = spliced is null
                ? LiveCurve.Of($"{name}: cumulative hazard", curve, OfTime, isAveraged)
                : LiveCurve.Spliced(name, spliced.Heads[place], curve, OfTime, isAveraged, sheet);
        }
    }

    // An arm's cumulative hazard, given the time and the covariates' effect.
    private Func<string, string?, string> FormulaOf(Structure structure, List<ParameterCell> cells, int arm)
    {
        string? Cell(string name) =>
            cells.Find(cell => cell.Parameter.Name == name && (cell.Arm ?? arm) == arm)?.Address;
        return structure switch
        {
            RegularStructure regular => OfFamily(regular.Family, Cell, arm),
            DriftStructure drift => DriftFormulas.Of(drift, Cell, sheet),
            PiecewiseStructure piecewise => (time, _) => ChangePointFormulas.Piecewise(piecewise, arm, Cell, time),
            _ => ChangePointFormulas.ChangingEffect((ChangePointStructure)structure, arm, Cell, sheet),
        };
    }

    private Func<string, string?, string> OfFamily(Family family, Func<string, string?> cell, int arm)
    {
        string label = NameOf(arm);
        Func<string, string?, string> formula = FamilyFormulas.Of(family, name => cell(name)!, sheet, label);
        if (cell(family.Effect.Name) is not { } treatment)
            return formula;
        char sign = family.Effect.Link == Link.Log ? '*' : '+';
        return (time, effect) => formula(time, effect is null ? treatment : $"({treatment}{sign}{effect})");
    }

    private static ArmColumn AddSurvival(TimeGrid grid, string arm, LiveCurve curve)
    {
        int hazard = grid.ColumnOf(curve);
        double[] cumulative = curve.Values(grid.Times);
        double[] survival = Array.ConvertAll(cumulative, value => Math.Exp(-value));
        FormulaCell Surviving(int row) => new($"EXP(-{grid.Cell(row, hazard)})", survival[row]);
        int column = grid.Add($"{arm}: survival", Surviving);
        grid.Add($"{arm}: transition probability", row => row == 0 ? null : Dying(row));
        return new(arm, column, survival);

        FormulaCell Dying(int row) => new(
            Transition.Formula(grid.Cell(row - 1, hazard), grid.Cell(row, hazard)),
            Transition.Probability(cumulative[row - 1], cumulative[row]));
    }

    /// <summary>The column of an arm's live survival, and Ripen's own values for it.</summary>
    private sealed record ArmColumn(string Arm, int Column, double[] Values);
}

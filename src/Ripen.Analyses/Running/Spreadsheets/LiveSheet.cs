using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>One model as a sheet whose formulas rebuild each arm's survival, cycle by cycle, from its parameter cells.</summary>
internal sealed class LiveSheet
{
    private const int ProbedTimes = 12;

    private readonly SheetDraft sheet = new();
    private readonly FitContext context;
    private readonly SortedDictionary<int, LiveCurve> curves = [];

    private LiveSheet(FitContext context) => this.context = context;

    private Trial Trial => context.Trial;

    /// <summary>The sheet of one model's fits, for cycles that end at these times; the first time is 0.</summary>
    public static Sheet Of(IReadOnlyList<FitSample> samples, FitContext context, double[] times)
    {
        string name = samples[0].Fit.Model.Name;
        double[] probes = [.. Enumerable.Range(1, ProbedTimes).Select(i => times[^1] * Math.Pow((double)i / ProbedTimes, 2))];
        Expr[][] points = [.. samples.Select(sample => Expr.Constants(sample.Centre(probes)))];
        var live = new LiveSheet(context);
        live.sheet.Add(new HeadingCell("Model"), new HeadingCell(name));
        if (samples.Zip(points).SelectMany(each => each.First.Parameters(each.Second)).All(IsRepresentable))
            live.Fill(samples, points, times);
        else
            live.sheet.Add("A parameter is too large or too small for a spreadsheet. Centre any covariate that lies far from zero, and fit again.");
        return live.sheet.Finish("live " + name, $"{name}: parameters, covariance, Cholesky factor, and formulas for survival and transition probabilities by cycle");
    }

    private static bool IsRepresentable(ReportedParameter each) => double.IsFinite(each.Parameter.Working(each.Parameter.Natural(each.Working).Values![0]));

    private void Fill(IReadOnlyList<FitSample> samples, Expr[][] points, double[] times)
    {
        foreach (string definition in samples.Select(sample => sample.Fit.Definition!).Distinct())
            sheet.Add(definition);
        sheet.Add($"Times are in {Words.Key(Trial.Unit)}. Change a shaded cell and the curves follow. Covariance and Cholesky are on each parameter's scale.");
        sheet.Add(samples.All(sample => sample.Fit.Posterior!.Mode is not null)
            ? "For a probabilistic run put NORM.S.INV(RAND()) in each Deviate cell, or paste a row of this model's draws, transposed, over the estimates."
            : "This model has no regular maximum, so the estimates are the draw nearest the mean curve. For a probabilistic run paste rows of its draws, transposed, over them.");
        sheet.Add("Check is the largest gap between this sheet's survival and Ripen's own. It is 0 until a shaded cell is changed.");
        int check = sheet.Add(new HeadingCell("Check"));
        foreach ((FitSample sample, Expr[] point) in samples.Zip(points))
            AddFit(sample, point);
        Wrap();

        var grid = new TimeGrid(sheet, "Survival at the end of each cycle, and the probability of dying in it for those alive at its start.", "Cycle", times);
        List<(int Live, double[] Own, string Arm)> survivals = [.. curves.Select(each => AddSurvival(grid, Trial.Arms[each.Key].Name, each.Value))];
        IEnumerable<string> gaps = survivals.Select(each => $"ABS({grid.Range(each.Live)}-{grid.Range(grid.Add($"{each.Arm}: Ripen's survival", row => each.Own[row]))})");
        sheet.Append(check, new FormulaCell($"ROUND(MAX({string.Join(',', gaps)}),6)", 0) { IsArray = true });
    }

    private void AddFit(FitSample sample, Expr[] point)
    {
        var cells = new Queue<ParameterCell>(ParameterCells.Add(sample.Parameters(point), sample.Scatter(), Trial, sheet));
        var covariates = new CovariateDesign(sample.Fit.Model.Covariates, Trial);
        foreach ((Structure structure, Expr[] own) in sample.Composition.Each(point, (structure, own) => (structure, own)))
        {
            List<ParameterCell> its = [.. FitSample.ParametersOf(structure, own).Select(_ => cells.Dequeue())];
            CovariateProfiles? profiles = covariates.Count > 0 ? CovariateProfiles.Add(covariates, its[^covariates.Count..], sheet) : null;
            foreach (int arm in structure.Arms)
            {
                Func<string, string?, string> formula = FormulaOf(structure, its, arm);
                curves[arm] = LiveCurve.Of($"{Trial.Arms[arm].Name}: cumulative hazard", structure.CurveOf(own, arm),
                    time => profiles?.Average(formula(time, profiles.Effects)) ?? formula(time, null), usesArrays: profiles is not null);
            }
        }
    }

    // An arm's cumulative hazard, given the time and the covariates' effect.
    private Func<string, string?, string> FormulaOf(Structure structure, List<ParameterCell> cells, int arm)
    {
        string? Cell(string name) => cells.Find(cell => cell.Parameter.Name == name && (cell.Arm ?? arm) == arm)?.Address;
        if (structure is PiecewiseStructure piecewise)
            return (time, _) => ChangePointFormulas.Piecewise(piecewise, arm, Cell, time);
        if (structure is not RegularStructure { Family: var family })
            return ChangePointFormulas.ChangingEffect((ChangePointStructure)structure, arm, Cell, sheet);
        Func<string, string?, string> formula = FamilyFormulas.Of(family, name => Cell(name)!, sheet, Trial.Arms[arm].Name);
        return Cell(family.Effect.Name) is not { } treatment ? formula
            : (time, effect) => formula(time, effect is null ? treatment : $"({treatment}{(family.Effect.Link == Link.Log ? '*' : '+')}{effect})");
    }

    // Waning and then background mortality, as Composition applies them.
    private void Wrap()
    {
        LiveCurve? control = curves.GetValueOrDefault(0);
        var general = new Lazy<LiveCurve>(() => new("General population: cumulative hazard", context.Population!, null));
        foreach (int arm in curves.Keys.ToList())
        {
            if (arm > 0 && control is not null && context.Waning is { } waning)
                curves[arm] = LiveCurve.Waned($"{Trial.Arms[arm].Name}: with waning", curves[arm], control, waning, sheet);
            if (context.Population is { Use: not BackgroundUse.None } population)
                curves[arm] = LiveCurve.Joined($"{Trial.Arms[arm].Name}: with background mortality", curves[arm], general.Value, population, sheet);
        }
    }

    private static (int Column, double[] Values, string Arm) AddSurvival(TimeGrid grid, string arm, LiveCurve curve)
    {
        int hazard = grid.ColumnOf(curve);
        double[] cumulative = curve.Values(grid.Times), survival = [.. cumulative.Select(value => Math.Exp(-value))];
        int column = grid.Add($"{arm}: survival", row => new FormulaCell($"EXP(-{grid.Cell(row, hazard)})", survival[row]));
        grid.Add($"{arm}: transition probability", row => row == 0 ? null : new FormulaCell(
            Transition.Formula(grid.Cell(row - 1, hazard), grid.Cell(row, hazard)), Transition.Probability(cumulative[row - 1], cumulative[row])));
        return (column, survival, arm);
    }
}

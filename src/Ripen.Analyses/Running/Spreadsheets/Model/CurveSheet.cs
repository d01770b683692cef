using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// One endpoint's curve in each arm, from the models' own sheets: a comparator's hazard ratio, waning and background
/// mortality, and then the average over each combination of the arms' models.
/// </summary>
internal sealed class CurveSheet
{
    // A model with less weight than this cannot show in the ICER, and would only add columns.
    private const double LeastWeight = 1e-6;

    // Keeps a power of a step's cumulative hazard defined.
    private const double Tiny = 1e-300;

    // Times that differ by less than this share make one step.
    private const double Rounding = 1e-8;

    private readonly CalcSheet sheet;
    private readonly Endpoint endpoint;
    private readonly CurveDraws draws;
    private readonly ModelSheet model;
    private readonly Dictionary<(string Model, int Arm), CalcColumn> unwaned = [];
    private readonly Dictionary<string, LiveSheet> live;
    private readonly List<Choice>[] choices;
    private readonly TimeGrid grid;
    private readonly CalcColumn times;
    private readonly CalcColumn? lost;
    private readonly CalcColumn? background;

    public CurveSheet(
        string name, Endpoint endpoint, List<LiveSheet> live, ModelSheet model, PopulationSheet? table, double[] steps)
    {
        EconomicResults results = model.Results;
        sheet = new(name);
        this.endpoint = endpoint;
        this.model = model;
        this.live = live.ToDictionary(each => each.Model);
        draws = results.Occupancy.Curves.Of(endpoint)!;
        bool isLive = results.Occupancy.Estimates.IsAtMaxima(endpoint)
            && draws.Posteriors.All(block => block.Candidates.All(candidate => this.live[candidate.Name].HasFormulas));

        sheet.Draft.Add(new HeadingCell($"The curves of {endpoint.Describe()} that the economic model uses"));
        sheet.Draft.Add(isLive
            ? "The models' hazards come from their own sheets, and ratios and waning from the economic model's."
            : "A spreadsheet cannot rebuild this estimate of the curves, so these are Ripen's, as numbers.");
        choices = isLive ? [.. draws.Posteriors.Select(AddWeights)] : [];
        grid = new(sheet.Draft, "At the start of each step of the traces.", "Step", steps);
        times = sheet.Existing(grid.FirstRow, TimeGrid.TimeColumn, steps);
        lost = isLive && Adjustments.Waning is { } waning ? AddShareLost(waning) : null;
        MatchedPopulation? population = isLive ? Adjustments.Population : null;
        background = population is { Use: not BackgroundUse.None } ? AddBackground(population, table!) : null;
        Survival = [.. draws.Trial.Arms.Select((_, arm) => isLive ? AddAverage(arm) : AddNumbers(arm, results))];
    }

    /// <summary>By arm, before any cap at overall survival.</summary>
    public CalcColumn[] Survival { get; }

    private Adjustments Adjustments => draws.Adjustments!;

    private bool IsFloor => Adjustments.Population?.Use == BackgroundUse.Floor;

    public Sheet Finish() =>
        sheet.Finish($"Each arm's {endpoint.Describe()}, from the models, their weights and the adjustments");

    /// <summary>The end of the longest Kaplan-Meier part of these curves; 0 if they have none.</summary>
    public static double KaplanMeierUntil(CurveDraws draws) => draws.Posteriors
        .SelectMany(block => block.Candidates)
        .Max(candidate => candidate.Fits[0].Model.KaplanMeierUntil ?? 0);

    /// <summary>The times at which a floor is applied to any Kaplan-Meier part of these curves.</summary>
    public static double[] FloorTimes(CurveDraws draws)
    {
        double until = KaplanMeierUntil(draws);
        if (until == 0 || draws.Adjustments!.Population is not { Use: BackgroundUse.Floor } population)
            return [];
        return population.FloorEdges[..(Sorting.CountBelow(population.FloorEdges, until) + 1)];
    }

    private static Calc Rise(CalcColumn cumulative, int row) => cumulative[row] - cumulative[row - 1];

    private string NameOf(int arm) => model.Show.Name(draws.Trial.Arms[arm].Name);

    private List<Choice> AddWeights(ModelBlock posterior)
    {
        sheet.Draft.Add();
        string arms = Words.List(posterior.Arms.Select(NameOf));
        sheet.Draft.Add(SheetDraft.Headings($"Models of {arms}", "Weight", "In use"));
        int[] kept = [.. Enumerable.Range(0, posterior.Weights.Length).Where(i => posterior.Weights[i] > LeastWeight)];
        int first = sheet.Draft.Next;
        Calc Weight(int i) => sheet.Input(model.Show.Model(posterior.Candidates[i].Name), posterior.Weights[i]);
        Calc[] given = Array.ConvertAll(kept, Weight);
        Calc InUse(int k) => sheet.Put(first + k, given[k] / Calc.Sum(given));
        return [.. kept.Select((i, k) => new Choice(posterior.Candidates[i].Name, InUse(k)))];
    }

    // w rises in a straight line from 0 to 1, and is taken at the middle of the step that ends in each row.
    private CalcColumn AddShareLost(Waning waning)
    {
        Calc[] inputs = [.. waning.Inputs.Select(model.CurveInput)];
        Calc from = inputs[0];
        Calc to = waning.End is null ? from + inputs[1] : Calc.Max(inputs[1], from);
        return sheet.Column(grid, "Share of the effect lost in the last step", row =>
        {
            Calc middle = row == 0 ? 0 : (times[row - 1] + times[row]) / 2;
            return Calc.IfAbove(middle, to, 1, Calc.IfAbove(middle, from, (middle - from) / (to - from), 0));
        });
    }

    private CalcColumn AddBackground(MatchedPopulation population, PopulationSheet lifeTable)
    {
        CalcColumn general = lifeTable.AddCumulative(population, sheet, grid, row => times[row] / model.PerYear);
        int first = RowAt(population.AddedFrom);
        return sheet.Column(grid, "Background mortality that applies: cumulative hazard", row =>
        {
            Calc since = first > 0 ? Calc.Max(general[row] - general[first], 0) : general[row];
            return population.HasRatio ? model.CurveInput(population.Ratio) * since : since;
        });
    }

    // S = Σ weight × exp(−H), over the arm's own models and, under waning, the control's.
    private CalcColumn AddAverage(int arm)
    {
        int[] sources = draws.SourcesOf(arm);
        List<(Calc Weight, CalcColumn Cumulative)> parts = [];
        foreach (Choice own in choices[sources[0]])
        {
            if (sources.Length == 1)
            {
                parts.Add((own.Weight, AddWhole(arm, own.Model, own.Model)));
                continue;
            }
            foreach (Choice other in choices[sources[1]])
                parts.Add((own.Weight * other.Weight, AddWhole(arm, own.Model, other.Model)));
        }
        return sheet.Column(grid, $"{NameOf(arm)}: {endpoint.Describe()}", row =>
        {
            Calc average = Calc.Sum(parts.Select(part => part.Weight * Calc.Exp(-part.Cumulative[row])));
            return background is null || IsFloor ? average : average * Calc.Exp(-background[row]);
        });
    }

    // The cumulative hazard with waning and any floor, each of which is added up step by step.
    private CalcColumn AddWhole(int arm, string own, string ofControl)
    {
        CalcColumn cumulative = Unwaned(own, arm);
        string label = $"{NameOf(arm)}, {model.Show.Model(own)}";
        if (arm > 0 && lost is not null)
        {
            CalcColumn treated = cumulative;
            CalcColumn control = Unwaned(ofControl, 0);
            label += $", waning to {model.Show.Model(ofControl)}";
            cumulative = Accumulated(label, row => Waned(Rise(treated, row), Rise(control, row), lost[row]));
        }
        if (background is null || !IsFloor)
            return cumulative;
        return AddFloored($"{label}, with the floor: cumulative hazard", cumulative, background);
    }

    // A Kaplan-Meier curve has no hazard between its steps, so along it the two hazards are compared over Ripen's own
    // cells, and elsewhere over each step.
    private CalcColumn AddFloored(string heading, CalcColumn own, CalcColumn floor)
    {
        double[] edges = FloorTimes(draws);
        List<Calc> totals = [];
        return sheet.Column(grid, heading, (row, above) =>
        {
            if (above is null)
                return 0;
            totals.Add(above);
            int next = Sorting.CountBelow(edges, grid.Times[row] * (1 - Rounding));
            int start = next < edges.Length ? RowAt(edges[next - 1]) : row - 1;
            return totals[start] + Calc.Max(own[row] - own[start], floor[row] - floor[start]);
        });
    }

    // The row of one of the times at which steps begin; the last row, for a time beyond them.
    private int RowAt(double time) =>
        Math.Min(Sorting.CountBelow(grid.Times, time * (1 - Rounding)), grid.Times.Length - 1);

    private Calc Waned(Calc treated, Calc control, Calc share) => Adjustments.Waning!.Scale == WaningScale.Hazard
        ? (1 - share) * treated + share * control
        : Calc.Power(Calc.Max(treated, Tiny), 1 - share) * Calc.Power(Calc.Max(control, Tiny), share);

    private CalcColumn Accumulated(string label, Func<int, Calc> gain) =>
        sheet.Column(grid, $"{label}: cumulative hazard", (row, above) => above is null ? 0 : above + gain(row));

    private CalcColumn Unwaned(string name, int arm)
    {
        if (unwaned.TryGetValue((name, arm), out CalcColumn? known))
            return known;

        Adjustments.Derivation? derivation = Adjustments.DerivationOf(arm);
        CalcColumn source = derivation is null
            ? live[name].OwnCumulative(arm, grid.Times)
            : Unwaned(name, derivation.Versus);
        Calc Formula(int row) => derivation is null ? source[row] : model.CurveInput(derivation.Ratio) * source[row];
        string heading = $"{NameOf(arm)}, {model.Show.Model(name)}: cumulative hazard";
        unwaned[(name, arm)] = sheet.Column(grid, heading, Formula);
        return unwaned[(name, arm)];
    }

    private CalcColumn AddNumbers(int arm, EconomicResults results)
    {
        double[] survival = results.Occupancy.Estimates.Survival(arm, endpoint, grid.Times);
        int column = grid.Add($"{NameOf(arm)}: {endpoint.Describe()}", row => new InputCell(survival[row]));
        return sheet.Existing(grid.FirstRow, column, survival);
    }

    /// <summary>A model of some arms, and the cell with its share of their weight.</summary>
    private sealed record Choice(string Model, Calc Weight);
}

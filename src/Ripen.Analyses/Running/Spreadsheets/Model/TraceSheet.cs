using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// One arm's share in each state at the start of each step, and what each item comes to within the step.
/// </summary>
internal sealed class TraceSheet
{
    private readonly CalcSheet sheet;
    private readonly ModelSheet model;
    private readonly string arm;
    private readonly TimeGrid grid;
    private readonly CalcColumn times;
    private readonly Dictionary<HealthState, CalcColumn> states = [];
    private readonly Dictionary<EconomicItem, CalcColumn> nearDeath = [];
    private readonly Dictionary<TermCells, CalcColumn> items = [];
    private readonly CalcColumn costDiscount;
    private readonly CalcColumn effectDiscount;
    private readonly CalcColumn? ageing;

    public TraceSheet(string name, int place, ModelSheet model, Dictionary<Endpoint, CurveSheet> curves, double[] steps)
    {
        sheet = new(name);
        this.model = model;
        arm = model.Show.Name(model.Results.Trial.Arms[place].Name);
        sheet.Draft.Add(new HeadingCell($"Trace of {arm}"));
        sheet.Draft.Add("A row is a step, from its time to the next row's. Shares are at its start, and taken to move "
            + "in a straight line within it. Items are discounted, per patient.");
        grid = new(sheet.Draft, "Each cycle is split into short steps, so its length changes nothing.", "Step", steps);
        times = sheet.Existing(grid.FirstRow, TimeGrid.TimeColumn, steps);
        AddStates(place, curves);

        costDiscount = Steps("Discount for costs, mid-step", row => Discount(model.CostDiscount, Middle(row)));
        effectDiscount = Steps("Discount for effects, mid-step", row => Discount(model.EffectDiscount, Middle(row)));
        if (model.Results.Ledger.Ageing is not null)
        {
            Calc start = model.Age!;
            CalcColumn ages = Steps("Age, mid-step", row => start + Middle(row) / model.PerYear);
            ageing = Steps("Utility multiplier for age", row => model.UtilityAt(ages[row]) / model.UtilityAt(start));
        }
        CalcColumn alive = states[HealthState.Alive];
        Calc YearsLived(int row) => Overlap(row, 0, model.Horizon) * Mean(alive, row) / model.PerYear;
        LifeYears = Steps("Life-years, not discounted", YearsLived).Sum;
        foreach (TermCells term in model.Terms.Where(term => term.Term.Arms.Contains(place)))
            items[term] = AddTerm(term);
    }

    public Calc LifeYears { get; }

    /// <summary>What a term comes to over the whole trace.</summary>
    public Calc TotalOf(TermCells term) => items.TryGetValue(term, out CalcColumn? column) ? column.Sum : 0;

    public Sheet Finish() =>
        sheet.Finish($"{arm}: the share in each state, and each item's cost and QALYs, step by step");

    private static Calc Mean(CalcColumn shares, int row) => (shares[row] + shares[row + 1]) / 2;

    private void AddStates(int place, Dictionary<Endpoint, CurveSheet> curves)
    {
        CalcColumn alive = sheet.Column(grid, "Alive", row => curves[Endpoint.Overall].Survival[place][row]);
        states[HealthState.Alive] = alive;
        CalcColumn Capped(string heading, Endpoint endpoint) =>
            sheet.Column(grid, heading, row => Calc.Min(curves[endpoint].Survival[place][row], alive[row]));

        if (curves.ContainsKey(Endpoint.Progression))
        {
            CalcColumn free = Capped("Progression-free", Endpoint.Progression);
            states[HealthState.ProgressionFree] = free;
            states[HealthState.Progressed] = sheet.Column(grid, "Progressed", row => alive[row] - free[row]);
        }
        if (curves.ContainsKey(Endpoint.Treatment))
            states[HealthState.OnTreatment] = Capped("On treatment", Endpoint.Treatment);
        sheet.Column(grid, "Dead", row => 1 - alive[row]);
    }

    private CalcColumn AddTerm(TermCells cells)
    {
        Term term = cells.Term;
        string heading = $"{model.NameOf(term)}: {(term.IsCost ? "cost" : "QALYs")}";
        CalcColumn shares = SharesOf(cells);
        CalcColumn discount = term.IsCost ? costDiscount : effectDiscount;
        if (term.Accrued.Timing == Timing.Doses)
            return AddDoses(heading, cells, shares);

        return Steps(heading, row =>
        {
            Calc length = Overlap(row, cells.From, cells.Until);
            if (term.Accrued.Timing == Timing.Exits)
                return cells.Net * (shares[row] - shares[row + 1]) * length / Width(row) * discount[row];
            Calc running = cells.Net * Mean(shares, row) * length * discount[row];
            if (term.IsCost)
                return running;
            return (ageing is null ? running : running * ageing[row]) / model.PerYear;
        });
    }

    // The doses in a step are charged at their mean time, to the share then in the state.
    private CalcColumn AddDoses(string heading, TermCells cells, CalcColumn shares)
    {
        Calc rate = cells.Term.IsCost ? model.CostDiscount : model.EffectDiscount;
        Calc Charge(int row, Calc time)
        {
            Calc share = shares[row] + (shares[row + 1] - shares[row]) * (time - times[row]) / Width(row);
            return cells.Net * share * Discount(rate, time);
        }

        if (cells.Every is not { } every)
        {
            // A single dose, at the start.
            Calc IfBeforeEnd(int row) =>
                Calc.IfAbove(Calc.Min(times[row + 1], cells.Until), cells.From, Charge(row, cells.From), 0);
            return Steps(heading, row => Calc.IfAbove(times[row], cells.From, 0, IfBeforeEnd(row)));
        }

        string name = model.NameOf(cells.Term);
        CalcColumn before = sheet.Column(grid, $"{name}: doses due before this time", row =>
            Calc.RoundUp(Calc.Max(0, (Calc.Min(times[row], cells.Until) - cells.From) / every - Accrual.DoseRounding)));
        Calc MeanTime(int row) => cells.From + every * (before[row] + before[row + 1] - 1) / 2;
        CalcColumn when = Steps($"{name}: mean time of this step's doses", row =>
            Calc.IfAbove(before[row + 1], before[row], MeanTime(row), times[row]));
        return Steps(heading, row => (before[row + 1] - before[row]) * Charge(row, when[row]));
    }

    private CalcColumn SharesOf(TermCells cells)
    {
        EconomicItem item = cells.Term.Item;
        if (cells.Last is not { } last)
            return states[item.At == Occasion.Progression ? HealthState.ProgressionFree : item.While];
        if (nearDeath.TryGetValue(item, out CalcColumn? known))
            return known;

        // S(t) − S(t + last), with the later value read off the trace between the rows around it.
        CalcColumn alive = states[HealthState.Alive];
        Calc Later(int row) => Calc.Min(times[row] + last, grid.Times[^1]);
        Calc RowBefore(int row) => Calc.Min(times.Match(Later(row)), grid.Times.Length - 1);
        string name = model.NameOf(cells.Term);
        CalcColumn places = sheet.Column(grid, $"{name}: row of the later time", RowBefore);
        nearDeath[item] = sheet.Column(grid, $"{name}: share this near death", row =>
        {
            Calc place = places[row];
            Calc part = (Later(row) - times.At(place)) / (times.At(place + 1) - times.At(place));
            return alive[row] - (alive.At(place) + (alive.At(place + 1) - alive.At(place)) * part);
        });
        return nearDeath[item];
    }

    // The last row only ends the step before it.
    private CalcColumn Steps(string heading, Func<int, Calc> formula) =>
        sheet.Column(grid, heading, formula, grid.Times.Length - 1);

    private Calc Middle(int row) => (times[row] + times[row + 1]) / 2;

    private Calc Width(int row) => times[row + 1] - times[row];

    // How much of a step lies in a window.
    private Calc Overlap(int row, Calc from, Calc until) =>
        Calc.Max(0, Calc.Min(times[row + 1], until) - Calc.Max(times[row], from));

    private Calc Discount(Calc rate, Calc time) => Calc.Power(1 + rate, -time / model.PerYear);
}

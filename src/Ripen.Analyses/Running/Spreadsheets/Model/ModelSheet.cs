using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Economics;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The cells of one term's row among the items.</summary>
/// <param name="Term">The term.</param>
/// <param name="Row">Its row, to which each arm's total is added.</param>
/// <param name="Net">Its amount after its share and rebate.</param>
/// <param name="From">When it starts.</param>
/// <param name="Until">When it stops, which is never after the horizon.</param>
/// <param name="Every">The time between doses; null if it has none.</param>
/// <param name="Last">The time before death in which it runs; null if it runs in a state.</param>
internal sealed record TermCells(Term Term, int Row, Calc Net, Calc From, Calc Until, Calc? Every, Calc? Last);

/// <summary>The front sheet of the economic model: its results, and every input but the curves' parameters.</summary>
internal sealed class ModelSheet
{
    private readonly CalcSheet sheet;
    private readonly Display show;
    private readonly int firstResult;
    private readonly Calc threshold;
    private readonly int severityRow;
    private readonly Dictionary<string, Calc> curveInputs = [];
    private readonly Func<Calc, Calc>? utilityAt;

    public ModelSheet(string name, EconomicResults results, double wtp, Display show)
    {
        sheet = new(name);
        Results = results;
        this.show = show;
        AddGuidance();
        string InMoney(string words) => show.Heading(words, Measure.Money);
        string PerQaly(string words) => show.Heading(words, Measure.MoneyPer(Measure.Qalys));
        string[] increments = ["QALYs gained", InMoney("Extra cost"), InMoney("Net benefit gained")];
        string[] ratios = [PerQaly("ICER"), PerQaly("Ripen's ICER")];
        string[] headings = ["Option", "Life-years", "QALYs", InMoney("Cost"), .. increments, .. ratios];
        firstResult = Draft.Add(SheetDraft.Headings(headings)) + 1;
        foreach (Arm arm in results.Trial.Arms)
            Draft.Add(show.Name(arm.Name));

        EconomicModel model = results.Ledger.Model;
        Draft.Add();
        Draft.Add(SheetDraft.Headings("Setting", "Value"));
        Horizon = sheet.Input("Horizon", model.Horizon);
        CostDiscount = sheet.Input("Discount rate for costs", model.DiscountCosts);
        EffectDiscount = sheet.Input("Discount rate for effects", model.DiscountEffects);
        threshold = sheet.Input(PerQaly("Threshold"), wtp);
        severityRow = Draft.Add("Severity weight");
        TimeUnit unit = results.Trial.Unit;
        PerYear = sheet.Put(Draft.Add($"Number of {Words.Key(unit)} in a year"), unit.PerYear());
        foreach (CurveInput input in results.Occupancy.Curves.All.SelectMany(draws => draws.Adjustments!.StatedInputs))
            CurveInput(input);
        AgeAdjustment? ageing = results.Ledger.Ageing;
        MatchedPopulation? population = results.Ledger.Population;
        if (ageing is not null || population is not null)
        {
            Age = sheet.Input("Age at the start", ageing?.Age ?? population!.Age);
            Male = sheet.Input("Share who are male", ageing?.Male ?? population!.Male);
        }
        Terms = AddItems();
        utilityAt = Male is null ? null : AddUtilities(ageing?.Utilities ?? UtilityByAge.AraBrazier, Male);
    }

    public EconomicResults Results { get; }

    public Display Show => show;

    public Calc Horizon { get; }

    public Calc CostDiscount { get; }

    public Calc EffectDiscount { get; }

    public Calc PerYear { get; }

    /// <summary>Null with no life table, where utilities do not fall with age.</summary>
    public Calc? Age { get; }

    /// <inheritdoc cref="Age"/>
    public Calc? Male { get; }

    public IReadOnlyList<TermCells> Terms { get; }

    private SheetDraft Draft => sheet.Draft;

    /// <summary>The general population's utility at an age.</summary>
    public Calc UtilityAt(Calc age) => utilityAt!(age);

    /// <summary>The user's name for a term's item; for a state's own utility or cost, what it is in words.</summary>
    public string NameOf(Term term) =>
        term.Item.Key is null ? show.Name(term.Item.Name) : show.InputHeading(InputsTable.NameOf(term));

    /// <summary>The cell of a ratio or a time of waning, which all the endpoints share.</summary>
    public Calc CurveInput(CurveInput input)
    {
        if (!curveInputs.ContainsKey(input.Name))
            curveInputs[input.Name] = sheet.Input(show.InputHeading(input.Name), input.Quantity.Mean);
        return curveInputs[input.Name];
    }

    /// <summary>Adds each arm's totals and the results.</summary>
    public Sheet Finish(TraceSheet[] traces, SeveritySheet? severity)
    {
        var qalys = new Calc[traces.Length];
        var costs = new Calc[traces.Length];
        foreach ((int arm, TraceSheet trace) in traces.Index())
        {
            Calc[] totals = [.. Terms.Select(term => sheet.Put(term.Row, trace.TotalOf(term)))];
            int row = firstResult + arm;
            sheet.Put(row, trace.LifeYears);
            qalys[arm] = sheet.Put(row, Calc.Sum(totals.Where((_, i) => !Terms[i].Term.IsCost)));
            costs[arm] = sheet.Put(row, Calc.Sum(totals.Where((_, i) => Terms[i].Term.IsCost)));
        }

        Calc severityWeight = severity?.AddShortfall(qalys[0]) is { } byShortfall
            ? sheet.Put(severityRow, byShortfall)
            : sheet.Input(severityRow, Results.Shortfall.Weight);
        for (int arm = 1; arm < traces.Length; arm++)
        {
            int row = firstResult + arm;
            Calc gained = sheet.Put(row, qalys[arm] - qalys[0]);
            Calc extra = sheet.Put(row, costs[arm] - costs[0]);
            sheet.Put(row, threshold * severityWeight * gained - extra);
            Calc ratio = extra / (severityWeight * gained);
            sheet.Put(row, ratio with { Text = $"IF({gained.Text}=0,\"\",{ratio.Text})" });
            object? dominance = ResultsSummary.WhyNoIcer(Results.Deterministic, arm);
            Draft.Append(row, dominance ?? Results.Options[arm].DeterministicIcer);
        }
        return sheet.Finish("The deterministic results and ICER as formulas, with the inputs behind them");
    }

    private void AddGuidance()
    {
        Draft.Add(new HeadingCell("The economic model, deterministic"));
        Draft.Add($"Change a shaded cell, here or on a later sheet, and the results follow. Times are in "
            + $"{Words.Key(Results.Trial.Unit)}.");
        Draft.Add("The traces work in short steps and Ripen in continuous time, so the two ICERs differ in their last "
            + "digits. A negative ICER means that one option dominates.");
        Draft.Add($"The traces are laid out for a horizon of {show.Time(Results.Ledger.Model.Horizon)}: it can be "
            + "shortened here, but not lengthened.");
        if (Results.Ledger.Population?.Use == BackgroundUse.Likelihood)
            Draft.Add("The models were fitted with the life table. Changing it here does not fit them again.");
        Draft.Add();
    }

    private List<TermCells> AddItems()
    {
        Draft.Add();
        IEnumerable<string> totals = Results.Trial.Arms.Select(arm => $"Total in {show.Name(arm.Name)}");
        string[] inputs = ["Amount", "Share", "Rebate", "From", "Until", "Every", "Last"];
        Draft.Add(SheetDraft.Headings(["Item", .. inputs, "Net amount", "Kind", "Applies", .. totals]));
        List<TermCells> all = [];
        foreach (IGrouping<EconomicItem, Term> terms in Results.Ledger.Terms.GroupBy(term => term.Item))
        {
            // An item's later rows take what they share from its first.
            Dictionary<string, Calc> shared = [];
            all.AddRange(terms.Select(term => AddTerm(term, shared)));
        }
        return all;
    }

    private TermCells AddTerm(Term term, Dictionary<string, Calc> shared)
    {
        EconomicItem item = term.Item;
        int row = Draft.Add(NameOf(term));
        Calc amount = sheet.Input(row, term.Amount.Quantity.Mean);
        Calc share = Shared("share", item.Share.Mean)!;
        Calc? rebate = Shared("rebate", term.IsCost ? item.Rebate : null);
        Calc from = Shared("from", item.From)!;
        Calc until = item.Until is null ? sheet.Put(row, Horizon) : Calc.Min(Shared("until", item.Until)!, Horizon);
        Calc? every = Shared("every", term.Kind == TermKind.Utility ? null : item.Every);
        Calc? last = Shared("last", item.Last);
        Calc net = sheet.Put(row, rebate is null ? amount * share : amount * share * (1 - rebate));
        Draft.Append(row, term.Kind == TermKind.Qalys ? "QALYs" : Words.Key(term.Kind));
        Draft.Append(row, InputsTable.When(term, Results.Trial.Unit));
        return new(term, row, net, from, until, every, last);

        Calc? Shared(string key, double? value)
        {
            if (value is null)
            {
                Draft.Append(row, null);
                return null;
            }
            if (shared.TryGetValue(key, out Calc? first))
                return sheet.Put(row, first);
            shared[key] = sheet.Input(row, value.Value);
            return shared[key];
        }
    }

    private Func<Calc, Calc> AddUtilities(UtilityByAge utilities, Calc male)
    {
        Draft.Add();
        if (!utilities.IsTable)
        {
            Draft.Add(SheetDraft.Headings("Utility by age (Ara and Brazier)", "Coefficient"));
            Calc constant = sheet.Input("Constant", UtilityByAge.Constant);
            Calc level = constant + sheet.Input("Male", UtilityByAge.ForMale) * male;
            Calc linear = sheet.Input("Age", UtilityByAge.ForAge);
            Calc squared = sheet.Input("Age squared", UtilityByAge.ForAgeSquared);
            return age => Calc.Max(0, level + linear * age + squared * age * age);
        }

        int first = Draft.Add(SheetDraft.Headings("Utility from age", "Male", "Female", "Both")) + 1;
        var both = new double[utilities.Ages.Length];
        for (int i = 0; i < both.Length; i++)
        {
            int row = Draft.Add(utilities.Ages[i]);
            Calc ofMales = sheet.Input(row, utilities.Male[i]);
            Calc ofFemales = sheet.Input(row, utilities.Female[i]);
            both[i] = sheet.Put(row, male * ofMales + (1 - male) * ofFemales).Value;
        }
        CalcColumn ages = sheet.Existing(first, 0, utilities.Ages);
        CalcColumn values = sheet.Existing(first, 3, both);
        return age => values.At(ages.Match(age));
    }
}

using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>A number or distribution that the user gave.</summary>
/// <param name="Name">
/// Its item's name and key, as in <c>drug.cost</c>; or the key of a utility or cost by state.
/// </param>
/// <param name="Quantity">Its value.</param>
internal sealed record EconomicInput(string Name, Distribution Quantity);

internal enum TermKind
{
    Cost,
    Utility,
    Qalys,
}

/// <summary>
/// An item's cost, utility or one-off QALYs: amount × share × scale × (accrued − less), in each of its arms.
/// </summary>
/// <param name="Item">The item.</param>
/// <param name="Kind">Which of its amounts this is.</param>
/// <param name="Arms">The arms to which it applies.</param>
/// <param name="Amount">The cost, utility or QALYs.</param>
/// <param name="Share">The item's share.</param>
/// <param name="Scale">For a utility, the years in a unit of time; otherwise 1.</param>
/// <param name="Accrued">The discounted time, doses or occasions that it is paid on.</param>
/// <param name="Less">What is taken from that: the progressed are those alive less those progression-free.</param>
internal sealed record Term(
    EconomicItem Item,
    TermKind Kind,
    int[] Arms,
    EconomicInput Amount,
    EconomicInput Share,
    double Scale,
    Accrual Accrued,
    Accrual? Less)
{
    public bool IsCost => Kind == TermKind.Cost;

    public EconomicInput[] Inputs => [Amount, Share];

    /// <summary>The share of the amount that counts after any rebate.</summary>
    public double AfterRebate => IsCost ? 1 - Item.Rebate : 1;

    /// <summary>Adds factor × (accrued − less) to a total, at each draw.</summary>
    public void AddTo(double[] total, double factor, Func<Accrual, DrawnValues> accrued)
    {
        accrued(Accrued).AddTo(total, factor * Scale);
        if (Less is not null)
            accrued(Less).AddTo(total, -factor * Scale);
    }
}

/// <summary>
/// An economic model, checked against a trial and written out as terms. It turns accruals into outcomes.
/// </summary>
internal sealed class Ledger
{
    public Ledger(EconomicModel model, Trial trial)
    {
        ModelChecks.Check(model);
        Notes = ModelChecks.Check(model, trial);
        Model = model;
        Trial = trial;
        MatchedPopulation? population = model.Background is null ? null : new(model.Background, trial);
        Population = population;
        Ageing = model.UtilityByAge is null ? null : Cohort(model.UtilityByAge, population);
        if (Ageing?.Utility(0) == 0)
            throw new InputException("The table's utility is 0 at the patients' age, so it cannot scale theirs.");
        ExpectedQalys = population is null
            ? double.NaN
            : Shortfall.ExpectedQalys(population, Ageing ?? Cohort(UtilityByAge.AraBrazier, population), EffectRate);
        Terms = [.. model.AllItems().SelectMany(TermsOf)];
    }

    public EconomicModel Model { get; }

    public Trial Trial { get; }

    public IReadOnlyList<Note> Notes { get; }

    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Null with no life table.</summary>
    public MatchedPopulation? Population { get; }

    /// <summary>Null where utilities do not fall with age.</summary>
    public AgeAdjustment? Ageing { get; }

    /// <summary>The general population's discounted QALYs; NaN with no life table.</summary>
    public double ExpectedQalys { get; }

    /// <summary>The uncertain amounts and shares, each once.</summary>
    public List<EconomicInput> UncertainInputs =>
        [.. Terms.SelectMany(term => term.Inputs).Where(input => !input.Quantity.IsFixed).Distinct()];

    private double CostRate => Accrual.ContinuousRate(Model.DiscountCosts, Trial.Unit);

    private double EffectRate => Accrual.ContinuousRate(Model.DiscountEffects, Trial.Unit);

    public static double AtMean(EconomicInput input) => input.Quantity.Mean;

    public IEnumerable<Term> TermsIn(int arm) => Terms.Where(term => term.Arms.Contains(arm));

    /// <summary>What an arm's outcomes depend on, each once.</summary>
    public List<Accrual> AccrualsIn(int arm) =>
        [.. TermsIn(arm).SelectMany(term => new[] { term.Accrued, term.Less }).OfType<Accrual>().Distinct()];

    public Shortfall ShortfallOf(double controlQalys) => new(ExpectedQalys, controlQalys, Model.Severity);

    /// <summary>An arm's outcomes at each draw of its accruals, with each input at one value.</summary>
    /// <param name="arm">The arm.</param>
    /// <param name="accrued">Each accrual's draws in that arm.</param>
    /// <param name="value">Each input's value.</param>
    /// <param name="severityWeight">The weight on QALYs.</param>
    public ArmOutcomes Total(
        int arm, Func<Accrual, DrawnValues> accrued, Func<EconomicInput, double> value, double severityWeight)
    {
        List<Term> terms = [.. TermsIn(arm)];
        int draws = accrued(terms[0].Accrued).Count;
        PricedCosts? priced = terms.Exists(term => term.Item.Priced) ? new(new double[draws], new double[draws]) : null;
        var outcomes = new ArmOutcomes(new double[draws], new double[draws], priced);
        foreach (Term term in terms)
        {
            double amount = value(term.Amount) * value(term.Share);
            foreach (Posting posting in Postings(term, outcomes, severityWeight))
                term.AddTo(posting.Column, posting.Factor * amount, accrued);
        }
        return outcomes;
    }

    public Outcomes OutcomesOf(Func<int, ArmOutcomes> ofArm, double severityWeight) =>
        new([.. Trial.Arms.Select(arm => arm.Name)], [.. Trial.Arms.Select((_, arm) => ofArm(arm))], severityWeight);

    /// <summary>The columns of an arm's outcomes that a term adds to.</summary>
    public static Posting[] Postings(Term term, ArmOutcomes outcomes, double severityWeight)
    {
        if (!term.IsCost)
            return [new(outcomes.Effects, severityWeight)];
        var cost = new Posting(outcomes.Costs!, term.AfterRebate);
        if (!term.Item.Priced)
            return [cost];
        return [cost, new(outcomes.Priced!.Paid, term.AfterRebate), new(outcomes.Priced.List, 1)];
    }

    private AgeAdjustment Cohort(UtilityByAge utilities, MatchedPopulation? population)
    {
        // Without a life table the trial's columns serve, as they would with one; its rates play no part.
        try
        {
            population ??= new(new Background(LifeTable.FromRates(0, [0], [0])), Trial);
        }
        catch (InputException error)
        {
            throw new InputException("Utilities by age need the patients' age and sex. Give the trial those columns, "
                + "or give `background` with `age` and `male`.", error);
        }
        return new(utilities, population.Age, population.Male, Trial.Unit.PerYear());
    }

    private IEnumerable<Term> TermsOf(EconomicItem item)
    {
        int[] arms = ModelChecks.ArmsOf(item, Trial);
        var share = new EconomicInput($"{item.Name}.share", item.Share);
        Accrual charges = Charges(item);
        if (item.Cost is not null)
            yield return Make(TermKind.Cost, item.Cost, scale: 1, charges with { Rate = CostRate });
        if (item.Utility is not null)
        {
            Accrual time = charges with { Timing = Timing.Running, Every = 0, Rate = EffectRate, Ageing = Ageing };
            yield return Make(TermKind.Utility, item.Utility, scale: 1 / Trial.Unit.PerYear(), time);
        }
        if (item.Qalys is not null)
            yield return Make(TermKind.Qalys, item.Qalys, scale: 1, charges with { Rate = EffectRate });

        Term Make(TermKind kind, Distribution quantity, double scale, Accrual accrual)
        {
            var amount = new EconomicInput(item.Key ?? $"{item.Name}.{Words.Key(kind)}", quantity);
            Accrual? less = item.While == HealthState.Progressed ? accrual with { Curve = Endpoint.Progression } : null;
            return new(item, kind, arms, amount, share, scale, accrual, less);
        }
    }

    // When an item's cost and one-off QALYs fall due, before discounting.
    private Accrual Charges(EconomicItem item)
    {
        double until = Math.Min(item.Until ?? Model.Horizon, Model.Horizon);
        var window = new Accrual(Endpoint.Overall, Math.Min(item.From, until), until);
        if (item.At == Occasion.Start)
            return window with { Timing = Timing.Doses, Every = until };
        if (item.At == Occasion.Death)
            return window with { Timing = Timing.Exits };
        if (item.At == Occasion.Progression)
            return window with { Timing = Timing.Exits, Curve = Endpoint.Progression };
        return window with
        {
            Curve = item.While switch
            {
                HealthState.ProgressionFree => Endpoint.Progression,
                HealthState.OnTreatment => Endpoint.Treatment,
                _ => Endpoint.Overall,
            },
            Timing = item.Every is null ? Timing.Running : Timing.Doses,
            Every = item.Every ?? 0,
            Last = item.Last ?? 0,
        };
    }
}

/// <summary>A column of outcomes, and the factor with which a term adds to it.</summary>
internal sealed record Posting(double[] Column, double Factor);

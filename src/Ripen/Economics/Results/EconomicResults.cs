using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>The costs and QALYs that an economic model gives for draws of the curves.</summary>
public sealed class EconomicResults
{
    private readonly RandomSource random;

    private EconomicResults(
        Ledger ledger,
        EndpointCoupling coupling,
        Occupancy occupancy,
        RandomSource random,
        SampledInputs? earlier = null)
    {
        Ledger = ledger;
        Coupling = coupling;
        Occupancy = occupancy;
        this.random = random;
        Inputs = new(ledger, Survival.Count, random.Fork("quantities"), earlier);
        Means = MeanOutcomes.Of(ledger, occupancy);
        Shortfall = Means.ShortfallAt(Ledger.AtMean);

        Outcomes givenCurves = OutcomesOf(arm => ledger.Total(arm, Drawn(arm), Ledger.AtMean, Shortfall.Weight));
        Outcomes outcomes = Inputs.AreFixed ? givenCurves
            : OutcomesOf(arm => Inputs.Vary(arm, givenCurves.Arms[arm], Drawn(arm), Shortfall.Weight));
        Lazy<AccrualRule>[] rules = [.. Trial.Arms.Select((_, arm) => new Lazy<AccrualRule>(() => RuleOf(arm)))];
        Valuation = new(occupancy.Curves, outcomes, givenCurves)
        {
            Revaluation = (curves, execution) => Revalue(rules[curves.Arm].Value, curves, execution),
            Couple = (draws, source) =>
                new EndpointCoupling(draws, occupancy.Horizon, source, occupancy.Execution).Curves,
            Notes = [.. ledger.Notes, .. coupling.Notes, .. occupancy.Notes],
        };
    }

    /// <summary>The draws of overall survival.</summary>
    public CurveDraws Survival => Occupancy.Curves.Overall;

    /// <summary>
    /// The draws of costs and QALYs, which give the decision, the fully incremental analysis and the price.
    /// </summary>
    public Outcomes Outcomes => Valuation.Outcomes;

    /// <summary>Each option's life-years, QALYs, costs and ICERs, the control first.</summary>
    public IReadOnlyList<OptionResult> Options => field ??= OptionResult.AllOf(this);

    /// <summary>The QALY shortfall and the severity weight.</summary>
    public Shortfall Shortfall { get; }

    /// <summary>Curves that were capped, what was assumed, and reasons for doubt.</summary>
    public IReadOnlyList<Note> Notes => Valuation.Notes;

    internal Valuation Valuation { get; }

    /// <summary>The outcomes at the estimates of the curves and the means of the inputs, as a single draw.</summary>
    internal Outcomes Deterministic => field ??= AtEstimates();

    internal Ledger Ledger { get; }

    internal EndpointCoupling Coupling { get; }

    internal Occupancy Occupancy { get; }

    internal AtMeanCurveInputs AtMeanCurveInputs => field ??= new(Ledger, Occupancy, Shortfall.Weight);

    internal SampledInputs Inputs { get; }

    internal MeanOutcomes Means { get; }

    internal Trial Trial => Occupancy.Trial;

    /// <summary>Runs a model on the average of some fits, fitting whichever other endpoints its items need.</summary>
    /// <param name="model">Utilities, costs and discounting.</param>
    /// <param name="fits">The fits of overall survival, whose seed and threads are used.</param>
    /// <param name="only">A model of the curves to use alone, in the arms and endpoints that it is meant for.</param>
    public static EconomicResults Of(EconomicModel model, Extrapolation fits, string? only = null)
    {
        ModelChecks.Check(model);
        ModelChecks.RequireEndpoints(model, fits.Trial);
        Extrapolation[] needed = [fits, .. Endpoints.Secondary.Where(model.Needs).Select(fits.For)];
        bool Has(Extrapolation endpoint) => endpoint.Models.Any(each => each.Name == only);
        if (only is not null && !Array.Exists(needed, Has))
            throw new InputException($"There is no model named \"{only}\" among the fits.");

        CurveDraws? Draws(Endpoint endpoint)
        {
            if (!model.Needs(endpoint))
                return null;
            Extrapolation own = FitsOf(fits, endpoint);
            try
            {
                return Has(own) ? own.Only(only!) : own.Average();
            }
            catch (InputException error) when (own != fits)
            {
                throw new InputException($"For {endpoint.Describe()}: {error.Message}", error);
            }
        }

        var draws = new EndpointDraws(Draws(Endpoint.Overall)!, Draws(Endpoint.Progression), Draws(Endpoint.Treatment));
        return Of(model, draws, new(fits.Options.Seed), fits.Execution);
    }

    /// <summary>
    /// Runs a model on any draws. Fitted ones are paired to share their patients; others are taken row by row.
    /// </summary>
    /// <param name="model">Utilities, costs and discounting.</param>
    /// <param name="survival">Draws of overall survival.</param>
    /// <param name="progressionFree">As many of progression-free survival, if an item needs them.</param>
    /// <param name="timeOnTreatment">As many of time on treatment, if an item needs them.</param>
    /// <param name="seed">The seed of uncertain utilities and costs.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static EconomicResults OfDraws(
        EconomicModel model,
        CurveDraws survival,
        CurveDraws? progressionFree = null,
        CurveDraws? timeOnTreatment = null,
        long seed = 1,
        Execution? execution = null) =>
        Of(model, new(survival, progressionFree, timeOnTreatment), new(seed), execution ?? Execution.Default);

    /// <summary>
    /// Scenarios: what other economic models give for the same draws and seed. Those with this horizon and these
    /// endpoints share at most one more pass over the curves. Each is made as it is reached.
    /// </summary>
    public IEnumerable<EconomicResults> With(params IEnumerable<EconomicModel> models) =>
        Prepare([.. models]).Select(make => make());

    /// <summary>
    /// Each uncertain input at its 2.5% and 97.5% points, with the others at their means and the outcomes averaged over
    /// the draws of the curves. The curves' own inputs, such as a comparator's hazard ratio, are among them.
    /// </summary>
    public IReadOnlyList<OneWayResult> OneWay() => OneWayResult.AllOf(this);

    /// <summary>The mean share of an arm's patients in a state at each time.</summary>
    public double[] ShareIn(HealthState state, string arm, params IEnumerable<double> times)
    {
        double[] at = [.. times.Select(time => Require.NotNegative(time, "A time"))];
        return new StateShares(Occupancy.Curves.Of(Trial.IndexOf(arm)), at, Survival.Count).Of(state);
    }

    /// <summary>Whether two models read the same endpoints up to the same horizon.</summary>
    internal static bool SharesCurves(EconomicModel first, EconomicModel second) =>
        first.Horizon == second.Horizon && first.Endpoints.SequenceEqual(second.Endpoints);

    /// <summary>The fits that were given stand for overall survival, whatever their trial calls its times.</summary>
    internal static Extrapolation FitsOf(Extrapolation fits, Endpoint endpoint) =>
        endpoint == Endpoint.Overall ? fits : fits.For(endpoint);

    internal static EconomicResults Of(
        EconomicModel model, EndpointDraws given, RandomSource random, Execution execution)
    {
        var ledger = new Ledger(model, given.Overall.Trial);
        RequireEndpoints(model, given.Progression, given.Treatment);
        var needed = new EndpointDraws(
            given.Overall,
            model.Needs(Endpoint.Progression) ? given.Progression : null,
            model.Needs(Endpoint.Treatment) ? given.Treatment : null);
        needed = needed.Select(draws => draws.RequireAllArms());
        var coupling = new EndpointCoupling(needed, model.Horizon, random.Fork("coupling"), execution);

        // Life-years, and the uncapped accruals of the partial EVPI, cost little now, and would cost a second pass
        // later. Where the curves have uncertain inputs, it needs a pass of its own.
        var occupancy = new Occupancy(coupling.Curves, model.Horizon, execution);
        occupancy.Measure(arm =>
        [
            .. ledger.AccrualsIn(arm),
            .. given.Inputs.Count == 0 ? ledger.AccrualsIn(arm).Select(accrual => accrual.BeforeCap()) : [],
            .. OptionResult.LifeTimes(occupancy),
        ]);
        return new(ledger, coupling, occupancy, random);
    }

    internal static void RequireEndpoints(EconomicModel model, CurveDraws? progression, CurveDraws? treatment)
    {
        foreach (Endpoint endpoint in Endpoints.Secondary)
        {
            CurveDraws? draws = endpoint == Endpoint.Progression ? progression : treatment;
            if (draws is null && model.FirstToNeed(endpoint) is { } item)
            {
                throw new InputException($"{ModelChecks.Subject(item)} needs draws of {endpoint.Describe()}. "
                    + $"Give them to {nameof(EconomicResults)}.{nameof(OfDraws)}.");
            }
        }
    }

    /// <summary>Makes the pass that <see cref="With"/> needs, and gives what makes each model's results on any thread.</summary>
    internal Func<EconomicResults>[] Prepare(EconomicModel[] models)
    {
        Ledger? Sharing(EconomicModel model) => SharesCurves(Ledger.Model, model) ? new(model, Trial) : null;
        Ledger?[] ledgers = Array.ConvertAll(models, Sharing);
        Occupancy.Measure(arm => ledgers.OfType<Ledger>().SelectMany(ledger => ledger.AccrualsIn(arm)));
        Func<EconomicResults> Maker(Ledger? ledger, int i) => () => ledger is null
            ? Of(models[i], Coupling.Given(), random, Occupancy.Execution)
            : new EconomicResults(ledger, Coupling, Occupancy, random, Inputs);
        return [.. ledgers.Select(Maker)];
    }

    /// <summary>An arm's measured accruals at every draw.</summary>
    internal Func<Accrual, DrawnValues> Drawn(int arm) => accrual => Occupancy.Drawn(arm, accrual);

    internal Outcomes OutcomesOf(Func<int, ArmOutcomes> ofArm) => Ledger.OutcomesOf(ofArm, Shortfall.Weight);

    private Outcomes AtEstimates()
    {
        Occupancy.MeasureEstimates(arm => [.. Ledger.AccrualsIn(arm), OptionResult.LifeTimes(Occupancy)[0]]);
        Func<Accrual, DrawnValues> Estimated(int arm) => accrual => Occupancy.Estimated(arm, accrual);
        return OutcomesOf(arm => Ledger.Total(arm, Estimated(arm), Ledger.AtMean, Shortfall.Weight));
    }

    private AccrualRule RuleOf(int arm) => Occupancy.RuleFor(arm, Ledger.AccrualsIn(arm));

    private ArmOutcomes Revalue(AccrualRule rule, ArmCurves curves, Execution execution)
    {
        DrawnValues[] values = rule.Apply(curves, execution).Values;
        return Ledger.Total(curves.Arm, accrual => values[rule.IndexOf(accrual)], Ledger.AtMean, Shortfall.Weight);
    }
}

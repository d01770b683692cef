using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// The accruals of some draws of curves, in each arm. It remembers them, so economic models that share the curves
/// share the work. One thread at a time may measure.
/// </summary>
internal sealed class Occupancy
{
    private readonly ArmCurves[] arms;
    private readonly Panels[] panels;
    private readonly Dictionary<Accrual, DrawnValues>[] drawn;
    private readonly Dictionary<Accrual, DrawnValues>[] estimated;
    private readonly double[][] cappedShares;

    public Occupancy(EndpointDraws curves, double horizon, Execution execution)
    {
        Curves = curves;
        Horizon = horizon;
        Execution = execution;
        Estimates = new(curves, execution);
        arms = [.. Trial.Arms.Select((_, arm) => curves.Of(arm))];
        panels = new Panels[arms.Length];
        execution.For(null, arms.Length, arm => panels[arm] = Panels.For(arms[arm].All, horizon));
        drawn = Array.ConvertAll(arms, _ => new Dictionary<Accrual, DrawnValues>());
        estimated = Array.ConvertAll(arms, _ => new Dictionary<Accrual, DrawnValues>());
        cappedShares = Array.ConvertAll(arms, _ => new double[AccrualRule.EndpointCount]);
    }

    public EndpointDraws Curves { get; }

    public EstimatedCurves Estimates { get; }

    public double Horizon { get; }

    public Execution Execution { get; }

    public Trial Trial => Curves.Overall.Trial;

    /// <summary>Where a curve had to be capped at overall survival, among the accruals measured so far.</summary>
    public IEnumerable<Note> Notes =>
        from arm in Enumerable.Range(0, arms.Length)
        from endpoint in Endpoints.Secondary
        let share = cappedShares[arm][(int)endpoint]
        where share > 0
        select Note.Repair($"In {Mention.Name(Trial.Arms[arm].Name)}, {endpoint.Describe()} rose above overall "
            + $"survival in {Words.Percent(share)} of draws, and was capped at it.");

    /// <summary>Finds at every draw, in one pass, those of each arm's accruals that are not yet known.</summary>
    public void Measure(Func<int, IEnumerable<Accrual>> wanted) => Execution.For(null, arms.Length, arm =>
    {
        Accrual[] missing = Missing(wanted(arm), drawn[arm]);
        if (missing.Length == 0)
            return;
        Accrued accrued = RuleFor(arm, missing).Apply(arms[arm], Execution);
        for (int i = 0; i < missing.Length; i++)
            drawn[arm][missing[i]] = accrued.Values[i];
        for (int curve = 0; curve < AccrualRule.EndpointCount; curve++)
            cappedShares[arm][curve] = Math.Max(cappedShares[arm][curve], accrued.CappedShare[curve]);
    });

    /// <summary>Lets go of an arm's accruals.</summary>
    public void Forget(int arm) => drawn[arm].Clear();

    /// <summary>Finds them for the estimate of the curves.</summary>
    public void MeasureEstimates(Func<int, IEnumerable<Accrual>> wanted) => Execution.For(null, arms.Length, arm =>
    {
        Accrual[] missing = Missing(wanted(arm), estimated[arm]);
        if (missing.Length == 0)
            return;
        Panels fine = Estimates.AreAtMaxima ? panels[arm].Finer(Estimates.Breaks(arm)) : panels[arm];
        var rule = new AccrualRule(missing, fine);
        double[] values = rule.Apply((endpoint, times) => Estimates.Survival(arm, endpoint, times));
        for (int i = 0; i < missing.Length; i++)
            estimated[arm][missing[i]] = DrawnValues.Always(values[i]);
    });

    /// <summary>A measured accrual at every draw.</summary>
    public DrawnValues Drawn(int arm, Accrual accrual) => drawn[arm][accrual];

    /// <summary>A measured accrual at the estimate, as a single draw.</summary>
    public DrawnValues Estimated(int arm, Accrual accrual) => estimated[arm][accrual];

    /// <summary>A rule that serves for any draws like this arm's.</summary>
    public AccrualRule RuleFor(int arm, IEnumerable<Accrual> accruals) => new(accruals, panels[arm]);

    private static Accrual[] Missing(IEnumerable<Accrual> wanted, Dictionary<Accrual, DrawnValues> known) =>
        [.. wanted.Distinct().Where(accrual => !known.ContainsKey(accrual))];
}

using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>What further research will observe in one arm.</summary>
/// <param name="Arm">The arm's place in the trial.</param>
/// <param name="Strata">Its participants, by their curves.</param>
/// <param name="Associations">What ties each later endpoint to the one before it.</param>
/// <param name="Dropout">The rate of drop-out.</param>
/// <param name="PatientsEach">How many real patients each participant stands for.</param>
internal sealed record ArmPlan(
    int Arm, Stratum[] Strata, Association[] Associations, Distribution Dropout, double PatientsEach);

/// <summary>The cells of one endpoint in one arm.</summary>
internal sealed record Series(Endpoint Endpoint, int Arm, CellRange Range);

/// <summary>
/// What further research will observe in a group of arms whose draws depend on no other arm's. Its data are one row
/// of cells: endpoint by endpoint, within that arm by arm, and within that stratum by stratum.
/// </summary>
internal sealed class StudyPlan
{
    private const int ManyStrata = 5;

    private readonly List<Cohort> cohorts = [];
    private readonly List<Series> series = [];

    /// <param name="arms">The group's arms, by their places in the trial.</param>
    /// <param name="curves">The draws of every endpoint.</param>
    /// <param name="research">Recruitment and drop-out.</param>
    /// <param name="followUps">The lengths of further follow-up, rising.</param>
    /// <param name="random">The source of the futures. Every pass over them sees the same ones.</param>
    public StudyPlan(int[] arms, EndpointDraws curves, Research research, double[] followUps, RandomSource random)
    {
        Curves = curves;
        FollowUps = followUps;
        Random = random;
        Endpoints = Array.FindAll(Trials.Endpoints.All, endpoint => curves.Of(endpoint) is not null);
        Trial[] others = Array.ConvertAll(Endpoints[1..], PatientsOf);
        Cuts = CutsOf(research, others);
        Arms = [.. arms.Select(arm => PlanOf(arm, others, research)).Where(plan => plan.Strata.Length > 0)];
        foreach (Endpoint endpoint in Endpoints)
        {
            foreach (ArmPlan arm in Arms)
                AddSeries(endpoint, arm);
        }
    }

    public EndpointDraws Curves { get; }

    public double[] FollowUps { get; }

    public RandomSource Random { get; }

    /// <summary>The endpoints that are observed, overall survival first.</summary>
    public Endpoint[] Endpoints { get; }

    public DataCuts Cuts { get; }

    /// <summary>The first of the endpoints with the latest data cut.</summary>
    public Endpoint Latest => Array.Find(Endpoints, endpoint => Cuts.BacklogOf(endpoint) == 0);

    /// <summary>The arms in which someone will be observed.</summary>
    public ArmPlan[] Arms { get; }

    public IReadOnlyList<Cohort> Cohorts => cohorts;

    public IReadOnlyList<Series> Series => series;

    /// <summary>The number of cells in its data.</summary>
    public int Cells { get; private set; }

    public int Draws => Curves.Overall.Count;

    private Trial Trial => Curves.Overall.Trial;

    public Cohort[] CohortsOf(Endpoint endpoint) => [.. cohorts.Where(cohort => cohort.Endpoint == endpoint)];

    /// <summary>A stratum's cohorts, overall survival first. Each may observe it from a data cut of its own.</summary>
    public Cohort[] CohortsIn(Stratum stratum) => [.. cohorts.Where(each => each.Stratum.Members == stratum.Members)];

    /// <summary>The cells of one endpoint, in all the arms.</summary>
    public CellRange RangeOf(Endpoint endpoint)
    {
        Cohort[] own = CohortsOf(endpoint);
        return new(own[0].Range.Start, own[^1].Range.End - own[0].Range.Start);
    }

    private bool IsLinked(Endpoint endpoint) => endpoint == Endpoint.Overall || Trial.IsLinked(endpoint);

    private DataCuts CutsOf(Research research, Trial[] others)
    {
        if (research.NewTrial)
            return DataCuts.Same;
        return research.CutEarlierBy is { } stated ? DataCuts.Stated(stated, Endpoints) : DataCuts.Of(Trial, others);
    }

    private ArmPlan PlanOf(int arm, Trial[] others, Research research)
    {
        var participants = new Participants(Trial, arm, others, research, Cuts);
        CurveDraws[] linked = [.. Endpoints.Where(IsLinked).Select(endpoint => Curves.Of(endpoint)!)];
        IReadOnlyList<RiskGroup> groups = RiskGroups.Of(participants.All, arm, linked);
        double[] breaks = [.. Curves.Of(arm).All.SelectMany(block => block.Breaks)];
        bool areMany = groups.Count >= ManyStrata;
        Stratum[] strata = [.. groups.Select(group => new Stratum(arm, group, FollowUps, breaks, areMany))];
        Association[] associations = strata.Length == 0
            ? []
            : [.. Endpoints.Skip(1).Select((later, e) => Association.Of(Trial, arm, Endpoints[e], later))];
        return new(arm, strata, associations, research.DropoutIn(Trial.Arms[arm].Name), participants.PatientsEach);
    }

    private Trial PatientsOf(Endpoint endpoint)
    {
        if (Trial.Has(endpoint))
            return Trial.For(endpoint);
        throw new InputException($"Follow-up is to be valued on {endpoint.Describe()} too, but the trial does not "
            + $"record who is still at risk of it. Add `trial.{endpoint.Key()}`.");
    }

    private KnownBacklog? KnownBacklogOf(Endpoint endpoint, ArmPlan arm)
    {
        double backlog = Cuts.BacklogOf(endpoint);
        if (backlog == 0)
            return null;
        IEnumerable<Participant> members = arm.Strata.SelectMany(stratum => stratum.Members);
        IEnumerable<Participant> entered = members.Where(member => member.Start > backlog);
        Participant[] atRisk = [.. entered.Where(member => member.StandingOn(endpoint) == Standing.AtRisk)];
        double now = atRisk.Select(member => member.Start).DefaultIfEmpty(backlog).Average();
        DrawBlock current = Curves.Of(Latest)!.Of(arm.Arm);
        var typical = new Batch(now - backlog, -backlog);
        return KnownBacklog.Of(Curves.Of(endpoint)!.Of(arm.Arm), current, typical, atRisk.Length);
    }

    private void AddSeries(Endpoint endpoint, ArmPlan arm)
    {
        int first = Cells;
        KnownBacklog? known = KnownBacklogOf(endpoint, arm);
        foreach (Stratum stratum in arm.Strata)
        {
            Stratum observed = stratum.Since(Cuts.BacklogOf(endpoint));
            var cohort = new Cohort(observed, endpoint, Curves.Of(endpoint)!, IsLinked(endpoint), Cells)
            {
                KnownBacklog = known,
            };
            cohorts.Add(cohort);
            Cells = cohort.Range.End;
        }
        series.Add(new(endpoint, arm.Arm, new(first, Cells - first)));
    }
}

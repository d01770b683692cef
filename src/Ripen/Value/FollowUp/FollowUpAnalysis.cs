using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>One run of the main job: simulated futures, the value of what each would teach, and the verdict.</summary>
/// <param name="valuation">The draws of the curves on today's evidence, with their outcomes.</param>
/// <param name="thresholds">The thresholds, the first of which gives the verdict.</param>
/// <param name="listed">The follow-ups that were asked for, rising.</param>
/// <param name="research">The method, drop-out, recruitment, population and costs.</param>
/// <param name="shared">The futures of earlier analyses.</param>
/// <param name="execution">Threads, progress and cancellation.</param>
internal sealed class FollowUpAnalysis(
    Valuation valuation,
    double[] thresholds,
    double[] listed,
    Research research,
    SharedFutures shared,
    Execution execution)
{
    // Each new attempt at an unsettled verdict has this many times the draws, which halves the error.
    private const int Growth = 4;

    private readonly List<Note> notes = [.. valuation.Notes];

    // The follow-ups and the looks.
    private readonly double[] reviews = Sorting.Distinct([.. listed, .. research.Looks]);

    private CurveDraws Survival => valuation.Curves.Overall;

    private Trial Trial => Survival.Trial;

    public FollowUpValue Run(RandomSource random)
    {
        shared.Begin(valuation.Curves);
        notes.AddRange(OutsideCurves.Doubts(valuation.Curves));
        double[] followUps = Grid();
        var recruits = new RecruitSearch(research, sized => Value(valuation, sized, followUps, random));
        FollowUpValue value = research.RecruitsToCompare.Count > 0
            ? recruits.Best(Trial.Arms.Count(arm => arm.HasPatients))
            : Value(valuation, research, followUps, random);
        int draws = Survival.Count;
        int budget = MoreDraws.ArePossible(valuation, research) ? research.MostDraws : 0;
        while (value.Verdict is { IsSettled: false } && draws < budget)
        {
            draws = (int)Math.Min(budget, (long)Growth * draws);
            RandomSource fresh = random.Fork("more draws").Fork(draws);
            Valuation more = MoreDraws.Of(valuation, draws, fresh, shared, execution);
            value = Value(more, value.Research, followUps, fresh);
        }
        if (draws > Survival.Count)
        {
            notes.Add(Note.Assumption($"With {Words.Count(Survival.Count, "draw")}, simulation error could "
                + $"have changed the verdict, so the values of information come from {Words.Number(draws)} "
                + "fresh ones."));
        }

        bool areIndependent = value.Simulation.Expected.AreIndependent;
        double[][] benefits = valuation.GivenCurves.NetBenefit(thresholds[0]);
        var leverage = new ModelLeverage(Survival, benefits, areIndependent, execution);
        notes.AddRange([.. recruits.Notes, .. AccessChecks.Doubts(value)]);
        value.RecruitsTried = recruits.Tried;
        notes.AddRange([.. value.Simulation.Notes, .. leverage.Notes, .. FollowUpNotes.Of(value, research)]);
        value.Notes = [.. notes.Distinct()];
        value.Drivers = leverage.Drivers;
        return value;
    }

    private double[] Grid()
    {
        IEnumerable<Trial> files = Trial.HasProgression ? [Trial, Trial.ProgressionFree()] : [Trial];
        IEnumerable<Patient> patients = files.SelectMany(file => file.Patients);
        IEnumerable<Patient> followed = patients.Where(patient => patient.Followed && !research.NewTrial);
        double reached = followed.Select(patient => patient.Time).DefaultIfEmpty(0).Max();
        double end = valuation.Curves.All.Min(draws => draws.LastTime);
        if (reached + reviews[^1] > end * (1 + 1e-9))
        {
            throw new InputException($"The curves end at {Trial.Unit.Describe(end)}, but a follow-up of "
                + $"{Words.Number(reviews[^1])} takes patients to {Words.Number(reached + reviews[^1])}. "
                + "Give longer curves, or a shorter follow-up.");
        }
        if (research.Method != EvsiMethod.Mcmc)
            return WaitingAdvice.Grid(reviews, research, limit: end - reached);
        if (research.Population is not null)
        {
            notes.Add(Note.Assumption("The mcmc method is slow, so the search for the best follow-up only "
                + "interpolates between those listed."));
        }
        return reviews;
    }

    private FollowUpValue Value(Valuation draws, Research sized, double[] followUps, RandomSource random)
    {
        int shortest = Array.IndexOf(followUps, listed[0]);
        int longest = Array.IndexOf(followUps, listed[^1]);
        int[] checkedLooks = shortest == longest ? [shortest] : [shortest, longest];
        double firstWtp = thresholds[0];
        var simulation = Simulation.Run(draws, sized, followUps, checkedLooks, firstWtp, random, shared, execution);
        var perfect = new PerfectInformation(valuation, simulation.Expected, execution);
        ThresholdValue[] byThreshold = Array.ConvertAll(thresholds, wtp => AtThreshold(wtp, simulation, perfect));
        notes.AddRange(perfect.Notes);
        FollowUpValue value = WithVerdict(sized, simulation, byThreshold);
        if (valuation.Outcomes.Arms.Any(arm => arm.Priced is { } priced && Statistics.Mean(priced.List) > 0))
            value.Pricing = new(value, perfect, execution);
        return value;
    }

    private FollowUpValue WithVerdict(Research sized, Simulation simulation, ThresholdValue[] byThreshold)
    {
        if (sized.Population is not { } population)
            return new(valuation, sized, simulation, byThreshold);

        // The means of the decision table, so that the cost of waiting can be rebuilt from it.
        var offer = new Offer(valuation.Outcomes, thresholds[0], sized.InterimRebate);
        WaitingAdvice[] advice = offer.Advise(byThreshold[0].Curve, sized);
        ReviewPlan[] plans = [];
        if (sized.Looks.Count > 0)
        {
            var search = new PlanSearch(simulation.Expected, sized.Looks, thresholds[0]);
            plans = new ReviewPlan[advice.Length];
            Simulation.SideBySide(execution, simulation.Expected.Count).For(null, plans.Length, policy =>
                plans[policy] = search.Best(advice[policy], offer));
        }
        return new(valuation, sized, simulation, byThreshold)
        {
            Advice = advice,
            Plans = plans,
            Verdict = Verdict.Of(advice, offer.NetBenefit, byThreshold[0].Ceiling.Value, population, plans),
        };
    }

    private ThresholdValue AtThreshold(double wtp, Simulation simulation, PerfectInformation perfect)
    {
        Expectations expected = simulation.Expected;
        double[] followUps = expected.FollowUps;
        Choice today = expected.Today(wtp);

        // The last place is for knowing the curves exactly.
        var values = new InformationValue[followUps.Length + 1];
        Simulation.SideBySide(execution, expected.Count).For(null, values.Length, look =>
            values[look] = look == followUps.Length ? perfect.OfCurves(today, wtp) : Evsi(look));
        InformationValue curves = values[^1];
        var curve = new EvsiCurve(followUps, values[..^1], curves, reviews);
        InformationValue evpi = perfect.OfEverything(curves, wtp);
        return new(wtp, evpi, curve)
        {
            CurvesEvppi = perfect.AreCurvesEverything ? null : curves,
            PopulationEvpi = research.Population is null ? null : evpi.Times(research.Population.Arriving()),
            Evsi = Array.ConvertAll(listed, Estimate),
        };

        InformationValue Evsi(int look)
        {
            // The check has already valued some follow-ups.
            EvsiCheck? known = simulation.Checks.FirstOrDefault(check => check.FollowUp == followUps[look]);
            if (known is not null && wtp.Equals(thresholds[0]))
                return known.Estimate;
            return expected.Evsi(look, today, wtp);
        }

        FollowUpEstimate Estimate(double time) =>
            new(time, curve.At(time), simulation.Deaths[Array.IndexOf(followUps, time)]);
    }
}

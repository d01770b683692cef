using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>Is it worth waiting for a trial to mature, and for how long?</summary>
public static class FollowUp
{
    private const int MostFollowUps = 50;
    private const int MostRecruits = 1_000_000;

    /// <summary>The EVPI, the EVSI of further follow-up and, given a population, the verdict.</summary>
    /// <param name="survival">Draws of each arm's overall survival, such as <see cref="Extrapolation.Average"/>.</param>
    /// <param name="netBenefit">What turns them into net benefit.</param>
    /// <param name="followUps">Lengths of further follow-up, counted from now.</param>
    /// <param name="research">The method, drop-out, recruitment, population and costs.</param>
    /// <param name="seed">The seed of the simulated futures.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static FollowUpValue Value(
        CurveDraws survival,
        NetBenefit netBenefit,
        IEnumerable<double> followUps,
        Research? research = null,
        long seed = 1,
        Execution? execution = null) =>
        Sharing(SharedFutures.None, survival, netBenefit, followUps, research, seed, execution);

    /// <summary>
    /// Scenarios: what <see cref="Value"/> gives for each of several net benefits. Those that come from one call of
    /// <see cref="EconomicResults.With"/>, and keep its horizon and endpoints, share their simulated futures. Each is
    /// made as it is reached.
    /// </summary>
    /// <param name="survival">Draws of each arm's overall survival.</param>
    /// <param name="netBenefits">What turns them into net benefit, in each scenario.</param>
    /// <param name="followUps">Lengths of further follow-up, counted from now.</param>
    /// <param name="research">The method, drop-out, recruitment, population and costs.</param>
    /// <param name="seed">The seed of the simulated futures.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static IEnumerable<FollowUpValue> ValueEach(
        CurveDraws survival,
        IEnumerable<NetBenefit> netBenefits,
        IEnumerable<double> followUps,
        Research? research = null,
        long seed = 1,
        Execution? execution = null)
    {
        double[] listed = [.. followUps];
        var shared = new SharedFutures();
        foreach (NetBenefit netBenefit in netBenefits)
            yield return Sharing(shared, survival, netBenefit, listed, research, seed, execution);
    }

    /// <summary><see cref="Value"/>, from futures that earlier analyses simulated where they serve.</summary>
    internal static FollowUpValue Sharing(
        SharedFutures shared,
        CurveDraws survival,
        NetBenefit netBenefit,
        IEnumerable<double> followUps,
        Research? research,
        long seed,
        Execution? execution)
    {
        research ??= new();
        execution ??= Execution.Default;
        double[] listed = Sorting.Distinct([.. followUps.Select(time => Require.Positive(time, "A follow-up"))]);
        Require.Between(listed.Length, 1, MostFollowUps, "The number of follow-ups");
        Check(survival.RequireAllArms().Trial, research);
        var random = new RandomSource(seed);
        Valuation valuation = netBenefit.Value(survival, random, execution);
        AccessChecks.Rebate(research, valuation.Outcomes);
        return new FollowUpAnalysis(valuation, netBenefit.Thresholds, listed, research, shared, execution).Run(random);
    }

    /// <summary>Refuses research that cannot be valued.</summary>
    internal static void Check(Trial trial, Research research)
    {
        if (trial.Arms.Count < 2)
        {
            throw new InputException("Information has value only for a choice between arms, and this trial has one, "
                + $"\"{trial.Control.Name}\". Name the column of arms, keep at least two, or add `comparators`.");
        }
        CheckResearch(trial, research);
    }

    /// <summary>Those checks that need no comparators, and so can be made before anything is fitted.</summary>
    internal static void CheckResearch(Trial trial, Research research)
    {
        Require.NotNegative(research.Lag, "The lag");
        AccessChecks.Terms(research);
        foreach (int patients in research.RecruitsToCompare)
            CheckResearch(trial, research.WithRecruits(patients));
        if (research.CutEarlierBy is { } gaps)
            CheckCuts(trial, gaps);
        CheckDropout(research.Dropout);
        foreach (string arm in research.DropoutByArm?.Keys ?? [])
        {
            if (!trial.Arms.Any(each => each.Name == arm && each.HasPatients))
            {
                string arms = Words.List(trial.Arms.Where(each => each.HasPatients).Select(each => each.Name));
                throw new InputException($"Drop-out is given for \"{arm}\", but the arms with patients are {arms}.");
            }
            CheckDropout(research.DropoutIn(arm));
        }
        if (research.Recruitment is { } recruitment)
        {
            if (research.RecruitsToCompare.Count == 0)
                Require.Between(recruitment.Patients, 1, MostRecruits, "The number of recruits");
            Require.NotNegative(recruitment.Over, "The length of recruitment");
        }
        else if (research.NewTrial || trial.Arms.All(arm => arm.Followed == 0))
        {
            string problem = research.NewTrial
                ? "A new trial needs patients."
                : "Every patient has died or left follow-up, so waiting would show nothing.";
            throw new InputException($"{problem} Add `research.recruit` to value new patients.");
        }
        if (research.Population is { } population && population.Unit != trial.Unit)
        {
            throw new InputException($"The population is in {Words.Key(population.Unit)}, but the trial is in "
                + $"{Words.Key(trial.Unit)}. Use the trial's unit.");
        }
    }

    private static void CheckCuts(Trial trial, IReadOnlyDictionary<Endpoint, double> gaps)
    {
        Endpoint[] recorded = [Endpoint.Overall, .. Endpoints.Secondary.Where(trial.Has)];
        double longest = Endpoints.Secondary.Where(trial.Has).Select(each => trial.For(each).LastTime)
            .Append(trial.LastTime).Max();
        foreach ((Endpoint endpoint, double gap) in gaps)
            Require.Between(gap, 0, longest, $"The time by which {endpoint.Describe()} was cut earlier");
        if (recorded.Length > 1 && Array.TrueForAll(recorded, endpoint => gaps.GetValueOrDefault(endpoint) > 0))
        {
            throw new InputException("Every endpoint is said to have been cut earlier than the latest. Count from the "
                + "latest of their cuts, so that one has 0.");
        }
    }

    private static void CheckDropout(Distribution rate)
    {
        string subject = rate.IsFixed ? "The drop-out rate" : "The drop-out rate's lowest percentile";
        Require.NotNegative(rate.Quantile(0.01), subject);
    }
}

using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Design;

/// <summary>
/// The posterior of a finished two-arm trial whose survival times and costs are both censored. Every summary is a
/// median, because mean survival under a Weibull model, and so net benefit, has no posterior mean.
/// </summary>
public sealed class CostEffectiveness
{
    private const int MostDraws = 1 << 20;
    private const double LeastEffective = 30;

    private CostEffectiveness(ArmEstimate[] arms, Prior[][] priors, List<Note> notes)
    {
        Arms = arms;
        Priors = priors;
        Notes = notes;
        EffectDraws = Difference(arms[1].MeanTimes, arms[0].MeanTimes);
        CostDraws = Difference(arms[1].Costs, arms[0].Costs);
        Effect = new(EffectDraws, EffectiveDraws);
        Cost = new(CostDraws, EffectiveDraws);
    }

    /// <summary>The control, then the treatment.</summary>
    public IReadOnlyList<ArmEstimate> Arms { get; }

    /// <summary>The gain in mean survival, treatment minus control, in the trial's unit.</summary>
    public CredibleInterval Effect { get; }

    /// <summary>The extra mean cost, treatment minus control.</summary>
    public CredibleInterval Cost { get; }

    /// <summary>
    /// The median extra cost over the median gain; NaN where their signs differ, so that one arm dominates.
    /// </summary>
    public double Icer => Cost.Median * Effect.Median > 0 ? Cost.Median / Effect.Median : double.NaN;

    /// <summary>The priors used, and any reason for doubt.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>Each arm's analysis priors, as they were used.</summary>
    internal Prior[][] Priors { get; }

    internal double[] EffectDraws { get; }

    internal double[] CostDraws { get; }

    private double EffectiveDraws => Math.Min(Arms[0].EffectiveDraws, Arms[1].EffectiveDraws);

    /// <summary>Fits each arm's joint model of survival and cost.</summary>
    /// <param name="trial">Two arms, in which every patient who died has a <see cref="Patient.Cost"/>.</param>
    /// <param name="plan">
    /// The model, priors and treatment of censored costs; by default Weibull-gamma with Beavers and Stamey's priors.
    /// </param>
    /// <param name="draws">The number of posterior draws.</param>
    /// <param name="seed">The seed of the simulation.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static CostEffectiveness Of(
        Trial trial, AnalysisPlan? plan = null, int draws = 10_000, long seed = 1, Execution? execution = null)
    {
        plan ??= new();
        execution ??= Execution.Default;
        Require.Between(draws, 100, 10_000_000, "The number of draws");
        ArmData[] data = CostData.Of(trial, plan);
        Prior[][] priors = ArmPriors.Of(plan, PriorScale.Of(data[0], data[1]));
        var arms = new ArmEstimate[2];
        List<Note>[] doubts = [[], []];
        RandomSource random = new RandomSource(seed).Fork("cea");
        execution.For("Posteriors", 2, arm =>
        {
            string name = trial.Arms[arm].Name;
            RandomSource stream = random.Fork(arm);
            var posterior = new ArmPosterior(plan, priors[arm]);
            posterior.Fit(data[arm], stream);
            while (posterior.Count is > 0 and < MostDraws && posterior.Effective < draws)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                posterior.Double();
            }
            Check(posterior, name, doubts[arm]);
            arms[arm] = new(name, plan.Model, posterior, draws, stream);
            CostData.Warn(data[arm], arms[arm], plan, priors[arm], doubts[arm]);
        });
        return new(arms, priors, [.. PlanNotes.Of(plan, priors), .. doubts[0], .. doubts[1]]);
    }

    /// <summary>
    /// The incremental net monetary benefit, at this willingness to pay for a unit of the trial's time.
    /// </summary>
    public CredibleInterval NetBenefit(double wtp) =>
        new(Difference(Arms[1].NetBenefits(wtp), Arms[0].NetBenefits(wtp)), EffectiveDraws);

    /// <summary>
    /// The posterior probability that the incremental net benefit is positive: one point of the acceptability curve.
    /// </summary>
    public double ProbabilityPositive(double wtp)
    {
        Require.NotNegative(wtp, "The willingness to pay");
        int positive = 0;
        for (int i = 0; i < EffectDraws.Length; i++)
            positive += wtp * EffectDraws[i] > CostDraws[i] ? 1 : 0;
        return (double)positive / EffectDraws.Length;
    }

    /// <summary>The Monte Carlo error of <see cref="ProbabilityPositive"/>.</summary>
    public double ProbabilityStandardError(double wtp) =>
        PowerEstimate.ErrorOf(ProbabilityPositive(wtp), EffectiveDraws);

    private static void Check(ArmPosterior posterior, string arm, List<Note> notes)
    {
        if (posterior.Effective < LeastEffective)
        {
            throw new InputException($"The posterior of arm \"{arm}\" could not be sampled. "
                + "Its data and priors are probably far apart: "
                + "check the units of time and money against the priors, or try another model.");
        }
        if (!posterior.IsSound())
        {
            notes.Add(Note.Warning($"The posterior of arm \"{Mention.Name(arm)}\" is irregular, "
                + $"so its limits are unreliable. More informative priors would steady it."));
        }
    }

    private static double[] Difference(double[] treatment, double[] control)
    {
        double[] difference = [.. treatment];
        Simd.AddScaled(difference, -1, control);
        return difference;
    }
}

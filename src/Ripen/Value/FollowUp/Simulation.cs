using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Value.Futures;

namespace Ripen.Value;

/// <summary>A simulated future for each draw, what each would lead one to expect, and a check on that.</summary>
internal sealed class Simulation
{
    // Roughly, for one patient in one future.
    private const double SecondsPerPatient = 5e-9;

    // Follow-ups that are valued side by side hold about this many futures between them, which bounds their memory.
    private const int FuturesAtOnce = 1_000_000;

    private Simulation(Valuation valuation, ArmGroup[] groups, EvsiMethod method, Learnt[] learnt)
    {
        Valuation = valuation;
        Groups = groups;
        Method = method;
        Expected = Expectations.Join(Array.ConvertAll(learnt, static group => group.Expected));
        Deaths = new double[Expected.FollowUps.Length];
        foreach (Learnt group in learnt)
            Simd.AddScaled(Deaths, 1, group.Deaths);
        UsedRegression = Array.Exists(learnt, static group => group.UsedRegression);
        Notes = [.. learnt.SelectMany(group => group.Notes).Distinct()];
    }

    /// <summary>The draws behind the futures, with their outcomes.</summary>
    public Valuation Valuation { get; }

    /// <summary>Either each arm alone or, where their draws depend on one another, all together.</summary>
    public IReadOnlyList<ArmGroup> Groups { get; }

    public EvsiMethod Method { get; }

    /// <inheritdoc cref="Learnt.UsedRegression"/>
    public bool UsedRegression { get; }

    public Expectations Expected { get; }

    /// <summary>The expected number of new deaths at each look.</summary>
    public double[] Deaths { get; }

    public IReadOnlyList<EvsiCheck> Checks { get; private set; } = [];

    public List<Note> Notes { get; }

    /// <param name="valuation">The draws and their outcomes.</param>
    /// <param name="research">The method, drop-out and recruitment.</param>
    /// <param name="followUps">Every length of follow-up at which expectations are wanted, rising.</param>
    /// <param name="checkedLooks">The places of those at which the method is checked.</param>
    /// <param name="wtp">The threshold of that check, and by which summaries are chosen.</param>
    /// <param name="random">The source of the futures.</param>
    /// <param name="shared">The futures of earlier analyses.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static Simulation Run(
        Valuation valuation,
        Research research,
        double[] followUps,
        int[] checkedLooks,
        double wtp,
        RandomSource random,
        SharedFutures shared,
        Execution execution)
    {
        RandomSource futures = random.Fork("futures");
        ArmGroup[] groups = Array.ConvertAll(Partition(valuation), arms =>
            new ArmGroup(shared.StudyOf(arms, valuation.Curves, research, followUps, futures), valuation, wtp));
        RequireRoom(groups, followUps.Length);
        if (research.Method == EvsiMethod.Mcmc && Array.Exists(groups, InnerChains.HasSeveralPosteriors))
        {
            return NestedInstead($"The mcmc method updates one posterior at a time, and here waning, a comparator or "
                + $"an uncertain ratio ties the arms' curves to more than that.");
        }
        Simulation first = Learn(research.Method);
        EvsiCheck? failed = first.Checks.FirstOrDefault(check => !check.Agree);
        if (failed is null || research.Method != EvsiMethod.Regression)
            return first;

        Mention followUp = Mention.Time(failed.FollowUp, valuation.Curves.Overall.Trial.Unit);
        return NestedInstead($"Regression failed its check: for {followUp} of follow-up it gave an EVSI of "
            + $"{Mention.Benefit(failed.Estimate.Value)}, and reweighting the draws gave "
            + $"{Mention.Benefit(failed.Second.Value)}.");

        Simulation NestedInstead(Phrase reason)
        {
            Simulation exact = Learn(EvsiMethod.Nested);
            Phrase repair = $"{reason} The nested method, which uses the whole of the new data, was used instead.";
            exact.Notes.Insert(0, Note.Repair(repair));
            return exact;
        }

        Simulation Learn(EvsiMethod method)
        {
            Learnt[] learnt = Array.ConvertAll(groups, group =>
                Learner.Learn(method, group, random.Fork("inner").Fork(group.Arms[0]), execution));
            var simulation = new Simulation(valuation, groups, method, learnt);
            var check = new SelfCheck(groups, learnt, checkedLooks, execution);
            simulation.Checks = method == EvsiMethod.Regression ? check.ByReweighting() : check.ByRegression();
            return simulation;
        }
    }

    /// <summary>The threads on which follow-ups of so many futures may be valued side by side.</summary>
    public static Execution SideBySide(Execution execution, int futures) =>
        execution with { Threads = Math.Clamp(FuturesAtOnce / futures, 1, execution.Threads) };

    private static int[][] Partition(Valuation valuation)
    {
        int[] arms = [.. Enumerable.Range(0, valuation.Curves.Overall.Trial.Arms.Count)];
        bool areIndependent = valuation.FollowsFromCurves
            && Array.TrueForAll(valuation.Curves.All, draws => draws.Blocks.Count == arms.Length);
        return areIndependent ? Array.ConvertAll(arms, static arm => new[] { arm }) : [arms];
    }

    private static void RequireRoom(ArmGroup[] groups, int looks)
    {
        int draws = groups[0].Plan.Draws;
        int columns = groups.Sum(group => group.Drawn.Sum(arm => arm.Columns.Length));
        long patients = groups.Sum(group => group.Plan.Cohorts.Sum(cohort => (long)cohort.Stratum.Members.Length));
        string job = $"Simulating {Words.Count(draws, "future")} of {Words.Count(patients, "patient")} at "
            + $"{Words.Count(looks, "follow-up")}";
        const string Remedy = "Lower `draws`, or the number of follow-ups or recruits.";
        Workload.RequireMemory(2.0 * sizeof(float) * draws * looks * columns, job, Remedy);
        Workload.RequireTime(SecondsPerPatient * draws * patients, job, Remedy);
    }
}

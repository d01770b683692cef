using Ripen.Numerics;
using static Ripen.Design.Parameters;

namespace Ripen.Design;

/// <summary>Warns of designs that can be simulated, but will mislead.</summary>
internal static class DesignWarnings
{
    private const double NotableShare = 0.01;

    // The coefficient of variation of mean survival past which a few draws decide every expectation.
    private const double LongTailVariation = 3;

    public static Note NothingToLearn => Note.Warning(
        "The design's values are all fixed, so a trial has nothing to teach and no value. "
        + "Give distributions to get the net benefit of each size.");

    /// <summary>What can be seen before any trial is simulated.</summary>
    public static void Add(TrialDesign design, Prior[][] priors, List<Note> notes)
    {
        string[] names = design.Analysis.Model.Names();
        for (int arm = 0; arm < 2; arm++)
        {
            double[] typical = design.Arm(arm).Medians();
            for (int i = 0; i < typical.Length; i++)
            {
                string subject = $"The design's {names[i]} in the {TrialDesign.ArmName(arm)} arm";
                if (priors[arm][i].Doubts(typical[i]))
                    notes.Add(PlanNotes.Conflict(subject, typical[i], priors[arm][i], i));
                AddRedrawn(subject, design.Arm(arm).Quantities[i], notes);
            }
            if (design.Arm(arm).IsNormal)
                AddNegatives(arm, typical, notes);
        }

        if (design.Censoring is { } censoring)
        {
            AddRedrawn("The censoring time", censoring, notes);
        }
        else
        {
            notes.Add(Note.Assumption(
                "There is no censoring time, so every patient who does not drop out is followed until death."));
        }
        if (design.Dropout is { } dropout)
            AddRedrawn("The time of drop-out", dropout.Time, notes);
        if (design.Analysis.CensoredCosts == CensoredCosts.Bound || design.Simulated != design.Analysis.Model)
        {
            notes.Add(Note.Assumption("The ceiling is that of an unbiased analysis. "
                + "This one does not match how the data arise, so a very large trial may settle elsewhere."));
        }
    }

    /// <summary>
    /// Judges the pull of the prior on the Weibull's scale where it is strongest: at the smallest size that can be
    /// analysed.
    /// </summary>
    public static void AddPull(TrialDesign design, Prior[][] priors, SimulatedTrials[] rising, List<Note> notes)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            SimulatedTrials? smallest = Array.Find(rising, trials => trials.Deaths(arm) >= ArmPosterior.LeastDeaths);
            if (design.Arm(arm).IsNormal || smallest is null)
                continue;
            double[] typical = design.Arm(arm).Medians();
            string subject = $"In a trial of {Words.Count(smallest.Patients, "patient")}, "
                + $"the design's scale in the {TrialDesign.ArmName(arm)} arm";
            double deaths = smallest.Deaths(arm);
            PlanNotes.WarnOfPull(subject, typical[Spread], typical[Location], deaths, priors[arm][Location], notes);
        }
    }

    public static void AddUnreliable(SimulatedTrials trials, List<Note> notes)
    {
        int unreliable = trials.Unreliable;
        if (unreliable == 0)
            return;
        int count = trials.Reliable.Length;
        int tooFewDeaths = 0;
        for (int trial = 0; trial < count; trial++)
        {
            if (Math.Min(trials.DeathCounts[0][trial], trials.DeathCounts[1][trial]) < ArmPosterior.LeastDeaths)
                tooFewDeaths++;
        }
        notes.Add(Note.Warning($"With {Words.Count(trials.Patients, "patient")}, "
            + $"{Words.Number(unreliable)} of {Words.Count(count, "simulated trial")} had no reliable analysis "
            + $"({Words.Number(tooFewDeaths)} with fewer than {ArmPosterior.LeastDeaths} deaths in an arm, "
            + $"{Words.Number(unreliable - tooFewDeaths)} with an irregular posterior). They count as failures, "
            + $"which lowers the probability of success by at most {Words.Number((double)unreliable / count, 2)}."));
    }

    /// <summary>A Weibull's mean grows without limit as its shape nears zero.</summary>
    public static void AddLongTails(DesignDraws truths, List<Note> notes)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            double[] means = truths.MeanTimes[arm];
            if (!(Statistics.Variance(means) > Math.Pow(LongTailVariation * Statistics.Mean(means), 2)))
                continue;
            notes.Add(Note.Warning($"The design lets mean survival in the {TrialDesign.ArmName(arm)} arm "
                + $"reach {Words.Number(means.Max())}, so a few draws dominate the values of information, "
                + "which cannot be trusted. Power and assurance are unaffected. "
                + "Use a narrower design prior, keeping a Weibull's shape well away from zero."));
        }
    }

    private static void AddRedrawn(string subject, Distribution quantity, List<Note> notes)
    {
        if (quantity.IsFixed || quantity.Cdf(0) <= NotableShare)
            return;
        notes.Add(Note.Repair($"{subject} is {quantity}, of which {Words.Percent(quantity.Cdf(0))} is not above zero. "
            + "Those draws were redrawn, which raises its mean."));
    }

    // Over all patients, cost is normal with mean start + rate·mean and variance cost-sd² + (rate·sd)².
    private static void AddNegatives(int arm, double[] typical, List<Note> notes)
    {
        double meanCost = typical[Start] + typical[Rate] * typical[Location];
        double costSd = double.Hypot(typical[Dispersion], typical[Rate] * typical[Spread]);
        double sdsAboveZero = Math.Min(typical[Location] / typical[Spread], meanCost / costSd);
        double share = Special.NormalCdf(-sdsAboveZero);
        if (share > NotableShare)
        {
            notes.Add(Note.Warning($"About {Words.Percent(share)} of the {TrialDesign.ArmName(arm)} arm's normal times "
                + "or costs are negative and were redrawn, so the simulated patients have higher means than the design "
                + "states. The weibull-gamma model suits such skewed data better."));
        }
    }
}

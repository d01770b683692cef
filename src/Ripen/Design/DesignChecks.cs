using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>Refuses designs that cannot be simulated, and warns of those that will mislead.</summary>
internal static class DesignChecks
{
    public const int LeastPatients = 4;
    public const int MostPatients = 1_000_000;
    public const int LeastTrials = 100;
    public const int MostTrials = 1_000_000;

    private const double NotableShare = 0.01;

    public static void Refuse(TrialDesign design, int[] sizes, double[] wtp)
    {
        if (sizes.Length == 0 || wtp.Length == 0)
            throw new InputException("A design needs at least one size and one willingness to pay.");
        foreach (int size in sizes)
            Require.Between(size, LeastPatients, MostPatients, "The number of patients");
        foreach (double value in wtp)
            Require.NotNegative(value, "The willingness to pay");
        Require.Between(design.Threshold, 0.5, 0.999, "The threshold of posterior probability");
        Require.Between(design.Target ?? 0.5, 0.01, 0.999, "The target");
        Require.Between(design.Trials, LeastTrials, MostTrials, "The number of simulated trials");
        Require.NotNegative(design.Lag, "The lag");
        bool normal = design.Analysis.Model == CostModel.NormalNormal;
        if (normal != (design.Simulated == CostModel.NormalNormal))
            throw new InputException("The true model and the analysis's may differ only in having gamma or log-normal costs.");
        if (design.Control.IsNormal != normal || design.Treatment.IsNormal != normal)
            throw new InputException($"The model is {Words.Key(design.Analysis.Model)}, so both arms must have {(normal ? "normal" : "Weibull")} survival.");
        if (design.Censoring is { } censoring && Positive.Fault(censoring) is { } fault)
            throw new InputException($"The censoring time is {censoring}, so patients are not followed and no events are possible. {fault}");
        if (design.Population is not null && design.Censoring is null)
            throw new InputException("The net benefit of a trial depends on when it ends. Give a censoring time.");
    }

    /// <summary>Refuses a design whose largest size expects too few deaths to be analysed.</summary>
    public static void RefuseWithoutEvents(TrialDesign design, SimulatedTrials largest)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            if (largest.Deaths(arm) < ArmPosterior.LeastDeaths)
            {
                throw new InputException($"With {Words.Count(largest.Patients, "patient")}, the {TrialDesign.ArmName(arm)} arm expects {Words.Number(largest.Deaths(arm))} deaths: "
                    + $"next to no events are possible, and an analysis needs {ArmPosterior.LeastDeaths} an arm. Lengthen the censoring time ({design.Censoring?.ToString() ?? "none"}) "
                    + $"or raise n, and check that censoring and {design.Analysis.Model.Names()[Parameters.Location]} are in one unit of time.");
            }
        }
    }

    public static void Warn(TrialDesign design, Prior[][] priors, List<Note> notes)
    {
        string[] names = design.Analysis.Model.Names();
        for (int arm = 0; arm < 2; arm++)
        {
            Distribution[] quantities = design.Arm(arm).Quantities;
            var typical = new double[Parameters.Count];
            for (int i = 0; i < typical.Length; i++)
            {
                typical[i] = Positive.Quantile(quantities[i], 0.5);
                string subject = $"The design's {names[i]} in the {TrialDesign.ArmName(arm)} arm";
                if (priors[arm][i].Doubts(typical[i]))
                    notes.Add(PlanNotes.Conflict(subject, typical[i], priors[arm][i], i));
                NoteRedrawn(subject, quantities[i], notes);
            }
            if (design.Arm(arm).IsNormal)
                WarnOfNegatives(arm, typical, notes);
        }
        if (design.Censoring is null)
            notes.Add(Note.Assumption("There is no censoring time, so every patient who does not drop out is followed until death."));
        else
            NoteRedrawn("The censoring time", design.Censoring, notes);
        if (design.Dropout is { } dropout)
            NoteRedrawn("The time of drop-out", dropout.Time, notes);
        if (design.Analysis.CensoredCosts == CensoredCosts.Bound || design.Simulated != design.Analysis.Model)
            notes.Add(Note.Assumption("The ceiling is that of an unbiased analysis. This one does not match how the data arise, so a very large trial may settle elsewhere."));
    }

    /// <summary>Judges the pull of the prior on the Weibull's scale where it is strongest: at the smallest size that can be analysed.</summary>
    public static void WarnOfPull(TrialDesign design, Prior[][] priors, SimulatedTrials[] rising, List<Note> notes)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            if (design.Arm(arm).IsNormal || Array.Find(rising, trials => trials.Deaths(arm) >= ArmPosterior.LeastDeaths) is not { } smallest)
                continue;
            Distribution[] quantities = design.Arm(arm).Quantities;
            PlanNotes.WarnOfPull($"In a trial of {Words.Count(smallest.Patients, "patient")}, the design's scale in the {TrialDesign.ArmName(arm)} arm",
                Positive.Quantile(quantities[Parameters.Spread], 0.5), Positive.Quantile(quantities[Parameters.Location], 0.5),
                smallest.Deaths(arm), priors[arm][Parameters.Location], notes);
        }
    }

    public static void WarnOfUnreliable(SimulatedTrials trials, List<Note> notes)
    {
        int count = trials.Reliable.Length, barren = 0;
        if (trials.Unreliable == 0)
            return;
        for (int trial = 0; trial < count; trial++)
            barren += Math.Min(trials.DeathCounts[0][trial], trials.DeathCounts[1][trial]) < ArmPosterior.LeastDeaths ? 1 : 0;
        notes.Add(Note.Warning($"With {Words.Count(trials.Patients, "patient")}, {Words.Number(trials.Unreliable)} of {Words.Count(count, "simulated trial")} had no reliable analysis "
            + $"({Words.Number(barren)} with fewer than {ArmPosterior.LeastDeaths} deaths in an arm, {Words.Number(trials.Unreliable - barren)} with an irregular posterior). "
            + $"They count as failures, which lowers the probability of success by at most {Words.Number((double)trials.Unreliable / count, 2)}."));
    }

    private static void NoteRedrawn(string subject, Distribution quantity, List<Note> notes)
    {
        if (!quantity.IsFixed && quantity.Cdf(0) > NotableShare)
            notes.Add(Note.Repair($"{subject} is {quantity}, of which {Words.Percent(quantity.Cdf(0))} is not above zero. Those draws were redrawn, which raises its mean."));
    }

    private static void WarnOfNegatives(int arm, double[] typical, List<Note> notes)
    {
        double sd = typical[Parameters.Spread], mean = typical[Parameters.Location], rate = typical[Parameters.Rate];
        double costSd = double.Hypot(typical[Parameters.Dispersion], rate * sd);
        double share = Special.NormalCdf(-Math.Min(mean / sd, (typical[Parameters.Start] + rate * mean) / costSd));
        if (share > NotableShare)
        {
            notes.Add(Note.Warning($"About {Words.Percent(share)} of the {TrialDesign.ArmName(arm)} arm's normal times or costs are negative and were redrawn, "
                + "so the simulated patients have higher means than the design states. The weibull-gamma model suits such skewed data better."));
        }
    }
}

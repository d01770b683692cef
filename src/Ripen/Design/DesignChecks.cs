namespace Ripen.Design;

/// <summary>Refuses designs that cannot be simulated.</summary>
internal static class DesignChecks
{
    public const int LeastPatients = 4;
    public const int MostPatients = 1_000_000;
    public const int LeastTrials = 100;
    public const int MostTrials = 1_000_000;

    // Rough costs: an analysis evaluates some hundreds of draws at every patient, and a bound adds an integral to each.
    private const double SecondsPerPatient = 1e-6;
    private const double BoundSlowdown = 10;

    // Each size keeps two arms' five estimates and deaths for every trial.
    private const double BytesPerTrial = 12 * sizeof(double);

    public static void Refuse(TrialDesign design, int[] sizes, double[] wtp)
    {
        if (sizes.Length == 0 || wtp.Length == 0)
            throw new InputException("A design needs at least one size and one willingness to pay.");
        foreach (int size in sizes)
            Require.Between(size, LeastPatients, MostPatients, "The number of patients");
        foreach (double value in wtp)
            Require.NotNegative(value, "The willingness to pay");
        Require.Between(design.Threshold, 0.5, 0.999, "The threshold of posterior probability");
        if (design.Target is { } target)
            Require.Between(target, 0.01, 0.999, "The target");
        Require.Between(design.Trials, LeastTrials, MostTrials, "The number of simulated trials");
        Require.NotNegative(design.Lag, "The lag");

        CostModel model = design.Analysis.Model;
        bool normal = model == CostModel.NormalNormal;
        if (normal != (design.Simulated == CostModel.NormalNormal))
        {
            throw new InputException(
                "The true model and the analysis's may differ only in having gamma or log-normal costs.");
        }
        if (design.Control.IsNormal != normal || design.Treatment.IsNormal != normal)
        {
            string survival = normal ? "normal" : "Weibull";
            throw new InputException($"The model is {Words.Key(model)}, so both arms must have {survival} survival.");
        }
        if (design.Censoring is { } censoring && Positive.Fault(censoring) is { } fault)
        {
            throw new InputException(
                $"The censoring time is {censoring}, so patients are not followed and no events are possible. {fault}");
        }
        if (design.Population is not null && design.Censoring is null)
            throw new InputException("The net benefit of a trial depends on when it ends. Give a censoring time.");
        RefuseTooLarge(design, sizes, wtp.Length);
    }

    private static void RefuseTooLarge(TrialDesign design, int[] sizes, int thresholds)
    {
        string job = $"{Words.Count(design.Trials, "trial")} at each of {Words.Count(sizes.Length, "size")}, "
            + $"up to {Words.Count(sizes[^1], "patient")},";
        const string Remedy = "Simulate fewer trials, or list fewer or smaller sizes.";
        Workload.RequireMemory((double)design.Trials * sizes.Length * (BytesPerTrial + thresholds), job, Remedy);

        double patients = 0;
        foreach (int size in sizes)
            patients += (double)size * design.Trials;
        double slowdown = design.Analysis.CensoredCosts == CensoredCosts.Bound ? BoundSlowdown : 1;
        Workload.RequireTime(patients * SecondsPerPatient * slowdown, job, Remedy);
    }

    /// <summary>Refuses a design whose largest size expects too few deaths to be analysed.</summary>
    public static void RefuseWithoutEvents(TrialDesign design, SimulatedTrials largest)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            double deaths = largest.Deaths(arm);
            if (deaths >= ArmPosterior.LeastDeaths)
                continue;
            string censoring = design.Censoring?.ToString() ?? "none";
            string location = design.Analysis.Model.Names()[Parameters.Location];
            throw new InputException($"With {Words.Count(largest.Patients, "patient")}, "
                + $"the {TrialDesign.ArmName(arm)} arm expects {Words.Number(deaths)} deaths: "
                + $"next to no events are possible, and an analysis needs {ArmPosterior.LeastDeaths} an arm. "
                + $"Lengthen the censoring time ({censoring}) or raise n, "
                + $"and check that censoring and {location} are in one unit of time.");
        }
    }
}

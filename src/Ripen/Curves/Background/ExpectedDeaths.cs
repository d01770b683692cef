using Ripen.Trials;

namespace Ripen.Curves;

/// <summary>
/// Compares a trial's deaths with those that the life table alone would give over the same follow-up.
/// </summary>
internal static class ExpectedDeaths
{
    // Deaths are about Poisson, so a shortfall of more than this many times √expected is beyond chance.
    private const double StandardErrors = 2;

    private const string Remedy = "Check the age, the time unit and the table. If the patients are healthier than the "
        + "population, use `apply: after-trial`, or a `ratio` below 1.";

    /// <summary>
    /// A warning for each arm with too few deaths. An excess hazard cannot be fitted where there is none.
    /// </summary>
    public static List<Note> Check(MatchedPopulation population, Trial trial)
    {
        List<Note> notes = [];
        double allObserved = 0;
        double allExpected = 0;
        foreach (Arm arm in trial.Arms)
        {
            // expected = Σ weight·(H(exit) − H(entry)), with H each patient's population cumulative hazard.
            double observed = 0;
            double expected = 0;
            for (int i = 0; i < arm.Patients.Count; i++)
            {
                observed += arm.Patients[i].Event ? arm.Weights[i] : 0;
                expected += arm.Weights[i] * population.HazardWhileFollowed(arm.Patients[i]);
            }
            allObserved += observed;
            allExpected += expected;

            bool holdsInTrial = population.Use is not (BackgroundUse.AfterTrial or BackgroundUse.None);
            double allowance = holdsInTrial ? 0 : StandardErrors * Math.Sqrt(expected);
            if (observed >= expected - allowance)
                continue;
            string effect = holdsInTrial ? ", so its curve lies below its own Kaplan-Meier estimate" : "";
            Phrase finding = $"The arm \"{Mention.Name(arm.Name)}\" has {Shortfall(observed, expected)}{effect}.";
            notes.Add(Note.Warning(finding).Advising(Remedy));
        }
        if (population.Use == BackgroundUse.Likelihood && allObserved < allExpected)
        {
            throw new InputException($"The trial has {Shortfall(allObserved, allExpected)}, so there is no excess "
                + $"hazard for `apply: likelihood` to fit. {Remedy}");
        }
        return notes;
    }

    private static string Shortfall(double observed, double expected) =>
        $"fewer deaths ({Words.Number(observed)}) than the life table alone expects ({Words.Number(expected)})";
}

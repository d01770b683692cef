using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Whom further research will observe in one arm: the patients still followed, each from their own time, and any recruits.</summary>
internal sealed class ArmPlan
{
    private const int MostPairedPatients = 1500;

    public ArmPlan(int arm, CurveDraws survival, CurveDraws? progressionFree, Research research, double[] followUps)
    {
        Trial trial = survival.Trial;
        Patient[] followed = research.NewTrial ? [] : [.. trial.Arms[arm].Patients.Where(patient => patient.Followed)];
        followed = Array.ConvertAll(Sorting.Order(Array.ConvertAll(followed, static patient => patient.Time)), i => followed[i]);
        int total = research.Recruitment?.Patients ?? 0, recruits = (total + arm) / trial.Arms.Count;
        double[] entries = [.. Enumerable.Range(0, recruits).Select(i => research.Recruitment!.Over * (i + 0.5) / recruits)];
        double[] starts = [.. Array.ConvertAll(followed, static patient => patient.Time), .. new double[recruits]];
        (Arm, Patients, Dropout) = (arm, starts.Length, research.Dropout);
        Survival = new(survival.Of(arm), starts, [.. new double[followed.Length], .. entries], followUps);
        if (progressionFree is null)
            return;
        // A patient whose scans stopped well before their last contact is not assessed again.
        double slack = trial.Unit.PerYear() / 2;
        double[] delays = [.. followed.Select(patient => patient.Progression is { Event: false } free && free.Time >= patient.Time - slack ? 0 : double.PositiveInfinity), .. entries];
        Progression = new(progressionFree.Of(arm), starts, delays, followUps);
        Progressed = [.. Enumerable.Range(0, followed.Length).Where(i => followed[i].Progression!.Event)];
        Association = AssociationIn(trial.Arms[arm].Patients);
    }

    public int Arm { get; }

    /// <summary>How many will be observed.</summary>
    public int Patients { get; }

    public Cohort Survival { get; }

    /// <summary>The same patients, for progression-free survival; null if that is not modelled.</summary>
    public Cohort? Progression { get; }

    /// <summary>The places of the patients who have already progressed.</summary>
    public int[] Progressed { get; } = [];

    /// <summary>The θ of the Clayton copula between a patient's two times; Kendall's tau is θ/(θ + 2).</summary>
    public double Association { get; }

    public Distribution Dropout { get; }

    // Oakes's estimator: among pairs whose order is known on both endpoints, the odds of agreeing are θ + 1.
    private static double AssociationIn(IReadOnlyList<Patient> all)
    {
        int step = (all.Count + MostPairedPatients - 1) / MostPairedPatients;
        double agree = 0.5, differ = 0.5;
        for (int i = 0; i < all.Count; i += step)
        {
            for (int j = 0; j < i; j += step)
            {
                (Outcome a, Outcome b) = (all[i].Progression!, all[j].Progression!);
                int product = Order(all[i].Time, all[i].Event, all[j].Time, all[j].Event) * Order(a.Time, a.Event, b.Time, b.Event);
                agree += product > 0 ? 1 : 0;
                differ += product < 0 ? 1 : 0;
            }
        }
        return Math.Clamp(agree / differ - 1, 0.01, 30);

        static int Order(double first, bool firstSeen, double second, bool secondSeen) => first < second && firstSeen ? -1 : second < first && secondSeen ? 1 : 0;
    }
}

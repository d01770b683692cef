using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Whom further research will observe in one arm: the patients still followed, and any recruits.</summary>
internal sealed class Participants
{
    public Participants(Trial trial, int arm, IReadOnlyList<Trial> otherEndpoints, Research research, DataCuts cuts)
    {
        Arm own = trial.Arms[arm];
        List<Participant> all = research.NewTrial ? [] : FollowedPatients.Of(trial, arm, otherEndpoints, cuts);
        int followed = research.NewTrial ? 0 : own.Patients.Count(patient => patient.Followed && patient.Weight > 0);
        int recruits = RecruitsTo(trial, arm, research);
        if (recruits > 0)
        {
            int effective = Math.Max(1, (int)Math.Round(recruits * own.EffectiveSize / own.Patients.Count));
            all.AddRange(Recruits(trial, effective, research.Recruitment!.Over));
        }
        All = all;
        int alive = all.Count(each => each.Overall == Standing.AtRisk);
        PatientsEach = alive == 0 ? 1 : (followed + recruits) / (double)alive;
    }

    public IReadOnlyList<Participant> All { get; }

    /// <summary>How many real patients each stands for: 1, unless there are case weights.</summary>
    public double PatientsEach { get; }

    // Recruits are split evenly between the arms that have patients.
    private static int RecruitsTo(Trial trial, int arm, Research research)
    {
        if (research.Recruitment is null || !trial.Arms[arm].HasPatients)
            return 0;
        int before = trial.Arms.Take(arm).Count(each => each.HasPatients);
        return (research.Recruitment.Patients + before) / trial.Arms.Count(each => each.HasPatients);
    }

    // Recruit i of n enters at over·(i − ½)/n, and has the covariates of one of the trial's patients. Steps of the
    // golden ratio spread those evenly over the whole of recruitment, whatever the order of the file.
    private static IEnumerable<Participant> Recruits(Trial trial, int count, double over)
    {
        Patient[] patients = [.. trial.Arms.SelectMany(arm => arm.Patients)];
        double[] reached = Statistics.RunningTotals([.. trial.Arms.SelectMany(arm => arm.Weights)]);
        for (int i = 0; i < count; i++)
        {
            double share = (0.5 + i * Special.GoldenStep) % 1;
            Patient profile = patients[Sorting.CountBelow(reached, share * reached[^1])];
            yield return new(profile, 0, over * (i + 0.5) / count);
        }
    }
}

using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>What the judgements in an opinion amount to, alone and pooled.</summary>
public sealed class Elicitation
{
    private Elicitation(Opinion opinion, Trial? trial, string name)
    {
        opinion.CheckTimes(name);
        (Opinion, Name) = (opinion, name);
        (Experts, Pooled) = (opinion.Beliefs, new(opinion.Pool));
        Notes = [.. opinion.Pool.Notes.Concat(trial is null ? [] : Overclaims(trial)).Select(note => Opinion.In(name, note))];
    }

    /// <summary>Each expert's distribution, in the order given.</summary>
    public IReadOnlyList<ExpertBelief> Experts { get; }

    /// <summary>The pooled distribution, which is what a fit uses.</summary>
    public Belief Pooled { get; }

    /// <summary>Experts in conflict, stated limits that a fit gave up, and experts who claim more than the trial holds.</summary>
    public IReadOnlyList<Note> Notes { get; }

    internal Opinion Opinion { get; }

    internal string Name { get; }

    /// <summary>Fits and pools an opinion's judgements. Given the trial, it warns of any expert who claims more information than the trial holds.</summary>
    public static Elicitation Of(Opinion opinion, Trial? trial = null) => new(opinion, trial, opinion.Name ?? opinion.Kind);

    internal static Elicitation Of(Opinion opinion, Trial? trial, string name) => new(opinion, trial, name);

    private IEnumerable<Note> Overclaims(Trial trial)
    {
        int[] arms = Opinion.ArmsIn(Name, trial);
        int patients = arms.Sum(arm => trial.Arms[arm].Patients.Count), deaths = arms.Sum(arm => trial.Arms[arm].Events);
        string holder = arms.Length < trial.Arms.Count ? $"{Words.List(arms.Select(arm => trial.Arms[arm].Name))} {(arms.Length == 1 ? "has" : "have")}" : "the trial has";
        foreach (ExpertBelief expert in Experts)
        {
            EffectiveSampleSize size = expert.EffectiveSampleSize;
            long worthPatients = (long)Math.Round(size.Beta), worthDeaths = (long)Math.Round(size.Exponential);
            string? claim = size.Beta >= patients + 0.5 ? $"{Words.Count(worthPatients, "patient")}, and {holder} {Words.Number(patients)}"
                : size.Exponential >= deaths + 0.5 ? $"{Words.Count(worthDeaths, "death")}, and {holder} {Words.Number(deaths)}"
                : null;
            if (claim is not null)
                yield return Note.Warning($"{expert.Name} claims more information than the trial holds: the opinion is worth {claim}. Check that the expert means to be so sure.");
        }
    }
}

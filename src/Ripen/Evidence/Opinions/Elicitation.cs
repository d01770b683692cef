using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>What the judgements in an opinion amount to, alone and pooled.</summary>
public sealed class Elicitation
{
    private Elicitation(Opinion opinion, Trial? trial, string name)
    {
        opinion.CheckTimes(name);
        Opinion = opinion;
        Name = name;
        Experts = opinion.Beliefs;
        Pooled = new(opinion.Pool);
        IEnumerable<Note> overclaims = trial is null ? [] : Overclaims(trial);
        Notes = [.. opinion.Pool.Notes.Concat(overclaims).Select(note => Opinion.In(name, note))];
    }

    /// <summary>Each expert's distribution, in the order given.</summary>
    public IReadOnlyList<ExpertBelief> Experts { get; }

    /// <summary>The pooled distribution, which is what a fit uses.</summary>
    public Belief Pooled { get; }

    /// <summary>
    /// Experts in conflict, stated limits that a fit gave up, and experts who claim more than the trial holds.
    /// </summary>
    public IReadOnlyList<Note> Notes { get; }

    internal Opinion Opinion { get; }

    internal string Name { get; }

    /// <summary>
    /// Fits and pools an opinion's judgements. Given the trial, it warns of any expert who claims more information than
    /// the trial holds.
    /// </summary>
    public static Elicitation Of(Opinion opinion, Trial? trial = null) =>
        new(opinion, trial, opinion.Name ?? opinion.Kind);

    internal static Elicitation Of(Opinion opinion, Trial? trial, string name) => new(opinion, trial, name);

    private IEnumerable<Note> Overclaims(Trial trial)
    {
        Arm[] arms = Array.ConvertAll(Opinion.ArmsIn(Name, trial), arm => trial.Arms[arm]);
        int patients = arms.Sum(arm => arm.Patients.Count);
        int deaths = arms.Sum(arm => arm.Events);
        string verb = arms.Length == 1 ? "has" : "have";
        string names = Words.List(arms.Select(arm => arm.Name));
        string holder = arms.Length < trial.Arms.Count ? $"{names} {verb}" : "the trial has";
        foreach (ExpertBelief expert in Experts)
        {
            EffectiveSampleSize size = expert.EffectiveSampleSize;
            if ((Excess(size.Beta, patients, "patient") ?? Excess(size.Exponential, deaths, "death")) is { } claim)
            {
                yield return Note.Warning($"{expert.Name} claims more information than the trial holds: "
                    + $"the opinion is worth {claim}. Check that the expert means to be so sure.");
            }
        }

        string? Excess(double worth, int held, string noun) => worth >= held + 0.5
            ? $"{Words.Count((long)Math.Round(worth), noun)}, and {holder} {Words.Number(held)}"
            : null;
    }
}

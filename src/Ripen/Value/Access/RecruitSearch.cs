namespace Ripen.Value;

/// <summary>The best single review and any plan under each policy, with so many recruits.</summary>
internal sealed record RecruitTrial(
    int Patients, IReadOnlyList<WaitingAdvice> Advice, IReadOnlyList<ReviewPlan> Plans);

/// <summary>Searches between the listed numbers of recruits. Each number costs a simulation of its own.</summary>
/// <param name="research">The research, with the numbers to compare.</param>
/// <param name="valueOf">Values some research, always from the same random numbers.</param>
internal sealed class RecruitSearch(Research research, Func<Research, FollowUpValue> valueOf)
{
    private readonly List<RecruitTrial> tried = [];
    private FollowUpValue? best;
    private FollowUpValue? withNone;

    /// <summary>Every number that was valued, rising.</summary>
    public IReadOnlyList<RecruitTrial> Tried => [.. tried.OrderBy(each => each.Patients)];

    public List<Note> Notes { get; } = [];

    /// <summary>The value of the research with its best number of recruits.</summary>
    /// <param name="arms">The number of arms that take recruits.</param>
    public FollowUpValue Best(int arms)
    {
        foreach (int patients in research.RecruitsToCompare.Order())
            Try(patients);
        foreach (ResearchPolicy policy in best!.Advice.Select(advice => advice.Policy))
        {
            int[] sizes = [.. Tried.Select(each => each.Patients)];
            ResearchWorth Peak(int patients) => Try(patients).Advice.First(advice => advice.Policy == policy).Peak;
            EnbsSearch.BestSize(sizes, Peak, step: arms);
        }
        if (withNone is null || best == withNone)
            return best;

        // Among many numbers, one will seem to gain a little by chance. Where no research pays, none is clear either way.
        double gain = best.Verdict!.Enbs - withNone.Verdict!.Enbs;
        if (gain == 0 || gain > best.Verdict.StandardError)
            return best;
        string recruits = Words.Count(best.Research.Recruitment!.Patients, "patient");
        Notes.Add(Note.Assumption($"Recruiting {recruits} seemed to gain {Mention.Benefit(gain)} more than recruiting "
            + $"none. That is within simulation error, so none are advised."));
        return withNone;
    }

    // Where no number gains clearly, the one that comes nearest stands for them all.
    private static bool IsBetter(FollowUpValue one, FollowUpValue other)
    {
        if (one.Verdict!.Enbs != other.Verdict!.Enbs)
            return one.Verdict.Enbs > other.Verdict.Enbs;
        return one.Advice.Max(advice => advice.Peak.Enbs) > other.Advice.Max(advice => advice.Peak.Enbs);
    }

    private RecruitTrial Try(int patients)
    {
        if (tried.Find(each => each.Patients == patients) is { } known)
            return known;
        FollowUpValue value = valueOf(research.WithRecruits(patients));
        if (best is null || IsBetter(value, best))
            best = value;
        if (patients == 0)
            withNone = value;
        tried.Add(new(patients, value.Advice, value.Plans));
        return tried[^1];
    }
}

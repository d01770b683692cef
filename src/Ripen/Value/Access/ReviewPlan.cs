namespace Ripen.Value;

/// <summary>The best plan under one policy that, at each of <see cref="Research.Looks"/>, decides or goes on.</summary>
public sealed class ReviewPlan
{
    internal ReviewPlan(ResearchPolicy policy, double enbs, double standardError, IReadOnlyList<PlannedLook> looks)
    {
        Policy = policy;
        Enbs = enbs;
        StandardError = standardError;
        Looks = looks;
    }

    /// <summary>What patients are given until the plan ends.</summary>
    public ResearchPolicy Policy { get; }

    /// <summary>What it gains over deciding now, for the whole population.</summary>
    public double Enbs { get; }

    /// <summary>The standard error of that gain.</summary>
    public double StandardError { get; }

    /// <summary>The expected further follow-up until it ends.</summary>
    public double MeanFollowUp => Looks.Sum(look => look.ProbabilityStop * look.FollowUp);

    /// <summary>What happens at each look.</summary>
    public IReadOnlyList<PlannedLook> Looks { get; }

    /// <summary>Whether it gains more than twice its standard error.</summary>
    internal bool IsClearGain => Enbs > 0 && Enbs >= 2 * StandardError;
}

/// <summary>
/// One look of a plan. With two options, the plan goes on while the expected incremental net benefit per patient, at
/// the ordinary price, lies between <see cref="Lower"/> and <see cref="Upper"/>.
/// </summary>
public sealed class PlannedLook
{
    internal PlannedLook(double followUp, double probabilityStop, double lower, double upper)
    {
        FollowUp = followUp;
        ProbabilityStop = probabilityStop;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>Its time, counted from now.</summary>
    public double FollowUp { get; }

    /// <summary>The probability that the plan ends here.</summary>
    public double ProbabilityStop { get; }

    /// <summary>Below this, choose the control. It may be infinite; NaN at the last look, or with more options.</summary>
    public double Lower { get; }

    /// <summary>Above this, choose the other option. It may be infinite; NaN where <see cref="Lower"/> is.</summary>
    public double Upper { get; }
}

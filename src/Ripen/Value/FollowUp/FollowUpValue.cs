using Ripen.Economics;

namespace Ripen.Value;

/// <summary>What further follow-up of a trial is worth.</summary>
public sealed class FollowUpValue
{
    internal FollowUpValue(
        Valuation valuation, Research research, Simulation simulation, IReadOnlyList<ThresholdValue> byThreshold)
    {
        Research = research;
        Valuation = valuation;
        Simulation = simulation;
        ByThreshold = byThreshold;
    }

    /// <summary>Each arm's costs and effects on today's evidence.</summary>
    public Outcomes Outcomes => Valuation.Outcomes;

    /// <summary>The values per patient at each threshold, or just once where there are no costs.</summary>
    public IReadOnlyList<ThresholdValue> ByThreshold { get; }

    /// <summary>The EVPI at the first threshold.</summary>
    public InformationValue Evpi => ByThreshold[0].Evpi;

    /// <summary>The EVSI of each follow-up at the first threshold.</summary>
    public IReadOnlyList<FollowUpEstimate> Evsi => ByThreshold[0].Evsi;

    /// <summary>How long to wait under each policy, at the first threshold. Empty without a population.</summary>
    public IReadOnlyList<WaitingAdvice> Advice { get; internal init; } = [];

    /// <summary>The best policy at the first threshold; null without a <see cref="Research.Population"/>.</summary>
    public Verdict? Verdict { get; internal init; }

    /// <summary>The best plan under each policy, at the first threshold. Empty without looks.</summary>
    public IReadOnlyList<ReviewPlan> Plans { get; internal init; } = [];

    /// <summary>How the decision depends on the price; null unless an item with a cost is priced.</summary>
    public Pricing? Pricing { get; internal set; }

    /// <summary>The research that was valued. Where numbers of recruits were compared, it has the best of them.</summary>
    public Research Research { get; }

    /// <summary>The method behind the EVSI: the one asked for, or the nested one if regression failed its check.</summary>
    public EvsiMethod Method => Simulation.Method;

    /// <summary>The EVSI of the shortest and longest follow-ups, each beside a second estimate by another method.</summary>
    public IReadOnlyList<EvsiCheck> Checks => Simulation.Checks;

    /// <summary>Warnings, repairs and assumptions.</summary>
    public IReadOnlyList<Note> Notes { get; internal set; } = [];

    /// <summary>The draws of the curves on today's evidence, with their outcomes.</summary>
    internal Valuation Valuation { get; }

    /// <summary>The futures. They have draws of their own if more were needed to settle the verdict.</summary>
    internal Simulation Simulation { get; }

    /// <summary>The numbers of recruits that were compared, if any were.</summary>
    internal IReadOnlyList<RecruitTrial> RecruitsTried { get; set; } = [];

    /// <summary>The models on which the result leans far more than their weight would suggest.</summary>
    internal IReadOnlyList<string> Drivers { get; set; } = [];
}

/// <summary>The values of information per patient at one threshold.</summary>
public sealed class ThresholdValue
{
    internal ThresholdValue(double wtp, InformationValue evpi, EvsiCurve curve)
    {
        Wtp = wtp;
        Evpi = evpi;
        Curve = curve;
    }

    /// <summary>The willingness to pay; NaN where there are no costs.</summary>
    public double Wtp { get; }

    /// <summary>The value of knowing everything.</summary>
    public InformationValue Evpi { get; }

    /// <summary>The value of knowing the curves exactly, which no follow-up can pass; null if nothing else is uncertain.</summary>
    public InformationValue? CurvesEvppi { get; internal init; }

    /// <summary>The value of knowing everything, for the whole <see cref="Research.Population"/>; null without one.</summary>
    public InformationValue? PopulationEvpi { get; internal init; }

    /// <summary>The value of each follow-up that was asked for, shortest first.</summary>
    public IReadOnlyList<FollowUpEstimate> Evsi { get; internal init; } = [];

    internal EvsiCurve Curve { get; }

    /// <summary>The most that any follow-up could be worth.</summary>
    internal InformationValue Ceiling => CurvesEvppi ?? Evpi;
}

/// <summary>The value of one length of further follow-up.</summary>
public sealed class FollowUpEstimate
{
    internal FollowUpEstimate(double followUp, InformationValue value, double events)
    {
        FollowUp = followUp;
        Value = value;
        Events = events;
    }

    /// <summary>Its length, counted from now.</summary>
    public double FollowUp { get; }

    /// <summary>Its EVSI per patient.</summary>
    public InformationValue Value { get; }

    /// <summary>The expected number of new deaths, all arms together.</summary>
    public double Events { get; }
}

/// <summary>The EVSI of one follow-up at the first threshold, by two methods.</summary>
public sealed class EvsiCheck
{
    internal EvsiCheck(double followUp, InformationValue estimate, InformationValue second, bool agree)
    {
        FollowUp = followUp;
        Estimate = estimate;
        Second = second;
        Agree = agree;
    }

    /// <summary>The length of follow-up.</summary>
    public double FollowUp { get; }

    /// <summary>By <see cref="FollowUpValue.Method"/>, before any levelling.</summary>
    public InformationValue Estimate { get; }

    /// <summary>For regression, as corrected by reweighting the draws; for the other methods, by regression.</summary>
    public InformationValue Second { get; }

    /// <summary>Whether they are within 5% of each other, or within simulation error.</summary>
    public bool Agree { get; }
}

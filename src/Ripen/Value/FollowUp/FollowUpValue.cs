using Ripen.Economics;

namespace Ripen.Value;

/// <summary>What further follow-up of a trial is worth.</summary>
public sealed class FollowUpValue
{
    internal FollowUpValue(Outcomes outcomes, IReadOnlyList<ThresholdValue> byThreshold, IReadOnlyList<WaitingAdvice> advice, IReadOnlyList<Note> notes) =>
        (Outcomes, ByThreshold, Advice, Notes) = (outcomes, byThreshold, advice, notes);

    /// <summary>Each arm's costs and effects on today's evidence.</summary>
    public Outcomes Outcomes { get; }

    /// <summary>The values a patient at each threshold, or just once where there are no costs.</summary>
    public IReadOnlyList<ThresholdValue> ByThreshold { get; }

    /// <summary>The EVPI at the first threshold.</summary>
    public InformationValue Evpi => ByThreshold[0].Evpi;

    /// <summary>The EVSI of each follow-up at the first threshold.</summary>
    public IReadOnlyList<FollowUpEstimate> Evsi => ByThreshold[0].Evsi;

    /// <summary>How long to wait under each policy, at the first threshold. Empty without a <see cref="Research.Population"/>.</summary>
    public IReadOnlyList<WaitingAdvice> Advice { get; }

    /// <summary>Warnings, repairs and assumptions.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>The models on which the result leans far more than their weight would suggest.</summary>
    internal IReadOnlyList<string> Drivers { get; init; } = [];
}

/// <summary>The values of information a patient at one threshold.</summary>
public sealed class ThresholdValue
{
    internal ThresholdValue(double wtp, InformationValue evpi, InformationValue? curves, IReadOnlyList<FollowUpEstimate> evsi, EvsiCurve curve) =>
        (Wtp, Evpi, CurvesEvppi, Evsi, Curve) = (wtp, evpi, curves, evsi, curve);

    /// <summary>The willingness to pay; NaN where there are no costs.</summary>
    public double Wtp { get; }

    /// <summary>The value of knowing everything.</summary>
    public InformationValue Evpi { get; }

    /// <summary>The value of knowing the survival curves exactly, which no follow-up can pass; null where nothing else is uncertain.</summary>
    public InformationValue? CurvesEvppi { get; }

    /// <summary>The value of each follow-up that was asked for, shortest first.</summary>
    public IReadOnlyList<FollowUpEstimate> Evsi { get; }

    internal EvsiCurve Curve { get; }
}

/// <summary>The value of one length of further follow-up.</summary>
public sealed class FollowUpEstimate
{
    internal FollowUpEstimate(double followUp, InformationValue value, double events) => (FollowUp, Value, Events) = (followUp, value, events);

    /// <summary>Its length, counted from now.</summary>
    public double FollowUp { get; }

    /// <summary>Its EVSI a patient.</summary>
    public InformationValue Value { get; }

    /// <summary>The expected number of new deaths, all arms together.</summary>
    public double Events { get; }
}

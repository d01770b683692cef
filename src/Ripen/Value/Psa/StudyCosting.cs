namespace Ripen.Value;

/// <summary>What a study costs, when it reports and whom it serves. Times are in the population's unit.</summary>
public sealed class StudyCosting
{
    /// <summary>The patients whom the decision affects.</summary>
    public required Population Population { get; init; }

    /// <summary>What the study costs.</summary>
    public ResearchCost Cost { get; init; } = new();

    /// <summary>How long the study runs, apart from recruitment.</summary>
    public double Duration { get; init; }

    /// <summary>The patients recruited per unit of time; null if recruitment adds no time.</summary>
    public double? Recruitment { get; init; }

    /// <summary>The time from the end of the study to the new decision.</summary>
    public double Lag { get; init; }

    /// <summary>The expected net benefit of sampling, for a study of one size.</summary>
    /// <param name="patients">Its size.</param>
    /// <param name="evsi">Its value per patient affected.</param>
    /// <param name="netBenefit">Each option's expected net benefit today, the control's first.</param>
    /// <param name="policy">What patients are given meanwhile.</param>
    internal ResearchWorth Worth(
        int patients, InformationValue evsi, IReadOnlyList<double> netBenefit, ResearchPolicy policy)
    {
        double cost = Cost.Total(Length(patients), patients);
        return ResearchWorth.Of(evsi, netBenefit, policy, Population, Delay(patients), cost);
    }

    /// <summary>The time until the new decision.</summary>
    internal double Delay(int patients) => Length(patients) + Require.NotNegative(Lag, "The lag");

    private double Length(int patients)
    {
        double recruiting = Recruitment is { } rate ? patients / Require.Positive(rate, "The rate of recruitment") : 0;
        return Require.NotNegative(Duration, "The study's duration") + recruiting;
    }
}

/// <summary>A study of one size, with what it is worth.</summary>
public sealed class StudySize
{
    internal StudySize(int patients, RegressionValue evsi, ResearchWorth worth)
    {
        Patients = patients;
        Evsi = evsi;
        Worth = worth;
    }

    /// <summary>The patients in all its arms.</summary>
    public int Patients { get; }

    /// <summary>The expected value of sample information, per patient affected.</summary>
    public RegressionValue Evsi { get; }

    /// <summary>The expected net benefit of sampling, which may be negative even at the best size.</summary>
    public ResearchWorth Worth { get; }
}

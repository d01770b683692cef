using Ripen.Value;

namespace Ripen.Design;

/// <summary>What the information from a trial of one size is worth.</summary>
public sealed class SizeValue
{
    internal SizeValue(SimulatedTrials trials, InformationValue[] evsi)
    {
        Patients = trials.Patients;
        Events = trials.Events;
        Evsi = evsi;
    }

    /// <summary>The patients in both arms together.</summary>
    public int Patients { get; }

    /// <summary>The expected number of deaths in both arms together.</summary>
    public double Events { get; }

    /// <summary>The expected value of sample information, a patient, at each willingness to pay.</summary>
    public IReadOnlyList<InformationValue> Evsi { get; }
}

/// <summary>What a planned trial's information is worth to someone who believes its design prior.</summary>
public sealed class DesignValue
{
    private readonly TrialDesign design;

    internal DesignValue(TrialDesign design, double[] netBenefit, InformationValue[] evpi, List<SizeValue> sizes)
    {
        this.design = design;
        NetBenefit = netBenefit;
        Evpi = evpi;
        Sizes = sizes;
    }

    /// <summary>
    /// The expected net benefit today of the control and the treatment, at the first willingness to pay.
    /// </summary>
    public IReadOnlyList<double> NetBenefit { get; }

    /// <summary>The expected value of perfect information, a patient, at each willingness to pay.</summary>
    public IReadOnlyList<InformationValue> Evpi { get; }

    /// <summary>
    /// The sizes listed and, where the design has a population, those tried in search of the best; smallest first.
    /// </summary>
    public IReadOnlyList<SizeValue> Sizes { get; }

    /// <summary>
    /// The size with the greatest expected net benefit of sampling, which may still be negative; null without a
    /// population. It is the same under either policy, because a trial's length does not depend on its size.
    /// </summary>
    public SizeValue? Best =>
        design.Population is null ? null : Sizes.Aggregate((best, size) => Enbs(size) > Enbs(best) ? size : best);

    /// <summary>The expected net benefit of running a trial of this size, at the first willingness to pay.</summary>
    public ResearchWorth Worth(SizeValue size, ResearchPolicy policy)
    {
        if (design.Population is not { } population)
            throw new InputException("The net benefit of a trial needs the design's population.");
        double delay = design.Duration + design.Lag;
        double cost = design.Cost.Total(design.Duration, size.Patients);
        return ResearchWorth.Of(size.Evsi[0], NetBenefit, policy, population, delay, cost);
    }

    private double Enbs(SizeValue size) => Worth(size, ResearchPolicy.OnlyInResearch).Enbs;
}

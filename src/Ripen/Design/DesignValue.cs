using Ripen.Value;

namespace Ripen.Design;

/// <summary>What a planned trial's information is worth, under the design prior.</summary>
public sealed class DesignValue
{
    internal DesignValue(TrialDesign design, DesignDraws truth, TrialSimulator simulator, SimulatedTrials[] listed, double[] wtp, List<Note> notes, Execution execution)
    {
        Evpi = Array.ConvertAll(wtp, value => InformationValue.Of(truth.NetBenefits(value)));
        Evsi = Array.ConvertAll(listed, trials => (IReadOnlyList<InformationValue>)Array.ConvertAll(wtp, new TrialInformation(truth, trials, execution).Evsi));
    }

    /// <summary>The expected value of perfect information, a patient, at each willingness to pay.</summary>
    public IReadOnlyList<InformationValue> Evpi { get; }

    /// <summary>The expected value of the trial's information, a patient: for each size, smallest first, one for each willingness to pay.</summary>
    public IReadOnlyList<IReadOnlyList<InformationValue>> Evsi { get; }
}

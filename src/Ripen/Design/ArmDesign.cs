using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>
/// What is assumed of one arm in planning a trial: its design prior. Numbers give power and distributions give
/// assurance. Draws are redrawn until positive.
/// </summary>
public sealed class ArmDesign
{
    internal ArmDesign(CostModel model, Distribution[] quantities)
    {
        IsNormal = model == CostModel.NormalNormal;
        Quantities = quantities;
        string[] names = model.Names();
        for (int i = 0; i < quantities.Length; i++)
        {
            if (Fault(i, quantities[i]) is { } fault)
                throw new InputException($"{names[i]} is {quantities[i]}. {fault}");
        }
        if (quantities[Parameters.Start].Support.High == 0 && quantities[Parameters.Rate].Support.High == 0)
            throw new InputException("cost-start and cost-rate are both 0. At least one must be above zero.");
    }

    internal bool IsNormal { get; }

    /// <summary>In the order of <see cref="Parameters"/>.</summary>
    internal Distribution[] Quantities { get; }

    internal bool IsFixed => Array.TrueForAll(Quantities, quantity => quantity.IsFixed);

    /// <summary>An arm with Weibull survival, S(t) = exp(−(t/scale)^shape), and gamma or log-normal costs.</summary>
    /// <param name="shape">The Weibull's shape.</param>
    /// <param name="scale">The Weibull's scale, a time.</param>
    /// <param name="costShape">The squared mean of a patient's cost over its variance, given the survival time.</param>
    /// <param name="costStart">The mean cost of a patient who dies at once.</param>
    /// <param name="costRate">The further mean cost of each unit of time alive.</param>
    public static ArmDesign Weibull(
        Distribution shape,
        Distribution scale,
        Distribution costShape,
        Distribution costStart,
        Distribution costRate) =>
        new(CostModel.WeibullGamma, [shape, scale, costShape, costStart, costRate]);

    /// <summary>
    /// An arm with normal survival times and costs. Simulated patients are redrawn until both are positive.
    /// </summary>
    /// <param name="mean">The mean survival time.</param>
    /// <param name="sd">Its standard deviation between patients.</param>
    /// <param name="costSd">The standard deviation of a patient's cost, given the survival time.</param>
    /// <param name="costStart">The mean cost of a patient who dies at once.</param>
    /// <param name="costRate">The further mean cost of each unit of time alive.</param>
    public static ArmDesign Normal(
        Distribution mean,
        Distribution sd,
        Distribution costSd,
        Distribution costStart,
        Distribution costRate) =>
        new(CostModel.NormalNormal, [sd, mean, costSd, costStart, costRate]);

    /// <summary>Why a quantity cannot be this parameter, as a sentence, or null.</summary>
    internal static string? Fault(int parameter, Distribution quantity)
    {
        bool mayBeZero = parameter >= Parameters.Start && quantity.IsFixed;
        if (mayBeZero)
            return quantity.Mean >= 0 ? null : "It must be zero or more.";
        return Positive.Fault(quantity);
    }

    /// <summary>Each parameter's median under the design prior.</summary>
    internal double[] Medians()
    {
        var medians = new double[Quantities.Length];
        for (int i = 0; i < medians.Length; i++)
            medians[i] = Positive.Quantile(Quantities[i], 0.5);
        return medians;
    }

    internal void Draw(RandomSource random, Span<double> parameters)
    {
        for (int i = 0; i < Quantities.Length; i++)
            parameters[i] = Positive.Sample(Quantities[i], random);
    }
}

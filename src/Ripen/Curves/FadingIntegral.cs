using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using static Ripen.Numerics.Simd;

namespace Ripen.Curves;

/// <summary>
/// The Weibull hazard a·t^(a − 1), faded by exp(−ω(t − τ)) and integrated from τ to t, over τ^a. The closed form is a difference of incomplete
/// gamma functions that cancels when a or ω is tiny, as the priors allow; quadrature in log(t/τ) keeps its digits.
/// </summary>
internal sealed class FadingIntegral : Operation
{
    private static readonly (double[] Nodes, double[] Weights) Rule = GaussRule.OnPanels([0, 0.5, 1]);

    /// <summary>The integral for each log(t/τ), given the shape a and the speed ω·τ.</summary>
    public static Expr Of(Expr logRatio, Expr shape, Expr speed) => Expr.Apply(new FadingIntegral(), logRatio.Length, logRatio, shape, speed);

    /// <summary>The log(t/τ) beyond which nothing is left to add.</summary>
    public static double Reach(double shape, double speed) => Special.Log1P((25 + 2 * shape) / speed);

    /// <summary>The integral, for log(t/τ) between 0 and <see cref="Reach"/>.</summary>
    public static Lanes Within(Lanes logRatio, double shape, double speed)
    {
        (double[] nodes, double[] weights) = Rule;
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < nodes.Length; i++)
        {
            Lanes v = logRatio * All(nodes[i]);
            sum = MulAdd(All(weights[i]), Exp(MulAdd(All(shape), v, All(-speed) * (Exp(v) - All(1)))), sum);
        }
        return sum * logRatio * All(shape);
    }

    public override void Forward(Slot result, Slot[] inputs, double[] values)
    {
        double shape = values[inputs[1].Start], speed = values[inputs[2].Start];
        Span<Lanes> logRatio = inputs[0].LanesIn(values), integral = result.LanesIn(values);
        Lanes reach = All(Reach(shape, speed)), whole = Within(reach, shape, speed);
        for (int i = 0; i < integral.Length; i++)
        {
            integral[i] = Vector256.LessThanOrEqualAll(logRatio[i], Lanes.Zero) ? Lanes.Zero
                : Vector256.GreaterThanOrEqualAll(logRatio[i], reach) ? whole
                : Within(Min(logRatio[i], reach), shape, speed);
        }
    }

    public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints) =>
        throw new NotSupportedException("A likelihood jumps with its change-point, so no method asks for its gradient.");
}

using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using static Ripen.Numerics.Simd;

namespace Ripen.Curves;

/// <summary>
/// The Weibull hazard a·t^(a − 1), faded by exp(−ω(t − τ)) and integrated from τ to t, over τ^a. The closed form
/// (Cooney 2024, section 5.2.4) is a difference of incomplete gamma functions that cancels when a or ω is tiny, as the
/// priors allow; quadrature in v = log(t/τ) keeps its digits: the integrand is a·exp(a·v − ω·τ·(eᵛ − 1)).
/// </summary>
internal sealed class FadingIntegral : Operation
{
    // The value of ω·(t − τ) at which the fading factor no longer counts.
    private const double SpentAfter = 25;

    private static readonly (double[] Nodes, double[] Weights) Rule = GaussRule.OnPanels([0, 0.5, 1]);

    /// <summary>The integral for each log(t/τ), given the shape a and the speed ω·τ.</summary>
    public static Expr Of(Expr logRatio, Expr shape, Expr speed) =>
        Expr.Apply(new FadingIntegral(), logRatio.Length, logRatio, shape, speed);

    /// <summary>The log(t/τ) beyond which nothing is left to add.</summary>
    public static double Reach(double shape, double speed) => Special.Log1P((SpentAfter + 2 * shape) / speed);

    /// <summary>The integral, for log(t/τ) between 0 and <see cref="Reach"/>.</summary>
    public static Lanes Within(Lanes logRatio, double shape, double speed)
    {
        (double[] nodes, double[] weights) = Rule;
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < nodes.Length; i++)
        {
            Lanes v = logRatio * All(nodes[i]);
            Lanes logFading = All(-speed) * (Exp(v) - All(1));
            sum = MulAdd(All(weights[i]), Exp(MulAdd(All(shape), v, logFading)), sum);
        }
        return sum * logRatio * All(shape);
    }

    public override void Forward(Slot result, Slot[] inputs, double[] values)
    {
        double shape = values[inputs[1].Start];
        double speed = values[inputs[2].Start];
        Span<Lanes> logRatio = inputs[0].LanesIn(values);
        Span<Lanes> integral = result.LanesIn(values);
        Lanes reach = All(Reach(shape, speed));
        Lanes whole = Within(reach, shape, speed);
        for (int i = 0; i < integral.Length; i++)
        {
            if (Vector256.LessThanOrEqualAll(logRatio[i], Lanes.Zero))
                integral[i] = Lanes.Zero;
            else if (Vector256.GreaterThanOrEqualAll(logRatio[i], reach))
                integral[i] = whole;
            else
                integral[i] = Within(Min(logRatio[i], reach), shape, speed);
        }
    }

    public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints) =>
        throw new NotSupportedException("A likelihood jumps with its change-point, and so has no gradient.");
}

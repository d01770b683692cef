using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Evidence;

/// <summary>
/// A registry's uncertain hazard ratio to an arm. With u its logarithm, the counts and the prior have the log density
/// <code>g(u) = weight·log L(counts | S^exp(u)) + log prior(exp(u)) + u.</code>
/// Only the counts depend on u, so it is removed here, and no model or sampler needs a coordinate for it. Maximising g
/// leaves the same maximum and covariance as a joint fit, and integrating it leaves the same posterior.
/// </summary>
internal sealed class UncertainBias
{
    // The density is integrated on each side of its peak until it has fallen by this much on the log scale.
    private const double NegligibleDrop = 20;
    private const double Widening = 1.5;
    private const int PanelsOnEachSide = 2;

    // A hazard ratio beyond exp(±30) says only that the curve is impossible.
    private const double FurthestLogBias = 30;
    private const int CellsForDrawing = 64;

    // Nodes and weights on (0, 1).
    private static readonly (double[] Nodes, double[] Weights) Rule =
        GaussRule.OnPanels([.. Enumerable.Range(0, PanelsOnEachSide + 1).Select(i => (double)i / PanelsOnEachSide)]);

    private readonly SurvivorCount[] rows;
    private readonly Distribution prior;
    private readonly double weight;
    private readonly IncompleteBeta[]? bounds;
    private readonly double logChoices;
    private readonly double lowest;
    private readonly double highest;
    private readonly double priorCentre;
    private readonly double priorSpread;

    /// <param name="rows">The counts.</param>
    /// <param name="prior">The prior of the hazard ratio.</param>
    /// <param name="weight">The power of the counts' likelihood.</param>
    /// <param name="upperBound">Whether the counts only limit survival from above.</param>
    /// <param name="logSurvival">The arm's log survival over each row's interval, given the curves.</param>
    public UncertainBias(
        SurvivorCount[] rows, Distribution prior, double weight, bool upperBound, Func<Curve[], Expr> logSurvival)
    {
        const double Inside = 1e-12;
        this.rows = rows;
        this.prior = prior;
        this.weight = weight;
        LogSurvival = logSurvival;
        bounds = upperBound ? [.. rows.Select(row => new IncompleteBeta(row.Died + 1, row.Survived + 1))] : null;
        logChoices = upperBound ? 0 : rows.Sum(row => Special.LogChoose(row.AtRisk, row.Survived));
        lowest = Math.Max(Math.Log(Math.Max(0, prior.Support.Low)) + Inside, -FurthestLogBias);
        highest = Math.Min(Math.Log(prior.Support.High) - Inside, FurthestLogBias);
        priorCentre = Math.Log(prior.Quantile(0.5));
        priorSpread = Math.Log(prior.Quantile(0.84) / prior.Quantile(0.16)) / 2;
    }

    /// <summary>The arm's log survival over each row's interval, given the curves.</summary>
    public Func<Curve[], Expr> LogSurvival { get; }

    /// <summary>The log of the integral of exp(g) over u, or else the maximum of g.</summary>
    public Expr LogDensity(Curve[] curves, bool integrated) =>
        Expr.Apply(new Removal(this, integrated), 1 + rows.Length, LogSurvival(curves)).Slice(0, 1);

    public double GreatestLogPrior() => LogPrior(Peak(PriorSlope));

    /// <summary>The most likely hazard ratio, given the arm's log survival.</summary>
    public double Mode(double[] logSurvival) => Math.Exp(Peak(u => Slope(logSurvival, u)));

    /// <summary>A quantile of the hazard ratio's posterior, given the arm's log survival.</summary>
    public double Quantile(double[] logSurvival, double probability)
    {
        double peak = Peak(u => Slope(logSurvival, u));
        double top = Value(logSurvival, peak, []);
        double from = End(logSurvival, peak, top, side: -1);
        double width = (End(logSurvival, peak, top, side: 1) - from) / CellsForDrawing;
        var masses = new double[CellsForDrawing];
        for (int cell = 0; cell < masses.Length; cell++)
            masses[cell] = Math.Exp(Value(logSurvival, from + (cell + 0.5) * width, []) - top);

        double remaining = probability * masses.Sum();
        int last = 0;
        while (last < masses.Length - 1 && remaining > masses[last])
            remaining -= masses[last++];
        return Math.Exp(from + (last + Math.Min(1, remaining / masses[last])) * width);
    }

    // At a maximum over u, the derivative in log S is that of g with u held still.
    private double Maximise(double[] logSurvival, Span<double> slopes) =>
        Value(logSurvival, Peak(u => Slope(logSurvival, u)), slopes);

    // The derivative of log ∫ exp(g) du is the mean of g's derivative over the posterior of u.
    private double Integrate(double[] logSurvival, Span<double> slopes)
    {
        double peak = Peak(u => Slope(logSurvival, u));
        double top = Value(logSurvival, peak, []);
        var atNode = new double[rows.Length];
        double total = 0;
        slopes.Clear();
        for (int side = -1; side <= 1; side += 2)
        {
            double reach = End(logSurvival, peak, top, side) - peak;
            for (int node = 0; node < Rule.Nodes.Length; node++)
            {
                double value = Value(logSurvival, peak + reach * Rule.Nodes[node], atNode);
                double mass = Math.Abs(reach) * Rule.Weights[node] * Math.Exp(value - top);
                total += mass;
                for (int i = 0; i < atNode.Length; i++)
                    slopes[i] += mass * atNode[i];
            }
        }
        foreach (ref double slope in slopes)
            slope /= total;
        return top + Math.Log(total);
    }

    /// <summary>g(u), and its derivatives in each row's log survival if there is room for them.</summary>
    private double Value(double[] logSurvival, double u, Span<double> slopes)
    {
        double bias = Math.Exp(u);
        double logLikelihood = logChoices;
        for (int i = 0; i < rows.Length; i++)
        {
            logLikelihood += RowLogLikelihood(i, bias * logSurvival[i]);
            if (!slopes.IsEmpty)
                slopes[i] = weight * bias * RowSlope(i, bias * logSurvival[i]);
        }
        return weight * logLikelihood + LogPrior(u);
    }

    /// <summary>g′(u).</summary>
    private double Slope(double[] logSurvival, double u)
    {
        double bias = Math.Exp(u);
        double slope = 0;
        for (int i = 0; i < rows.Length; i++)
            slope += bias * logSurvival[i] * RowSlope(i, bias * logSurvival[i]);
        return weight * slope + PriorSlope(u);
    }

    // The terms of SurvivorCounts, for one row whose survival is exp(x).
    private double RowLogLikelihood(int i, double x)
    {
        double logDeath = Math.Log(-Special.ExpM1(x));
        if (bounds is not null)
            return bounds[i].LogCdf(logDeath - x);
        return rows[i].Survived * x + (rows[i].Died == 0 ? 0 : rows[i].Died * logDeath);
    }

    private double RowSlope(int i, double x)
    {
        double death = -Special.ExpM1(x);
        if (bounds is null)
            return rows[i].Survived - (rows[i].Died == 0 ? 0 : rows[i].Died * Math.Exp(x) / death);

        // The logit of death falls by 1/death for each unit of x.
        double logit = Math.Log(death) - x;
        double logDensity = bounds[i].LogDensity(Simd.All(logit)).ToScalar();
        return -Math.Exp(logDensity - bounds[i].LogCdf(logit)) / death;
    }

    private double LogPrior(double u) => prior.LogDensity(Math.Exp(u)) + u;

    private double PriorSlope(double u) => prior.LogDensitySlope(Math.Exp(u)) * Math.Exp(u) + 1;

    /// <summary>Where a falling slope is zero, or the end of the prior's range that it points to.</summary>
    private double Peak(Func<double, double> slope)
    {
        double from = priorCentre;
        int side = slope(from) > 0 ? 1 : -1;
        for (double step = priorSpread; ; step *= 2)
        {
            double to = Math.Clamp(from + side * step, lowest, highest);
            if (side * slope(to) <= 0)
                return Roots.Between(slope, Math.Min(from, to), Math.Max(from, to));
            if (to == lowest || to == highest)
                return to;
            from = to;
        }
    }

    /// <summary>Where, on one side of its peak, g has become negligible or the prior's range ends.</summary>
    private double End(double[] logSurvival, double peak, double top, int side)
    {
        double At(double reach) => Math.Clamp(peak + side * reach, lowest, highest);
        bool IsNegligible(double reach) => Value(logSurvival, At(reach), []) < top - NegligibleDrop;

        double reach = priorSpread * Math.Sqrt(2 * NegligibleDrop);
        while (!IsNegligible(reach) && At(reach) > lowest && At(reach) < highest)
            reach *= Widening;
        while (IsNegligible(reach / Widening))
            reach /= Widening;
        return At(reach);
    }

    // Its result holds the log density and then its derivatives, so that u is searched for once.
    private sealed class Removal(UncertainBias bias, bool integrated) : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            double[] logSurvival = inputs[0].In(values).ToArray();
            Span<double> output = result.In(values);
            if (!Array.TrueForAll(logSurvival, static value => value <= 0 && double.IsFinite(value)))
            {
                output.Clear();
                output[0] = double.NegativeInfinity;
                return;
            }

            // An interval in which the curve has no deaths at all would leave the slope in u undefined.
            const double NearlyZero = -1e-200;
            for (int i = 0; i < logSurvival.Length; i++)
                logSurvival[i] = Math.Min(logSurvival[i], NearlyZero);
            output[0] = integrated ? bias.Integrate(logSurvival, output[1..]) : bias.Maximise(logSurvival, output[1..]);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            for (int i = 0; i < inputs[0].Length; i++)
                adjoints[inputs[0].Start + i] += values[result.Start + 1 + i] * adjoints[result.Start];
        }
    }
}

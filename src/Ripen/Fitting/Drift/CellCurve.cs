using Ripen.Curves;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// A hazard that is constant on fixed cells. At a time t in cell j,
///   H(t) = Σ over earlier cells of hazard × width + hazard(j) × (t − the start of j).
/// </summary>
internal sealed class CellCurve : Curve
{
    private readonly DriftCells cells;
    private readonly Expr logHazards;
    private readonly Expr hazards;

    /// <param name="cells">The cells.</param>
    /// <param name="logHazards">A scalar for each.</param>
    public CellCurve(DriftCells cells, Expr[] logHazards)
    {
        this.cells = cells;
        this.logHazards = Expr.Apply(new Packing(), logHazards.Length, logHazards);
        hazards = Expr.Exp(this.logHazards);
    }

    public override Hazard At(double[] times)
    {
        var places = new int[times.Length];
        var sinceStarts = new double[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            places[i] = cells.CellOf(times[i]);
            sinceStarts[i] = times[i] - cells.Edges[places[i]];
        }
        Expr cumulative = Expr.Apply(new Integration(cells.Edges, places, sinceStarts), times.Length, hazards);
        return new(logHazards.Take(places), cumulative);
    }

    /// <summary>The curve whose hazard is exp(effect) times this one's.</summary>
    public Curve Times(Expr effect) => new Proportional(this, effect);

    private sealed class Proportional(CellCurve baseline, Expr effect) : Curve
    {
        public override Hazard At(double[] times)
        {
            Hazard own = baseline.At(times);
            return new(own.Log + effect, own.Cumulative * Expr.Exp(effect));
        }
    }

    // Scalars as the elements of one vector.
    private sealed class Packing : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            for (int i = 0; i < inputs.Length; i++)
                values[result.Start + i] = values[inputs[i].Start];
            result.Pad(values);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            for (int i = 0; i < inputs.Length; i++)
                adjoints[inputs[i].Start] += adjoints[result.Start + i];
        }
    }

    // The cumulative hazard at each time, in one step, since every draw of every curve passes through it.
    private sealed class Integration(double[] edges, int[] places, double[] sinceStarts) : Operation
    {
        public override void Forward(Slot result, Slot[] inputs, double[] values)
        {
            Span<double> hazards = inputs[0].In(values);
            Span<double> atStarts = stackalloc double[edges.Length];
            for (int cell = 1; cell < edges.Length; cell++)
                atStarts[cell] = atStarts[cell - 1] + hazards[cell - 1] * (edges[cell] - edges[cell - 1]);

            Span<double> cumulative = result.In(values);
            for (int i = 0; i < cumulative.Length; i++)
                cumulative[i] = atStarts[places[i]] + hazards[places[i]] * sinceStarts[i];
            result.Pad(values);
        }

        public override void Backward(Slot result, Slot[] inputs, double[] values, double[] adjoints)
        {
            Span<double> ofHazards = inputs[0].In(adjoints);
            Span<double> ofStarts = stackalloc double[edges.Length];
            for (int i = 0; i < places.Length; i++)
            {
                double adjoint = result.Adjoint(adjoints, i);
                ofStarts[places[i]] += adjoint;
                ofHazards[places[i]] += adjoint * sinceStarts[i];
            }

            double ofLater = 0;
            for (int cell = edges.Length - 1; cell > 0; cell--)
            {
                ofLater += ofStarts[cell];
                ofHazards[cell - 1] += ofLater * (edges[cell] - edges[cell - 1]);
            }
        }
    }
}

using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>
/// An accrual as Σ weight·S(time). Whole panels give every accrual the same times, so a dozen items read a curve at
/// few more times than one does.
/// </summary>
internal sealed class WeightedTimes
{
    private readonly Accrual accrual;
    private readonly Panels panels;

    public WeightedTimes(Accrual accrual, Panels panels)
    {
        this.accrual = accrual;
        this.panels = panels;
        if (accrual.Until <= accrual.From)
            return;

        Add(shift: 0, sign: 1);
        if (accrual.Last > 0)
            Add(shift: accrual.Last, sign: -1);
    }

    /// <summary>In no order; a time may repeat.</summary>
    public List<double> Times { get; } = [];

    public List<double> Weights { get; } = [];

    // Adds sign × the accrual of the curve S(t + shift).
    private void Add(double shift, double sign)
    {
        if (accrual.Timing == Timing.Running)
        {
            AddRunning(shift, sign);
        }
        else if (accrual.Timing == Timing.Doses)
        {
            AddDoses(shift, sign);
        }
        else
        {
            // By parts, −∫ v dS = v(from)·S(from) − v(until)·S(until) − rate·∫ v·S dt.
            AddPoint(accrual.From + shift, sign * accrual.Discount(accrual.From));
            AddPoint(accrual.Until + shift, -sign * accrual.Discount(accrual.Until));
            AddRunning(shift, -sign * accrual.Rate);
        }
    }

    private void AddRunning(double shift, double factor)
    {
        double[] cuts = panels.Cut(accrual.From + shift, accrual.Until + shift);
        double[] steps = Array.ConvertAll(accrual.Ageing?.Steps ?? [], step => step + shift);
        for (int cell = 0; cell < cuts.Length - 1; cell++)
        {
            // A table of utilities steps within a cell, so the weight is integrated between its steps.
            double start = cuts[cell];
            double end = cuts[cell + 1];
            double[] pieces = [start, .. Array.FindAll(steps, step => step > start && step < end), end];
            List<double> times = [];
            List<double> weights = [];
            for (int piece = 0; piece < pieces.Length - 1; piece++)
            {
                (double[] nodes, double[] widths) = Panels.Gauss(pieces[piece], pieces[piece + 1]);
                for (int i = 0; i < nodes.Length; i++)
                {
                    double time = Math.Max(0, nodes[i] - shift);
                    times.Add(nodes[i]);
                    weights.Add(factor * widths[i] * accrual.Discount(time) * (accrual.Ageing?.Multiplier(time) ?? 1));
                }
            }
            AddCell(start, end, times, weights);
        }
    }

    private void AddDoses(double shift, double sign)
    {
        double[] doses = accrual.DoseTimes();
        double[] cuts = panels.Cut(accrual.From + shift, accrual.Until + shift);
        int next = 0;
        for (int cell = 0; cell < cuts.Length - 1; cell++)
        {
            bool isLast = cell == cuts.Length - 2;
            List<double> times = [];
            List<double> weights = [];
            while (next < doses.Length && (isLast || doses[next] + shift < cuts[cell + 1]))
            {
                times.Add(doses[next] + shift);
                weights.Add(sign * accrual.Discount(doses[next]));
                next++;
            }
            AddCell(cuts[cell], cuts[cell + 1], times, weights);
        }
    }

    // A few times are read as they are. For more, the curve is the polynomial through the cell's Gauss nodes u_k, in
    // u = √t, so that Σ_i w_i·S(t_i) = Σ_k S(u_k²)·Σ_i w_i·L_k(√t_i), with L_k Lagrange's basis.
    private void AddCell(double start, double end, List<double> times, List<double> weights)
    {
        if (times.Count <= GaussRule.PanelNodes)
        {
            Times.AddRange(times);
            Weights.AddRange(weights);
            return;
        }

        double[] nodes = Panels.Gauss(start, end).Times;
        double[] roots = Array.ConvertAll(nodes, Math.Sqrt);
        for (int k = 0; k < nodes.Length; k++)
        {
            double weight = 0;
            for (int i = 0; i < times.Count; i++)
                weight += weights[i] * Lagrange(roots, k, Math.Sqrt(times[i]));
            AddPoint(nodes[k], weight);
        }
    }

    private static double Lagrange(double[] nodes, int k, double place)
    {
        double product = 1;
        for (int j = 0; j < nodes.Length; j++)
            product *= j == k ? 1 : (place - nodes[j]) / (nodes[k] - nodes[j]);
        return product;
    }

    private void AddPoint(double time, double weight)
    {
        Times.Add(time);
        Weights.Add(weight);
    }
}

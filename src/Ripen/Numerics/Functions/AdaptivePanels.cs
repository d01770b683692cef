namespace Ripen.Numerics;

/// <summary>Finds panels on which Gauss quadrature is accurate for a whole family of integrands at once.</summary>
internal static class AdaptivePanels
{
    /// <summary>Halves panels until halving no longer changes the integrals, or there are enough.</summary>
    /// <param name="edges">The first panels' edges.</param>
    /// <param name="integrands">The values at some places, a row an integrand.</param>
    /// <param name="tolerance">
    /// The error allowed in a panel, as a share of the whole integral, on average over the integrands.
    /// </param>
    /// <param name="mostPanels">Where to stop regardless.</param>
    public static double[] Refine(double[] edges, Func<double[], Matrix> integrands, double tolerance, int mostPanels)
    {
        List<Panel> panels = [];
        for (int i = 1; i < edges.Length; i++)
            panels.Add(new(edges[i - 1], edges[i]));
        while (panels.Count > 0 && panels.Count < mostPanels)
        {
            Integrate(panels.FindAll(static panel => panel.InHalves.Length == 0), integrands);
            List<Panel> finer = HalveWorst(panels, tolerance, mostPanels - panels.Count);
            if (finer.Count == panels.Count)
                break;
            panels = finer;
        }

        var refined = new double[panels.Count + 1];
        refined[0] = edges[0];
        for (int i = 0; i < panels.Count; i++)
            refined[i + 1] = panels[i].High;
        return refined;
    }

    private static void Integrate(List<Panel> panels, Func<double[], Matrix> integrands)
    {
        // Each panel has the nodes of its whole, and then those of its two halves.
        const int Nodes = GaussRule.PanelNodes;
        const int NodesEach = 3 * Nodes;
        var places = new double[panels.Count * NodesEach];
        var weights = new double[places.Length];
        for (int i = 0; i < panels.Count; i++)
        {
            Panel panel = panels[i];
            Place([panel.Low, panel.High], i * NodesEach);
            Place([panel.Low, panel.Middle, panel.High], i * NodesEach + Nodes);
        }

        Matrix values = integrands(places);
        for (int i = 0; i < panels.Count; i++)
        {
            panels[i].Whole = Integrals(i * NodesEach, Nodes);
            panels[i].InHalves = Integrals(i * NodesEach + Nodes, 2 * Nodes);
        }

        void Place(double[] edges, int start)
        {
            (double[] nodes, double[] ownWeights) = GaussRule.OnPanels(edges);
            nodes.CopyTo(places, start);
            ownWeights.CopyTo(weights, start);
        }

        double[] Integrals(int start, int count)
        {
            var integrals = new double[values.Rows];
            for (int row = 0; row < integrals.Length; row++)
                integrals[row] = Simd.Dot(weights.AsSpan(start, count), values.Row(row)[start..]);
            return integrals;
        }
    }

    // The panels again, with at most so many halved: those of the greatest errors above the tolerance.
    private static List<Panel> HalveWorst(List<Panel> panels, double tolerance, int most)
    {
        double[] errors = Errors(panels);
        int[] order = Sorting.Order(errors);
        var isHalved = new bool[panels.Count];
        for (int rank = 1; rank <= Math.Min(most, order.Length) && errors[order[^rank]] > tolerance; rank++)
            isHalved[order[^rank]] = true;

        List<Panel> finer = [];
        for (int i = 0; i < panels.Count; i++)
        {
            Panel panel = panels[i];
            if (isHalved[i] && panel.Low < panel.Middle && panel.Middle < panel.High)
            {
                finer.Add(new(panel.Low, panel.Middle));
                finer.Add(new(panel.Middle, panel.High));
            }
            else
            {
                finer.Add(panel);
            }
        }
        return finer;
    }

    private static double[] Errors(List<Panel> panels)
    {
        var totals = new double[panels[0].InHalves.Length];
        foreach (Panel panel in panels)
            Simd.AddScaled(totals, 1, panel.InHalves);
        var errors = new double[panels.Count];
        for (int row = 0; row < totals.Length; row++)
        {
            double total = Math.Abs(totals[row]);
            for (int i = 0; total > 0 && i < errors.Length; i++)
                errors[i] += Math.Abs(panels[i].Whole[row] - panels[i].InHalves[row]) / total / totals.Length;
        }
        return errors;
    }

    /// <summary>A panel, with each integrand's integral by one rule and by two. They are worked out once.</summary>
    private sealed class Panel(double low, double high)
    {
        public double Low => low;

        public double Middle => (low + high) / 2;

        public double High => high;

        public double[] Whole { get; set; } = [];

        public double[] InHalves { get; set; } = [];
    }
}

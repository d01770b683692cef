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
        while (edges.Length <= mostPanels)
        {
            int panels = edges.Length - 1;
            int count = 0;
            var halves = new double[2 * panels + 1];
            for (int i = 0; i < halves.Length; i++)
                halves[i] = (edges[i / 2] + edges[(i + 1) / 2]) / 2;
            double[] errors = Errors(edges, halves, integrands);
            double[] middles = new double[panels];
            int[] order = Sorting.Order(errors);
            for (int i = panels - 1; i >= 0 && panels + count < mostPanels; i--)
            {
                int worst = order[i];
                if (!(errors[worst] > tolerance))
                    break;
                middles[count++] = halves[2 * worst + 1];
            }
            double[] finer = Sorting.Distinct([.. edges, .. middles.AsSpan(0, count)]);
            if (finer.Length == edges.Length)
                break;
            edges = finer;
        }
        return edges;
    }

    private static double[] Errors(double[] edges, double[] halves, Func<double[], Matrix> integrands)
    {
        const int Nodes = GaussRule.PanelNodes;
        (double[] coarse, double[] coarseWeights) = GaussRule.OnPanels(edges);
        (double[] fine, double[] fineWeights) = GaussRule.OnPanels(halves);
        Matrix values = integrands([.. coarse, .. fine]);
        var errors = new double[edges.Length - 1];
        for (int row = 0; row < values.Rows; row++)
        {
            Span<double> atCoarse = values.Row(row);
            Span<double> atFine = atCoarse[coarse.Length..];
            double total = Math.Abs(Simd.Dot(fineWeights, atFine));
            if (!(total > 0))
                continue;
            for (int panel = 0; panel < errors.Length; panel++)
            {
                int first = panel * Nodes;
                double whole = Simd.Dot(coarseWeights.AsSpan(first, Nodes), atCoarse[first..]);
                double inHalves = Simd.Dot(fineWeights.AsSpan(2 * first, 2 * Nodes), atFine[(2 * first)..]);
                errors[panel] += Math.Abs(whole - inHalves) / total / values.Rows;
            }
        }
        return errors;
    }
}

namespace Ripen.Numerics;

/// <summary>Gauss quadrature.</summary>
internal static class GaussRule
{
    public const int PanelNodes = 8;

    private const int MostSweepsPerNode = 60;
    private const double Rounding = 1e-16;

    // The nodes on (0, 1), and then their weights.
    private static readonly double[] Legendre = MakeLegendre();

    /// <summary>The eight-point Gauss-Legendre rule on each panel between neighbouring edges.</summary>
    public static (double[] Nodes, double[] Weights) OnPanels(ReadOnlySpan<double> edges)
    {
        double[] nodes = new double[(edges.Length - 1) * PanelNodes];
        double[] weights = new double[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            double low = edges[i / PanelNodes];
            double width = edges[i / PanelNodes + 1] - low;
            nodes[i] = low + width * Legendre[i % PanelNodes];
            weights[i] = width * Legendre[PanelNodes + i % PanelNodes];
        }
        return (nodes, weights);
    }

    /// <summary>
    /// Golub and Welsch's method: turns the diagonal of a Jacobi matrix into its rule's nodes, in no order, by implicit
    /// QL steps. The links between neighbours are overwritten, and the weights add up to 1.
    /// </summary>
    public static void FromRecurrence(Span<double> diagonal, Span<double> links, Span<double> weights)
    {
        int size = diagonal.Length;
        weights.Clear();
        weights[0] = 1;
        links[size - 1] = 0;
        int top = 0;
        for (int sweeps = 0; top < size - 1 && sweeps < MostSweepsPerNode * size; sweeps++)
        {
            int end = top;
            while (end < size - 1 && IsNotable(links[end], diagonal[end], diagonal[end + 1]))
                end++;
            if (end == top)
                top++;
            else
                Sweep(diagonal[top..(end + 1)], links[top..(end + 1)], weights[top..(end + 1)]);
        }
        for (int i = 0; i < size; i++)
            weights[i] *= weights[i];

        static bool IsNotable(double link, double above, double below) =>
            Math.Abs(link) > Rounding * (Math.Abs(above) + Math.Abs(below));
    }

    // Chases the bulge of Wilkinson's shift from the bottom of an unreduced block to its top.
    private static void Sweep(Span<double> diagonal, Span<double> links, Span<double> firstRow)
    {
        int last = diagonal.Length - 1;
        double half = (diagonal[1] - diagonal[0]) / 2;
        double root = Math.Sqrt(half * half + links[0] * links[0]);
        double shift = diagonal[0] - links[0] * links[0] / (half + Math.CopySign(root, half));
        double keep = diagonal[last] - shift;
        double bulge = links[last - 1];
        for (int i = last - 1; i >= 0; i--)
        {
            double radius = Math.Sqrt(keep * keep + bulge * bulge);
            double cosine = radius > 0 ? keep / radius : 1;
            double sine = radius > 0 ? bulge / radius : 0;
            if (i < last - 1)
                links[i + 1] = radius;
            double upper = diagonal[i];
            double lower = diagonal[i + 1];
            double link = links[i];
            diagonal[i] = cosine * cosine * upper - 2 * cosine * sine * link + sine * sine * lower;
            diagonal[i + 1] = upper + lower - diagonal[i];
            keep = cosine * sine * (upper - lower) + (cosine * cosine - sine * sine) * link;
            links[i] = keep;
            Matrix.Rotate(ref firstRow[i], ref firstRow[i + 1], cosine, sine);
            if (i > 0)
            {
                bulge = sine * links[i - 1];
                links[i - 1] = cosine * links[i - 1];
            }
        }
    }

    // On (0, 1), Legendre's Jacobi matrix has ½ on its diagonal, and links k/(2·√(4k² − 1)).
    private static double[] MakeLegendre()
    {
        double[] nodes = new double[PanelNodes];
        double[] links = new double[PanelNodes];
        double[] weights = new double[PanelNodes];
        double[] rule = new double[2 * PanelNodes];
        for (int k = 1; k <= PanelNodes; k++)
        {
            nodes[k - 1] = 0.5;
            links[k - 1] = 0.5 * k / Math.Sqrt(4 * k * k - 1);
        }
        FromRecurrence(nodes, links, weights);
        int[] order = Sorting.Order(nodes);
        for (int i = 0; i < PanelNodes; i++)
        {
            rule[i] = nodes[order[i]];
            rule[PanelNodes + i] = weights[order[i]];
        }
        return rule;
    }
}

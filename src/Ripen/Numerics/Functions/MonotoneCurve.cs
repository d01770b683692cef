namespace Ripen.Numerics;

/// <summary>
/// A smooth curve through points that never fall, which never falls between them either (Fritsch and Butland's cubic).
/// It is level beyond the last.
/// </summary>
internal sealed class MonotoneCurve
{
    private readonly double[] x;
    private readonly double[] y;
    private readonly double[] slopes;

    public MonotoneCurve(double[] x, double[] y)
    {
        this.x = x;
        this.y = y;
        slopes = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            int before = Math.Max(i - 1, 0);
            int after = Math.Min(i, x.Length - 2);
            double left = Chord(before);
            double right = Chord(after);
            double widthLeft = x[before + 1] - x[before];
            double widthRight = x[after + 1] - x[after];
            if (!(left > 0 && right > 0))
                continue;

            // A weighted harmonic mean of the two chords, which never passes three times the smaller.
            double leftWeight = widthLeft + 2 * widthRight;
            double rightWeight = 2 * widthLeft + widthRight;
            slopes[i] = 3 * (widthLeft + widthRight) / (leftWeight / left + rightWeight / right);
        }
    }

    public double this[double at]
    {
        get
        {
            int i = Math.Clamp(Sorting.CountBelow(x, at) - 1, 0, x.Length - 2);
            double width = x[i + 1] - x[i];
            double s = Math.Clamp((at - x[i]) / width, 0, 1);
            double chord = Chord(i);

            // Hermite's cubic, as the chord plus a bend that vanishes at both ends.
            double bend = (1 - s) * (slopes[i] - chord) - s * (slopes[i + 1] - chord);
            return y[i] + width * s * (chord + (1 - s) * bend);
        }
    }

    /// <summary>
    /// The nearest values, by least squares, that never fall: neighbours that are out of order are pooled.
    /// </summary>
    public static double[] Isotonic(double[] values)
    {
        double[] result = [.. values];
        for (int end = 1; end < result.Length; end++)
        {
            double sum = values[end];
            for (int start = end - 1; start >= 0 && result[start] > result[end]; start--)
            {
                sum += values[start];
                result.AsSpan(start, end - start + 1).Fill(sum / (end - start + 1));
            }
        }
        return result;
    }

    private double Chord(int i) => (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
}

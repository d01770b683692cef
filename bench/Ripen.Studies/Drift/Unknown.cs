using Ripen.Numerics;

namespace Ripen.Studies;

/// <summary>A constant to be learnt, on a scale on which it may take any value.</summary>
/// <param name="Guess">Its value before any trial is seen.</param>
/// <param name="Doubt">The standard deviation of that guess.</param>
/// <param name="Variety">How much it may differ between the stages and endpoints, as a standard deviation.</param>
internal sealed record Unknown(double Guess, double Doubt, double Variety)
{
    private const int MostSteps = 40;
    private const int MostHalvings = 8;
    private const double Difference = 1e-5;
    private const double Tolerance = 0.02;

    /// <summary>The constants that best suit all the series together.</summary>
    public static double[] Pooled(Unknown[] unknowns, Func<double[], double[]> scores) =>
        Maximise([.. unknowns.Select(each => each.Guess)], [.. unknowns.Select(each => each.Doubt)], scores);

    /// <summary>The constants for one stage and endpoint, drawn towards the pooled ones.</summary>
    public static double[] Own(Unknown[] unknowns, double[] pooled, Func<double[], double[]> scores) =>
        Maximise(pooled, [.. unknowns.Select(each => each.Variety)], scores);

    // Maximises the sum of the scores plus a normal log prior. The outer products of the scores' gradients stand in
    // for the information (Berndt, Hall, Hall and Hausman 1974).
    private static double[] Maximise(double[] centre, double[] sds, Func<double[], double[]> scores)
    {
        int size = centre.Length;
        double[] point = centre;
        for (int step = 0; step < MostSteps; step++)
        {
            double[] here = scores(point);
            var slopes = new Matrix(size, here.Length);
            Execution.Default.For(null, size, i =>
            {
                double[] moved = [.. point];
                moved[i] += Difference;
                Simd.AddScaled(slopes.Row(i), 1 / Difference, scores(moved));
                Simd.AddScaled(slopes.Row(i), -1 / Difference, here);
            });
            Matrix information = slopes.Times(slopes.Transposed());
            var gradient = new double[size];
            for (int i = 0; i < size; i++)
            {
                information[i, i] += 1 / (sds[i] * sds[i]);
                gradient[i] = Statistics.Sum(slopes.Row(i)) - (point[i] - centre[i]) / (sds[i] * sds[i]);
            }
            var move = new double[size];
            information.Inverse()!.Times(gradient, move);

            double before = here.Sum() + LogPrior(point);
            double[]? better = Enumerable.Range(0, MostHalvings)
                .Select(halving => point.Zip(move, (x, by) => x + Math.ScaleB(by, -halving)).ToArray())
                .FirstOrDefault(next => scores(next).Sum() + LogPrior(next) > before);
            point = better ?? point;
            if (better is null || Simd.Dot(move, gradient) < Tolerance)
                break;
        }
        return point;

        double LogPrior(double[] at) => -at.Select((x, i) => Math.Pow((x - centre[i]) / sds[i], 2)).Sum() / 2;
    }
}

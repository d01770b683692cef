using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>Orthonormal directions that describe a set of long rows of floats, each padded to whole vectors.</summary>
/// <param name="Vectors">The directions.</param>
/// <param name="Sizes">How much each matters; its meaning is the method's.</param>
internal sealed record Directions(float[][] Vectors, double[] Sizes)
{
    private const int Iterations = 3;

    // A vector that shrinks this much on being made orthogonal to the others is only rounding.
    private const float LeastShare = 1e-4f;

    /// <summary>The leading principal components, by subspace iteration, with their variances. The rows are centred in place.</summary>
    public static Directions Principal(float[][] rows, int most)
    {
        var mean = new float[rows[0].Length];
        foreach (float[] row in rows)
            SingleMath.AddScaled(mean, 1f / rows.Length, row);
        foreach (float[] row in rows)
            SingleMath.AddScaled(row, -1, mean);

        float[][] vectors = Spanning(rows, tolerance: 0, most).Vectors;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            List<float[]> next = [];
            foreach (float[] vector in vectors)
            {
                var image = new float[vector.Length];
                foreach (float[] row in rows)
                    SingleMath.AddScaled(image, SingleMath.Dot(row, vector), row);
                if (TryOrthonormalise(image, next))
                    next.Add(image);
            }
            vectors = [.. next];
        }
        var variances = new double[vectors.Length];
        for (int k = 0; k < vectors.Length; k++)
        {
            foreach (float[] row in rows)
                variances[k] += Math.Pow(SingleMath.Dot(row, vectors[k]), 2) / rows.Length;
        }
        return new(vectors, variances);
    }

    /// <summary>
    /// Gram-Schmidt, each time on the row that is furthest from the span so far, until none is further than the
    /// tolerance. The sizes are those distances, and then the distance that is left.
    /// </summary>
    public static Directions Spanning(float[][] rows, double tolerance, int most)
    {
        float[][] residuals = Array.ConvertAll(rows, static row => row.AsSpan().ToArray());
        List<float[]> vectors = [];
        List<double> distances = [];
        while (true)
        {
            float[] furthest = residuals[0];
            float greatest = 0;
            foreach (float[] residual in residuals)
            {
                if (vectors.Count > 0)
                    SingleMath.AddScaled(residual, -SingleMath.Dot(residual, vectors[^1]), vectors[^1]);
                float square = SingleMath.Dot(residual, residual);
                if (square > greatest)
                {
                    furthest = residual;
                    greatest = square;
                }
            }
            distances.Add(Math.Sqrt(greatest));
            float[] vector = furthest.AsSpan().ToArray();
            bool isClose = distances[^1] <= Math.Max(tolerance, LeastShare * distances[0]);
            if (isClose || vectors.Count == most || !TryOrthonormalise(vector, vectors))
                return new([.. vectors], [.. distances]);
            vectors.Add(vector);
        }
    }

    private static bool TryOrthonormalise(float[] vector, List<float[]> others)
    {
        float before = MathF.Sqrt(SingleMath.Dot(vector, vector));
        foreach (float[] other in others)
            SingleMath.AddScaled(vector, -SingleMath.Dot(vector, other), other);
        float after = MathF.Sqrt(SingleMath.Dot(vector, vector));
        if (!(after > LeastShare * before))
            return false;
        SingleMath.Scale(vector, 1 / after);
        return true;
    }
}

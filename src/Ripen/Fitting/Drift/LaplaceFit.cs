using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>Laplace's approximation to the posterior under one normal prior (Rue, Martino and Chopin 2009).</summary>
/// <param name="Mode">The posterior's peak.</param>
/// <param name="Normal">The normal distribution at the posterior's mean, with the peak's curvature.</param>
/// <param name="LogPeak">The log of the likelihood times the prior, at the peak.</param>
/// <param name="EffectiveParameters">How many parameters the data determine.</param>
internal sealed record LaplaceFit(double[] Mode, NormalPosterior Normal, double LogPeak, double EffectiveParameters)
{
    private const int MostSteps = 100;
    private const int MostHalvings = 40;
    private const double Tolerance = 1e-9;
    private const double FirstDamping = 1e-3;

    /// <summary>The log of the prior's weight times its marginal likelihood, up to a constant.</summary>
    public double LogEvidence => LogPeak + Normal.Spread.LogDiagonal();

    /// <summary>Climbs to the peak by Newton's method.</summary>
    /// <param name="prior">The prior.</param>
    /// <param name="patients">The patients' log likelihood.</param>
    /// <param name="rest">Any other terms.</param>
    /// <param name="start">A point at which all have some density.</param>
    /// <param name="cells">How many of the first coordinates are log hazards.</param>
    public static LaplaceFit Of(NormalPrior prior, ICurvedTerm patients, ICurvedTerm? rest, double[] start, int cells)
    {
        ICurvedTerm[] others = rest is null ? [prior] : [prior, rest];
        double[] point = start;
        double value = ValueAt(point);
        for (int step = 0; ; step++)
        {
            var gradient = new double[point.Length];
            var information = new Matrix(point.Length, point.Length);
            patients.AddDerivatives(point, gradient, information);
            double[] expectedEvents = [.. Enumerable.Range(0, cells).Select(cell => information[cell, cell])];
            foreach (ICurvedTerm term in others)
                term.AddDerivatives(point, gradient, information);

            Matrix root = PositiveRoot(information);
            double[] move = Solve(root, gradient);
            bool isAtPeak = Simd.Dot(move, gradient) < Tolerance || step == MostSteps;
            if (isAtPeak || !TryClimb(move))
                return AtPeak(point, value, root, prior, expectedEvents);
        }

        double ValueAt(double[] at) => patients.At(at) + prior.At(at) + (rest?.At(at) ?? 0);

        bool TryClimb(double[] move)
        {
            for (int halving = 0; halving < MostHalvings; halving++)
            {
                double[] next = [.. point];
                Simd.AddScaled(next, Math.ScaleB(1, -halving), move);
                double found = ValueAt(next);
                if (found > value)
                {
                    point = next;
                    value = found;
                    return true;
                }
            }
            return false;
        }
    }

    // A Poisson likelihood is skewed: its third derivative in a cell is minus the expected events. To second order,
    //   posterior mean = peak − covariance·(expected events × variance)/2,
    // without which the mean hazard would be too high wherever events are few.
    private static LaplaceFit AtPeak(
        double[] peak, double value, Matrix root, NormalPrior prior, double[] expectedEvents)
    {
        Matrix covariance = Matrix.Identity(peak.Length);
        for (int row = 0; row < peak.Length; row++)
        {
            root.SolveLower(covariance.Row(row));
            root.SolveLowerTransposed(covariance.Row(row));
        }
        Matrix? spread = covariance.Cholesky();
        if (spread is null || !double.IsFinite(value))
            throw new FitException(FitException.NoStart);

        double[] mean = [.. peak];
        for (int cell = 0; cell < expectedEvents.Length; cell++)
            Simd.AddScaled(mean, -expectedEvents[cell] * covariance[cell, cell] / 2, covariance.Row(cell));

        // The dimension less the trace of covariance × prior precision (Spiegelhalter and others 2002, section 3.2).
        double effective = peak.Length - Simd.Dot(covariance.Values, prior.Precision.Values);
        return new(peak, new(mean, spread, validity: null), value, effective);
    }

    // Evidence need not be concave, so the diagonal is raised until there is a Cholesky factor (Levenberg 1944).
    private static Matrix PositiveRoot(Matrix information)
    {
        for (double damping = FirstDamping; double.IsFinite(damping); damping *= 4)
        {
            if (information.Cholesky() is { } root)
                return root;
            for (int i = 0; i < information.Rows; i++)
                information[i, i] += damping;
        }
        throw new FitException(FitException.NoStart);
    }

    private static double[] Solve(Matrix root, double[] right)
    {
        double[] solution = [.. right];
        root.SolveLower(solution);
        root.SolveLowerTransposed(solution);
        return solution;
    }
}

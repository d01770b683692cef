using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>
/// A log hazard or a log hazard ratio, measured with normal error in each cell, before and after one cut of a trial.
/// It is the quadratic approximation to the Poisson likelihood about a smooth fit to all the cells, which makes the
/// probability of the data under a normal prior one small Cholesky factor.
/// </summary>
/// <param name="Trial">The trial.</param>
/// <param name="Scale">Its event rate and length at this cut.</param>
/// <param name="Weight">How much this cut counts.</param>
/// <param name="Values">The measurement in each cell, from the first to the last that has data.</param>
/// <param name="Variances">The variance of each.</param>
internal sealed record CellSeries(PastTrial Trial, TrialScale Scale, double Weight, double[] Values, double[] Variances)
{
    // The early data count for this much by themselves, which pins down what matters only before the cut.
    private const double EarlyShare = 0.1;

    // A cell with no time at risk is given so few expected events that it says nothing.
    private const double FewestExpected = 1e-6;

    // Users cut at all stages of maturity, so each trial is also cut earlier and later, with half the weight.
    private static readonly (double Factor, double Weight)[] Cuts = [(1, 1), (0.6, 0.5), (1.6, 0.5)];

    private static readonly int EarlyCells = DriftCells.Middles.Count(u => u < 0);

    /// <summary>
    /// For each cut of a trial, the series of its shared log hazard, then that of each arm against the control.
    /// </summary>
    public static IEnumerable<CellSeries[]> Of(PastTrial trial, DriftConstants smoothing)
    {
        foreach ((double factor, double weight) in Cuts)
        {
            double end = DriftCells.Of(trial.Later.CutAt(factor * DriftCells.Of(trial.Early).End)).End;
            var cells = new DriftCells(end);
            double until = Math.Min(trial.Until, cells.CheckedUntil);
            if (cells.CellOf(until) > EarlyCells)
                yield return AtCut(trial, cells, until, weight, smoothing);
        }
    }

    /// <summary>
    /// The log probability of the later cells given the early ones, plus a share of that of the early ones.
    /// </summary>
    /// <param name="mean">The prior's mean.</param>
    /// <param name="parts">
    /// The probability and the covariance of each part of the prior. The covariances are overwritten.
    /// </param>
    public double LogScore(double[] mean, (double Probability, Matrix Covariance)[] parts)
    {
        Span<double> ofEarly = stackalloc double[parts.Length];
        Span<double> ofAll = stackalloc double[parts.Length];
        Span<double> z = stackalloc double[Values.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            for (int cell = 0; cell < z.Length; cell++)
            {
                parts[k].Covariance[cell, cell] += Variances[cell];
                z[cell] = Values[cell] - mean[cell];
            }
            if (parts[k].Covariance.Cholesky() is not { } root)
                return double.NegativeInfinity;

            // The cells are in order of time, so each term is a cell's density given those before it.
            root.SolveLower(z);
            ofAll[k] = Math.Log(parts[k].Probability);
            for (int cell = 0; cell < z.Length; cell++)
            {
                ofAll[k] -= z[cell] * z[cell] / 2 + Math.Log(root[cell, cell]);
                if (cell == EarlyCells - 1)
                    ofEarly[k] = ofAll[k];
            }
        }
        return Weight * (Special.LogSumExp(ofAll) - (1 - EarlyShare) * Special.LogSumExp(ofEarly));
    }

    private static CellSeries[] AtCut(
        PastTrial trial, DriftCells cells, double until, double weight, DriftConstants smoothing)
    {
        CellCounts early = Tally(trial.Later.CutAt(cells.End), cells);
        CellCounts all = Tally(trial.Later.CutAt(until), cells);
        var choices = new DriftPrior { Constants = smoothing, Endpoint = trial.Endpoint };
        var prior = new DriftMixture(choices, trial.Later, cells, early);
        int arms = trial.Later.Arms.Count;
        double[] smooth = SmoothFit(prior.Parts(arms, 0), all);
        double logPerYear = Math.Log(trial.Later.Unit.PerYear());

        // About a log hazard η with μ events expected, d events measure it as η + (d − μ)/μ, with variance 1/μ.
        int length = cells.CellOf(until) + 1;
        Matrix fitted = Matrix.Of(arms, length, (arm, cell) => smooth[Place(arm, cell)]);
        Matrix expected = Matrix.Of(arms, length, (arm, cell) =>
            Math.Max(all.Exposure[Place(arm, cell)] * Math.Exp(fitted[arm, cell]), FewestExpected));
        Matrix excess = Matrix.Of(arms, length, (arm, cell) => all.Events[Place(arm, cell)] - expected[arm, cell]);

        CellSeries shared = Series(
            cell => fitted.Column(cell).Average() + logPerYear + PooledExcess(cell),
            cell => 1 / expected.Column(cell).Sum());
        IEnumerable<CellSeries> ratios = Enumerable.Range(1, arms - 1).Select(arm => Series(
            cell => Measured(arm, cell) - Measured(0, cell),
            cell => 1 / expected[arm, cell] + 1 / expected[0, cell]));
        return [shared, .. ratios];

        static int Place(int arm, int cell) => arm * DriftCells.Count + cell;

        double Measured(int arm, int cell) => fitted[arm, cell] + excess[arm, cell] / expected[arm, cell];

        double PooledExcess(int cell) => excess.Column(cell).Sum() / expected.Column(cell).Sum();

        double[] ByCell(Func<int, double> figure) => [.. Enumerable.Range(0, length).Select(figure)];

        CellSeries Series(Func<int, double> value, Func<int, double> variance) =>
            new(trial, prior.Scale, weight, ByCell(value), ByCell(variance));
    }

    private static CellCounts Tally(Trial trial, DriftCells cells) =>
        CellCounts.Join([.. trial.Arms.Select(cells.Tally)]);

    private static double[] SmoothFit(List<NormalPrior> parts, CellCounts counts)
    {
        double[] start = parts[0].Mean;
        LaplaceFit[] fits = [.. parts.Select(part => LaplaceFit.Of(part, counts, null, start, start.Length))];
        double[] weights = [.. fits.Select(fit => fit.LogEvidence)];
        Special.Normalise(weights);
        var smooth = new double[start.Length];
        for (int k = 0; k < fits.Length; k++)
            Simd.AddScaled(smooth, weights[k], fits[k].Mode);
        return smooth;
    }
}

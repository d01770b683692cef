using Ripen.Numerics;
using Ripen.Smoothing;
using Ripen.Value;
using static Ripen.Design.Parameters;

namespace Ripen.Design;

/// <summary>
/// What someone who holds the design prior would expect of each arm after seeing each simulated trial of one size. The
/// analysis's own posterior cannot say: it has another prior, and no mean. So the truth is regressed on the trial's
/// estimates (Strong and others 2015). Survival and cost are independent given the data, so three small regressions an
/// arm serve every willingness to pay.
/// </summary>
internal sealed class TrialInformation
{
    private readonly DesignDraws truth;
    private readonly double[][] meanTimes = new double[2][];
    private readonly double[][] starts = new double[2][];
    private readonly double[][] rates = new double[2][];

    public TrialInformation(DesignDraws truth, SimulatedTrials trials, Execution execution)
    {
        this.truth = truth;
        execution.For(null, 4, item =>
        {
            int arm = item / 2;
            if (item % 2 == 0)
                RegressSurvival(arm, trials, execution);
            else
                RegressCost(arm, trials, execution);
        });
    }

    /// <summary>E[the greater expected net benefit given the trial] − the greater expected net benefit today.</summary>
    public InformationValue Evsi(double wtp)
    {
        double[] control = NetBenefits(wtp, meanTimes[0], starts[0], rates[0]);
        double[] treatment = NetBenefits(wtp, meanTimes[1], starts[1], rates[1]);
        return InformationValue.Of([control, treatment], truth.NetBenefits(wtp));
    }

    private void RegressSurvival(int arm, SimulatedTrials trials, Execution execution)
    {
        double[][] estimates = Rows(trials.Estimates[arm], Spread, Location);
        meanTimes[arm] = Regress(estimates, [truth.MeanTimes[arm]], trials, execution)[0];
    }

    private void RegressCost(int arm, SimulatedTrials trials, Execution execution)
    {
        double[][] estimates = Rows(trials.Estimates[arm], Start, Rate);
        double[][] expected = Regress(estimates, Rows(truth.Values[arm], Start, Rate), trials, execution);
        starts[arm] = expected[0];
        rates[arm] = expected[1];
    }

    private static double[][] Rows(Matrix values, int first, int second) =>
        [values.Row(first).ToArray(), values.Row(second).ToArray()];

    // A trial with no reliable analysis has no estimates, and is taken to teach nothing.
    private static double[][] Regress(
        double[][] inputs,
        double[][] responses,
        SimulatedTrials trials,
        Execution execution)
    {
        const int LeastRows = 50;
        int rows = trials.Reliable.Length - trials.Unreliable;
        double[][]? fitted = null;
        if (rows >= LeastRows)
            fitted = Smoother.Fit(Array.ConvertAll(inputs, Kept), Array.ConvertAll(responses, Kept), execution).Fitted;
        var expected = new double[responses.Length][];
        for (int r = 0; r < expected.Length; r++)
        {
            double mean = Statistics.Mean(responses[r]);
            expected[r] = new double[trials.Reliable.Length];
            int row = 0;
            for (int trial = 0; trial < expected[r].Length; trial++)
                expected[r][trial] = fitted is not null && trials.Reliable[trial] ? fitted[r][row++] : mean;
        }
        return expected;

        double[] Kept(double[] column)
        {
            var kept = new double[rows];
            int row = 0;
            for (int trial = 0; trial < column.Length; trial++)
            {
                if (trials.Reliable[trial])
                    kept[row++] = column[trial];
            }
            return kept;
        }
    }
}

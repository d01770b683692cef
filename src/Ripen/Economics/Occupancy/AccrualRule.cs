using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>Some accruals at each draw of one arm.</summary>
/// <param name="Values">For each accrual of the rule, its draws.</param>
/// <param name="CappedShare">By endpoint, the share of draws in which its curve rose above overall survival.</param>
internal sealed record Accrued(DrawnValues[] Values, double[] CappedShare);

/// <summary>
/// Finds many accruals in one pass over an arm's draws. The weights are made once; for each draw, each curve is then
/// read once, and each accrual is a dot product.
/// </summary>
internal sealed class AccrualRule
{
    public const int EndpointCount = 3;

    // A crossing of less than this is not worth reporting.
    private const double LeastCrossing = 1e-3;
    private const int Overall = (int)Endpoint.Overall;

    private readonly Accrual[] accruals;
    private readonly double[][] weights;

    // By endpoint: the rising times at which it is read, and their places among overall survival's, which caps it.
    private readonly double[][] times = new double[EndpointCount][];
    private readonly int[][] placesInOverall = new int[EndpointCount][];

    public AccrualRule(IEnumerable<Accrual> accruals, Panels panels)
    {
        this.accruals = [.. accruals];
        WeightedTimes[] sums = Array.ConvertAll(this.accruals, accrual => new WeightedTimes(accrual, panels));
        for (int curve = 0; curve < EndpointCount; curve++)
        {
            List<double> needed = [];
            for (int i = 0; i < sums.Length; i++)
            {
                if (curve == Overall || curve == (int)this.accruals[i].Curve)
                    needed.AddRange(sums[i].Times);
            }
            times[curve] = Sorting.Distinct([.. needed]);
            placesInOverall[curve] = Array.ConvertAll(times[curve], time => Sorting.CountBelow(times[Overall], time));
        }
        weights = [.. sums.Select((sum, i) => Gathered(sum, times[(int)this.accruals[i].Curve]))];
    }

    public int IndexOf(Accrual accrual) => Array.IndexOf(accruals, accrual);

    /// <summary>The accruals at every draw.</summary>
    public Accrued Apply(ArmCurves curves, Execution execution)
    {
        DrawnValues[] values = Array.ConvertAll(accruals, _ => new DrawnValues(curves.Count));
        var capped = new int[EndpointCount];
        Func<CurveReader>?[] sources =
            [.. times.Select((at, curve) => at.Length == 0 ? null : curves.Of((Endpoint)curve)!.Readers(at))];
        CurveReader?[] NewReaders() => Array.ConvertAll(sources, source => source?.Invoke());

        execution.ForRuns(null, curves.Count, NewReaders, (start, end, readers) =>
        {
            double[][] own = NewCurves();
            double[][] shares = NewCurves();
            for (int draw = start; draw < end; draw++)
            {
                for (int curve = 0; curve < EndpointCount; curve++)
                {
                    readers[curve]?.Read(draw);
                    readers[curve]?.Survival(0, own[curve]);
                    if (curve != Overall && Cap(curve, own, shares[curve]))
                        Interlocked.Increment(ref capped[curve]);
                }
                for (int i = 0; i < values.Length; i++)
                    values[i].Set(draw, Sum(i, own, shares));
            }
        });
        return new(values, Array.ConvertAll(capped, count => count / (double)curves.Count));
    }

    /// <summary>The accruals of one set of curves, given as each endpoint's survival at any times.</summary>
    public double[] Apply(Func<Endpoint, double[], double[]> survival)
    {
        double[][] own = NewCurves();
        double[][] shares = NewCurves();
        for (int curve = 0; curve < EndpointCount; curve++)
        {
            if (times[curve].Length > 0)
                survival((Endpoint)curve, times[curve]).CopyTo(own[curve], 0);
            Cap(curve, own, shares[curve]);
        }
        return [.. accruals.Select((_, i) => Sum(i, own, shares))];
    }

    private static double[] Gathered(WeightedTimes sum, double[] times)
    {
        var gathered = new double[Simd.Padded(times.Length)];
        for (int i = 0; i < sum.Times.Count; i++)
            gathered[Sorting.CountBelow(times, sum.Times[i])] += sum.Weights[i];
        return gathered;
    }

    private double[][] NewCurves() => Array.ConvertAll(times, at => new double[Simd.Padded(at.Length)]);

    private double Sum(int index, double[][] own, double[][] shares)
    {
        Accrual accrual = accruals[index];
        int curve = (int)accrual.Curve;
        return Simd.Dot(weights[index], curve == Overall || accrual.Uncapped ? own[curve] : shares[curve]);
    }

    // The share in a state is the lesser of its curve and overall survival. Tells whether the curves crossed.
    private bool Cap(int curve, double[][] own, double[] share)
    {
        int[] places = placesInOverall[curve];
        double[] alive = own[Overall];
        double[] uncapped = own[curve];
        bool crossed = false;
        for (int i = 0; i < places.Length; i++)
        {
            share[i] = double.MinNative(uncapped[i], alive[places[i]]);
            crossed |= uncapped[i] - share[i] > LeastCrossing;
        }
        return crossed;
    }
}

using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Draws of the curves of arms that depend on one another. The draws run by <see cref="Replicates"/>.
/// </summary>
/// <param name="arms">The arms, by their places in the trial.</param>
/// <param name="count">The number of draws.</param>
internal abstract class DrawBlock(int[] arms, int count)
{
    private const int Probes = 48;

    // A hazard cannot be read at time 0.
    private const double EarliestExit = 1e-9;

    public int[] Arms { get; } = arms;

    public int Count { get; } = count;

    /// <inheritdoc cref="Curve.Breaks"/>
    public abstract IEnumerable<double> Breaks { get; }

    /// <summary>The time beyond which the curves are not known; infinite for those of a model.</summary>
    public virtual double LastTime => double.PositiveInfinity;

    /// <summary>
    /// The estimate, by the arms' places in the trial: the weighted average of the models' curves at their maxima, with
    /// every input at its mean. Null if some model has no maximum, or there are no models.
    /// </summary>
    public virtual Curve[]? Central() => null;

    /// <summary>The same draws, for one of the arms.</summary>
    public abstract DrawBlock Only(int arm);

    /// <summary>
    /// Prepares to read at these times, which may include zero unless hazards are wanted. The result makes a reader for
    /// each thread.
    /// </summary>
    public abstract Func<CurveReader> Readers(double[] times, bool hazards = false);

    /// <summary>
    /// Calls a function, on several threads, with each draw, each arm's place, the reader, and that arm's survival at
    /// these times padded to whole vectors.
    /// </summary>
    public void ForEachRow(
        double[] times, bool hazards, Execution execution, Action<int, int, CurveReader, double[]> use) =>
        execution.ForRuns(null, Count, Readers(times, hazards), (start, end, reader) =>
        {
            var survival = new double[Simd.Padded(times.Length)];
            for (int draw = start; draw < end; draw++)
            {
                reader.Read(draw);
                for (int place = 0; place < Arms.Length; place++)
                {
                    reader.Survival(place, survival);
                    use(draw, place, reader, survival);
                }
            }
        });

    /// <summary>
    /// Each patient's log likelihood under the first arm's curve, with a row for each of the first draws.
    /// </summary>
    public Matrix LogLikelihoods(Patient[] patients, int rows)
    {
        double[] exitTimes = Array.ConvertAll(patients, static patient => Math.Max(patient.Time, EarliestExit));
        double[] entryTimes = Array.ConvertAll(patients, static patient => patient.Entry);
        CurveReader exits = Readers(exitTimes, hazards: true)();
        CurveReader? entries = Array.Exists(entryTimes, static time => time > 0) ? Readers(entryTimes)() : null;

        // log L = died·log h(exit) − H(exit) + H(entry): TrialLikelihood's formula, for curves that are already drawn.
        var values = new Matrix(rows, patients.Length);
        for (int draw = 0; draw < rows; draw++)
        {
            exits.Read(draw);
            entries?.Read(draw);
            for (int i = 0; i < patients.Length; i++)
            {
                double logHazard = patients[i].Event ? exits.LogHazard(0)[i] : 0;
                double beforeEntry = entries is null ? 0 : entries.Cumulative(0)[i];
                values[draw, i] = logHazard - exits.Cumulative(0)[i] + beforeEntry;
            }
        }
        return values;
    }

    /// <summary>Minus the log of the mean survival at these times, with a row for each arm.</summary>
    public Matrix CumulativeOfMean(double[] times)
    {
        var sums = new Matrix(Arms.Length, Simd.Padded(times.Length));
        var survival = new double[sums.Columns];
        CurveReader reader = Readers(times)();
        for (int draw = 0; draw < Count; draw++)
        {
            reader.Read(draw);
            for (int place = 0; place < Arms.Length; place++)
            {
                reader.Survival(place, survival);
                Simd.AddScaled(sums.Row(place), 1, survival);
            }
        }
        return Matrix.Of(Arms.Length, times.Length, (place, i) => -Math.Log(sums[place, i] / Count));
    }

    /// <summary>The survival curves of a few draws spread through the block, with a row for each arm of each.</summary>
    public Matrix ProbeSurvival(double[] times)
    {
        int probes = Math.Min(Probes, Count);
        var survival = new Matrix(probes * Arms.Length, Simd.Padded(times.Length));
        CurveReader reader = Readers(times)();
        for (int probe = 0; probe < probes; probe++)
        {
            reader.Read((int)((long)probe * Count / probes));
            for (int place = 0; place < Arms.Length; place++)
                reader.Survival(place, survival.Row(probe * Arms.Length + place));
        }
        return survival;
    }
}

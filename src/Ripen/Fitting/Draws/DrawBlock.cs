using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Reads draws of curves at fixed times. One thread at a time may use it.</summary>
internal abstract class CurveReader
{
    /// <summary>Moves to a row.</summary>
    public abstract void Read(int row);

    /// <summary>The finite cumulative hazards of the arm at this place in the block.</summary>
    public abstract ReadOnlySpan<double> Cumulative(int place);

    /// <summary>The log hazards, if they were asked for.</summary>
    public abstract ReadOnlySpan<double> LogHazard(int place);

    /// <summary>Writes the survival probabilities into a span padded to whole vectors.</summary>
    public void Survival(int place, Span<double> survival)
    {
        Cumulative(place).CopyTo(survival);
        foreach (ref Lanes lanes in Simd.AsLanes(survival))
            lanes = Simd.Exp(-lanes);
    }
}

/// <summary>Draws of the curves of arms that depend on one another. Different blocks are independent, and rows run by <see cref="Replicates"/>.</summary>
/// <param name="arms">The arms, by their places in the trial.</param>
/// <param name="count">The number of rows.</param>
internal abstract class DrawBlock(int[] arms, int count)
{
    private const int Probes = 48;

    public int[] Arms { get; } = arms;

    public int Count { get; } = count;

    /// <inheritdoc cref="Curve.Breaks"/>
    public abstract IEnumerable<double> Breaks { get; }

    /// <summary>The same rows, for one of the arms.</summary>
    public abstract DrawBlock Only(int arm);

    /// <summary>Prepares to read at these times, which may include zero unless hazards are wanted; the result makes a reader for each thread.</summary>
    public abstract Func<CurveReader> Readers(double[] times, bool hazards = false);

    /// <summary>Gives each row of each arm in turn to a function, on several threads, with its survival at these times padded to whole vectors.</summary>
    public void ForEachRow(double[] times, bool hazards, Execution execution, Action<int, int, CurveReader, double[]> use) =>
        execution.ForRuns(null, Count, Readers(times, hazards), (start, end, reader) =>
        {
            var survival = new double[Simd.Padded(times.Length)];
            for (int row = start; row < end; row++)
            {
                reader.Read(row);
                for (int place = 0; place < Arms.Length; place++)
                {
                    reader.Survival(place, survival);
                    use(row, place, reader, survival);
                }
            }
        });

    /// <summary>Each patient's log likelihood under the first arm's curve, for each of the first rows.</summary>
    public Matrix LogLikelihoods(Patient[] patients, int rows)
    {
        CurveReader exits = Readers(Array.ConvertAll(patients, static patient => Math.Max(patient.Time, 1e-9)), hazards: true)();
        CurveReader entries = Readers(Array.ConvertAll(patients, static patient => patient.Entry))();
        bool late = Array.Exists(patients, static patient => patient.Entry > 0);
        var values = new Matrix(rows, patients.Length);
        for (int row = 0; row < rows; row++)
        {
            exits.Read(row);
            if (late)
                entries.Read(row);
            for (int i = 0; i < patients.Length; i++)
                values[row, i] = (patients[i].Event ? exits.LogHazard(0)[i] : 0) - exits.Cumulative(0)[i] + (late ? entries.Cumulative(0)[i] : 0);
        }
        return values;
    }

    /// <summary>The survival curves of a few rows spread through the block, a row of the result for each arm of each.</summary>
    public Matrix ProbeSurvival(double[] times)
    {
        int rows = Math.Min(Probes, Count);
        var survival = new Matrix(rows * Arms.Length, Simd.Padded(times.Length));
        CurveReader reader = Readers(times)();
        for (int row = 0; row < rows; row++)
        {
            reader.Read((int)((long)row * Count / rows));
            for (int place = 0; place < Arms.Length; place++)
                reader.Survival(place, survival.Row(row * Arms.Length + place));
        }
        return survival;
    }
}

/// <summary>Rows that each hold a choice among some formulas for curves, and a point for it.</summary>
/// <param name="arms">The arms, by their places in the trial.</param>
/// <param name="formulas">For each choice, the curves by the arms' places in the trial.</param>
/// <param name="choices">Each row's choice.</param>
/// <param name="points">Each row's point.</param>
internal class FormulaBlock(int[] arms, IReadOnlyList<Curve[]> formulas, int[] choices, Matrix points) : DrawBlock(arms, choices.Length)
{
    public int[] Choices => choices;

    public Matrix Points => points;

    public override IEnumerable<double> Breaks => formulas.SelectMany(curves => Arms.SelectMany(arm => curves[arm].Breaks));

    /// <summary>A block of one row, for curves that depend on no parameter.</summary>
    public static FormulaBlock Of(int[] arms, Curve[] curves) => new(arms, [curves], [0], new(1, 0));

    /// <summary>The cumulative hazards of these arms, and then their log hazards if wanted.</summary>
    public static Formula Compile(int[] arms, Curve[] curves, double[] times, bool hazards = false)
    {
        Hazard[] both = hazards ? Array.ConvertAll(arms, arm => curves[arm].At(times)) : [];
        return new(hazards
            ? [.. both.Select(each => Expr.Min(each.Cumulative, Hazard.Ceiling)), .. both.Select(each => each.Log)]
            : Array.ConvertAll(arms, arm => curves[arm].CumulativeAt(times)));
    }

    public override DrawBlock Only(int arm) => new FormulaBlock([arm], formulas, choices, points);

    public override Func<CurveReader> Readers(double[] times, bool hazards = false)
    {
        Formula[] compiled = [.. formulas.Select(curves => Compile(Arms, curves, times, hazards))];
        return () => new Reader(this, Array.ConvertAll(compiled, static formula => formula.NewEvaluator()));
    }

    private sealed class Reader(FormulaBlock block, Evaluator[] evaluators) : CurveReader
    {
        private Evaluator current = evaluators[0];

        public override void Read(int row) => (current = evaluators[block.Choices[row]]).Evaluate(block.Points.Row(row));

        public override ReadOnlySpan<double> Cumulative(int place) => current[place];

        public override ReadOnlySpan<double> LogHazard(int place) => current[block.Arms.Length + place];
    }
}

using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Draws from weighted models: a model by its weight, then a point from its posterior.</summary>
internal sealed class ModelBlock : FormulaBlock
{
    private ModelBlock(IReadOnlyList<Candidate> candidates, double[] weights, int[] choices, Matrix points)
        : base(candidates[0].Composition.Arms, [.. candidates.Select(candidate => candidate.Curves)], choices, points) => (Candidates, Weights) = (candidates, weights);

    public IReadOnlyList<Candidate> Candidates { get; }

    /// <summary>The candidates' weights, which add up to 1.</summary>
    public double[] Weights { get; }

    /// <summary>Draws rows. Each replicate holds each model in proportion to its weight, and its rows are then shuffled.</summary>
    public static ModelBlock Draw(IReadOnlyList<Candidate> candidates, int count, RandomSource random, Execution execution)
    {
        double total = candidates.Sum(candidate => candidate.Weight);
        double[] weights = [.. candidates.Select(candidate => candidates.Count == 1 ? 1 : candidate.Weight / total)];
        var choices = new int[count];
        var points = new Matrix(count, candidates.Max(candidate => candidate.Composition.Dimension));
        execution.For(null, Replicates.Count, replicate =>
        {
            RandomSource own = random.Fork(replicate);
            int start = Replicates.Start(replicate, count);
            int[] rows = Shuffled(Replicates.Start(replicate + 1, count) - start, own);
            double reach = own.Uniform();
            for (int choice = 0, used = 0; choice < candidates.Count; choice++)
            {
                reach += weights[choice] * rows.Length;
                int end = choice == candidates.Count - 1 ? rows.Length : Math.Min((int)reach, rows.Length), column = 0;
                foreach (ModelFit fit in candidates[choice].Fits)
                {
                    Matrix drawn = fit.Posterior!.Draw(end - used, replicate, own);
                    own.Shuffle(rows.AsSpan(used, drawn.Rows));
                    for (int i = 0; i < drawn.Rows; i++)
                    {
                        drawn.Row(i).CopyTo(points.Row(start + rows[used + i])[column..]);
                        choices[start + rows[used + i]] = choice;
                    }
                    column += drawn.Columns;
                }
                used = end;
            }
        });
        return new(candidates, weights, choices, points);
    }

    /// <summary>The weighted average of the models' curves at their maxima; null if one has none.</summary>
    public Curve[]? Central()
    {
        if (Candidates.Any(candidate => candidate.Mode is null))
            return null;
        Curve[][] each = [.. Candidates.Select(candidate => candidate.Composition.Curves(Expr.Constants(candidate.Mode)))];
        return each.Length == 1 ? each[0] : [.. each[0].Select((_, arm) => new Mixture([.. each.Select(curves => curves[arm])], [.. Weights.Select(weight => (Expr)Math.Log(weight))]))];
    }

    /// <summary>The same draws in another order: each new row names an old one.</summary>
    public ModelBlock Reordered(int[] rows) =>
        new(Candidates, Weights, Array.ConvertAll(rows, row => Choices[row]), Matrix.Of(Count, Points.Columns, (row, column) => Points[rows[row], column]));

    private static int[] Shuffled(int count, RandomSource random)
    {
        var rows = new int[count];
        for (int i = 0; i < count; i++)
            rows[i] = i;
        random.Shuffle(rows);
        return rows;
    }
}

using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Draws from weighted models: a model by its weight, then a point from its posterior.</summary>
internal sealed class ModelBlock : FormulaBlock
{
    private ModelBlock(IReadOnlyList<Candidate> candidates, double[] weights, int[] choices, Matrix points)
        : base(candidates[0].JointModel.Arms, [.. candidates.Select(candidate => candidate.Curves)], choices, points)
    {
        Candidates = candidates;
        Weights = weights;
    }

    public IReadOnlyList<Candidate> Candidates { get; }

    /// <summary>The candidates' weights, which add up to 1.</summary>
    public double[] Weights { get; }

    /// <summary>Makes draws. Each replicate holds each model in proportion to its weight, in a random order.</summary>
    public static ModelBlock Draw(
        IReadOnlyList<Candidate> candidates, int count, RandomSource random, Execution execution)
    {
        double total = candidates.Sum(candidate => candidate.Weight);
        double[] weights = candidates.Count == 1 ? [1] : [.. candidates.Select(candidate => candidate.Weight / total)];
        var points = new Matrix(count, candidates.Max(candidate => candidate.JointModel.Dimension));
        var block = new ModelBlock(candidates, weights, new int[count], points);
        execution.For(null, Replicates.Count, replicate => block.Fill(replicate, random.Fork(replicate)));
        return block;
    }

    public override Curve[]? Central()
    {
        if (Candidates.Any(candidate => candidate.Mode is null))
            return null;
        Curve[][] byModel =
            [.. Candidates.Select(candidate => candidate.JointModel.Curves(Expr.Constants(candidate.Mode)))];
        if (byModel.Length == 1)
            return byModel[0];
        Expr[] logWeights = Array.ConvertAll(Weights, weight => (Expr)Math.Log(weight));
        Curve Averaged(int arm) => new Mixture(Array.ConvertAll(byModel, curves => curves[arm]), logWeights);
        return [.. Enumerable.Range(0, byModel[0].Length).Select(Averaged)];
    }

    /// <summary>The same models at other draws: for each a candidate's place, and a row with its point.</summary>
    public ModelBlock At(int[] choices, Matrix points) => new(Candidates, Weights, choices, points);

    /// <summary>Some of the same draws, in another order: each new draw names an old one.</summary>
    public ModelBlock Reordered(int[] draws) => At(
        Array.ConvertAll(draws, draw => Choices[draw]),
        Matrix.Of(draws.Length, Points.Columns, (row, column) => Points[draws[row], column]));

    // Systematic sampling: the models' shares of the replicate are laid end to end from a random offset.
    private void Fill(int replicate, RandomSource random)
    {
        int start = Replicates.Start(replicate, Count);
        int[] places = Replicates.Shuffled(replicate, Count, random);
        double reach = random.Uniform();
        int used = 0;
        for (int choice = 0; choice < Candidates.Count; choice++)
        {
            reach += Weights[choice] * places.Length;
            int end = choice == Candidates.Count - 1 ? places.Length : Math.Min((int)reach, places.Length);
            Span<int> own = places.AsSpan(used..end);
            int column = 0;
            foreach (ModelFit fit in Candidates[choice].Fits)
            {
                Matrix drawn = fit.Posterior!.Draw(own.Length, replicate, random);
                random.Shuffle(own);
                for (int i = 0; i < own.Length; i++)
                {
                    drawn.Row(i).CopyTo(Points.Row(start + own[i])[column..]);
                    Choices[start + own[i]] = choice;
                }
                column += drawn.Columns;
            }
            used = end;
        }
    }
}

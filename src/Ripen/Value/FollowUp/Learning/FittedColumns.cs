using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>Gathers the fitted outcomes of each part of the futures, and hands them to the expectations whole.</summary>
internal sealed class FittedColumns
{
    private readonly Expectations expected;
    private readonly int[] looks;

    // By turn, which is a place among the looks, then by arm and column; null until some part has been put there.
    private readonly float[]?[][][] values;

    public FittedColumns(Expectations expected, int[] looks)
    {
        this.expected = expected;
        this.looks = looks;
        values = Array.ConvertAll(looks, _ => expected.Drawn.Select(arm => new float[]?[arm.Columns.Length]).ToArray());
    }

    /// <summary>Takes one part of a column. Several threads may do so, each for its own turn.</summary>
    /// <param name="turn">The look's place among those that are fitted.</param>
    /// <param name="arm">The arm's place in the group.</param>
    /// <param name="column">The outcome's place among the arm's.</param>
    /// <param name="futures">The part.</param>
    /// <param name="fitted">Its fitted values, but for a constant. They must not be changed afterwards.</param>
    /// <param name="departure">How far the part's mean outcome is from that of all the futures.</param>
    public void Put(int turn, int arm, int column, Range futures, float[] fitted, double departure)
    {
        (int first, int rows) = futures.GetOffsetAndLength(expected.Count);
        if (rows == expected.Count)
        {
            values[turn][arm][column] = fitted;
            return;
        }

        // A regression's fitted values have the mean of its responses.
        float shift = (float)(departure - SingleMath.Sum(fitted.AsSpan(0, rows)) / rows);
        values[turn][arm][column] ??= new float[expected.Count];
        float[] whole = values[turn][arm][column]!;
        for (int row = 0; row < rows; row++)
            whole[first + row] = fitted[row] + shift;
    }

    /// <summary>Sets every column at these looks. One that was never put stays at its mean.</summary>
    public void Finish(bool sharesNoise)
    {
        for (int turn = 0; turn < looks.Length; turn++)
        {
            for (int arm = 0; arm < values[turn].Length; arm++)
            {
                for (int column = 0; column < values[turn][arm].Length; column++)
                    expected.Set(looks[turn], arm, column, values[turn][arm][column], sharesNoise);
            }
        }
    }
}

using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// Draws that come as tables of survival probabilities. The hazard is constant between the tabulated times, and stays
/// as it was after the last.
/// </summary>
internal sealed class TabulatedBlock : DrawBlock
{
    // Digits lost in a spreadsheet may lift a curve this much.
    private const double Rounding = 1e-4;

    // Stands in for a survival of 0, whose log is infinite.
    private const double LeastSurvival = 1e-300;

    // The times from 0, and by arm the cumulative hazards there, a row a draw.
    private readonly double[] grid;
    private readonly Matrix[] cumulatives;

    public TabulatedBlock(IReadOnlyList<string> names, double[] times, IReadOnlyList<double[][]> survival)
        : base([.. Enumerable.Range(0, names.Count)], survival[0].Length)
    {
        int skipped = times is [0, ..] ? 1 : 0;
        grid = [0, .. times[skipped..]];
        if (grid.Length < 2 || !double.IsFinite(grid[^1]) || !grid.SequenceEqual(Sorting.Distinct(grid)))
            throw new InputException("The curves' times must start at zero or later, and rise.");
        cumulatives = [.. survival.Select((curves, arm) => Cumulatives(names[arm], curves, times, skipped))];
    }

    private TabulatedBlock(int arm, double[] grid, Matrix cumulative) : base([arm], cumulative.Rows)
    {
        this.grid = grid;
        cumulatives = [cumulative];
    }

    public override double LastTime => grid[^1];

    public override IEnumerable<double> Breaks => [];

    public override DrawBlock Only(int arm) => new TabulatedBlock(arm, grid, cumulatives[Array.IndexOf(Arms, arm)]);

    public override Func<CurveReader> Readers(double[] times, bool hazards = false) =>
        () => new Reader(this, times, hazards);

    private Matrix Cumulatives(string arm, double[][] curves, double[] times, int skipped)
    {
        if (curves.Length != Count || Array.Exists(curves, curve => curve.Length != times.Length))
            throw new InputException($"{arm} needs {Count} curves at the same {times.Length} times, as all arms do.");

        var result = new Matrix(Count, grid.Length);
        for (int draw = 0; draw < Count; draw++)
        {
            double lowest = 1;
            for (int i = skipped; i < times.Length; i++)
            {
                double survival = curves[draw][i];
                if (!(survival >= 0 && survival <= lowest + Rounding))
                {
                    string found = $"{Words.Exact(survival)} at time {Words.Exact(times[i])}";
                    throw new InputException($"Curve {draw + 1} of {arm} is {found}. "
                        + "Survival must lie between 0 and 1, and never rise.");
                }
                lowest = Math.Min(lowest, survival);
                result[draw, i + 1 - skipped] = -Math.Log(Math.Max(lowest, LeastSurvival));
            }
        }
        return result;
    }

    // The interval of the grid that holds a time, or the last.
    private int CellOf(double time) => Math.Clamp(Sorting.CountBelow(grid, time) - 1, 0, grid.Length - 2);

    private sealed class Reader(TabulatedBlock block, double[] times, bool hazards) : CurveReader
    {
        private readonly int[] cells = Array.ConvertAll(times, block.CellOf);
        private readonly Matrix cumulatives = new(block.Arms.Length, times.Length);
        private readonly Matrix logHazards = new(block.Arms.Length, times.Length);

        public override void Read(int draw)
        {
            double[] grid = block.grid;
            for (int place = 0; place < block.Arms.Length; place++)
            {
                Span<double> known = block.cumulatives[place].Row(draw);
                for (int i = 0; i < times.Length; i++)
                {
                    int cell = cells[i];
                    double rate = (known[cell + 1] - known[cell]) / (grid[cell + 1] - grid[cell]);
                    cumulatives[place, i] = known[cell] + rate * (times[i] - grid[cell]);
                    logHazards[place, i] = hazards ? Math.Log(rate) : 0;
                }
            }
        }

        public override ReadOnlySpan<double> Cumulative(int place) => cumulatives.Row(place);

        public override ReadOnlySpan<double> LogHazard(int place) => logHazards.Row(place);
    }
}

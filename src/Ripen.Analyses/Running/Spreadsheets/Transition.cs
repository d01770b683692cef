namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// The probability of dying within a cycle, from the cumulative hazards at its ends. It stays within [0, 1] where
/// survival reaches 0.
/// </summary>
internal static class Transition
{
    // About two in a billion are then alive, and a spreadsheet's distribution functions have few digits left; so they
    // all die.
    private const double Extinct = 20;

    public static double Probability(double before, double after) =>
        before > Extinct ? 1 : -Numerics.Special.ExpM1(Math.Min(before - after, 0));

    public static string Formula(string before, string after) =>
        $"IF({before}>{Words.Exact(Extinct)},1,1-EXP(MIN({before}-{after},0)))";
}

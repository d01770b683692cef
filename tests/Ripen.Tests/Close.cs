namespace Ripen.Tests;

internal static class Close
{
    /// <summary>Asserts that a value is within a share of the expected one.</summary>
    public static void Relative(double expected, double actual, double share) =>
        Assert.True(actual == expected || Math.Abs(actual - expected) <= share * Math.Abs(expected), $"Expected {expected} within a share of {share}, but found {actual}.");
}

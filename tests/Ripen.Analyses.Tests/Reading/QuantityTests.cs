using Ripen.Analyses.Reading;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Reading;

public sealed class QuantityTests
{
    [Theory]
    [InlineData("beta", 0.7, 0.05)]
    [InlineData("gamma", 500, 100)]
    [InlineData("lognormal", 6000, 4000)]
    [InlineData("normal", -3, 2)]
    public void AMeanAndErrorAreThoseOfTheDistribution(string name, double mean, double error)
    {
        Distribution read = Key($"{{{name}: {{mean: {Words.Exact(mean)}, se: {Words.Exact(error)}}}}}").Quantity();
        Assert.Equal(name, read.Name);
        Assert.Equal(mean, read.Mean, 8);
        Assert.Equal(error, read.StandardDeviation, 8);
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("lognormal")]
    public void LimitsAreQuantiles(string name)
    {
        Distribution read = Key($"{{{name}: {{upper: 0.9, lower: 0.6}}}}").Quantity();
        Assert.Equal(0.025, read.Cdf(0.6), 9);
        Assert.Equal(0.975, read.Cdf(0.9), 9);
    }

    [Theory]
    [InlineData("1200/year", 100)]
    [InlineData("300 per 3 months", 100)]
    [InlineData("7/week", 365.25 / 12)]
    [InlineData("100", 100)]
    public void ARateIsPutInTheTrialsUnit(string text, double perMonth) =>
        Assert.Equal(perMonth, Key(text).Rate(TimeUnit.Months).Mean, 9);

    [Theory]
    [InlineData("normal: [5, 2]")]
    [InlineData("lognormal: [1, 0.5]")]
    [InlineData("beta: [4, 6]")]
    [InlineData("gamma: [4, 6]")]
    [InlineData("inverse-gamma: [4, 6]")]
    [InlineData("uniform: [4, 6]")]
    [InlineData("t: [4, 6, 5]")]
    public void AnUncertainRateScalesAsAWhole(string distribution)
    {
        Distribution yearly = Key($"{{{distribution}}}").Quantity();
        Distribution monthly = Key($"{{{distribution}, per: year}}").Rate(TimeUnit.Months);
        Assert.Equal(yearly.Mean / 12, monthly.Mean, 9);
        Assert.Equal(yearly.Quantile(0.9) / 12, monthly.Quantile(0.9), 7);
        Assert.Equal(yearly.LogDensity(yearly.Mean) + Math.Log(12), monthly.LogDensity(monthly.Mean), 7);
    }

    [Fact]
    public void AnUncertainTimeTakesUnitsWithItsNumbers()
    {
        Distribution time = Key("{gamma: {mean: 2 years, se: 6}}").UncertainTime(TimeUnit.Months);
        Assert.Equal(24, time.Mean, 9);
        Assert.Equal(6, time.StandardDeviation, 9);
    }

    [Theory]
    [InlineData("{beta: {mean: 0.5, se: 0.6}}", "below 0.5")]
    [InlineData("{beta: {lower: 0.5, upper: 0.6}}", "only a normal or lognormal")]
    [InlineData("{normal: {lower: 2, upper: 1}}", "above the lower")]
    [InlineData("{gamma: {mean: 2}}", "`se`")]
    [InlineData("900/year", "takes no unit")]
    [InlineData("{gamma: [1, 2], per: year}", "takes no unit")]
    public void AnImpossibleQuantityIsRefused(string text, string words) => Given.Refused(Key(text).Quantity, words);

    private static Setting Key(string text) => YamlSettings.Parse($"value: {text}", "analysis.yaml")["value"];
}

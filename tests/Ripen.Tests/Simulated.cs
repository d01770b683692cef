using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests;

internal static class Simulated
{
    /// <summary>A trial in years, censored at the end, from each arm's inverse cumulative hazard. The first arm is the control.</summary>
    public static Trial Trial(int patients, double end, long seed, params Func<double, double>[] arms)
    {
        var random = new RandomSource(seed);
        Patient Draw(int i)
        {
            double time = arms[i % arms.Length](random.Exponential());
            return new(Math.Min(time, end), time < end, i % arms.Length == 0 ? "control" : $"arm{i % arms.Length}") { Age = 40 + 30 * random.Uniform(), Sex = Sex.Male };
        }
        return Ripen.Trials.Trial.Of([.. Enumerable.Range(0, patients).Select(Draw)], TimeUnit.Years);
    }

    /// <summary>The inverse cumulative hazard of a Weibull.</summary>
    public static Func<double, double> Weibull(double shape, double scale) => hazard => scale * Math.Pow(hazard, 1 / shape);

    /// <summary>A life table whose rates double every eight years, from 1% a year at age 60; men's are half as high again.</summary>
    public static Ripen.Curves.LifeTable LifeTable()
    {
        double[] rates = [.. Enumerable.Range(0, 106).Select(age => 0.01 * Math.Pow(2, (age - 60) / 8.0))];
        return Ripen.Curves.LifeTable.FromRates(0, rates.Select(rate => 1.5 * rate), rates);
    }

    /// <summary>The inverse cumulative hazard of one rate until a time and another after it.</summary>
    public static Func<double, double> Rates(double first, double change, double second) =>
        hazard => hazard < first * change ? hazard / first : change + (hazard - first * change) / second;
}

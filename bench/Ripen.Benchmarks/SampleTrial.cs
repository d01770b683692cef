using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Benchmarks;

internal static class SampleTrial
{
    /// <summary>Two arms of log-logistic times in months, with staggered entry, so that hardly any times are tied.</summary>
    public static Trial Of(int patients)
    {
        var random = new RandomSource(1);
        return Trial.Of([.. Enumerable.Range(0, patients).Select(i =>
        {
            double time = (i % 2 == 0 ? 30 : 36) * Math.Exp(Special.Logit(random.Uniform()) / 1.5), end = 12 + 12 * random.Uniform();
            return new Patient(Math.Min(time, end), time < end, i % 2 == 0 ? "control" : "new");
        })], TimeUnit.Months);
    }
}

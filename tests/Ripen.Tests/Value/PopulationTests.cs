using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Value;

public class PopulationTests
{
    [Fact]
    public void Prevalent_patients_belong_to_whichever_period_holds_time_zero()
    {
        var population = new Population(5, 120, TimeUnit.Months, prevalence: 40);
        Assert.Equal([0, 640, 100, 540, 0], [population.Arriving(0, 0), population.Arriving(), population.Arriving(0, 12), population.Arriving(12), population.Arriving(130)]);
    }

    [Fact]
    public void Discounting_is_annual_in_any_unit()
    {
        double exact = 60 * (Math.Pow(1.035, -2) - Math.Pow(1.035, -10)) / Math.Log(1.035);
        Close.Relative(exact, new Population(60, 10, TimeUnit.Years, discount: 0.035).Arriving(2), 1e-12);
        Close.Relative(exact, new Population(5, 120, TimeUnit.Months, discount: 0.035).Arriving(24), 1e-12);
    }
}

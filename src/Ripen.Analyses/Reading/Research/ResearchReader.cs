using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the keys that turn a value a patient into the net benefit of research. Each takes the top of the analysis.</summary>
internal static class ResearchReader
{
    /// <summary><c>research.population</c>, discounted at the rate for effects; null if it is absent.</summary>
    public static Population? Population(Setting settings, TimeUnit unit)
    {
        Setting population = settings["research"]["population"];
        if (!population.Exists)
            return null;
        double incidence = PerTime(population["incidence"], unit);
        double prevalence = population["prevalence"].Or("0").Number(0);
        if (incidence + prevalence == 0)
        {
            throw population.Error("It needs an incidence or a prevalence above zero, as in {incidence: 500, horizon: "
                + "10 years}.");
        }
        double horizon = population["horizon"].Or("10 years").Time(unit);
        double rate = EconomicsReader.Discount(settings, "effects");
        return population.Locate(() => new Population(incidence, horizon, unit, prevalence, rate));
    }

    /// <summary><c>research.cost</c>; a part that is absent costs nothing.</summary>
    public static ResearchCost Cost(Setting settings, TimeUnit unit) => CostAt(settings["research"]["cost"], unit);

    /// <summary>The same keys, wherever they stand.</summary>
    public static ResearchCost CostAt(Setting cost, TimeUnit unit) =>
        new(cost["fixed"].Or("0").Number(0), PerTime(cost["running"], unit), cost["patient"].Or("0").Number(0));

    /// <summary><c>research.lag</c>: the time from the end of the research to the new decision.</summary>
    public static double Lag(Setting settings, TimeUnit unit)
    {
        AgreementReader.RefuseTerms(settings["research"]);
        return settings["research"]["lag"].Or("0").Time(unit);
    }

    /// <summary>One threshold or a list, in the order given and each once.</summary>
    public static double[] Thresholds(Setting wtp)
    {
        if (wtp.Items.Count == 0)
            throw wtp.Error("Give the willingness to pay for a unit of effect, such as 20000, or a list of them.");
        var thresholds = new double[wtp.Items.Count];
        for (int i = 0; i < thresholds.Length; i++)
        {
            thresholds[i] = wtp.Items[i].Number(0);
            for (int earlier = 0; earlier < i; earlier++)
            {
                if (thresholds[earlier] == thresholds[i])
                    throw wtp.Items[i].Error("It is listed twice; remove one.");
            }
        }
        return thresholds;
    }

    // A fixed figure per unit of the trial's time, which may name another unit, as in 1200/year.
    private static double PerTime(Setting setting, TimeUnit unit)
    {
        if (!Quantities.HasPeriod(setting))
            return setting.Or("0").Number(0);
        Distribution rate = setting.Rate(unit);
        if (!rate.IsFixed || rate.Mean < 0)
            throw setting.Error("Give one number, zero or more, such as 100 or 1200/year.");
        return rate.Mean;
    }
}

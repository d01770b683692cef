using Ripen.Analyses.Reports;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Reading;

/// <summary>Reads the terms of a managed access agreement: its lags, reversal, interim rebate and looks.</summary>
internal static class AgreementReader
{
    private const double Percent = 100;

    /// <summary>The research, with the terms that <c>research</c> gives.</summary>
    public static Research WithTerms(Research plan, Setting settings, TimeUnit unit, Report report)
    {
        Setting research = settings["research"];
        Setting lag = research["lag"];
        return plan with
        {
            Lag = (lag.IsMap ? lag["awr"] : lag).Or("0").Time(unit),
            LagOnlyInResearch = lag.IsMap ? lag["oir"].Or("0").Time(unit) : null,
            Reversal = Share(research["reversal"]) ?? 1,
            InterimRebate = Share(research["interim-rebate"]),
            Looks = Looks(settings, plan.Population, unit, report),
        };
    }

    /// <summary>For the commands that value other research, whose figures would otherwise ignore these terms.</summary>
    public static void RefuseTerms(Setting research)
    {
        const string Reason = "Only `ripen evsi` values the terms of an agreement.";
        if (research["lag"].IsMap)
            throw research["lag"].Error($"{Reason} Give one lag for both policies here.");
        foreach (string key in (string[])["reversal", "interim-rebate"])
        {
            if (research[key].Exists)
                throw research[key].Error($"{Reason} Remove this key here.");
        }
    }

    private static IReadOnlyList<double> Looks(Setting settings, Population? population, TimeUnit unit, Report report)
    {
        Setting looks = settings["research"]["looks"];
        if (!looks.Exists)
            return [];
        double[] times = [.. looks.Items.Select(ReviewCalendar.Of(settings, unit, report).FollowUp)];
        return looks.Locate(() => AccessChecks.Looks(times, population));
    }

    private static double? Share(Setting share)
    {
        if (!share.Exists)
            return null;
        double value = share.Number();
        if (value is > 1 and <= Percent)
            throw share.Error($"It is a share from 0 to 1; for a percentage, write {Words.Number(value / Percent)}.");
        return share.Number(0, 1);
    }
}

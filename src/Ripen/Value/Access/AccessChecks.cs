using Ripen.Economics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>Refuses terms of an agreement that cannot be valued, and warns of those that do not do what they seem to.</summary>
internal static class AccessChecks
{
    private const int MostLooks = 20;
    private const int MostSizes = 12;
    private const double Rounding = 1e-9;

    public static void Terms(Research research)
    {
        Require.NotNegative(research.LagUnder(ResearchPolicy.OnlyInResearch), "The lag");
        Require.Between(research.Reversal, 0, 1, "The probability that an approval can be withdrawn");
        Require.Between(research.InterimRebate ?? 0, 0, 1, "The interim rebate");
        Looks(research.Looks, research.Population);
        if (research.RecruitsToCompare.Count == 0)
            return;
        if (research.Recruitment is null || research.Population is null)
        {
            throw new InputException("Numbers of recruits can be compared only given the length of recruitment and a "
                + "population. Give the research both.");
        }
        Require.Between(research.RecruitsToCompare.Count, 1, MostSizes, "The count of numbers of recruits to compare");
    }

    public static IReadOnlyList<double> Looks(IReadOnlyList<double> looks, Population? population)
    {
        if (looks.Count == 0)
            return looks;
        if (population is null)
            throw new InputException("A plan needs the patients whom it affects. Give the research a population.");
        Require.Between(looks.Count, 1, MostLooks, "The number of looks");
        string Time(double time) => population.Unit.Describe(time);
        for (int look = 0; look < looks.Count; look++)
        {
            Require.Positive(looks[look], "The time of a look");
            if (look > 0 && looks[look] <= looks[look - 1])
            {
                throw new InputException($"The look at {Time(looks[look])} is listed after the one at "
                    + $"{Time(looks[look - 1])}. List each look once, in order, counted from now and not from the "
                    + "look before.");
            }
        }
        if (looks[^1] > population.Horizon)
        {
            throw new InputException($"The look at {Time(looks[^1])} is past the population's horizon of "
                + $"{Time(population.Horizon)}, so no patient could gain from it. Remove it, or raise "
                + "`research.population.horizon`.");
        }
        return looks;
    }

    public static Research Rebate(Research research, Outcomes? outcomes)
    {
        if (research.InterimRebate is not null && outcomes?.PricedArm is null)
        {
            throw new InputException("An interim rebate needs an item to apply to. List the drug under "
                + "`economics.items`, and mark it `priced: true`.");
        }
        return research;
    }

    public static IEnumerable<Note> Doubts(FollowUpValue value)
    {
        if (value.Research.InterimRebate is not { } interim || value.Pricing is not { } pricing)
            yield break;
        IReadOnlyList<string> options = value.Outcomes.Options;
        int approved = new Offer(value.Outcomes, value.ByThreshold[0].Wtp, interim).Approved;
        if (approved != pricing.Arm)
        {
            yield return Note.Warning($"The interim rebate is on {Mention.Name(options[pricing.Arm])}, but approval "
                + $"with research gives {Mention.Name(options[approved])}, the best new option at the ordinary price. "
                + $"So it saves nothing.");
        }
        else if (interim < pricing.OwnRebate - Rounding)
        {
            yield return Note.Warning($"The interim rebate of {Words.Percent(interim)} replaces the ordinary one of "
                + $"{Words.Percent(pricing.OwnRebate)}, so patients who start before the review cost more. If it "
                + "comes on top of the ordinary rebate, give the two together.");
        }
    }
}

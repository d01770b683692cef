using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Design;

/// <summary>Values the listed sizes and, given a population, tries more around the best.</summary>
internal sealed class ValueSearch(TrialDesign design, DesignDraws truth, TrialSimulator simulator, double[] wtp, Execution execution)
{
    // Net benefit is so flat at its peak that closer sizes differ by less than the simulation's error.
    private const double Resolution = 1.3;
    private const int LeastPatients = 20;
    private const int MostExtraSizes = 10;

    public DesignValue Run(SimulatedTrials[] listed, DesignDraws many, List<Note> notes)
    {
        WarnOfLongTails(many, notes);
        List<SizeValue> sizes = [.. Array.ConvertAll(listed, Value)];
        var evpi = new InformationValue[wtp.Length];
        for (int w = 0; w < evpi.Length; w++)
            evpi[w] = InformationValue.Of(truth.NetBenefits(wtp[w]));
        var value = new DesignValue(design, Economics.Outcomes.Means(many.NetBenefits(wtp[0])), evpi, sizes);
        if (design.Population is not { } population)
            return value;
        notes.Add(Note.Assumption($"The trial is taken to last {Words.Number(design.Duration)} {Words.Key(population.Unit)} whatever its size, which is its longest follow-up. "
            + "Add any further time for recruitment and appraisal to research.lag."));
        if (population.Arriving(design.Duration + design.Lag) == 0)
            notes.Add(Note.Warning("No patient of the population arrives after the trial reports, so it can benefit nobody. Check the population's horizon and incidence."));
        for (int extra = 0; extra < MostExtraSizes && Next(sizes, value.Best!, 2 * listed[^1].Patients) is { } next; extra++)
        {
            SimulatedTrials trials = simulator.Run(next, []);
            DesignChecks.WarnOfUnreliable(trials, notes);
            sizes.Insert(sizes.FindLastIndex(size => size.Patients < next) + 1, Value(trials));
        }
        return value;
    }

    private SizeValue Value(SimulatedTrials trials)
    {
        var information = new TrialInformation(truth, trials, execution);
        var evsi = new InformationValue[wtp.Length];
        for (int w = 0; w < evsi.Length; w++)
            evsi[w] = information.Evsi(wtp[w]);
        return new(trials, evsi);
    }

    // Steps outwards from a best size at either end; otherwise halves, in ratio, the wider of the gaps beside it.
    private static int? Next(List<SizeValue> sizes, SizeValue best, int limit)
    {
        int place = sizes.IndexOf(best), size = best.Patients;
        if (place == sizes.Count - 1)
            return size < limit ? limit : null;
        if (place == 0)
            return size >= 2 * LeastPatients ? size / 4 * 2 : null;
        double below = (double)size / sizes[place - 1].Patients, above = (double)sizes[place + 1].Patients / size;
        int next = 2 * (int)Math.Round(size * Math.Sqrt(below > above ? 1 / below : above) / 2);
        return Math.Max(below, above) > Resolution && !sizes.Exists(known => known.Patients == next) ? next : null;
    }

    // A Weibull's mean grows without limit as its shape nears zero, and then a few draws decide every expectation.
    private static void WarnOfLongTails(DesignDraws many, List<Note> notes)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            double[] means = many.MeanTimes[arm];
            if (Statistics.Variance(means) > 9 * Math.Pow(Statistics.Mean(means), 2))
            {
                notes.Add(Note.Warning($"The design lets mean survival in the {TrialDesign.ArmName(arm)} arm reach {Words.Number(means.Max())}, so a few draws dominate the values of "
                    + "information, which cannot be trusted. Power and assurance are unaffected. Use a narrower design prior, keeping a Weibull's shape well away from zero."));
            }
        }
    }
}

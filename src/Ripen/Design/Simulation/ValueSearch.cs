using Ripen.Value;

namespace Ripen.Design;

/// <summary>Values the listed sizes and, given a population, tries more around the best.</summary>
internal sealed class ValueSearch(
    TrialDesign design,
    DesignDraws truth,
    TrialSimulator simulator,
    double[] wtp,
    Execution execution)
{
    // Net benefit is so flat at its peak that closer sizes differ by less than the simulation's error.
    private const double Resolution = 1.3;
    private const int LeastPatients = 20;
    private const int MostExtraSizes = 10;

    public DesignValue Run(SimulatedTrials[] listed, DesignDraws manyTruths, List<Note> notes)
    {
        DesignWarnings.AddLongTails(manyTruths, notes);
        List<SizeValue> sizes = [.. Array.ConvertAll(listed, Value)];
        var evpi = new InformationValue[wtp.Length];
        for (int w = 0; w < evpi.Length; w++)
            evpi[w] = InformationValue.Of(truth.NetBenefits(wtp[w]));
        double[] today = Economics.Outcomes.Means(manyTruths.NetBenefits(wtp[0]));
        var value = new DesignValue(design, today, evpi, sizes);
        if (design.Population is not { } population)
            return value;

        AddTimingNotes(population, notes);
        int limit = 2 * listed[^1].Patients;
        for (int extra = 0; extra < MostExtraSizes; extra++)
        {
            if (Next(sizes, value.Best!, limit) is not { } next)
                break;
            SimulatedTrials trials = simulator.Run(next, []);
            DesignWarnings.AddUnreliable(trials, notes);
            sizes.Insert(sizes.FindLastIndex(size => size.Patients < next) + 1, Value(trials));
        }
        return value;
    }

    private void AddTimingNotes(Population population, List<Note> notes)
    {
        string length = $"{Words.Number(design.Duration)} {Words.Key(population.Unit)}";
        notes.Add(Note.Assumption($"The trial is taken to last {length} whatever its size, which is its longest "
            + "follow-up.")
            .Advising("Add any further time for recruitment and appraisal to research.lag."));
        if (population.Arriving(design.Duration + design.Lag) == 0)
        {
            notes.Add(Note.Warning("No patient of the population arrives after the trial reports, "
                + "so it can benefit nobody. Check the population's horizon and incidence."));
        }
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
        int index = sizes.IndexOf(best);
        int size = best.Patients;
        if (index == sizes.Count - 1)
            return size < limit ? limit : null;
        if (index == 0)
            return size >= 2 * LeastPatients ? size / 4 * 2 : null;

        double ratioBelow = (double)size / sizes[index - 1].Patients;
        double ratioAbove = (double)sizes[index + 1].Patients / size;
        if (Math.Max(ratioBelow, ratioAbove) <= Resolution)
            return null;
        double middle = size * Math.Sqrt(ratioBelow > ratioAbove ? 1 / ratioBelow : ratioAbove);
        int even = 2 * (int)Math.Round(middle / 2);
        return sizes.Exists(known => known.Patients == even) ? null : even;
    }

}

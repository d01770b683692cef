using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Curves;

/// <summary>
/// The survival of the general population that matches a trial's patients, and its ways of joining a model's curve.
/// As a curve it is the life table's own; the mortality ratio applies where it joins another.
/// </summary>
internal sealed class MatchedPopulation : Curve
{
    private const double OldestAge = 130;

    // A table that ends before this age misses the steep part of the rise in mortality.
    private const int LeastLastAge = 85;

    private readonly LifeTable table;
    private readonly double perYear;
    private readonly double trialEnd;
    private readonly AgeGroup[] groups;

    public MatchedPopulation(Background background, Trial trial)
    {
        table = background.Table;
        Use = background.Apply;
        Mix = background.Mix;
        Distribution ratio = CurveInput.RequireRatio(background.Ratio, "The mortality ratio");
        Ratio = new("background.ratio", ratio, $"mortality ratio");
        perYear = trial.Unit.PerYear();
        trialEnd = trial.LastTime;
        Age = Require.Between(background.Age ?? MeanAge(trial), 0, OldestAge, "The background's age");
        Male = Require.Between(background.Male ?? ShareMale(trial), 0, 1, "The share of males");
        groups = background.Mix switch
        {
            BackgroundMix.Static => [new(Age, Male, Share: 1)],
            BackgroundMix.Dynamic => [new(Age, Male: 1, Share: Male), new(Age, Male: 0, Share: 1 - Male)],
            _ => GroupsOf(trial),
        };

        bool byPatient = background.Mix == BackgroundMix.Individual || Use == BackgroundUse.Likelihood;
        double youngest = byPatient ? Math.Min(Age, trial.Patients.Min(patient => patient.Age ?? Age)) : Age;
        if (youngest < table.FirstAge)
        {
            throw new InputException($"The life table starts at age {table.FirstAge}, "
                + $"but the patients' age is {Words.Number(youngest)}. Give a table that covers it.");
        }
        Notes = [.. NotesOn(trial, byPatient), .. ExpectedDeaths.Check(this, trial)];
    }

    public LifeTable Table => table;

    public BackgroundUse Use { get; }

    public BackgroundMix Mix { get; }

    public IReadOnlyList<AgeGroup> Groups => groups;

    /// <summary>The edges of the cells within which a floor compares the two hazards.</summary>
    public double[] FloorEdges => field ??= EdgesByAge();

    /// <summary>The age in years at time 0.</summary>
    public double Age { get; }

    /// <summary>The share who are male at time 0.</summary>
    public double Male { get; }

    /// <summary>What multiplies its hazard wherever it joins a curve.</summary>
    public CurveInput Ratio { get; }

    /// <summary>Whether that ratio is anything but 1.</summary>
    public bool HasRatio => !Ratio.Quantity.IsFixed || Ratio.Quantity.Mean != 1;

    /// <summary>The time from which its hazard is added to a model's, where it is added.</summary>
    public double AddedFrom => Use == BackgroundUse.AfterTrial ? trialEnd : 0;

    public IReadOnlyList<Note> Notes { get; }

    // S(t) = Σ shareₖ·Sₖ(t), and h(t) is the mean of the groups' hazards among those still alive.
    public override Hazard At(double[] times)
    {
        var logHazards = new double[times.Length];
        var cumulatives = new double[times.Length];
        var logAlive = new double[groups.Length];
        for (int i = 0; i < times.Length; i++)
        {
            for (int k = 0; k < groups.Length; k++)
                logAlive[k] = Math.Log(groups[k].Share) - Cumulative(groups[k], times[i]);
            double logSurvival = Special.LogSumExp(logAlive);

            double dying = 0;
            double alive = 0;
            for (int k = 0; k < groups.Length; k++)
            {
                double share = Math.Exp(logAlive[k] - logSurvival);
                dying += share * Rate(groups[k], times[i]);
                alive += share;
            }
            logHazards[i] = Math.Log(dying / alive);
            cumulatives[i] = Math.Max(0, -logSurvival);
        }
        return new(logHazards, cumulatives);
    }

    /// <summary>Each patient's own population hazard, at a time of their own, times the mean of the ratio.</summary>
    public Hazard Of(Patient[] patients, double[] times)
    {
        double ratio = Ratio.Quantity.Mean;
        var logHazards = new double[times.Length];
        var cumulatives = new double[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            AgeGroup group = GroupOf(patients[i]);
            logHazards[i] = Math.Log(ratio * Rate(group, times[i]));
            cumulatives[i] = ratio * Cumulative(group, times[i]);
        }
        return new(logHazards, cumulatives);
    }

    /// <summary>A patient's population cumulative hazard from entry to exit, times the mean of the ratio.</summary>
    public double HazardWhileFollowed(Patient patient)
    {
        AgeGroup group = GroupOf(patient);
        return Ratio.Quantity.Mean * (Cumulative(group, patient.Time) - Cumulative(group, patient.Entry));
    }

    /// <summary>A model's curve with the population's mortality.</summary>
    /// <param name="model">The curve without it.</param>
    /// <param name="valueOf">Gives the ratio; by default its mean.</param>
    /// <param name="general">Stands in for this curve, where many formulas share it.</param>
    public Curve Join(Curve model, InputValue? valueOf = null, Curve? general = null)
    {
        if (Use == BackgroundUse.None)
            return model;
        Expr ratio = (valueOf ?? CurveInput.AtMean)(Ratio);
        var scaled = new ProportionalCurve(general ?? this, ratio);
        if (Use == BackgroundUse.Floor)
            return new FlooredCurve(model, scaled, FloorEdges);
        return new AddedCurve(model, scaled, AddedFrom);
    }

    // The patients' own ages and sexes count by their case weights.
    private static double? MeanOver(Trial trial, Func<Patient, double?> valueOf)
    {
        double sum = 0;
        double weight = 0;
        foreach (Arm arm in trial.Arms)
        {
            for (int i = 0; i < arm.Patients.Count; i++)
            {
                if (valueOf(arm.Patients[i]) is not { } value)
                    continue;
                sum += arm.Weights[i] * value;
                weight += arm.Weights[i];
            }
        }
        return weight > 0 ? sum / weight : null;
    }

    private static double MeanAge(Trial trial) =>
        MeanOver(trial, patient => patient.Age) ?? throw Missing("age", "an age");

    private static double ShareMale(Trial trial) => MeanOver(trial, MaleIndicator) ?? throw Missing("male", "a sex");

    private static double? MaleIndicator(Patient patient) => patient.Sex switch
    {
        Sex.Male => 1,
        Sex.Female => 0,
        _ => null,
    };

    private static InputException Missing(string key, string column) =>
        new($"Background mortality needs `{key}`: give it, or give the trial {column} column.");

    private AgeGroup GroupOf(Patient patient) => new(patient.Age ?? Age, MaleIndicator(patient) ?? Male, Share: 1);

    private AgeGroup[] GroupsOf(Trial trial)
    {
        double total = trial.Arms.Sum(arm => arm.EffectiveSize);
        IEnumerable<AgeGroup> patients = trial.Arms.SelectMany(
            arm => arm.Patients.Select((patient, i) => GroupOf(patient) with { Share = arm.Weights[i] / total }));
        return [.. patients
            .GroupBy(patient => patient with { Share = 0 })
            .Select(alike => alike.Key with { Share = alike.Sum(patient => patient.Share) })];
    }

    private IEnumerable<Note> NotesOn(Trial trial, bool byPatient)
    {
        double meanAge = groups.Sum(group => group.Age * group.Share);
        double male = groups.Sum(group => group.Male * group.Share);
        yield return Note.Assumption($"The general population starts at a mean age of {Words.Number(meanAge)}, "
            + $"with {Words.Percent(male)} male; beyond age {table.LastAge} the life table's last rate holds.");

        int noAge = trial.Patients.Count(patient => patient.Age is null);
        int noSex = trial.Patients.Count(patient => patient.Sex is null);
        if (byPatient && noAge + noSex > 0)
        {
            yield return Note.Repair("Background mortality goes by patient, "
                + $"but {noAge} have no age and {noSex} no sex; "
                + "they were given the population's.");
        }
        if (table.LastAge < LeastLastAge)
            yield return Note.Warning($"The life table ends at age {table.LastAge}, so it understates later deaths.");
    }

    // The table's rates are per year of age; times and hazards here are in the trial's unit.
    private double Rate(AgeGroup group, double time)
    {
        double attained = group.Age + time / perYear;
        return double.Lerp(table.Rate(Sex.Female, attained), table.Rate(Sex.Male, attained), group.Male) / perYear;
    }

    private double Cumulative(AgeGroup group, double time)
    {
        double years = time / perYear;
        double ofFemales = table.Cumulative(Sex.Female, group.Age, years);
        double ofMales = table.Cumulative(Sex.Male, group.Age, years);
        return double.Lerp(ofFemales, ofMales, group.Male);
    }

    // Halving towards 0, where many hazards start; then quarters of each year of age, to the table's end; then
    // doubling.
    private double[] EdgesByAge()
    {
        const double Quarter = 0.25;
        const int Halvings = 10;
        const int Doublings = 12;
        List<double> years = [0, .. Enumerable.Range(0, Halvings).Select(k => Math.ScaleB(Quarter, -k))];
        double oldest = Math.Max(table.LastAge, Age) + 1;
        for (double attained = Math.Floor(Age / Quarter + 1) * Quarter; attained <= oldest; attained += Quarter)
            years.Add(attained - Age);
        for (int k = 0; k < Doublings; k++)
            years.Add(2 * years[^1]);
        return Sorting.Distinct([.. years.Select(year => year * perYear)]);
    }

    /// <summary>
    /// People of one age at time 0, the share of them who are male, and their share of the population.
    /// </summary>
    internal sealed record AgeGroup(double Age, double Male, double Share);
}

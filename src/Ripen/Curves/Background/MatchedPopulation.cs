using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Curves;

/// <summary>The survival of the general population that matches a trial's patients, and its ways of joining a model's curve.</summary>
internal sealed class MatchedPopulation : Curve
{
    private readonly LifeTable table;
    private readonly double perYear;
    private readonly double trialEnd;
    private readonly double age;
    private readonly double male;
    private readonly Cohort[] cohorts;

    public MatchedPopulation(Background background, Trial trial)
    {
        (table, Use, perYear, trialEnd) = (background.Table, background.Apply, trial.Unit.PerYear(), trial.LastTime);
        int aged = trial.Patients.Count(patient => patient.Age is not null), sexed = trial.Patients.Count(patient => patient.Sex is not null);
        age = Require.Between(background.Age ?? (aged > 0 ? trial.Patients.Average(patient => patient.Age)!.Value : throw Missing("age", "an age")), 0, 130, "The background's age");
        male = Require.Between(background.Male ?? (sexed > 0 ? trial.Patients.Count(patient => patient.Sex == Sex.Male) / (double)sexed : throw Missing("male", "a sex")), 0, 1, "The share of males");
        bool byPatient = background.Mix == BackgroundMix.Individual || Use == BackgroundUse.Likelihood;
        cohorts = background.Mix switch
        {
            BackgroundMix.Static => [new(age, male, 1)],
            BackgroundMix.Dynamic => [new(age, 1, male), new(age, 0, 1 - male)],
            _ => [.. trial.Patients.GroupBy(CohortOf).Select(group => group.Key with { Share = group.Count() / (double)trial.Patients.Count })],
        };
        double youngest = byPatient ? Math.Min(age, trial.Patients.Min(patient => patient.Age ?? age)) : age;
        if (youngest < table.FirstAge)
            throw new InputException($"The life table starts at age {table.FirstAge}, but the patients' age is {Words.Number(youngest)}. Give a table that covers it.");
        List<Note> notes = [Note.Assumption($"The general population starts at a mean age of {Words.Number(background.Mix == BackgroundMix.Individual ? cohorts.Sum(cohort => cohort.Age * cohort.Share) : age)}, "
            + $"with {Words.Percent(cohorts.Sum(cohort => cohort.Male * cohort.Share))} male; beyond age {table.LastAge} the life table's last rate holds.")];
        if (byPatient && Math.Min(aged, sexed) < trial.Patients.Count)
            notes.Add(Note.Repair($"Background mortality goes by patient, but {trial.Patients.Count - aged} have no age and {trial.Patients.Count - sexed} no sex; they were given the population's."));
        if (table.LastAge < 85)
            notes.Add(Note.Warning($"The life table ends at age {table.LastAge}, so it understates mortality at older ages."));
        Notes = notes;

        static InputException Missing(string key, string column) =>
            new($"Background mortality needs `{key}`: give it, or give the trial {column} column.");
    }

    public BackgroundUse Use { get; }

    /// <summary>The time from which its hazard is added to a model's, where it is added.</summary>
    public double AddedFrom => Use == BackgroundUse.AfterTrial ? trialEnd : 0;

    public IReadOnlyList<Note> Notes { get; }

    public override Hazard At(double[] times)
    {
        double[] logHazards = new double[times.Length], cumulatives = new double[times.Length], logShares = new double[cohorts.Length], rates = new double[cohorts.Length];
        for (int i = 0; i < times.Length; i++)
        {
            for (int k = 0; k < cohorts.Length; k++)
                (logShares[k], rates[k]) = (Math.Log(cohorts[k].Share) - Cumulative(cohorts[k], times[i]), Rate(cohorts[k], times[i]));
            cumulatives[i] = -Special.LogSumExp(logShares);
            double rate = 0, total = 0;
            for (int k = 0; k < cohorts.Length; k++)
            {
                double share = Math.Exp(logShares[k] + cumulatives[i]);
                (rate, total) = (rate + share * rates[k], total + share);
            }
            (logHazards[i], cumulatives[i]) = (Math.Log(rate / total), Math.Max(0, cumulatives[i]));
        }
        return new(logHazards, cumulatives);
    }

    /// <summary>Each patient's own population hazard, at a time of their own.</summary>
    public Hazard Of(Patient[] patients, double[] times)
    {
        double[] logHazards = new double[times.Length], cumulatives = new double[times.Length];
        for (int i = 0; i < times.Length; i++)
            (logHazards[i], cumulatives[i]) = (Math.Log(Rate(CohortOf(patients[i]), times[i])), Cumulative(CohortOf(patients[i]), times[i]));
        return new(logHazards, cumulatives);
    }

    /// <summary>A model's curve with the population's mortality.</summary>
    public Curve Join(Curve model) => Use switch
    {
        BackgroundUse.None => model,
        BackgroundUse.Floor => new Floored(model, this, FloorEdges()),
        _ => new Added(model, this, AddedFrom),
    };

    private Cohort CohortOf(Patient patient) => new(patient.Age ?? age, patient.Sex is null ? male : patient.Sex == Sex.Male ? 1 : 0, 1);

    private double Rate(Cohort cohort, double time) =>
        double.Lerp(table.Rate(Sex.Female, cohort.Age + time / perYear), table.Rate(Sex.Male, cohort.Age + time / perYear), cohort.Male) / perYear;

    private double Cumulative(Cohort cohort, double time) =>
        double.Lerp(table.Cumulative(Sex.Female, cohort.Age, time / perYear), table.Cumulative(Sex.Male, cohort.Age, time / perYear), cohort.Male);

    // Halving towards 0, where many hazards start; then quarters of each year of age, to the table's end; then doubling.
    private double[] FloorEdges()
    {
        List<double> years = [0, .. Enumerable.Range(2, 10).Select(k => Math.Pow(2, -k))];
        for (double attained = Math.Floor(4 * age + 1) / 4; attained <= Math.Max(table.LastAge, age) + 1; attained += 0.25)
            years.Add(attained - age);
        for (int k = 0; k < 12; k++)
            years.Add(2 * years[^1]);
        return Sorting.Distinct([.. years.Select(year => year * perYear)]);
    }

    private sealed record Cohort(double Age, double Male, double Share);

    private sealed class Added(Curve model, Curve population, double from) : Curve
    {
        public override IEnumerable<double> Breaks => [.. model.Breaks, from];

        public override Hazard At(double[] times)
        {
            Hazard own = model.At(times), other = population.At(times);
            Expr logAdded = Expr.WherePositive((Expr)times - from, other.Log, -Hazard.Ceiling);
            return new(Expr.LogAddExp(own.Log, logAdded), own.Cumulative + Expr.Max(other.Cumulative - population.CumulativeAt([from]), 0));
        }
    }

    private sealed class Floored(Curve model, Curve population, double[] edges) : BlendedCurve(model, population, edges)
    {
        protected override Expr Blend(Expr logFirst, Expr logSecond, Expr times) => Expr.Max(logFirst, logSecond);
    }
}

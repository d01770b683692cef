using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// A model's covariates as standardised columns: one for a number, and one for each level of a category but the first.
/// </summary>
internal sealed class CovariateDesign
{
    private const int MostLevels = 50;

    public CovariateDesign(IReadOnlyList<string> names, Trial trial)
    {
        Columns = [.. names.SelectMany(name => ColumnsOf(name, trial))];
        if (Count == 0)
            return;

        WeightedPatient[] patients = [.. trial.Arms.SelectMany(WeightedPatient.AllOf).Where(each => each.Weight > 0)];
        string Key(Patient patient) => string.Join(' ', Columns.Select(column => Words.Exact(column.Read(patient))));
        var byValues = patients.GroupBy(each => Key(each.Patient));
        IGrouping<string, WeightedPatient>[] groups = [.. byValues.OrderBy(group => group.Key, StringComparer.Ordinal)];
        double total = patients.Sum(each => each.Weight);
        Patterns = Array.ConvertAll(groups, static group => group.First().Patient);
        Shares = Array.ConvertAll(groups, group => group.Sum(each => each.Weight) / total);
    }

    public Column[] Columns { get; }

    /// <summary>One patient for each set of the covariates' values.</summary>
    public Patient[] Patterns { get; } = [];

    /// <summary>The share of the trial's weight that has each of <see cref="Patterns"/>.</summary>
    public double[] Shares { get; } = [];

    public int Count => Columns.Length;

    /// <summary>Each patient's effect, given a coefficient for each standardised column.</summary>
    public Expr Effects(Expr[] coefficients, Patient[] patients)
    {
        Expr[] values = Array.ConvertAll(Columns, column => (Expr)Array.ConvertAll(patients, column.Standardised));
        return Linear.Combine(coefficients, values);
    }

    /// <summary>
    /// The effect for a patient whose covariates are all zero, where flexsurv reports the other parameters.
    /// </summary>
    public Expr EffectAtZero(Expr[] coefficients) =>
        Linear.Total(Columns.Select((column, i) => coefficients[i] * (-column.Mean / column.Spread)));

    /// <summary>The weighted average over the trial's patients of a curve that depends on their effect.</summary>
    public Curve Average(Expr[] coefficients, Func<Expr, Curve> curveAt)
    {
        if (Count == 0)
            return curveAt(0);

        Expr effects = Effects(coefficients, Patterns);
        Expr weights = Shares;
        if (Patterns.Length > Condensation.Nodes)
        {
            Expr rule = Condensation.Of(effects, Shares);
            effects = rule.Slice(0, Condensation.Nodes);
            weights = rule.Slice(Condensation.Nodes, Condensation.Nodes);
        }
        int[] places = [.. Enumerable.Range(0, effects.Length)];
        Curve[] curves = Array.ConvertAll(places, i => curveAt(effects.Take(i)));
        Expr[] logWeights = Array.ConvertAll(places, i => Expr.Log(weights.Take(i)));
        return new Mixture(curves, logWeights);
    }

    private static IEnumerable<Column> ColumnsOf(string name, Trial trial)
    {
        int withoutNumber = trial.Patients.Count(patient => !double.IsFinite(Number(patient, name)));
        if (withoutNumber == 0)
            return [NewColumn(name, patient => Number(patient, name), trial)];

        int withoutLevel = trial.Patients.Count(patient => Level(patient, name) is null);
        if (withoutLevel > 0)
        {
            string patients = Words.Count(Math.Min(withoutNumber, withoutLevel), "patient");
            throw new InputException($"The covariate \"{name}\" is missing for {patients}. Fill it in, or remove it from the model.");
        }

        IEnumerable<string> found = trial.Patients.Select(patient => Level(patient, name)!);
        string[] levels = [.. found.Distinct().Order(StringComparer.Ordinal)];
        if (levels.Length is < 2 or > MostLevels)
        {
            string count = Words.Count(levels.Length, "level");
            throw new InputException($"The covariate \"{name}\" has {count}, but a category needs from 2 to {MostLevels}.");
        }
        Column Indicator(string level) =>
            NewColumn($"{name}={level}", patient => Level(patient, name) == level ? 1 : 0, trial);
        return levels.Skip(1).Select(Indicator);
    }

    private static Column NewColumn(string name, Func<Patient, double> read, Trial trial)
    {
        double[] values = [.. trial.Patients.Select(read)];
        if (values.Min() < values.Max())
            return new(name, read, Statistics.Mean(values), Math.Sqrt(Statistics.Variance(values)));
        string value = Words.Exact(values[0]);
        throw new InputException($"The covariate \"{name}\" is {value} for every patient. Remove it from the model.");
    }

    /// <summary>NaN if the patient has no number of that name.</summary>
    private static double Number(Patient patient, string name)
    {
        if (patient.Covariates?.TryGetValue(name, out double value) == true)
            return value;
        bool isAge = name.Equals("age", StringComparison.OrdinalIgnoreCase);
        return isAge && patient.Age is { } age ? age : double.NaN;
    }

    private static string? Level(Patient patient, string name)
    {
        if (patient.Categories?.GetValueOrDefault(name) is { } level)
            return level;
        bool isSex = name.Equals("sex", StringComparison.OrdinalIgnoreCase);
        return isSex && patient.Sex is { } sex ? Words.Key(sex) : null;
    }

    public sealed record Column(string Name, Func<Patient, double> Read, double Mean, double Spread)
    {
        public double Standardised(Patient patient) => (Read(patient) - Mean) / Spread;
    }

    private sealed record WeightedPatient(Patient Patient, double Weight)
    {
        public static IEnumerable<WeightedPatient> AllOf(Arm arm) =>
            arm.Patients.Select((patient, i) => new WeightedPatient(patient, arm.Weights[i]));
    }
}

using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>A model's covariates as standardised columns: one a number, and one for each level of a category but the first in order.</summary>
internal sealed class CovariateDesign
{
    private const int MostLevels = 30;

    private readonly Patient[] patterns;
    private readonly double[] shares;

    public CovariateDesign(IReadOnlyList<string> names, Trial trial)
    {
        Columns = [.. names.SelectMany(name => ColumnsOf(name, trial))];
        Patient[][] groups = Count == 0 ? [] : [.. trial.Patients
            .GroupBy(patient => string.Join(' ', Columns.Select(column => Words.Exact(column.Read(patient)))))
            .OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => group.ToArray())];
        patterns = Array.ConvertAll(groups, static group => group[0]);
        shares = Array.ConvertAll(groups, group => group.Length / (double)trial.Patients.Count);
    }

    public Column[] Columns { get; }

    public int Count => Columns.Length;

    /// <summary>Each patient's effect, given a coefficient for each standardised column.</summary>
    public Expr Effects(Expr[] coefficients, Patient[] patients) =>
        Linear.Combine(coefficients, [.. Columns.Select(column => (Expr)Array.ConvertAll(patients, patient => (column.Read(patient) - column.Mean) / column.Spread))]);

    /// <summary>The effect for a patient whose covariates are all zero, which is where flexsurv reports the other parameters.</summary>
    public Expr EffectAtZero(Expr[] coefficients) => Linear.Total(Columns.Select((column, i) => coefficients[i] * (-column.Mean / column.Spread)));

    /// <summary>The average over the trial's patients of a curve that depends on their effect.</summary>
    public Curve Average(Expr[] coefficients, Func<Expr, Curve> curveAt)
    {
        if (Count == 0)
            return curveAt(0);
        Expr effects = Effects(coefficients, patterns), weights = shares;
        if (patterns.Length > Condensation.Nodes)
        {
            Expr rule = Condensation.Of(effects, shares);
            (effects, weights) = (rule.Slice(0, Condensation.Nodes), rule.Slice(Condensation.Nodes, Condensation.Nodes));
        }
        int[] places = [.. Enumerable.Range(0, effects.Length)];
        return new Mixture([.. places.Select(i => curveAt(effects.Take(i)))], [.. places.Select(i => Expr.Log(weights.Take(i)))]);
    }

    private static IEnumerable<Column> ColumnsOf(string name, Trial trial)
    {
        if (trial.Patients.All(patient => Number(patient, name) is { } value && double.IsFinite(value)))
            return [Standardised(name, patient => Number(patient, name)!.Value, trial)];
        if (trial.Patients.Count(patient => Level(patient, name) is null) is > 0 and int missing)
        {
            missing = Math.Min(missing, trial.Patients.Count(patient => Number(patient, name) is not { } value || !double.IsFinite(value)));
            throw new InputException($"The covariate \"{name}\" is missing for {Words.Count(missing, "patient")}. Fill it in, or remove it from the model.");
        }
        string[] levels = [.. trial.Patients.Select(patient => Level(patient, name)!).Distinct().Order(StringComparer.Ordinal)];
        return levels.Length is > 1 and <= MostLevels
            ? levels.Skip(1).Select(level => Standardised($"{name}={level}", patient => Level(patient, name) == level ? 1 : 0, trial))
            : throw new InputException($"The covariate \"{name}\" has {Words.Count(levels.Length, "level")}, but a category needs from 2 to {MostLevels}.");
    }

    private static Column Standardised(string name, Func<Patient, double> read, Trial trial)
    {
        double[] values = [.. trial.Patients.Select(read)];
        return values.Min() < values.Max()
            ? new(name, read, Statistics.Mean(values), Math.Sqrt(Statistics.Variance(values)))
            : throw new InputException($"The covariate \"{name}\" is {Words.Exact(values[0])} for every patient. Remove it from the model.");
    }

    private static double? Number(Patient patient, string name) =>
        patient.Covariates?.TryGetValue(name, out double value) == true ? value : name.Equals("age", StringComparison.OrdinalIgnoreCase) ? patient.Age : null;

    private static string? Level(Patient patient, string name) =>
        patient.Categories?.GetValueOrDefault(name) ?? (name.Equals("sex", StringComparison.OrdinalIgnoreCase) && patient.Sex is { } sex ? Words.Key(sex) : null);

    public sealed record Column(string Name, Func<Patient, double> Read, double Mean, double Spread);
}

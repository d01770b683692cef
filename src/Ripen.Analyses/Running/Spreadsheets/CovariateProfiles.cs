using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The kinds of patient over which a sheet averages a curve.</summary>
/// <param name="Shares">The range of their shares.</param>
/// <param name="Effects">The range of their covariates' effects.</param>
internal sealed record CovariateProfiles(string Shares, string Effects)
{
    private const int FirstValueColumn = 2;

    /// <summary>Adds the profiles to a sheet, given each covariate's coefficient.</summary>
    public static CovariateProfiles Add(
        CovariateDesign design, IReadOnlyList<ParameterCell> coefficients, SheetDraft sheet)
    {
        double[] ValuesOf(int i) => Array.ConvertAll(design.Columns, column => column.Read(design.Patterns[i]));
        List<Profile> profiles = [.. design.Shares.Select((share, i) => new Profile(share, ValuesOf(i)))];
        double[] slopes = [.. coefficients.Select(coefficient => coefficient.Working)];
        sheet.Add();
        if (profiles.Count > Condensation.Nodes)
        {
            profiles = Condensed(profiles, slopes);
            sheet.Add("Survival is averaged over these profiles. They are no real patients, "
                + "but at the estimates they give the average over all the trial's patients.");
        }
        else
        {
            sheet.Add("Survival is averaged over the trial's patients, who have these profiles.");
        }

        sheet.Add(SheetDraft.Headings(["Share", "Effect", .. design.Columns.Select(column => column.Name)]));
        int first = sheet.Next;
        foreach (Profile profile in profiles)
        {
            FormulaCell effect = Effect(coefficients, sheet.Next, Simd.Dot(slopes, profile.Values));
            sheet.Add([new InputCell(profile.Share), effect, .. profile.Values.Select(value => new InputCell(value))]);
        }
        return new(Sheet.Range(first, profiles.Count, 0), Sheet.Range(first, profiles.Count, 1));
    }

    /// <summary>
    /// The cumulative hazard of the average survival, from a formula that uses <see cref="Effects"/>.
    /// </summary>
    public string Average(string cumulative) => FamilyFormulas.MinusLog($"SUMPRODUCT({Shares},EXP(-({cumulative})))");

    // Π ratio^value, or Σ shift·value where the effect is not a ratio.
    private static FormulaCell Effect(IReadOnlyList<ParameterCell> coefficients, int row, double working)
    {
        string Term(int i, char sign) => $"{coefficients[i].Address}{sign}{Sheet.Address(row, FirstValueColumn + i)}";
        if (coefficients[0].Parameter.Link == Link.Log)
            return new(string.Join('*', coefficients.Select((_, i) => Term(i, '^'))), Math.Exp(working));
        return new(string.Join('+', coefficients.Select((_, i) => Term(i, '*'))), working);
    }

    // The library's own Gauss rule over the patients' effects. Each node takes the covariates that a regression on the
    // effect predicts, mean + effect·Cov(value, effect)/Var(effect), so no patient's data leave in the workbook.
    private static List<Profile> Condensed(List<Profile> all, double[] slopes)
    {
        double[] shares = [.. all.Select(profile => profile.Share)];
        double[] means = [.. slopes.Select((_, j) => all.Sum(profile => profile.Share * profile.Values[j]))];
        double[] effects = [.. all.Select(profile => Simd.Dot(slopes, profile.Values) - Simd.Dot(slopes, means))];
        double Covariance(double mean, int j) =>
            all.Select((profile, i) => shares[i] * effects[i] * (profile.Values[j] - mean)).Sum();
        double[] covariances = [.. means.Select(Covariance)];
        double variance = Math.Max(Simd.Dot(slopes, covariances), double.Epsilon);

        double[] rule = Condensation.Of(effects, shares).Values!;
        double[] nodes = rule[..Condensation.Nodes];
        double[] weights = rule[Condensation.Nodes..];
        double[] ValuesAt(double effect) => [.. means.Select((mean, j) => mean + effect * covariances[j] / variance)];
        Profile At(int k) => new(weights[k], ValuesAt(nodes[k]));
        return [.. Sorting.Order(nodes).Where(k => weights[k] > 0).Select(At)];
    }

    private sealed record Profile(double Share, double[] Values);
}

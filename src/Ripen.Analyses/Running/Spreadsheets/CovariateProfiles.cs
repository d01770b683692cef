using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>The kinds of patient over which a sheet averages a curve: the ranges of their shares, and of their covariates' effects.</summary>
internal sealed record CovariateProfiles(string Shares, string Effects)
{
    /// <summary>Adds the profiles to a sheet, given each covariate's coefficient.</summary>
    public static CovariateProfiles Add(CovariateDesign design, IReadOnlyList<ParameterCell> coefficients, Trial trial, SheetDraft sheet)
    {
        double[][] patients = [.. trial.Patients.Select(patient => design.Columns.Select(column => column.Read(patient)).ToArray())];
        double[] slopes = [.. coefficients.Select(coefficient => coefficient.Working)];
        List<Profile> profiles = [.. patients.GroupBy(values => string.Join(' ', values.Select(Words.Exact)))
            .Select(group => new Profile(group.Count() / (double)patients.Length, group.First()))];
        bool condensed = profiles.Count > Condensation.Nodes, isRatio = coefficients[0].Parameter.Link == Link.Log;
        profiles = condensed ? Condensed(profiles, slopes, [.. design.Columns.Select(column => column.Mean)]) : profiles;

        sheet.Add();
        sheet.Add(condensed
            ? "Survival is averaged over these profiles. They are no real patients, but at the estimates they give the average over all the trial's patients."
            : "Survival is averaged over the trial's patients, who have these profiles.");
        int first = sheet.Add(SheetDraft.Headings(["Share", "Effect", .. design.Columns.Select(column => column.Name)])) + 1;
        foreach (Profile profile in profiles)
        {
            IEnumerable<string> terms = coefficients.Select((coefficient, i) => $"{coefficient.Address}{(isRatio ? '^' : '*')}{Sheet.Address(sheet.Next, 2 + i)}");
            double effect = Simd.Dot(slopes, profile.Values);
            var combined = new FormulaCell(string.Join(isRatio ? '*' : '+', terms), isRatio ? Math.Exp(effect) : effect);
            sheet.Add([new InputCell(profile.Share), combined, .. profile.Values.Select(value => new InputCell(value))]);
        }
        return new(Sheet.Range(first, profiles.Count, 0), Sheet.Range(first, profiles.Count, 1));
    }

    /// <summary>The cumulative hazard of the average survival, from a formula that uses <see cref="Effects"/>.</summary>
    public string Average(string cumulative) => FamilyFormulas.MinusLog($"SUMPRODUCT({Shares},EXP(-({cumulative})))");

    // The library's own Gauss rule over the patients' effects. Each node takes the covariates that a regression on the effect predicts,
    // so no patient's data leave in the workbook.
    private static List<Profile> Condensed(List<Profile> all, double[] slopes, double[] means)
    {
        double[] shares = [.. all.Select(profile => profile.Share)], effects = [.. all.Select(profile => Simd.Dot(slopes, profile.Values) - Simd.Dot(slopes, means))];
        double[] covariances = [.. means.Select((mean, j) => all.Select((profile, i) => profile.Share * effects[i] * (profile.Values[j] - mean)).Sum())];
        double variance = Math.Max(Simd.Dot(slopes, covariances), double.Epsilon);
        double[] rule = Condensation.Of(effects, shares).Values!;
        return
        [
            .. Enumerable.Range(0, Condensation.Nodes).Where(k => rule[Condensation.Nodes + k] > 0).OrderBy(k => rule[k])
                .Select(k => new Profile(rule[Condensation.Nodes + k], [.. means.Select((mean, j) => mean + rule[k] * covariances[j] / variance)])),
        ];
    }

    private sealed record Profile(double Share, double[] Values);
}

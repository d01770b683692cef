using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Smoothing;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The warnings and sentences of <c>ripen voi</c>.</summary>
internal sealed class VoiSummary(
    PsaSample sample, double wtp, VoiResult[] partial, List<VoiResult> sampled, Population? population, Report report)
{
    private const int FewDraws = 1000;
    private const int MostNamed = 6;
    private const int MostLeaders = 3;

    // Shares of the EVPI: a rough standard error, a value worth a warning, and a value worth naming.
    private const double RoughError = 0.1;
    private const double WorthWarning = 0.01;
    private const double WorthNaming = 0.005;

    // A value under this multiple of what a regression finds in pure noise may be no more than that.
    private const double FaintMultiple = 3;

    private readonly VoiResult[] ranked = VoiResult.Ranked(partial);
    private readonly InformationValue evpi = sample.Evpi(wtp);

    public void Add()
    {
        WarnOfNoise();
        WarnOfDisorder();
        AddAnswer();
        AddBasis();
        AddMethods();
    }

    private void WarnOfNoise()
    {
        int draws = sample.Outcomes.Draws;
        if (draws < FewDraws || evpi.StandardError > RoughError * evpi.Value)
        {
            report.Add(Note.Warning($"With {Words.Count(draws, "draw")} the EVPI is {WithError()}, "
                + "and every other value is as rough.").Advising("Run more draws of the model."));
        }
        string[] faint = [.. partial.Concat(sampled).Where(IsMisleading).Select(Label)];
        if (faint.Length > 0)
        {
            report.Add(Note.Warning($"For {Spelling.Few(faint, MostNamed)}, the value is little more than a "
                + "regression would find in pure noise, and may really be 0. More draws would tell."));
        }

        bool IsMisleading(VoiResult result) => IsFaint(result) && result.First.Value > WorthWarning * evpi.Value;
    }

    // More information is never worth less.
    private void WarnOfDisorder()
    {
        foreach (VoiResult group in partial.Where(result => result.Parameters!.Length > 1))
        {
            if (Array.Find(ranked, other => Exceeds(other, group, errors: 1) && IsPartOf(other, group)) is { } part)
            {
                report.Add(Note.Warning($"The partial EVPI of {Label(group)} came out below that of {Label(part)}, "
                    + "which cannot truly be. Take the higher figure as a lower limit for both."));
            }
        }
        for (int k = 1; k < sampled.Count; k++)
        {
            bool isSameStudy = ReferenceEquals(sampled[k].Study, sampled[k - 1].Study);
            if (isSameStudy && Exceeds(sampled[k - 1], sampled[k], errors: 3))
            {
                report.Add(Note.Warning($"The EVSI of {Label(sampled[k])} came out below that of the smaller study, "
                    + "which cannot truly be. Check the summaries, or run more draws."));
            }
        }
    }

    private void AddAnswer()
    {
        if (evpi.Value == 0)
        {
            report.Answer.Add($"No other option is better in any of the {Words.Number(sample.Outcomes.Draws)} draws, "
                + "so no information about this model's parameters would change the decision.");
            report.Verdict = report.Answer[^1];
            return;
        }
        report.Verdict = $"Removing all uncertainty would be worth {WithError()} per patient{ForEveryone()}. "
            + "No research on this model's parameters can be worth more than this, the EVPI.";
        report.Answer.Add(report.Verdict);
        if (ranked.Length > 0)
            report.Answer.Add(Leaders());
        string[] studies = [.. sampled.GroupBy(result => result.Study!.Name).Select(sizes => Worth([.. sizes]))];
        if (studies.Length > 0)
            report.Answer.Add($"Per patient affected, {string.Join("; ", studies)}.");
    }

    private string WithError() => report.Show.WithError(report.Benefit, evpi.Value, evpi.StandardError);

    private string Worth(VoiResult[] sizes)
    {
        string study = $"the study \"{report.Show.Name(sizes[0].Study!.Name)}\" is worth";
        string size = sizes[^1].Patients is { } most ? Words.Count(most, "patient") : "";
        if (sizes.Length == 1)
            return $"{study} {Amount(sizes[0].First.Value)}{(size.Length > 0 ? " with " : "")}{size}";
        string range = report.Show.Range(report.Benefit, sizes[0].First.Value, sizes[^1].First.Value);
        return $"{study} {range} with {Words.Number(sizes[0].Patients ?? 0)} to {size}";
    }

    private void AddBasis()
    {
        string threshold = report.Show.Of(Measure.MoneyPer(report.Effect), wtp);
        string valued = sample.Increments.HasCosts ? $", valued at {threshold}" : "";
        report.Basis.Add($"The results come from {Words.Count(sample.Outcomes.Draws, "draw")} of an outside "
            + $"model{valued}. Uncertainty that the model leaves out is not counted.");
        if (sampled.Count > 0)
            report.Basis.Add("Each study is taken to measure its parameters without bias.");
    }

    private string ForEveryone()
    {
        if (population is null)
            return "";
        double patients = population.Arriving();
        string noun = population.Discount > 0 ? "discounted patients" : "patients";
        return $", or {Amount(evpi.Value * patients)} for the {Words.Number(patients)} {noun} "
            + $"of the next {population.Unit.Describe(population.Horizon)}";
    }

    private string Leaders()
    {
        string[] leaders = [.. ranked.Where(IsWorthNaming).Take(MostLeaders).Select(Describe)];
        if (leaders.Length == 0)
        {
            report.Advice.Add("To value parameters together, list groups of them under `psa.evppi`.");
            return "None of the parameters examined is worth much alone, though they may be together.";
        }
        return leaders.Length == 1
            ? $"Of those examined, the uncertainty that matters is in {leaders[0]}."
            : $"Of those examined, the uncertainty that matters most is in {string.Join(", then ", leaders)}.";

        bool IsWorthNaming(VoiResult result) => result.First.Value > WorthNaming * evpi.Value && !IsFaint(result);

        string Describe(VoiResult result) =>
            $"{Label(result)} ({Words.Percent(result.First.Value / evpi.Value)} of the EVPI)";
    }

    private void AddMethods()
    {
        report.Methods.Topic = "The value of information";
        report.Methods.Add("The EVPI is the mean of the greatest net benefit minus the greatest mean net benefit, "
            + $"over {Words.Count(sample.Outcomes.Draws, "draw")} of the model.");
        HashSet<string> methods = [.. partial.Concat(sampled).Select(result => result.First.Method)];
        if (methods.Count == 0)
            return;
        string responses = sample.Increments.HasCosts ? "costs and effects" : "net benefit";
        report.Methods.Add($"Other values come from regressing each option's incremental {responses} on what would "
            + "be learnt (Strong et al. 2015), by penalised cubic splines whose smoothness is chosen by restricted "
            + "maximum likelihood.");
        if (methods.Contains(Smooth.Tensor))
            report.Methods.Add("Two to four inputs enter as a tensor product.");
        if (methods.Contains(Smooth.Selected))
        {
            report.Methods.Add("More than four inputs enter an additive model, "
                + "with those curves and interactions that explain more than chance would.");
        }
        foreach (PlannedStudy study in sampled.Select(result => result.Study!).Distinct())
        {
            string source = study.Design is null
                ? "the summaries were supplied with the sample"
                : $"{study.Design} was simulated from each draw";
            report.Methods.Add($"For the study \"{study.Name}\", {source}.");
        }
        report.Methods.Add("Simulation errors come from each estimate's influence function, "
            + "and cover both the draws and the regression.");
    }

    private string Amount(double value) => report.Show.Of(report.Benefit, value);

    private string Label(VoiResult result)
    {
        if (result.Parameters is { } parameters)
        {
            string[] names = Array.ConvertAll(parameters, report.Show.Name);
            return names.Length > 1 ? $"{Spelling.Few(names, MostNamed)} together" : names[0];
        }
        string size = result.Patients is { } count ? $" with {Words.Count(count, "patient")}" : "";
        return $"\"{report.Show.Name(result.Study!.Name)}\"{size}";
    }

    private static bool IsFaint(VoiResult result) => result.First.Value < FaintMultiple * result.First.Chance;

    private static bool IsPartOf(VoiResult part, VoiResult group) =>
        Array.TrueForAll(part.Parameters!, name => Array.IndexOf(group.Parameters!, name) >= 0);

    private static bool Exceeds(VoiResult lesser, VoiResult greater, double errors)
    {
        double error = Math.Max(lesser.First.StandardError, greater.First.StandardError);
        return lesser.First.Value - greater.First.Value > errors * error;
    }
}

using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>
/// States the drift model's prior in clinical terms, and how much of the answer lies beyond the data.
/// </summary>
internal static class DriftReport
{
    /// <summary>Adds the table of the prior, with its notes and methods, where a drift model has weight.</summary>
    /// <param name="fits">The fits of one endpoint.</param>
    /// <param name="name">The table's name.</param>
    /// <param name="report">The report.</param>
    public static void AddPrior(Extrapolation fits, string name, Report report)
    {
        if (DriftAccount.Of(fits) is not { } drift)
            return;
        report.Tables.Add(PriorTable(drift, name));
        report.Methods.Add(Method(drift, report.Show));
        if (fits.Trial.Endpoint != Endpoint.Overall)
            return;
        report.Add(Notes(drift, report.Show));
        if (drift.Leads)
            report.Basis.Add(Basis(drift, report.Show));
    }

    /// <summary>
    /// Adds the table <c>beyondData</c>, and says in the answer what lies there and whether a life table is needed.
    /// </summary>
    public static void AddAnswer(Extrapolation fits, Report report)
    {
        if (DriftAccount.Of(fits) is not { Leads: true } drift || fits.Horizon <= fits.Trial.LastTime)
            return;
        if (fits.Draw(null, fits.Options.Draws) is not { MissingArmReason: null } draws)
            return;

        Table table = new Table(
                "beyondData", "Where mean survival and the gain lie",
                "arm", "versus", "observed", "checked", "unchecked", "extrapolatedShare")
            .Describe("observed", "Within the data", Measure.Time)
            .Describe("checked", "Later, as far as past trials check", Measure.Time)
            .Describe("unchecked", "Later still", Measure.Time)
            .Describe("extrapolatedShare", "Beyond the data", Measure.Share);
        TimeSplit[] splits = drift.Splits(draws);
        IReadOnlyList<Arm> arms = fits.Trial.Arms;
        List<string> sentences = [];
        for (int arm = 0; arm < arms.Count; arm++)
            AddRow(arms[arm], null, splits[arm]);
        for (int arm = 1; arm < arms.Count; arm++)
        {
            TimeSplit gain = splits[arm].Minus(splits[0]);
            AddRow(arms[arm], arms[0], gain);
            string whose = arms.Count == 2 ? "" : $" with {report.Show.Name(arms[arm].Name)}";
            sentences.Add(Beyond($"the gain in mean survival{whose}", gain, drift, report.Show));
        }
        if (arms.Count == 1)
            sentences.Add(Beyond("mean survival", splits[0], drift, report.Show));
        if (drift.NeedsLifeTable)
        {
            sentences.Add(WithoutLifeTable(drift, report.Show));
            report.Advice.Add("Give a life table as `background.table`.");
        }
        if (drift.Structure.Prior.Stages.Length > 1)
        {
            sentences.Add("The stage of the disease was not given, and it can change the tail greatly.");
            report.Advice.Add("Set `trial.stage` to early (treated with the aim of cure) or advanced.");
        }
        report.Tables.Add(table);
        report.Answer.Add(string.Join(' ', sentences));

        void AddRow(Arm arm, Arm? versus, TimeSplit split) => table.AddRow(
            arm.Name, versus?.Name, split.Observed, split.Checked, split.Unchecked, split.ExtrapolatedShare);
    }

    private static string Beyond(string subject, TimeSplit split, DriftAccount drift, Display show)
    {
        bool hasShares = !double.IsNaN(split.ExtrapolatedShare) && split.Checked * split.Unchecked >= 0;
        double lastTime = drift.Fits.Trial.LastTime;
        string beyond = $"Of {subject}, {Part(split.Checked + split.Unchecked)} lies beyond the data, "
            + $"which end at {show.Time(lastTime)}";
        double checkedUntil = drift.Structure.CheckedUntil;
        if (checkedUntil >= drift.Fits.Horizon || checkedUntil <= lastTime)
            return $"{beyond}.";
        return $"{beyond}, and {Part(split.Unchecked)} beyond {show.Time(checkedUntil)}, "
            + "where past trials cannot check the model.";

        string Part(double time) =>
            hasShares ? show.Of(Measure.Share, time / split.Total) : show.Of(Measure.Time, time);
    }

    private static string WithoutLifeTable(DriftAccount drift, Display show) =>
        $"A life table is needed, since many patients outlive {show.Time(drift.LongTerm)}. "
        + "None was given, so a rough law of old-age mortality stands in for it.";

    private static string StageName(DiseaseStage stage) =>
        stage == DiseaseStage.Unknown ? "neither" : Words.Key(stage);

    private static Table PriorTable(DriftAccount drift, string name)
    {
        string[] columns = ["stage", "probability", "trendLower", "trendUpper", "hazardRatio", "persistence"];
        var table = new Table(name, $"The prior of drift for {drift.Fits.Trial.Endpoint.Describe()}", columns)
        {
            InTerminal = _ => false,
            Remark = "The trend is the hazard at twice the length of the data, as a multiple of the hazard at their "
                + "end. Persistence is the share of the log hazard ratio that is expected to remain then.",
        };
        table.Describe("probability", "Probability, given the data", Measure.Share)
            .Describe("trendLower", "Trend, lower 95% limit")
            .Describe("trendUpper", "Trend, upper 95% limit")
            .Describe("hazardRatio", "Hazard ratio, 95% within this or its inverse")
            .Describe("persistence", "Persistence", Measure.Share);
        DriftMixture prior = drift.Structure.Prior;
        foreach ((int place, DriftMixture.Stage stage) in prior.Stages.Index())
        {
            (double lower, double upper) = prior.TrendLimits(stage.Prior.Hazard);
            EffectPrior? effect = drift.HasEffect ? stage.Prior.Effect : null;
            double probability = drift.Fit.StageProbabilities[place];
            table.AddRow(StageName(stage.Name), probability, lower, upper, effect?.RatioLimit, effect?.Persistence);
        }
        return table;
    }

    private static string Method(DriftAccount drift, Display show)
    {
        DriftMixture prior = drift.Structure.Prior;
        DriftMixture.Stage? given = prior.Stages.Length == 1 ? prior.Stages[0] : null;
        string stage = given is null ? "a mixture of the stages of disease" : $"{Words.Key(given.Name)} disease";
        string kind = prior.IsOfDeath ? "death" : "progression";
        bool isAsLearnt = drift.Structure.Choices is { Trend: null, HazardRatio: null, Persistence: null };
        string opening = $"Under drift, the log hazard of {drift.Fits.Trial.Endpoint.Describe()} wandered over log "
            + $"time, in {DriftCells.Count} steps, with the prior that past cancer trials gave for {kind} in {stage}"
            + (isAsLearnt ? "." : ", with the changes given.");
        return given is null ? opening : $"{opening} {InClinicalTerms(given.Prior, drift, show)}";
    }

    private static string InClinicalTerms(StagePrior prior, DriftAccount drift, Display show)
    {
        (double lower, double upper) = drift.Structure.Prior.TrendLimits(prior.Hazard);
        double end = drift.Structure.Cells.End;
        string trend = $"That prior is 95% sure that the hazard at {show.Time(2 * end)} is {Range(lower, upper)} "
            + $"times that at {show.Time(end)}";
        if (!drift.HasEffect)
            return $"{trend}.";
        double limit = prior.Effect.RatioLimit;
        string persistence = show.Of(Measure.Share, prior.Effect.Persistence);
        return $"{trend}, and that the hazard ratio is {Range(1 / limit, limit)}. It favours no arm, and expects "
            + $"{persistence} of the log hazard ratio to remain when time has doubled.";

        static string Range(double from, double to) => $"{Words.Number(from, 2)} to {Words.Number(to, 2)}";
    }

    private static string Basis(DriftAccount drift, Display show) =>
        $"After {show.Time(drift.Fits.Trial.LastTime)}, the hazard and any treatment effect are assumed to change as "
        + "they did in past cancer trials (the drift model), most of which came before immunotherapy.";

    private static IEnumerable<Note> Notes(DriftAccount drift, Display show)
    {
        DriftStructure structure = drift.Structure;
        if (structure.Prior.Stages.Length > 1)
        {
            string shares = Words.List(structure.Prior.Stages.Select((stage, place) =>
                $"{StageName(stage.Name)} ({show.Of(Measure.Share, drift.Fit.StageProbabilities[place])})"));
            yield return Note.Assumption($"With no stage of disease given, drift weighs {shares} by the data.");
        }
        if (structure.Ageing is { } ageing && ageing.From < drift.Fits.Horizon)
        {
            string text = "With no life table, drift adds the rise in old-age mortality after "
                + $"{show.Time(ageing.From)}, for patients aged {Words.Number(ageing.Age, 2)} at the start.";
            yield return structure.KnownAge is null && drift.NeedsLifeTable
                ? Note.Warning($"{text} That age is a guess.")
                    .Advising("Give `drift.age`, an age column, or a life table.")
                : Note.Assumption(text);
        }
        if (drift.Fits.Options.Background is { Apply: BackgroundUse.AfterTrial or BackgroundUse.Always })
        {
            yield return Note.Assumption("The hazard of drift already holds deaths from all causes at the patients' "
                + "present age, so adding the population's counts some twice.")
                .Advising("`background.apply: floor` or `likelihood` avoids that.");
        }
    }
}

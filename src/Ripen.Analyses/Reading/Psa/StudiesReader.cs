using Ripen.Analyses.Reports;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Reading;

/// <summary>
/// One item of <c>psa.studies</c>: either a design to simulate, or the user's own summaries for each size.
/// </summary>
/// <param name="Setting">Where it stands.</param>
/// <param name="Name">Its name in the results.</param>
/// <param name="Sizes">Rising; empty for one file of summaries whose size is not given.</param>
/// <param name="Design">Null where there are summaries.</param>
/// <param name="Summaries">One for each size.</param>
internal sealed record PlannedStudy(
    Setting Setting, string Name, int[] Sizes, StudyDesign? Design, NumericTable[] Summaries)
{
    /// <summary>The patients recruited per unit of time, if that is given.</summary>
    public double? Recruitment => Setting["recruitment"].Exists ? Setting["recruitment"].Number(1e-9) : null;

    /// <summary>How long it runs, apart from recruitment.</summary>
    public double Duration(TimeUnit unit)
    {
        if (Setting["duration"].Exists)
            return Setting["duration"].Time(unit);
        return Setting["survival-trial"].Exists ? Setting["accrual"].Time(unit) + Setting["follow-up"].Time(unit) : 0;
    }
}

/// <summary>Reads what <c>psa.evppi</c> and <c>psa.studies</c> ask of a sample.</summary>
internal sealed class StudiesReader(
    AnalysisFile analysis, NumericTable? parameters, NumericTable? outcomes, Report report)
{
    // Each kind of study, then the keys that it takes beside the common ones.
    private static readonly string[][] Kinds =
    [
        ["binomial"], ["normal", "sd", "link"], ["poisson", "exposure"], ["binary-trial", "effect", "summary"],
        ["survival-trial", "effect", "summary", "follow-up", "accrual", "dropout", "shape"], ["summaries"],
    ];

    /// <summary>The unit of time. It is assumed, and reported, only when something needs it.</summary>
    public TimeUnit Unit => report.Unit ??= analysis.Settings["trial"]["unit"].Or("years").Unit();

    /// <summary>The groups whose partial EVPI is wanted; by default each parameter alone.</summary>
    public string[][] Groups()
    {
        Setting evppi = analysis.Settings["psa"]["evppi"];
        if (!evppi.Exists)
            return Array.ConvertAll(parameters?.Names ?? [], name => new[] { name });
        if (evppi.Items.FirstOrDefault(group => group.Items.Count == 0) is { } empty)
            throw empty.Error("A group needs at least one parameter.");
        return [.. evppi.Items.Select(group => group.Items.Select(Parameter).ToArray())];
    }

    public List<PlannedStudy> Studies()
    {
        List<PlannedStudy> studies = [];
        foreach (Setting study in analysis.Settings["psa"]["studies"].Items)
        {
            string kind = KindOf(study);
            string name = study["name"].Exists
                ? study["name"].Text()
                : $"{kind} of {Words.List(study[kind].Items.Select(item => item.Text()))}";
            if (studies.Exists(other => other.Name == name))
                throw study["name"].Error($"An earlier study is called {Spelling.Quote(name)} too. "
                    + "Give each its own name.");
            studies.Add(kind == "summaries" ? FromSummaries(study, name) : Simulated(study, name, kind));
        }
        return studies;
    }

    private static string KindOf(Setting study)
    {
        if (Array.FindAll(Kinds, kind => study[kind[0]].Exists) is not [var keys])
            throw study.Error($"A study needs exactly one of {Words.List(Kinds.Select(kind => kind[0]), "or")}.");
        foreach (Setting entry in study.Entries)
        {
            bool isCommon = entry.Key is "name" or "n" or "duration" or "recruitment" or "cost";
            if (!isCommon && Array.IndexOf(keys, entry.Key) < 0)
                throw entry.Error($"It has no meaning beside {keys[0]}; remove it.");
        }
        return keys[0];
    }

    private static int[] Sizes(Setting n, out int[] order)
    {
        var given = new double[n.Items.Count];
        for (int k = 0; k < given.Length; k++)
            given[k] = n.Items[k].Integer(1, Limits.StudySize);
        if (Sorting.Distinct(given).Length < given.Length || (n.Exists && given.Length is 0 or > 200))
            throw n.Error("It must list from 1 to 200 sizes, each once.");
        order = Sorting.Order(given);
        var sizes = new int[given.Length];
        for (int k = 0; k < sizes.Length; k++)
            sizes[k] = (int)given[order[k]];
        return sizes;
    }

    private PlannedStudy Simulated(Setting study, string name, string kind)
    {
        int[] sizes = Sizes(study["n"].Or("10", "20", "50", "100", "200", "500", "1000", "2000", "5000"), out _);
        return new(study, name, sizes, study.Locate(() => Design(study, kind)), []);
    }

    private PlannedStudy FromSummaries(Setting study, string name)
    {
        int[] sizes = Sizes(study["n"], out int[] order);
        IReadOnlyList<Setting> files = study["summaries"].Items;
        if (files.Count != Math.Max(sizes.Length, 1))
            throw study["n"].Error("It must give the size behind each file of summaries, "
                + $"and there {(files.Count == 1 ? "is" : "are")} {files.Count}.");
        Setting byPatient = (study["cost"].Exists ? study : analysis.Settings["research"])["cost"]["patient"];
        if (sizes.Length == 0 && (study["recruitment"].Exists || (byPatient.Exists && byPatient.Number() > 0)))
            throw study["n"].Error("The study's size is needed for its cost or its duration; add that key.");
        var tables = new NumericTable[files.Count];
        for (int k = 0; k < tables.Length; k++)
            tables[k] = PsaReader.Read(files[sizes.Length == 0 ? 0 : order[k]], analysis, report, outcomes);
        return new(study, name, sizes, null, tables);
    }

    private StudyDesign Design(Setting study, string kind)
    {
        Setting subject = study[kind];
        if (kind == "binomial")
            return StudyDesign.Binomial(Parameter(subject));
        if (kind == "normal")
        {
            var link = (StudyLink)study["link"].Or("identity").Choice("identity", "log", "logit");
            return StudyDesign.Normal(Parameter(subject), study["sd"].Number(), link);
        }
        if (kind == "poisson")
            return StudyDesign.Poisson(Parameter(subject), study["exposure"].Or("1").Time(Unit));
        if (subject.Items is not [var control, var treated])
            throw subject.Error("It must name two parameters: the control arm's, then the treated arm's.");
        string ratio = kind == "binary-trial" ? "odds-ratio" : "hazard-ratio";
        var reported = (TrialReport)study["summary"].Or("counts").Choice("counts", "log-" + ratio);
        var second = (TreatedParameter)study["effect"].Or("none").Choice("none", ratio, "log-" + ratio);
        if (kind == "binary-trial")
            return StudyDesign.BinaryTrial(Parameter(control), Parameter(treated), reported, second);

        double followUp = study["follow-up"].Time(Unit);
        double accrual = study["accrual"].Or("0").Time(Unit);
        double dropout = study["dropout"].Or("0").Number(0);
        double shape = study["shape"].Or("1").Number();
        return StudyDesign.SurvivalTrial(
            Parameter(control), Parameter(treated), followUp, accrual, dropout, shape, reported, second);
    }

    private string Parameter(Setting name)
    {
        if (parameters is null)
            throw analysis.Settings["psa"]["parameters"].Error($"{name.Path} needs the file of the parameters' draws; "
                + "add that key.");
        string text = name.Text();
        if (Array.IndexOf(parameters.Names, text) >= 0)
            return text;
        bool IsSame(string other) => other.Equals(text, StringComparison.OrdinalIgnoreCase);
        if (Array.FindAll(parameters.Names, IsSame) is [var only])
            return only;
        throw name.Error($"{parameters.File} has no such column.{Spelling.Suggest(text, parameters.Names)} "
            + $"It has {Spelling.QuoteAll(parameters.Names)}.");
    }
}

using System.Reflection;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>
/// Learns and checks the drift model's prior, from a folder of real trials that <see cref="PastTrial"/> reads.
/// </summary>
internal static class DriftStudy
{
    private const int Folds = 5;
    private const int Draws = 1000;

    // Limits at the cut are wild if their width passes this percentage of Kaplan-Meier's.
    private const double WildWidth = 200;

    private static readonly string[] Columns =
    [
        "Trials", "Curves", "Error in a mean", "Its interval score", "Error in the gain", "Its interval score",
        "Its bias", "Width of its limits", "Later hazard held", "Later ratio held", "Wild",
    ];

    public static IReadOnlyList<(string Name, string Question, Action<PastTrial[]> Run)> All { get; } =
    [
        ("drift-learn", "Which prior do the trials give? Prints the source of DriftConstants.Learnt.cs.", Learn),
        ("drift-score", "How well does the prior that ships predict them?", ScoreAsShipped),
        ("drift-validate", "How well is each predicted by a prior that was learnt without it?", CrossValidate),
        ("drift-rivals", "How well do the seven standard families predict them?", ScoreFamilies),
        ("drift-history", "Did the expected gain move as far as the EVSI said that it would?", HistoryStudy.Run),
    ];

    /// <summary>Draws from the drift model of a trial's patients.</summary>
    public static CurveDraws Fit(Trial patients, Endpoint endpoint, DriftConstants constants, int draws = Draws)
    {
        Model model = Model.Drift with { DriftPrior = new() { Endpoint = endpoint, Constants = constants } };
        return Extrapolation.Fit(patients, [model], null, new() { Draws = draws }, Study.OneThread).Average();
    }

    private static void ScoreAsShipped(PastTrial[] trials) => Score(trials, _ => DriftConstants.Learnt);

    private static void CrossValidate(PastTrial[] trials)
    {
        string[] studies = [.. trials.OrderBy(trial => trial.Later.Stage).Select(trial => trial.Study).Distinct()];
        var learner = new PriorLearner(trials);
        DriftConstants[] without = [.. Enumerable.Range(0, Folds).Select(LearnWithout)];
        Score(trials, trial => without[FoldOf(trial)]);

        DriftConstants LearnWithout(int fold) => learner.Learn(trial => FoldOf(trial) != fold);

        int FoldOf(PastTrial trial) => Array.IndexOf(studies, trial.Study) % Folds;
    }

    private static void Score(PastTrial[] trials, Func<PastTrial, DriftConstants> priorFor)
    {
        TrialScore[] staged = ScoreEach(trials, Drift);
        Study.Header(Columns);
        Summarise("All", staged);
        foreach (IGrouping<string, TrialScore> kind in staged.GroupBy(KindOf))
            Summarise(kind.Key, [.. kind]);
        Summarise("Clear effect", Array.FindAll(staged, score => score.Trial.HasClearEffect));
        Summarise("All, with no stage given", ScoreEach(Array.ConvertAll(trials, WithoutStage), Drift));
        Summarise("All, with staggered entry", ScoreEach(Array.ConvertAll(trials, trial => trial.Staggered()), Drift));
        Summarise("All, cut at half the time", ScoreEach(Array.ConvertAll(trials, trial => trial.Recut(0.5)), Drift));
        Summarise("All, cut at twice the time", ScoreEach(Array.ConvertAll(trials, trial => trial.Recut(2)), Drift));

        CurveDraws Drift(PastTrial trial) => Fit(trial.Early, trial.Endpoint, priorFor(trial));

        static string KindOf(TrialScore score) => $"{score.Trial.Later.Stage}, {score.Trial.Endpoint}";

        static PastTrial WithoutStage(PastTrial trial) =>
            trial with { Early = trial.Early.WithStage(DiseaseStage.Unknown) };
    }

    private static void ScoreFamilies(PastTrial[] trials)
    {
        Study.Header(Columns);
        Summarise("Lowest AIC in each arm", ScoreEach(trials, LowestAic));
        Summarise("Averaged by AIC", ScoreEach(trials, trial => FitModels(trial, Model.Standard).Average()));

        static CurveDraws LowestAic(PastTrial trial)
        {
            IEnumerable<Model> best = FitModels(trial, Model.Standard).Fits.GroupBy(fit => fit.Arm!).Select(arm =>
                arm.MaxBy(fit => fit.Weight)!.Model with { Name = $"best in {arm.Key}", Arms = [arm.Key] });
            return FitModels(trial, best).Average();
        }

        static Extrapolation FitModels(PastTrial trial, IEnumerable<Model> models) =>
            Extrapolation.Fit(trial.Early, models, null, new() { Draws = Draws }, Study.OneThread);
    }

    private static TrialScore[] ScoreEach(PastTrial[] trials, Func<PastTrial, CurveDraws> predict)
    {
        trials = Array.FindAll(trials, trial => trial.Early.Patients.Any(patient => patient.Event));
        var scores = new List<TrialScore>[trials.Length];
        Execution.Default.For(null, trials.Length, i => scores[i] = TrialScore.Of(trials[i], predict(trials[i])));
        return [.. scores.SelectMany(own => own)];
    }

    private static void Summarise(string group, TrialScore[] scores)
    {
        Study.Row(
            group,
            scores.DistinctBy(score => score.Trial.Name).Count(),
            Mean("mean", score => Math.Abs(score.Error)),
            Mean("mean", score => score.IntervalScore),
            Mean("gain", score => Math.Abs(score.Error)),
            Mean("gain", score => score.IntervalScore),
            Mean("gain", score => score.Error),
            Mean("gain", score => score.Width),
            Mean("tail", Held),
            Mean("tail ratio", Held),
            Mean("at the cut", score => score.Width > WildWidth ? 100 : 0));

        static double Held(TrialScore score) => score.Miss == 0 ? 100 : 0;

        string Mean(string quantity, Func<TrialScore, double> figure)
        {
            double[] figures = [.. scores.Where(score => score.Quantity == quantity).Select(figure)];
            return $"{Numerics.Statistics.Mean(figures):F2}";
        }
    }

    private static void Learn(PastTrial[] trials)
    {
        string learnt = Source(new PriorLearner(trials).Learn(_ => true), "    ");
        Console.WriteLine($$"""
            namespace Ripen.Fitting;

            // Written by the study drift-learn in bench/Ripen.Studies; docs/validation/drift.md gives the method and
            // the scores.
            internal sealed partial record DriftConstants
            {
                public static DriftConstants Learnt { get; } = {{learnt}};
            }
            """);
    }

    // The C# that makes a record of numbers, or a record of such records.
    private static string Source(object value, string indent)
    {
        if (value is double number)
            return $"{Math.Round(number, 3)}";
        string inner = indent + "    ";
        PropertyInfo[] properties = [.. value.GetType().GetProperties().Where(each => each.CanWrite)];
        if (value.GetType().GetConstructor([]) is null)
            return $"new({string.Join(',', properties.Select(each => $"\n{inner}{each.Name}: {Of(each)}"))})";
        IEnumerable<string> lines = properties.Select(each => $"{inner}{each.Name} = {Of(each)},\n");
        return $"new()\n{indent}{{\n{string.Concat(lines)}{indent}}}";

        string Of(PropertyInfo property) => Source(property.GetValue(value)!, inner);
    }
}

using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>Gives competing models their weights.</summary>
internal static class Weighting
{
    public static Criterion CriterionFor(FitContext context)
    {
        if (context.Options.WeightBy is not { } chosen)
        {
            if (!context.IsBayesian)
                return Criterion.Aic;
            return context.Evidence.Count > 0 ? Criterion.Dic : Criterion.Waic;
        }
        if (chosen is Criterion.Dic or Criterion.Waic or Criterion.Loo or Criterion.Pml && !context.IsBayesian)
        {
            throw new InputException(
                $"Weights by {Words.Key(chosen)} need posterior draws. "
                + "Set `inference: bayes`, or weight by aic or bic.");
        }
        return chosen;
    }

    public static void Check(IReadOnlyDictionary<string, double> weights, IReadOnlyList<Model> models)
    {
        string[] names = [.. models.Select(model => model.Name)];
        foreach ((string name, double weight) in weights)
        {
            Require.NotNegative(weight, $"The weight of {name}");
            if (!names.Contains(name))
                throw new InputException($"There is a weight for \"{name}\", but the models are {Words.List(names)}.");
        }
        Require.Positive(weights.Values.Sum(), "The sum of the weights");
    }

    /// <summary>Refuses to weigh by a criterion rivals whose likelihoods are of different data.</summary>
    public static void CheckComparable(IReadOnlyList<Model> models, ArmGroups groups, FitContext context)
    {
        if (context.Options.Weights is not null || CriterionFor(context) == Criterion.Equal)
            return;
        foreach (int[] group in groups.All)
        {
            Model[] rivals = [.. models.Where(model => groups.ArmsOf(model).Contains(group[0]))];
            if (Array.Find(rivals, model => model.KaplanMeierUntil != rivals[0].KaplanMeierUntil) is not { } other)
                continue;
            throw new InputException(
                $"The models \"{rivals[0].Name}\" and \"{other.Name}\" differ in `kaplan-meier-until`, "
                + "so they are fitted to different data and no criterion can compare them. "
                + "Give them the same time, or set `weights` to equal or to a weight for each model.");
        }
    }

    /// <summary>
    /// The weights of rivals, each being one model's fits to the same arms. One with a failed fit gets none.
    /// </summary>
    public static double[] Of(IReadOnlyList<ModelFit[]> rivals, FitContext context)
    {
        double[] weights = [.. rivals.Select(fits => LogWeight(fits, context))];
        double logTotal = Special.Normalise(weights);
        return double.IsFinite(logTotal) ? weights : new double[weights.Length];
    }

    // weight ∝ exp(−criterion/2) (Buckland, Burnham and Augustin 1997).
    private static double LogWeight(ModelFit[] fits, FitContext context)
    {
        if (Array.Exists(fits, fit => fit.Failure is not null))
            return double.NegativeInfinity;
        if (context.Options.Weights is { } given)
            return Math.Log(given.GetValueOrDefault(fits[0].Model.Name));

        Criterion criterion = CriterionFor(context);
        double score = fits.Sum(fit => Score(fit, criterion));
        if (criterion == Criterion.Bic)
            score += SharedBic(fits);
        return -score / 2;
    }

    // Fits that compete as one model pay for each parameter by all their patients, as a joint model does. A fit's own
    // patients n are those of its BIC = k·log n − 2·log L.
    private static double SharedBic(ModelFit[] fits)
    {
        static double Patients(ModelFit fit) => Math.Exp((fit.Bic + 2 * fit.LogLikelihood) / fit.ParameterCount!.Value);
        double all = fits.Sum(Patients);
        return fits.Sum(fit => fit.ParameterCount!.Value * Math.Log(all / Patients(fit)));
    }

    private static double Score(ModelFit fit, Criterion criterion)
    {
        double score = criterion switch
        {
            Criterion.Aic => fit.Aic,
            Criterion.Bic => fit.Bic,
            Criterion.Dic => fit.Dic,
            Criterion.Waic => fit.Waic,
            Criterion.Loo => fit.Looic,
            Criterion.Pml => fit.Pml,
            _ => 0,
        };
        if (!double.IsNaN(score))
            return score;
        throw new InputException($"{fit.Label} has no {Words.Key(criterion)}, because it has no regular maximum. "
            + "Set `weights` to waic, dic or loo.");
    }
}

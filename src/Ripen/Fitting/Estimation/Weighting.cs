namespace Ripen.Fitting;

/// <summary>Gives competing models their weights.</summary>
internal static class Weighting
{
    public static Criterion CriterionFor(FitContext context) => context.Options.WeightBy switch
    {
        null => !context.IsBayesian ? Criterion.Aic : context.Evidence.Count > 0 ? Criterion.Dic : Criterion.Waic,
        Criterion.Dic or Criterion.Waic or Criterion.Loo or Criterion.Pml when !context.IsBayesian => throw new InputException(
            $"Weights by {Words.Key(context.Options.WeightBy)} need posterior draws. Set `inference: bayes`, or weight by aic or bic."),
        { } chosen => chosen,
    };

    public static void Check(IReadOnlyDictionary<string, double> weights, IReadOnlyList<Model> models)
    {
        foreach ((string name, double weight) in weights)
        {
            Require.NotNegative(weight, $"The weight of {name}");
            if (!models.Any(model => model.Name == name))
                throw new InputException($"There is a weight for \"{name}\", but the models are {Words.List(models.Select(model => model.Name))}.");
        }
        Require.Positive(weights.Values.Sum(), "The sum of the weights");
    }

    /// <summary>The weights of rivals, each being one model's fits to the same arms. A rival with a failed fit gets none.</summary>
    public static double[] Of(IReadOnlyList<ModelFit[]> rivals, FitContext context)
    {
        Criterion criterion = CriterionFor(context);
        double[] logs = [.. rivals.Select(fits => Array.Exists(fits, fit => fit.Failure is not null) ? double.NegativeInfinity
            : context.Options.Weights is { } given ? Math.Log(given.GetValueOrDefault(fits[0].Model.Name))
            : -(fits.Sum(fit => Score(fit, criterion)) + (criterion == Criterion.Bic ? SharedBic(fits, context) : 0)) / 2)];
        return double.IsFinite(Numerics.Special.Normalise(logs)) ? logs : new double[logs.Length];
    }

    // Fits that compete as one model pay for each parameter by all their patients, as a joint model does.
    private static double SharedBic(ModelFit[] fits, FitContext context)
    {
        double Patients(ModelFit fit) => fit.Arms.Sum(arm => context.Trial.Arms[arm].Patients.Count);
        return fits.Sum(fit => fit.ParameterCount!.Value * Math.Log(fits.Sum(Patients) / Patients(fit)));
    }

    private static double Score(ModelFit fit, Criterion criterion) => criterion switch
    {
        Criterion.Aic => fit.Aic,
        Criterion.Bic => fit.Bic,
        Criterion.Dic => fit.Dic,
        Criterion.Waic => fit.Waic,
        Criterion.Loo => fit.Looic,
        Criterion.Pml => fit.Pml,
        _ => 0,
    } is var score && !double.IsNaN(score)
        ? score
        : throw new InputException($"{fit.Label} has no {Words.Key(criterion)}, because it has no regular maximum. Set `weights` to waic, dic or loo.");
}

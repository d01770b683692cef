using Ripen.Curves;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>Estimates a model with a smooth log density: it finds the maximum, then approximates or samples.</summary>
internal static class RegularEstimator
{
    // A start is drawn back towards the plain one by 1/512 of the way, then by twice as much, and so on.
    private const int Retreats = 10;

    public static ModelFit Fit(ModelFit fit, LogPosterior target, RandomSource random)
    {
        var search = new ModeSearch(target);
        Maximum best = search.Maxima[0];
        double[] sources = Estimator.SourcesAt(target, best.Point);
        RequireNoObjection(target, best.Failure is null ? best.Point : search.TrialAlone.Point);

        // A sampler can do without a proper maximum, but not without a place to start.
        bool isBayesian = target.Context.IsBayesian;
        if (best.Failure == SearchFailure.BadStart || (best.Failure is not null && !isBayesian))
        {
            double plateau = best.Failure == SearchFailure.Flat ? sources.Sum() : double.NaN;
            throw new FitException(Explain(best.Failure.Value, target, best), plateau);
        }

        bool isRegular = best.Failure is null && target.IsValid(best.Point);
        if (isRegular)
            fit = Estimator.WithCriteria(fit, target, sources, target.ParameterCount);
        fit = fit with { Conflicts = search.Conflicts() };
        if (isBayesian)
            return Sample(fit, target, search, isRegular ? best.Point : null, random);
        if (!isRegular)
            throw new FitException("Its hazard turns negative at the maximum. Use fewer knots, or `inference: bayes`.");
        return NormalApproximation.Fit(fit, target, search.Maxima, random);
    }

    /// <summary>Fails the fit if some evidence cannot speak of the curves at this point.</summary>
    public static void RequireNoObjection(LogPosterior target, double[] point)
    {
        if (target.Evidence.Count == 0)
            return;
        Curve[] curves = target.JointModel.Curves(Expr.Constants(point));
        string? objection = target.Evidence.Select(term => term.Objection(curves)).OfType<string>().FirstOrDefault();
        if (objection is not null)
            throw new FitException(objection);
    }

    /// <summary>Why a search failed, and what to do about it.</summary>
    public static string Explain(SearchFailure failure, LogPosterior target, Maximum found)
    {
        if (failure == SearchFailure.BadStart)
            return FitException.NoStart;

        string loosest = target.Parameters.First(each => each.Coordinate == target.Point[found.Loosest]).Parameter.Name;
        if (loosest == "cure")
        {
            return "The cure fraction is unidentified: the data show no plateau, and the likelihood has no maximum "
                + "in it. Fit the family without `cure`.";
        }
        if (failure == SearchFailure.StillRising)
        {
            return "The likelihood has no finite maximum: it keeps rising as the parameters run off. "
                + "These data cannot support this model; use a simpler one.";
        }
        if (loosest == "P" && found.Point[found.Loosest] < 0)
        {
            return "The likelihood levels off as P falls to 0, where the model is the generalized gamma. "
                + "Use that instead.";
        }
        return "The likelihood levels off with no proper maximum (its Hessian is not positive definite): "
            + $"{loosest} is unidentified. Use a simpler model, or `inference: bayes`.";
    }

    private static ModelFit Sample(
        ModelFit fit, LogPosterior target, ModeSearch search, double[]? mode, RandomSource random)
    {
        FormulaDensity density = target.With([.. target.EvidenceTerms, target.Validity ?? 0]);
        Mode[] starts = [.. search.Maxima.Select(found => StartNear(found, search.Plain, density))];
        int draws = Estimator.Samples(target.Context);
        Chains chains = Nuts.Sample(density, starts, draws, random, target.Context.Execution);
        return PosteriorSummary.Of(fit, target, new SampledPosterior(mode, chains));
    }

    // A maximum where the hazard turns negative is drawn back towards the plain start until it does not.
    private static Mode StartNear(Maximum found, double[] plain, FormulaDensity density)
    {
        double[] point = found.Point;
        for (int retreat = 1; !double.IsFinite(density.Evaluate(point, [])); retreat++)
        {
            if (retreat > Retreats)
                throw new FitException("No parameters were found at which the posterior has any density.");
            double share = Math.Pow(2, retreat - Retreats);
            point = [.. found.Point.Zip(plain, (from, to) => double.Lerp(from, to, share))];
        }
        return Mode.At(found with { Point = point });
    }
}

using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// Uncertainty under maximum likelihood: the normal distribution at the maximum. It is checked against the likelihood,
/// and corrected by it where many of its draws are curves that the data rule out.
/// </summary>
internal static class NormalApproximation
{
    private const int ChecksOfValidity = 2000;
    private const double MostRejected = 0.9;
    private const double RejectedWorthWarning = 0.05;

    // Another maximum matters if its log density is within this of the highest.
    private const double RivalDrop = 4;

    // The data rule out a draw that is a thousand times less likely than the approximation supposes.
    private const double ImplausibleDrop = 7;
    private const int ChecksOfLikelihood = 200;

    // Any more than this, and such draws would set the 95% limits.
    private const double MostImplausible = 0.025;

    // Keeps a likelihood with an endless ridge proper: the standard deviation of each coordinate about the maximum.
    private const double RidgeLength = 10;

    private const int FewestParticles = 500;
    private const int DrawsPerParticle = 4;
    private const int MostSummaryDraws = 10_000;

    /// <summary>Gives the fit its posterior and its parameters' limits.</summary>
    /// <param name="fit">The fit so far.</param>
    /// <param name="target">Its log density.</param>
    /// <param name="maxima">The maxima, the highest first, which must be proper.</param>
    /// <param name="random">Its random numbers.</param>
    public static ModelFit Fit(ModelFit fit, LogPosterior target, IReadOnlyList<Maximum> maxima, RandomSource random)
    {
        Maximum best = maxima[0];
        Matrix? spread = RobustCovariance.Of(target, best.Point, best.Covariance!).Cholesky();
        if (spread is null)
            throw new FitException(RegularEstimator.Explain(SearchFailure.Flat, target, best), fit.LogLikelihood);

        var normal = new NormalPosterior(best.Point, spread, target.Validity is null ? null : new(target.Validity));
        List<Note> notes = [];
        if (target.Validity is not null)
            normal.RejectedShare = RejectedShare(normal, fit.Subject, notes, random);
        if (maxima.Count > 1 && maxima[1].Value > best.Value - RivalDrop)
        {
            notes.Add(Note.Warning($"{fit.Subject}: the penalised likelihood has {maxima.Count} maxima, and the limits "
                + $"describe only the highest.").Advising("`inference: bayes` takes in all of them."));
        }

        double implausible = ImplausibleShare(best, normal.Validity, target);
        bool isPoor = implausible > MostImplausible;
        Posterior posterior = isPoor ? Corrected(normal, target, random.Fork("correct")) : normal;
        fit = fit with { Posterior = posterior, Notes = notes, ImplausibleShare = implausible };
        Matrix draws = posterior.Draw(Math.Min(target.Context.Options.Draws, MostSummaryDraws), random);
        return ParameterSummary.Of(fit, target, draws, chains: 0);
    }

    private static double RejectedShare(NormalPosterior normal, Phrase label, List<Note> notes, RandomSource random)
    {
        double rejected = Share(normal, ChecksOfValidity, random, static (_, _, isValid) => !isValid);
        if (rejected > MostRejected)
        {
            throw new FitException("Nearly all draws from its normal approximation have a negative hazard. "
                + "Use fewer knots, or `inference: bayes`.");
        }
        if (rejected > 0)
        {
            NoteLevel level = rejected > RejectedWorthWarning ? NoteLevel.Warning : NoteLevel.Repair;
            string share = Words.Percent(rejected);
            notes.Add(Note.Of(level, $"{label}: {share} of draws had a negative hazard, and were drawn again."));
        }
        return rejected;
    }

    // The approximation supposes that log L = its maximum − z′z/2. The points are the same whatever the seed, so that
    // the seed never decides whether a fit is corrected.
    private static double ImplausibleShare(Maximum best, Formula? validity, LogPosterior target)
    {
        var normal = new NormalPosterior(best.Point, Mode.At(best).Spread(), validity);
        FormulaDensity density = target.With(target.EvidenceTerms);
        return Share(normal, ChecksOfLikelihood, new RandomSource(0), (z, point, isValid) =>
            isValid && density.Evaluate(point, []) < best.Value - Simd.Dot(z, z) / 2 - ImplausibleDrop);
    }

    // Draws in proportion to the likelihood itself, on the working scale.
    private static ParticlePosterior Corrected(NormalPosterior normal, LogPosterior target, RandomSource random)
    {
        double[] mode = normal.Mode!;
        Expr[] distances = [.. target.Point.Select((coordinate, i) => (coordinate - mode[i]) / RidgeLength)];
        Expr ridgeEnds = -0.5 * Linear.Total(distances.Select(distance => distance * distance));
        FormulaDensity density = target.With([.. target.EvidenceTerms, target.Validity ?? 0, ridgeEnds]);

        bool isOnlyShown = target.Context.IsOnlyShown(target.Model);
        int wanted = isOnlyShown ? 0 : Estimator.Samples(target.Context) / DrawsPerParticle;
        var tempering = new Tempering(new NormalMixturePosterior([normal], [1]), NewDensity);
        Chains particles = tempering.Sample(Math.Max(wanted, FewestParticles), random, target.Context.Execution);
        return new(mode, particles.Draws) { Approximation = normal };

        Tempering.Density NewDensity()
        {
            ILogDensity own = density.Copy();
            return (_, point) => own.Evaluate(point, []);
        }
    }

    private static double Share(
        NormalPosterior normal, int count, RandomSource random, Func<double[], double[], bool, bool> holds)
    {
        Matrix lattice = new QuasiRandom(count, normal.Dimension, random).Normal();
        var z = new double[normal.Dimension];
        var point = new double[normal.Dimension];
        Evaluator? check = normal.Validity?.NewEvaluator();
        int found = 0;
        for (int i = 0; i < count; i++)
        {
            lattice.Row(i).CopyTo(z);
            bool isValid = normal.Place(z, point, check);
            if (holds(z, point, isValid))
                found++;
        }
        return found / (double)count;
    }
}

using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Curves;

/// <summary>
/// An arm's Kaplan-Meier curve up to a time c, with its uncertainty, to stand before a fitted tail.
/// </summary>
/// <remarks>
/// The deaths are split into a few stretches. The chances pₖ of outliving each are independent betas, with the
/// estimate's mean and about Greenwood's variance, as in the Bayesian bootstrap (Lo 1993). Within a stretch the steps
/// keep their proportions: H(t) = Σ −log pₖ·shareₖ(t), where shareₖ is how much of the stretch's estimated hazard has
/// passed by t.
/// </remarks>
internal sealed class KaplanMeierHead
{
    private const int MostStretches = 12;

    // Quadrature starts panels at so many of the steps. The others are too small to matter.
    private const int MostBreaks = 32;

    private readonly KaplanMeier estimate;
    private readonly double[] deathTimes;

    // The stretches' edges from 0 to c, and −log of the estimate at each.
    private readonly double[] edges;
    private readonly double[] levels;

    /// <summary>The estimate must still be above zero at <paramref name="until"/>.</summary>
    public KaplanMeierHead(KaplanMeier estimate, double until)
    {
        this.estimate = estimate;
        Until = until;
        int[] steps = [.. Enumerable.Range(0, estimate.Times.Count).Where(i => estimate.Times[i] <= until && Falls(i))];
        deathTimes = Array.ConvertAll(steps, step => estimate.Times[step]);

        // Early stretches are short, since they hold most of the variance that there is by then.
        int[] lastSteps = steps.Length == 0 ? [] : [.. Enumerable.Range(1, MostStretches)
            .Select(k => steps[(int)Math.Ceiling(steps.Length * Math.Pow((double)k / MostStretches, 2)) - 1])
            .Distinct()];
        edges = [0, .. lastSteps.Select((step, k) => k == lastSteps.Length - 1 ? until : estimate.Times[step])];
        levels = [0, .. lastSteps.Select(step => -Math.Log(estimate.Survival[step]))];
        double[] variances = [0, .. lastSteps.Select(step => estimate.VarianceOfLog[step])];
        Estimates = [.. lastSteps.Select((_, k) => Math.Exp(levels[k] - levels[k + 1]))];
        Chances = [.. Estimates.Select((chance, k) => BetaOf(chance, variances[k + 1] - variances[k]))];

        bool Falls(int step) => estimate.Survival[step] < (step == 0 ? 1 : estimate.Survival[step - 1]);
    }

    public double Until { get; }

    public KaplanMeier Estimate => estimate;

    /// <summary>The times of its steps.</summary>
    public IReadOnlyList<double> DeathTimes => deathTimes;

    /// <summary>The estimated chance of outliving each stretch, for those who enter it.</summary>
    public double[] Estimates { get; }

    /// <summary>The distributions of those chances.</summary>
    public Distribution[] Chances { get; }

    /// <summary>S(t) = KM(t) up to c, and KM(c)·S₀(t − c) after it.</summary>
    /// <param name="tail">S₀, on a clock that restarts at c.</param>
    /// <param name="chances">The chance of outliving each stretch.</param>
    public Curve Then(Curve tail, Expr[] chances) => new Spliced(this, tail, chances);

    // Greenwood: Var(log p) = (1 − p)/(n·p), which gives the number n at risk that the stretch is worth.
    private static Distribution BetaOf(double chance, double varianceOfLog)
    {
        if (!(varianceOfLog > 0))
            return chance;
        double atRisk = (1 - chance) / (chance * varianceOfLog);
        return Distribution.Beta(atRisk * chance, atRisk * (1 - chance));
    }

    // The steps have no hazard, so each stretch's average stands for one.
    private Hazard At(double[] times, Expr[] chances)
    {
        double[] passed = Array.ConvertAll(times, time => -Math.Log(estimate.SurvivalAt(Math.Min(time, Until))));
        var gains = new Expr[chances.Length];
        var shares = new Expr[chances.Length];
        var inverseWidths = new Expr[chances.Length];
        foreach (int k in Enumerable.Range(0, chances.Length))
        {
            double width = edges[k + 1] - edges[k];
            gains[k] = -Expr.Log(chances[k]);
            double rise = levels[k + 1] - levels[k];
            shares[k] = Array.ConvertAll(passed, level => Math.Clamp((level - levels[k]) / rise, 0, 1));
            inverseWidths[k] = Array.ConvertAll(times, time => time > edges[k] && time <= edges[k + 1] ? 1 / width : 0);
        }
        Expr hazard = Expr.Max(Linear.Combine(gains, inverseWidths), 1 / Hazard.Ceiling);
        return new(Expr.Log(hazard), Linear.Combine(gains, shares));
    }

    private sealed class Spliced(KaplanMeierHead head, Curve tail, Expr[] chances) : Curve
    {
        public override IEnumerable<double> Breaks
        {
            get
            {
                int stride = head.deathTimes.Length / MostBreaks + 1;
                IEnumerable<double> steps = head.deathTimes.Where((_, i) => i % stride == 0);
                return [.. steps, head.Until, .. tail.Breaks.Select(time => head.Until + time)];
            }
        }

        public override Hazard At(double[] times)
        {
            double[] since = Array.ConvertAll(times, time => time - head.Until);
            Hazard early = head.At(times, chances);

            // Before c the tail is not used, and any time will do for it.
            Hazard late = tail.At(Array.ConvertAll(since, time => time > 0 ? time : head.Until));
            Expr cumulative = early.Cumulative + Expr.WherePositive(since, late.Cumulative);
            return new(Expr.WherePositive(since, late.Log, early.Log), cumulative);
        }
    }
}

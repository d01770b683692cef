using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>How many of a group who were alive at one time were still alive at a later one.</summary>
/// <param name="Start">The earlier time, counted as the trial counts it.</param>
/// <param name="Stop">The later time.</param>
/// <param name="AtRisk">The number alive at the start.</param>
/// <param name="Survived">The number alive at the stop.</param>
public sealed record SurvivorCount(double Start, double Stop, double AtRisk, double Survived)
{
    internal double Died => AtRisk - Survived;
}

/// <summary>
/// Counts of survivors from a registry or cohort: survived ~ Binomial(at risk, (S(stop)/S(start))^bias).
/// </summary>
public sealed class SurvivorCounts : EvidenceSource
{
    // A prior may spill this much of its mass below zero, as a normal does, and still be one of a hazard ratio.
    private const double NegligibleMass = 0.001;

    private readonly SurvivorCount[] rows;

    /// <summary>Evidence from these counts.</summary>
    public SurvivorCounts(params IEnumerable<SurvivorCount> counts)
    {
        rows = [.. counts];
        if (rows.Length == 0)
            throw new InputException("The counts need at least one interval.");
        foreach (SurvivorCount row in rows)
            Check(row);
    }

    /// <summary>Whether the counts only limit survival from above, as the general population's do.</summary>
    public bool UpperBound { get; init; }

    /// <summary>
    /// The hazard ratio of the registry's patients to the arm's; 1 by default. A distribution is the prior of one more
    /// parameter of the fit, on which <see cref="EvidenceSource.Weight"/> has no effect.
    /// </summary>
    public Distribution Bias { get; init => field = CheckBias(value); } = 1;

    internal override string Kind => "counts";

    internal static Distribution CheckBias(Distribution bias)
    {
        if (bias.Cdf(0) < NegligibleMass)
            return bias;
        throw new InputException($"The bias is {bias}, but it is a hazard ratio, so it must be above zero.");
    }

    internal static SurvivorCount Check(SurvivorCount row)
    {
        Require.Finite(row.Stop, "An interval's stop");
        Require.NotNegative(row.Start, "An interval's start");
        if (row.Stop <= row.Start)
        {
            string start = Words.Exact(row.Start);
            string stop = Words.Exact(row.Stop);
            throw new InputException($"An interval stops at {stop}, which is not after its start at {start}.");
        }
        Require.Positive(row.AtRisk, "The number at risk");
        Require.Between(row.Survived, 0, row.AtRisk, "The number who survived");
        return row;
    }

    internal override EvidenceTerm Bind(string name, Trial trial, MatchedPopulation? population)
    {
        int arm = ArmIn(trial);
        double bias = Bias.Quantile(0.5);
        double[] observed = Array.ConvertAll(rows, row => Math.Log(row.Survived / row.AtRisk));
        double best = UpperBound ? 0 : Binomial(observed).Values![0];
        return new(name, [arm], LogDensity, best, rows.Length) { Marks = [.. rows.Select(row => Mark(row, bias))] };

        Expr LogDensity(Curve[] curves)
        {
            Expr logSurvival = bias * LogSurvival(curves[arm]);
            return UpperBound ? Bound(logSurvival) : Binomial(logSurvival);
        }
    }

    private protected override EvidenceTerm Weigh(EvidenceTerm term, bool isBayesian)
    {
        if (Bias.IsFixed)
            return base.Weigh(term, isBayesian);

        var bias = new UncertainBias(rows, Bias, Weight, UpperBound, curves => LogSurvival(curves[term.Arms[0]]));
        return term with
        {
            LogDensity = curves => bias.LogDensity(curves, integrated: isBayesian),
            Best = Weight * term.Best + (isBayesian ? 0 : bias.GreatestLogPrior()),
            Bias = bias,
        };
    }

    // Wilson's interval, raised to the power that takes the registry's survival to the arm's.
    private static SurvivalMark Mark(SurvivorCount row, double bias)
    {
        const double ZSquared = Special.Z95 * Special.Z95;
        double share = row.Survived / row.AtRisk;
        double centre = (row.Survived + ZSquared / 2) / (row.AtRisk + ZSquared);
        double half = Special.Z95 * Math.Sqrt(row.Survived * (1 - share) + ZSquared / 4) / (row.AtRisk + ZSquared);
        double InArm(double survival) => Math.Pow(Math.Max(0, survival), 1 / bias);
        return new(row.Start, row.Stop, InArm(share), InArm(centre - half), InArm(centre + half));
    }

    private static Expr LogDeath(Expr logSurvival) => Expr.Log(-Expr.ExpM1(logSurvival));

    // log(S(stop)/S(start)) for each interval.
    private Expr LogSurvival(Curve curve)
    {
        Expr atStart = curve.CumulativeAt(Array.ConvertAll(rows, static row => row.Start));
        Expr atStop = curve.CumulativeAt(Array.ConvertAll(rows, static row => row.Stop));
        return atStart - atStop;
    }

    // Σ [r·log S + (n − r)·log(1 − S) + log C(n, r)], where r of n survived.
    private Expr Binomial(Expr logSurvival) =>
        logSurvival.Dot(Array.ConvertAll(rows, static row => row.Survived))
        + LogDeath(logSurvival).Dot(Array.ConvertAll(rows, static row => row.Died))
        + rows.Sum(row => Special.LogChoose(row.AtRisk, row.Survived));

    // Guyot et al. 2017, equation 1, with its slack integrated out: Σ log Pr[Beta(r + 1, n − r + 1) > S].
    private Expr Bound(Expr logSurvival)
    {
        Expr logitOfDeath = LogDeath(logSurvival) - logSurvival;
        Expr OfRow(SurvivorCount row, int i) => Laws.LogBetaCdf(logitOfDeath.Take(i), row.Died + 1, row.Survived + 1);
        return Linear.Total(rows.Select(OfRow));
    }
}

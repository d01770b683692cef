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
public sealed record SurvivorCount(double Start, double Stop, double AtRisk, double Survived);

/// <summary>Counts of survivors from a registry or cohort: survived ~ Binomial(at risk, S(stop)/S(start)).</summary>
public sealed class SurvivorCounts : EvidenceSource
{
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

    internal override string Kind => "counts";

    internal static SurvivorCount Check(SurvivorCount row)
    {
        if (Require.Finite(row.Stop, "An interval's stop") <= Require.NotNegative(row.Start, "An interval's start"))
            throw new InputException($"An interval stops at {Words.Exact(row.Stop)}, which is not after its start at {Words.Exact(row.Start)}.");
        Require.Between(row.Survived, 0, Require.Positive(row.AtRisk, "The number at risk"), "The number who survived");
        return row;
    }

    internal override EvidenceTerm Bind(string name, Trial trial, MatchedPopulation? population)
    {
        int arm = ArmIn(trial);
        double[] starts = [.. rows.Select(row => row.Start)], stops = [.. rows.Select(row => row.Stop)];
        double best = UpperBound ? 0 : Binomial(rows.Select(row => Math.Log(row.Survived / row.AtRisk)).ToArray()).Values![0];
        return new(name, [arm], LogDensity, best, rows.Length) { Marks = [.. rows.Select(Mark)] };

        Expr LogDensity(Curve[] curves)
        {
            Expr logSurvival = curves[arm].CumulativeAt(starts) - curves[arm].CumulativeAt(stops);
            return UpperBound ? Bound(logSurvival) : Binomial(logSurvival);
        }
    }

    // Wilson's interval.
    private static SurvivalMark Mark(SurvivorCount row)
    {
        const double Square = Special.Z95 * Special.Z95;
        double centre = (row.Survived + Square / 2) / (row.AtRisk + Square);
        double half = Special.Z95 * Math.Sqrt(row.Survived * (1 - row.Survived / row.AtRisk) + Square / 4) / (row.AtRisk + Square);
        return new(row.Start, row.Stop, row.Survived / row.AtRisk, centre - half, centre + half);
    }

    private static Expr LogDeath(Expr logSurvival) => Expr.Log(-Expr.ExpM1(logSurvival));

    private Expr Binomial(Expr logSurvival) =>
        logSurvival.Dot([.. rows.Select(row => row.Survived)])
        + LogDeath(logSurvival).Dot([.. rows.Select(row => row.AtRisk - row.Survived)])
        + rows.Sum(row => Special.LogChoose(row.AtRisk, row.Survived));

    // Guyot's equation 1 with its slack integrated out: Pr[Beta(r + 1, n − r + 1) > S].
    private Expr Bound(Expr logSurvival)
    {
        Expr logitOfDeath = LogDeath(logSurvival) - logSurvival;
        return Linear.Total(rows.Select((row, i) => Laws.LogBetaCdf(logitOfDeath.Take(i), row.AtRisk - row.Survived + 1, row.Survived + 1)));
    }
}

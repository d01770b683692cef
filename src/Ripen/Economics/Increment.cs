using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>Whether an option can be the best at any threshold.</summary>
public enum Dominance
{
    /// <summary>It lies on the efficiency frontier.</summary>
    None,

    /// <summary>Another option costs no more and gives no less.</summary>
    Dominated,

    /// <summary>A mix of two other options costs less for the same effect.</summary>
    Extended,
}

/// <summary>One option's row in a fully incremental analysis.</summary>
public sealed class Increment
{
    private readonly double severityWeight;

    internal Increment(string option, double cost, double effect, double severityWeight)
    {
        Option = option;
        Cost = cost;
        Effect = effect;
        this.severityWeight = severityWeight;
    }

    /// <summary>The option's name.</summary>
    public string Option { get; }

    /// <summary>Its mean cost.</summary>
    public double Cost { get; }

    /// <summary>Its mean effect, before any severity weight.</summary>
    public double Effect { get; }

    /// <summary>Whether it is ruled out at every threshold.</summary>
    public Dominance Dominance { get; internal set; }

    /// <summary>
    /// On the frontier, the next cheaper option there, or null for the cheapest. If dominated, an option that
    /// dominates it. If extendedly dominated, the next more effective option on the frontier.
    /// </summary>
    public Increment? Versus { get; internal set; }

    /// <summary>
    /// Extra cost over extra effect, with any severity weight, against <see cref="Versus"/>; NaN for the cheapest
    /// option and for any that is dominated.
    /// </summary>
    public double Icer => Dominance == Dominance.None && Versus is not null ? RatioOver(Versus) : double.NaN;

    internal double RatioOver(Increment other) => (Cost - other.Cost) / (severityWeight * (Effect - other.Effect));
}

internal static class IncrementalAnalysis
{
    /// <summary>The options in their given order, placed against the lower convex hull of cost over effect.</summary>
    public static Increment[] Of(IReadOnlyList<string> options, double[] costs, double[] weightedEffects, double weight)
    {
        var rows = new Increment[options.Count];
        for (int option = 0; option < rows.Length; option++)
            rows[option] = new(options[option], costs[option], weightedEffects[option] / weight, weight);

        List<Increment> undominated = Undominated(Array.ConvertAll(Sorting.Order(costs), option => rows[option]));
        List<Increment> frontier = Frontier(undominated);
        foreach (Increment row in rows)
        {
            if (row.Dominance == Dominance.Dominated)
                row.Versus = undominated.FindLast(other => AtLeastAsGood(other, row));
            else if (row.Dominance == Dominance.Extended)
                row.Versus = frontier.Find(other => other.Effect > row.Effect);
        }
        return rows;
    }

    // Marks the dominated options, and gives the rest by rising cost. Of options that are alike, the first stands.
    private static List<Increment> Undominated(Increment[] byCost)
    {
        List<Increment> undominated = [];
        foreach (Increment row in byCost)
        {
            bool beaten = Array.Exists(byCost, other => AtLeastAsGood(other, row) && !AtLeastAsGood(row, other));
            if (beaten || undominated.Exists(other => AtLeastAsGood(other, row)))
                row.Dominance = Dominance.Dominated;
            else
                undominated.Add(row);
        }
        return undominated;
    }

    // Along the frontier the ICERs rise, so an option is set aside when the next one's ICER is lower.
    private static List<Increment> Frontier(List<Increment> undominated)
    {
        List<Increment> frontier = [];
        foreach (Increment row in undominated)
        {
            while (frontier.Count > 1 && frontier[^1].Icer > row.RatioOver(frontier[^1]))
            {
                frontier[^1].Dominance = Dominance.Extended;
                frontier.RemoveAt(frontier.Count - 1);
            }
            row.Versus = frontier.LastOrDefault();
            frontier.Add(row);
        }
        return frontier;
    }

    private static bool AtLeastAsGood(Increment a, Increment b) => a.Cost <= b.Cost && a.Effect >= b.Effect;
}

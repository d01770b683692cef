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
    internal Increment(string option, double cost, double effect) => (Option, Cost, Effect) = (option, cost, effect);

    /// <summary>The option's name.</summary>
    public string Option { get; }

    /// <summary>Its mean cost.</summary>
    public double Cost { get; }

    /// <summary>Its mean effect.</summary>
    public double Effect { get; }

    /// <summary>Whether it is ruled out at every threshold.</summary>
    public Dominance Dominance { get; internal set; }

    /// <summary>
    /// On the frontier, the next cheaper option there, or null for the cheapest. If dominated, an option that dominates it.
    /// If extendedly dominated, the next more effective option on the frontier.
    /// </summary>
    public Increment? Versus { get; internal set; }

    /// <summary>Extra cost over extra effect against <see cref="Versus"/>; NaN for the cheapest option and for any that is dominated.</summary>
    public double Icer => Dominance == Dominance.None && Versus is not null ? RatioOver(Versus) : double.NaN;

    internal double RatioOver(Increment other) => (Cost - other.Cost) / (Effect - other.Effect);
}

internal static class IncrementalAnalysis
{
    /// <summary>The options in their given order, placed against the lower convex hull of cost over effect.</summary>
    public static Increment[] Of(IReadOnlyList<string> options, double[] costs, double[] effects)
    {
        var rows = new Increment[options.Count];
        for (int d = 0; d < rows.Length; d++)
            rows[d] = new(options[d], costs[d], effects[d]);
        List<Increment> undominated = [], frontier = [];
        foreach (int d in Sorting.Order(costs))
        {
            // Of options that are alike, the first stands for all.
            if (Array.Exists(rows, other => AtLeastAsGood(other, rows[d]) && !AtLeastAsGood(rows[d], other)) || undominated.Exists(other => AtLeastAsGood(other, rows[d])))
                rows[d].Dominance = Dominance.Dominated;
            else
                undominated.Add(rows[d]);
        }
        foreach (Increment row in undominated)
        {
            while (frontier.Count > 1 && frontier[^1].Icer > row.RatioOver(frontier[^1]))
            {
                frontier[^1].Dominance = Dominance.Extended;
                frontier.RemoveAt(frontier.Count - 1);
            }
            row.Versus = frontier.Count > 0 ? frontier[^1] : null;
            frontier.Add(row);
        }
        foreach (Increment row in rows)
        {
            if (row.Dominance == Dominance.Dominated)
                row.Versus = undominated.FindLast(other => AtLeastAsGood(other, row));
            else if (row.Dominance == Dominance.Extended)
                row.Versus = frontier.Find(other => other.Effect > row.Effect);
        }
        return rows;
    }

    private static bool AtLeastAsGood(Increment a, Increment b) => a.Cost <= b.Cost && a.Effect >= b.Effect;
}

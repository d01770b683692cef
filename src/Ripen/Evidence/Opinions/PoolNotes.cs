namespace Ripen.Evidence;

/// <summary>What the user should know of a pool before trusting it.</summary>
internal static class PoolNotes
{
    // A fitted quantile further than this share of the stated range from the stated one has been given up.
    private const double Tolerance = 0.1;
    private const double MostCutOff = 0.05;

    public static IReadOnlyList<Note> Of(Pool pool)
    {
        var notes = new List<Note>();
        for (int j = 0; j < pool.Experts.Count; j++)
        {
            if (pool.MassInside(j) < 1 - MostCutOff)
            {
                notes.Add(Note.Warning($"{Words.Percent(1 - pool.MassInside(j))} of {pool.NameOf(j)}'s distribution, {pool.Components[j]}, "
                    + "lies outside the possible values and was cut off, which shifts the rest."));
            }
            if (LimitsGivenUp(pool, j) is { } note)
                notes.Add(note);
        }
        if (pool.Experts is [{ Weight: not 1 }])
            notes.Add(Note.Warning($"{pool.NameOf(0)}'s weight has no effect: weights only share an opinion out among several experts. To weaken an opinion, widen it."));
        if (pool.Experts.Count > 1 && Conflict(pool) is { } conflict)
            notes.Add(conflict);
        return notes;
    }

    private static Note? LimitsGivenUp(Pool pool, int index)
    {
        Expert expert = pool.Experts[index];
        var misses = new List<string>();
        for (int i = 0; i < expert.Values.Length; i++)
        {
            double fitted = pool.Alone(index).Quantile(expert.Probabilities[i]);
            if (Math.Abs(fitted - expert.Values[i]) > Tolerance * (expert.Values[^1] - expert.Values[0]))
                misses.Add($"the {Words.Number(100 * expert.Probabilities[i], 4)}% point at {Words.Number(fitted)} where {Words.Exact(expert.Values[i])} was stated");
        }
        return misses.Count == 0 ? null : Note.Warning($"The {pool.Components[index].Name} distribution fitted to {pool.NameOf(index)}'s judgements puts {Words.List(misses)}. "
            + $"Check it with the expert, or try another fit{(expert.Mode is null ? "" : " or leave out the mode")}.");
    }

    // The two experts whose 95% intervals are furthest apart, if any fail to overlap.
    private static Note? Conflict(Pool pool)
    {
        double[] lower = new double[pool.Experts.Count], upper = new double[pool.Experts.Count];
        int lowest = 0, highest = 0;
        for (int j = 0; j < lower.Length; j++)
        {
            Pool alone = pool.Alone(j);
            (lower[j], upper[j]) = (alone.Quantile(0.025), alone.Quantile(0.975));
            (lowest, highest) = (upper[j] < upper[lowest] ? j : lowest, lower[j] > lower[highest] ? j : highest);
        }
        string Interval(int j) => $"{pool.NameOf(j)} ({Words.Number(lower[j])} to {Words.Number(upper[j])})";
        return upper[lowest] >= lower[highest] ? null : Note.Warning($"The experts conflict: the 95% intervals of {Interval(lowest)} and {Interval(highest)} do not overlap. "
            + (pool.IsMixture ? "The linear pool keeps both views, and the data may choose between them." : "The logarithmic pool settles on values between them that neither believes."));
    }
}

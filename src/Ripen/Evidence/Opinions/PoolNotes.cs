namespace Ripen.Evidence;

/// <summary>What the user should know of a pool before trusting it.</summary>
internal static class PoolNotes
{
    // A fitted quantile further than this share of the stated range from the stated one has been given up.
    private const double Tolerance = 0.1;
    private const double MostCutOff = 0.05;

    public static IReadOnlyList<Note> Of(Pool pool)
    {
        List<Note> notes = [];
        for (int j = 0; j < pool.Experts.Count; j++)
        {
            if (CutOff(pool, j) is { } cutOff)
                notes.Add(cutOff);
            if (LimitsGivenUp(pool, j) is { } givenUp)
                notes.Add(givenUp);
        }
        if (pool.Experts is [{ Weight: not 1 }])
        {
            notes.Add(Note.Warning($"{pool.NameOf(0)}'s weight has no effect: an expert's weight only shares an "
                + "opinion out among several.")
                .Advising("To weaken an opinion, widen it, or give the opinion itself a `weight`."));
        }
        if (pool.Experts.Count > 1 && Conflict(pool) is { } conflict)
            notes.Add(conflict);
        return notes;
    }

    private static Note? CutOff(Pool pool, int index)
    {
        double outside = 1 - pool.MassInside(index);
        bool wasFitted = pool.Experts[index].Stated is null;
        if (outside <= (wasFitted ? QuantileFit.NegligibleCutOff : MostCutOff))
            return null;

        string text = $"{Words.Percent(outside)} of {pool.NameOf(index)}'s distribution, {pool.Components[index]}, "
            + "lies outside the possible values and was cut off";
        return wasFitted
            ? Note.Assumption($"{text}. It is the part that remains which was fitted to the judgements.")
            : Note.Warning($"{text}, which shifts the rest.");
    }

    private static Note? LimitsGivenUp(Pool pool, int index)
    {
        Expert expert = pool.Experts[index];
        List<string> misses = [];
        for (int i = 0; i < expert.Values.Length; i++)
        {
            double stated = expert.Values[i];
            double fitted = pool.Alone(index).Quantile(expert.Probabilities[i]);
            if (!(Math.Abs(fitted - stated) > Tolerance * (expert.Values[^1] - expert.Values[0])))
                continue;
            string percent = Words.Number(100 * expert.Probabilities[i], 4);
            misses.Add($"the {percent}% point at {Words.Number(fitted)} where {Words.Exact(stated)} was stated");
        }
        if (misses.Count == 0)
            return null;

        string remedy = expert.Mode is null ? "try another fit" : "try another fit or leave out the mode";
        string family = pool.Components[index].Name;
        return Note.Warning($"The {family} distribution fitted to {pool.NameOf(index)}'s judgements "
            + $"puts {Words.List(misses)}.")
            .Advising($"Check it with the expert, or {remedy}.");
    }

    // The two experts whose 95% intervals are furthest apart, if any fail to overlap.
    private static Note? Conflict(Pool pool)
    {
        var lower = new double[pool.Experts.Count];
        var upper = new double[pool.Experts.Count];
        int lowest = 0;
        int highest = 0;
        for (int j = 0; j < lower.Length; j++)
        {
            Pool alone = pool.Alone(j);
            lower[j] = alone.Quantile(0.025);
            upper[j] = alone.Quantile(0.975);
            if (upper[j] < upper[lowest])
                lowest = j;
            if (lower[j] > lower[highest])
                highest = j;
        }
        if (upper[lowest] >= lower[highest])
            return null;

        string Interval(int j) => $"{pool.NameOf(j)} ({Words.Number(lower[j])} to {Words.Number(upper[j])})";
        string result = pool.IsMixture
            ? "The linear pool keeps both views, and the data may choose between them."
            : "The logarithmic pool settles on values between them that neither believes.";
        string intervals = $"{Interval(lowest)} and {Interval(highest)}";
        return Note.Warning($"The experts conflict: the 95% intervals of {intervals} do not overlap. {result}");
    }
}

using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>The methods by which a group's expectations are found.</summary>
internal static class Learner
{
    // Where the draws themselves are the nodes, each half of the futures is weighed against so many of the other half.
    private const int MostNodesAmongDraws = 8000;

    public static Learnt Learn(EvsiMethod method, ArmGroup group, RandomSource random, Execution execution)
    {
        int[] looks = [.. Enumerable.Range(0, group.Plan.FollowUps.Length)];
        if (!group.IsObserved)
            return new(new(group.Drawn, group.Plan.FollowUps), new double[looks.Length]);
        return method switch
        {
            EvsiMethod.Regression => ByRegression(group, looks, execution),
            EvsiMethod.Nested => ByReweighting(group, looks, random, execution),
            _ => new InnerChains(group, random, execution).Learn(),
        };
    }

    /// <summary>The expectations at some of the looks.</summary>
    public static Learnt ByRegression(ArmGroup group, int[] looks, Execution execution)
    {
        var expected = new Expectations(group.Drawn, group.Plan.FollowUps);
        if (!group.IsObserved)
            return new(expected, new double[group.Plan.FollowUps.Length]);
        double[] deaths = CountRegression.Suffices(group)
            ? CountRegression.Fit(group, looks, expected, execution)
            : new ScoreRegression(group, execution).Fit(looks, expected);
        return new(expected, deaths);
    }

    // With one endpoint and enough nodes, the reweighted means are the exact expectations. The likelihoods of several
    // endpoints cannot be multiplied, since they share patients, so each weighs the nodes alone. Those means, like any
    // that rest on too few nodes, then serve as summaries in a regression, which makes the best of them.
    private static Learnt ByReweighting(ArmGroup group, int[] looks, RandomSource random, Execution execution)
    {
        Nodes? fresh = Nodes.Fresh(group, random, execution);
        Reweighting Weigh(Endpoint endpoint) => Reweighted(group, endpoint, looks, fresh, execution);
        Reweighting[] byEndpoint = Array.ConvertAll(group.Plan.Endpoints, Weigh);
        Reweighting overall = byEndpoint[0];
        int[] unresolved = byEndpoint.Length > 1 ? looks : Array.FindAll(looks, look => !overall.IsResolved(look));
        var learnt = new Learnt(overall.Expected, overall.Deaths);
        if (unresolved.Length == 0)
            return learnt;

        Expectations[] means = Array.ConvertAll(byEndpoint, static each => each.Expected);
        new ScoreRegression(group, execution) { PosteriorMeans = means }.Fit(unresolved, overall.Expected);
        return learnt with { Notes = [WhyRegressed(group, unresolved)], UsedRegression = true };
    }

    private static Reweighting Reweighted(
        ArmGroup group, Endpoint endpoint, int[] looks, Nodes? fresh, Execution execution)
    {
        int draws = group.Plan.Draws;
        var reweighting = new Reweighting(group, endpoint, looks, draws);
        if (fresh is not null)
        {
            reweighting.Weigh(.., fresh, execution);
            return reweighting.Finish();
        }
        int half = draws / 2 / StudyFuture.RunLength * StudyFuture.RunLength;
        int nodes = Math.Min(half, MostNodesAmongDraws);
        reweighting.Weigh(..half, Nodes.Among(group, half..(half + nodes)), execution);
        reweighting.Weigh(half.., Nodes.Among(group, ..nodes), execution);
        return reweighting.Finish();
    }

    private static Note WhyRegressed(ArmGroup group, int[] unresolved)
    {
        if (group.Plan.Endpoints.Length > 1)
        {
            return Note.Assumption("The endpoints share patients, so the nested method reweighted the draws by each "
                + "endpoint's data in turn, and combined the results by regression.");
        }
        TimeUnit unit = group.Plan.Curves.Overall.Trial.Unit;
        Mention shortest = Mention.Time(group.Plan.FollowUps[unresolved[0]], unit);
        return Note.Assumption($"At some follow-ups (the shortest is {shortest}) "
            + $"too few nodes carry the posteriors for their means to be exact, so the nested method combined those "
            + $"means with the data's scores by regression.");
    }
}

using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>Fresh draws from the same fits, with their outcomes at the mean utilities and costs.</summary>
internal static class MoreDraws
{
    /// <summary>Another program's draws cannot be added to, and the mcmc method is too slow.</summary>
    public static bool ArePossible(Valuation valuation, Research research) =>
        valuation.FollowsFromCurves && research.Method != EvsiMethod.Mcmc
        && Array.TrueForAll(valuation.Curves.All, draws => draws.AreFitted);

    public static Valuation Of(
        Valuation valuation, int count, RandomSource random, SharedFutures shared, Execution execution)
    {
        EndpointDraws curves = shared.Redrawn(count, random, () => valuation.Couple(Fresh(), random.Fork("coupling")));
        IReadOnlyList<string> options = valuation.Outcomes.Options;
        ArmOutcomes[] arms = [.. options.Select((_, arm) => valuation.Revaluation!(curves.Of(arm), execution))];
        var outcomes = new Outcomes(options, arms, valuation.Outcomes.SeverityWeight);
        return valuation with { Curves = curves, Outcomes = outcomes, GivenCurves = outcomes };

        EndpointDraws Fresh() =>
            new(Redraw(Endpoint.Overall)!, Redraw(Endpoint.Progression), Redraw(Endpoint.Treatment));

        CurveDraws? Redraw(Endpoint endpoint) =>
            valuation.Curves.Of(endpoint)?.Redraw(count, random.Fork((int)endpoint), execution);
    }
}

using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>Fresh draws from the same fits, with their outcomes at the mean utilities and costs.</summary>
internal static class MoreDraws
{
    /// <summary>Another program's draws cannot be added to, and the mcmc method is too slow.</summary>
    public static bool ArePossible(Valuation valuation, Research research) =>
        valuation.FollowsFromCurves && research.Method != EvsiMethod.Mcmc
        && Array.TrueForAll(valuation.Curves.All, draws => draws.AreFitted);

    public static Valuation Of(Valuation valuation, int count, RandomSource random, Execution execution)
    {
        EndpointDraws given = valuation.Curves;
        var fresh = new EndpointDraws(Redraw(given.Overall, 0)!, Redraw(given.Progression, 1), Redraw(given.Treatment, 2));
        EndpointDraws curves = valuation.Couple(fresh, random.Fork("coupling"));
        ArmOutcomes[] arms = [.. valuation.Outcomes.Options.Select((_, arm) => valuation.Revaluation!(curves.Of(arm), execution))];
        var outcomes = new Outcomes(valuation.Outcomes.Options, arms, valuation.Outcomes.SeverityWeight);
        return valuation with { Curves = curves, Outcomes = outcomes, GivenCurves = outcomes };

        CurveDraws? Redraw(CurveDraws? draws, int stream) => draws?.Redraw(count, random.Fork(stream), execution);
    }
}

using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Studies;

/// <summary>
/// Checks the EVSI against what happened. At the break-even price, the EVSI is half the distance that the expected gain
/// is expected to move. This compares that distance with how far it moved when the model was fitted to the later data.
/// </summary>
internal static class HistoryStudy
{
    private const int Draws = 2000;

    public static void Run(PastTrial[] trials)
    {
        PastTrial[] pairs = Array.FindAll(trials, trial => trial.Early.Arms.Count == 2);
        Study.Header("Horizon", "Trials", "Curves", "Expected move", "Actual move", "Their ratio", "Its error");
        Compare("The later cut", trial => trial.Until);
        Compare("30 years", _ => 360);

        void Compare(string horizon, Func<PastTrial, double> horizonOf)
        {
            var moves = new Move[pairs.Length];
            Execution.Default.For(null, pairs.Length, i => moves[i] = MoveOf(pairs[i], horizonOf(pairs[i])));
            Summarise(horizon, "All", moves);
            foreach (IGrouping<Endpoint, Move> kind in moves.GroupBy(move => move.Trial.Endpoint))
                Summarise(horizon, $"{kind.Key}", [.. kind]);
            Summarise(horizon, "Clear effect", Array.FindAll(moves, move => move.Trial.HasClearEffect));
        }
    }

    private static void Summarise(string horizon, string group, Move[] moves)
    {
        double expected = moves.Average(move => move.Expected);
        double actual = moves.Average(move => move.Actual);
        double ratio = actual / expected;
        double[] residuals = [.. moves.Select(move => move.Actual - ratio * move.Expected)];
        double error = Statistics.StandardError(residuals) / expected;
        Study.Row(horizon, group, moves.Length, $"{expected:F2}", $"{actual:F2}", $"{ratio:F2}", $"{error:F2}");
    }

    private static Move MoveOf(PastTrial trial, double horizon)
    {
        NetBenefit lifeTime = NetBenefit.LifeTime(horizon);
        Trial later = trial.Later.CutAt(trial.Until);
        CurveDraws early = DriftStudy.Fit(trial.Early, trial.Endpoint, DriftConstants.Learnt, Draws);
        CurveDraws mature = DriftStudy.Fit(later, trial.Endpoint, DriftConstants.Learnt, Draws);
        double[][] before = lifeTime.Evaluate(early, execution: Study.OneThread).NetBenefit(1);
        double[][] after = lifeTime.Evaluate(mature, execution: Study.OneThread).NetBenefit(1);
        double gain = before[1].Average() - before[0].Average();
        double laterGain = after[1].Average() - after[0].Average();

        // The price takes away all of the expected gain.
        double[] priced = Array.ConvertAll(before[1], months => months - gain);
        Outcomes breakEven = Outcomes.OfNetBenefit([.. trial.Early.Arms.Select(arm => arm.Name)], [before[0], priced]);
        double cut = trial.Early.LastTime;
        var research = new Research { Dropout = DropoutAfter(cut, later, trial.Until) };
        NetBenefit atThatPrice = NetBenefit.FromModel(breakEven, [1]);
        FollowUpValue value = FollowUp.Value(early, atThatPrice, [trial.Until - cut], research, 1, Study.OneThread);

        double unit = 100 / ((before[0].Average() + before[1].Average()) / 2);
        return new(trial, unit * 2 * value.ByThreshold[0].Evsi[0].Value.Value, unit * Math.Abs(laterGain - gain));
    }

    // The later data are not complete: this is the constant rate at which they lost patients after the cut.
    private static double DropoutAfter(double cut, Trial later, double until)
    {
        Patient[] followed = [.. later.Patients.Where(patient => patient.Time > cut)];
        int lost = followed.Count(patient => !patient.Event && patient.Time < until);
        return lost / followed.Sum(patient => patient.Time - cut);
    }

    /// <summary>
    /// How far one trial's expected gain was expected to move, and did, in per cent of mean survival.
    /// </summary>
    private sealed record Move(PastTrial Trial, double Expected, double Actual);
}

using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// Samples a piecewise-exponential model whose conjugacy is broken by the rest of its density: counts, opinions or an
/// excess hazard. Exact draws from the trial's own posterior are proposals, accepted by the rest alone. Evidence that
/// is far from the trial refuses nearly all of those, so the chain also moves one hazard or one change at a time, and
/// adds and removes changes. It covers one arm, or several that share their final hazard.
/// </summary>
internal sealed class PiecewiseChain
{
    private readonly PiecewiseStructure structure;
    private readonly IExactPosterior posterior;
    private readonly SharedPoint point;
    private readonly int offset;
    private readonly RandomSource random;
    private readonly Segmentation[] state;
    private readonly Segmentation[] candidate;
    private readonly double[] scratch;

    /// <summary>The chain of a structure whose part of the point starts at the offset.</summary>
    public PiecewiseChain(
        PiecewiseStructure structure, IExactPosterior posterior, SharedPoint point, int offset, RandomSource random)
    {
        this.structure = structure;
        this.posterior = posterior;
        this.point = point;
        this.offset = offset;
        this.random = random;
        state = structure.NewSegmentations();
        candidate = structure.NewSegmentations();
        scratch = posterior.NewScratch();
    }

    /// <summary>
    /// Moves, whatever the density there, to an exact draw whose final log hazard has noise of this sd.
    /// </summary>
    public void Restart(double scatter)
    {
        posterior.Draw(candidate, random, scratch);
        ScaleFinalHazard(Math.Exp(scatter * random.Normal()));
        Copy(candidate, state);
        structure.Write(state, point.Values.AsSpan(offset));
        point.LogRest = point.Evaluate();
    }

    /// <summary>Proposes an exact draw.</summary>
    public bool Jump()
    {
        posterior.Draw(candidate, random, scratch);
        return Consider(0);
    }

    /// <summary>A Gibbs step for β, and one of each local move in each arm.</summary>
    public void Sweep()
    {
        DrawBeta();
        for (int arm = 0; arm < state.Length; arm++)
        {
            int changes = state[arm].Changes;
            Walk(arm, changes);
            Walk(arm, random.Index(changes + 1));
            if (changes > 0)
                MoveChange(arm, random.Index(2) == 0 ? changes : 1 + random.Index(changes));
            if (random.Index(2) == 0)
                AddChange(arm);
            else
                RemoveChange(arm);
        }
    }

    private static void Copy(Segmentation[] from, Segmentation[] to)
    {
        for (int arm = 0; arm < from.Length; arm++)
            to[arm].CopyFrom(from[arm]);
    }

    private EventSteps StepsOf(int arm) => structure.Parts[arm].Steps;

    // Given n hazards, β ~ Gamma(n + 1, 1/its prior mean + Σλ). The final hazard counts once.
    private void DrawBeta()
    {
        int count = 1;
        double sum = state[0].Hazards[state[0].Changes];
        foreach (Segmentation arm in state)
        {
            count += arm.Changes;
            sum += Statistics.Sum(arm.Hazards.AsSpan(0, arm.Changes));
        }
        double beta = random.Gamma(count + 1) / (1 / StepsOf(0).MeanPriorExposure + sum);
        foreach (Segmentation arm in state)
            arm.Beta = beta;
    }

    // Half the time the final hazard moves the other way, since evidence on survival fixes only their sum.
    private void Walk(int arm, int segment)
    {
        Copy(state, candidate);

        // From e⁻² to e² of the log hazard's sd.
        double distance = Math.Exp(2 - 4 * random.Uniform()) * random.Normal();
        double logRatio = ShiftHazard(arm, segment, distance);
        if (segment < state[arm].Changes && random.Index(2) == 0)
        {
            double opposite = -distance * Math.Exp(1 - 3 * random.Uniform());
            logRatio += ShiftHazard(arm, state[arm].Changes, opposite);
        }
        Consider(logRatio);
    }

    // Moves a log hazard by so many sds, and returns the change in its log density, (D + 1)·log λ − λ·(β + T).
    private double ShiftHazard(int arm, int segment, double distance)
    {
        bool isFinal = segment == state[arm].Changes;
        double deaths = 0;
        double exposure = 0;
        for (int other = 0; other < state.Length; other++)
        {
            if (other != arm && !isFinal)
                continue;
            int[] places = state[other].Places;
            int own = isFinal ? state[other].Changes : segment;
            deaths += StepsOf(other).DeathsIn(places[own], places[own + 1]);
            exposure += StepsOf(other).ExposureIn(places[own], places[own + 1]);
        }

        double shift = distance / Math.Sqrt(deaths + 1);
        if (isFinal)
            ScaleFinalHazard(Math.Exp(shift));
        else
            candidate[arm].Hazards[segment] *= Math.Exp(shift);
        double rise = candidate[arm].Hazards[segment] - state[arm].Hazards[segment];
        return (deaths + 1) * shift - rise * (state[arm].Beta + exposure);
    }

    private void ScaleFinalHazard(double factor)
    {
        foreach (Segmentation arm in candidate)
            arm.Hazards[arm.Changes] *= factor;
    }

    // The moves below keep the later segment's hazard, which the evidence has usually set and other arms may share, and
    // take the earlier one's from the trial.
    private void MoveChange(int arm, int change)
    {
        Copy(state, candidate);
        Segmentation old = state[arm];
        Segmentation moved = candidate[arm];
        int low = old.Places[change - 1] + 2;
        int high = old.Places[change + 1] - 2;
        int reach = 1 + (int)((high - low) * Math.Exp(-4 * random.Uniform()));
        int direction = random.Index(2) * 2 - 1;
        int place = old.Places[change] + direction * (1 + random.Index(reach));
        if (place < low || place > high)
            return;

        moved.Places[change] = place;
        double logRatio = LogJoint(arm, moved, change) - LogJoint(arm, old, change);
        if (random.Index(2) == 0)
        {
            Redraw(arm, change - 1);
            logRatio += LogMarginal(arm, moved, change - 1) - LogMarginal(arm, old, change - 1);
        }
        else
        {
            logRatio += LogJoint(arm, moved, change - 1) - LogJoint(arm, old, change - 1);
        }
        Consider(logRatio);
    }

    private void AddChange(int arm)
    {
        Segmentation whole = state[arm];
        if (whole.Changes == structure.Parts[arm].Most)
            return;
        int place = 1 + random.Index(StepsOf(arm).Count - 1);
        int segment = 0;
        while (whole.Places[segment + 1] <= place)
            segment++;
        if (place - whole.Places[segment] < 2 || whole.Places[segment + 1] - place < 2)
            return;

        Copy(state, candidate);
        Segmentation split = candidate[arm];
        int later = whole.Changes + 1 - segment;
        Array.Copy(whole.Places, segment + 1, split.Places, segment + 2, later);
        Array.Copy(whole.Hazards, segment, split.Hazards, segment + 1, later);
        split.Changes++;
        split.Places[segment + 1] = place;
        Redraw(arm, segment);
        Consider(LogSplitRatio(arm, whole, split, segment));
    }

    private void RemoveChange(int arm)
    {
        Segmentation split = state[arm];
        if (split.Changes == structure.Parts[arm].Fewest)
            return;

        int segment = random.Index(split.Changes);
        Copy(state, candidate);
        Segmentation whole = candidate[arm];
        int later = split.Changes - segment;
        Array.Copy(split.Places, segment + 2, whole.Places, segment + 1, later);
        Array.Copy(split.Hazards, segment + 1, whole.Hazards, segment, later);
        whole.Changes--;
        Consider(-LogSplitRatio(arm, whole, split, segment));
    }

    // Green's (1995) ratio for splitting a segment, without the rest of the density. A split is proposed at one of
    // m − 1 places, and undone at one of its k changes.
    private double LogSplitRatio(int arm, Segmentation whole, Segmentation split, int segment)
    {
        EventSteps steps = StepsOf(arm);
        double LogPrior(int changes) => PiecewiseArm.LogPrior(changes) - steps.LogPlacings(changes);
        double logParts = LogMarginal(arm, split, segment) + LogJoint(arm, split, segment + 1);
        double logPriorRatio = LogPrior(split.Changes) - LogPrior(whole.Changes);
        double logProposalRatio = Math.Log((steps.Count - 1.0) / split.Changes);
        return logParts - LogJoint(arm, whole, segment) + logPriorRatio + logProposalRatio;
    }

    private double LogJoint(int arm, Segmentation of, int segment) =>
        StepsOf(arm).LogJoint(of.Places[segment], of.Places[segment + 1], of.Beta, of.Hazards[segment]);

    private double LogMarginal(int arm, Segmentation of, int segment) =>
        StepsOf(arm).LogMarginal(of.Places[segment], of.Places[segment + 1], of.Beta);

    private void Redraw(int arm, int segment)
    {
        Segmentation own = candidate[arm];
        own.Hazards[segment] = StepsOf(arm).DrawHazard(own.Places[segment], own.Places[segment + 1], own.Beta, random);
    }

    // A Metropolis-Hastings step to the candidate, given its log ratio without the rest of the density.
    private bool Consider(double logRatio)
    {
        structure.Write(candidate, point.Values.AsSpan(offset));
        double logRest = point.Evaluate();
        if (!(logRatio + logRest - point.LogRest > -random.Exponential()))
        {
            structure.Write(state, point.Values.AsSpan(offset));
            return false;
        }
        Copy(candidate, state);
        point.LogRest = logRest;
        return true;
    }
}

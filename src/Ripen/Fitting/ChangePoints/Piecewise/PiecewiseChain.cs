using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// Samples a piecewise-exponential model whose conjugacy is broken by the rest of its density: counts, opinions or an excess hazard.
/// Exact draws from the trial's own posterior are proposals, accepted by the rest alone. Evidence that is far from the trial refuses nearly all
/// of those, so the chain also moves one hazard or one change at a time, and adds and removes changes.
/// </summary>
internal sealed class PiecewiseChain
{
    private readonly PiecewisePosterior posterior;
    private readonly EventSteps steps;
    private readonly double[] probabilities;
    private readonly SharedPoint point;
    private readonly RandomSource random;
    private readonly Segmentation state;
    private readonly Segmentation candidate;
    private readonly double[] scratch;
    private readonly int fewest;
    private readonly int offset;

    /// <summary>The chain of one arm, whose part of the point starts at the offset.</summary>
    public PiecewiseChain(PiecewisePosterior posterior, int fewest, SharedPoint point, int offset, RandomSource random)
    {
        (this.posterior, this.fewest, this.point, this.offset, this.random) = (posterior, fewest, point, offset, random);
        (steps, probabilities, scratch) = (posterior.Steps, posterior.Probabilities(fewest), posterior.NewScratch());
        (state, candidate) = (new(posterior.MostChanges), new(posterior.MostChanges));
    }

    /// <summary>Moves, whatever the density there, to an exact draw whose final log hazard has noise of this sd.</summary>
    public void Restart(double scatter)
    {
        DrawExactly();
        candidate.Hazards[candidate.Changes] *= Math.Exp(scatter * random.Normal());
        state.CopyFrom(candidate);
        state.Write(steps, point.Values.AsSpan(offset));
        point.LogRest = point.Evaluate();
    }

    /// <summary>Proposes an exact draw.</summary>
    public bool Jump()
    {
        DrawExactly();
        return Consider(0);
    }

    /// <summary>One of each local move.</summary>
    public void Sweep()
    {
        double sum = Statistics.Sum(state.Hazards.AsSpan(0, state.Changes + 1));
        state.PriorExposure = random.Gamma(state.Changes + 2) / (1 / steps.MeanPriorExposure + sum);
        Walk(state.Changes);
        Walk(random.Index(state.Changes + 1));
        if (state.Changes > 0)
            Move(random.Index(2) == 0 ? state.Changes : 1 + random.Index(state.Changes));
        if (random.Index(2) == 0)
            Add();
        else
            Remove();
    }

    private void DrawExactly() => posterior.Draw(random.Choose(probabilities), candidate, random, scratch);

    private double LogJoint(Segmentation of, int segment) => steps.LogJoint(of.Places[segment], of.Places[segment + 1], of.PriorExposure, of.Hazards[segment]);

    private double LogMarginal(Segmentation of, int segment) => steps.LogMarginal(of.Places[segment], of.Places[segment + 1], of.PriorExposure);

    private double LogPrior(int changes) => PiecewisePosterior.LogPrior(changes) - steps.LogPlacings(changes);

    private void Redraw(int segment) =>
        candidate.Hazards[segment] = steps.DrawHazard(candidate.Places[segment], candidate.Places[segment + 1], candidate.PriorExposure, random);

    // Half the time another hazard moves the other way, since evidence on survival fixes only their sum.
    private void Walk(int segment)
    {
        candidate.CopyFrom(state);
        double Step(int j, double size)
        {
            double shift = size / Math.Sqrt(1 + steps.Deaths[state.Places[j + 1]] - steps.Deaths[state.Places[j]]);
            candidate.Hazards[j] *= Math.Exp(shift);
            return shift + LogJoint(candidate, j) - LogJoint(state, j);
        }
        double distance = Math.Exp(2 - 4 * random.Uniform()) * random.Normal(), logRatio = Step(segment, distance);
        if (segment < state.Changes && random.Index(2) == 0)
            logRatio += Step(state.Changes, -distance * Math.Exp(1 - 3 * random.Uniform()));
        Consider(logRatio);
    }

    // The moves below keep the later segment's hazard, which the evidence has usually set, and take the earlier one's from the trial.
    private void Move(int change)
    {
        candidate.CopyFrom(state);
        int low = state.Places[change - 1] + 2, high = state.Places[change + 1] - 2;
        int reach = 1 + (int)((high - low) * Math.Exp(-4 * random.Uniform())), place = state.Places[change] + (random.Index(2) * 2 - 1) * (1 + random.Index(reach));
        if (place < low || place > high)
            return;
        candidate.Places[change] = place;
        bool redraw = random.Index(2) == 0;
        if (redraw)
            Redraw(change - 1);
        double earlier = redraw ? LogMarginal(candidate, change - 1) - LogMarginal(state, change - 1) : LogJoint(candidate, change - 1) - LogJoint(state, change - 1);
        Consider(earlier + LogJoint(candidate, change) - LogJoint(state, change));
    }

    private void Add()
    {
        if (state.Changes == posterior.MostChanges)
            return;
        int place = 1 + random.Index(steps.Count - 1), segment = 0;
        while (state.Places[segment + 1] <= place)
            segment++;
        if (place - state.Places[segment] < 2 || state.Places[segment + 1] - place < 2)
            return;
        candidate.CopyFrom(state);
        Array.Copy(state.Places, segment + 1, candidate.Places, segment + 2, state.Changes + 1 - segment);
        Array.Copy(state.Hazards, segment, candidate.Hazards, segment + 1, state.Changes + 1 - segment);
        (candidate.Changes, candidate.Places[segment + 1]) = (state.Changes + 1, place);
        Redraw(segment);
        Consider(LogSplit(state, candidate, segment));
    }

    private void Remove()
    {
        if (state.Changes == fewest)
            return;
        int segment = random.Index(state.Changes);
        candidate.CopyFrom(state);
        Array.Copy(state.Places, segment + 2, candidate.Places, segment + 1, state.Changes - segment);
        Array.Copy(state.Hazards, segment + 1, candidate.Hazards, segment, state.Changes - segment);
        candidate.Changes--;
        Consider(-LogSplit(candidate, state, segment));
    }

    // Green's ratio for splitting a segment, without the rest of the density.
    private double LogSplit(Segmentation whole, Segmentation split, int segment) =>
        LogMarginal(split, segment) + LogJoint(split, segment + 1) - LogJoint(whole, segment)
        + LogPrior(split.Changes) - LogPrior(whole.Changes) + Math.Log((steps.Count - 1.0) / split.Changes);

    private bool Consider(double logRatio)
    {
        candidate.Write(steps, point.Values.AsSpan(offset));
        double value = point.Evaluate();
        if (!(logRatio + value - point.LogRest > -random.Exponential()))
        {
            state.Write(steps, point.Values.AsSpan(offset));
            return false;
        }
        state.CopyFrom(candidate);
        point.LogRest = value;
        return true;
    }
}

/// <summary>The point of all the arms that evidence ties together, which their chains update in turn.</summary>
internal sealed class SharedPoint(ILogDensity rest)
{
    public double[] Values { get; } = new double[rest.Dimension];

    /// <summary>The rest of the log density at the chains' present state.</summary>
    public double LogRest { get; set; } = double.NegativeInfinity;

    public double Evaluate() => rest.Evaluate(Values, []);
}

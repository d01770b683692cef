using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>Runs the chains of a Weibull or exponential model with change-points, and says what to doubt.</summary>
internal sealed class ChangePointSampler(
    ChangePointStructure structure, SortedArm[] arms, TimeUnit unit, Execution execution)
{
    private const int FewestTimes = ChangePointRegion.FewestTimes;

    private SegmentLayout Layout => structure.Layout;

    private Mention Name => Mention.Model(structure.Model.Name);

    public ChangePointSample Sample(ChangePointDensity density, int draws, int effort, RandomSource random)
    {
        List<Note> notes = [];
        double tiedStart = EndOfTiedStart();
        ChangePointPrior guarded = density.Prior.After(tiedStart);
        bool guardBinds = tiedStart > density.Prior.Region.Lows[0] && !guarded.Region.IsEmpty;
        if (structure.Model.ChangeAfter is null && guardBinds && SpikesBefore(tiedStart))
        {
            density = density.With(guarded);
            notes.Add(Note.Assumption($"{Name}: the first deaths have tied times, which a very short first segment "
                + $"would fit with a spike, so the change-point is kept after {Mention.Time(tiedStart, unit)}.")
                .Advising("`change-after` sets another limit."));
        }

        Chains chains = ChangePointChain.Sample(density, draws, effort, random, execution);
        ChangePointPrior prior = density.Prior;
        ChangeCount fixedCount = new(Layout.Changes, 1, 0, double.NaN, double.NaN);
        int count = Layout.Changes;
        ChangePointSummary summary = new(null, [fixedCount], count, chains.Draws, Layout.FirstChange, count)
        {
            Prior = prior.IsReplaced || Layout.Changes > 1 ? null : prior,
        };
        if (!prior.IsReplaced)
            notes.AddRange(WideIntervals(chains.Draws, prior));
        if (ThinEnds(chains.Draws, Sorting.Distinct(density.AllDeaths())) is { } thin)
            notes.Add(thin);
        return new(chains, [summary], notes);
    }

    private IEnumerable<Note> WideIntervals(Matrix draws, ChangePointPrior prior)
    {
        const double MostOfPrior = 0.6;
        for (int change = 0; change < Layout.Changes; change++)
        {
            double[] times = Sorting.Sorted(draws.Column(Layout.FirstChange + change));
            double low = Statistics.Quantile(times, 0.05);
            double high = Statistics.Quantile(times, 0.95);
            if (!(prior.ProbabilityBetween(change, low, high) > MostOfPrior))
                continue;

            string which = Layout.Changes == 1 ? "the change-point" : $"change-point {change + 1}";
            string simpler = Layout.Changes == 1 ? "without a change" : "with fewer changes";
            yield return Note.Warning($"{Name}: the data hardly inform {which}. Its 90% interval, "
                + $"{Mention.Time(low, unit)} to {Mention.Time(high, unit)}, is nearly as wide as the prior's, "
                + $"so the prior decides when the effect changes. Compare a model {simpler}.");
        }
    }

    // A warning if the first or the last segment often has too few times of death to inform it.
    private Note? ThinEnds(Matrix draws, double[] deathTimes)
    {
        const double LeastSupportedShare = 0.75;
        int supported = 0;
        if (deathTimes.Length >= 2 * FewestTimes)
        {
            for (int draw = 0; draw < draws.Rows; draw++)
            {
                ReadOnlySpan<double> changes = draws.Row(draw)[Layout.FirstChange..];
                if (changes[0] > deathTimes[FewestTimes - 1] && changes[^1] <= deathTimes[^FewestTimes])
                    supported++;
            }
        }
        double share = (double)supported / draws.Rows;
        if (share >= LeastSupportedShare)
            return null;

        string side = Layout.Changes == 1 ? "one side of the change-point" : "the first or the last segment";
        string changesThere = Layout.Changes == 1 ? "no change" : "fewer changes";
        return Note.Warning($"{Name}: the data hardly inform {side}, which with probability "
            + $"{Words.Percent(1 - share)} has fewer than {FewestTimes} times of death. There may be {changesThere}, "
            + $"or tied times may be drawing it; that side rests on the prior.").Advising("See `change-after`.");
    }

    // A first segment that holds little but one tied time can fit it with a spike, whose likelihood only the prior
    // bounds. This pilot looks for one; its fixed seed keeps the choice of prior free of the user's.
    private bool SpikesBefore(double time)
    {
        const int PilotDraws = 1000;
        const double SteepShape = 10;
        const double InfluentialShare = 0.02;
        Matrix draws = ChangePointChain.Sample(structure.Density(), PilotDraws, effort: 1, new(0), execution).Draws;
        int spikes = 0;
        for (int draw = 0; draw < draws.Rows; draw++)
        {
            bool steep = false;
            for (int arm = 0; arm < arms.Length; arm++)
                steep |= draws[draw, Layout[arm, 0].Shape] > Math.Log(SteepShape);
            if (steep && draws[draw, Layout.FirstChange] < time)
                spikes++;
        }
        return spikes > InfluentialShare * draws.Rows;
    }

    // The fifth time of death, if a first segment could spike on ties up to it; otherwise 0.
    private double EndOfTiedStart()
    {
        if (!Layout.CanSpike)
            return 0;
        if (Layout.Effect != Effect.Rejoin)
            return EndOfTiedStart(structure.Density().AllDeaths());

        // Each treated arm has a first segment of its own.
        double latest = 0;
        for (int arm = 1; arm < arms.Length; arm++)
            latest = Math.Max(latest, EndOfTiedStart(arms[arm].Deaths));
        return latest;
    }

    private static double EndOfTiedStart(double[] deaths)
    {
        double[] times = Sorting.Distinct(deaths);
        int kept = Math.Min(FewestTimes, times.Length / 2);
        if (kept == 0)
            return 0;
        bool tied = Sorting.CountBelow(deaths, Math.BitIncrement(times[kept - 1])) > kept;
        return tied ? times[kept - 1] : 0;
    }
}

using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Participants who come under observation together, at one time since randomisation.</summary>
/// <param name="Start">That time.</param>
/// <param name="Delay">How long from now; negative where an earlier data cut has left a backlog.</param>
internal sealed record Batch(double Start, double Delay);

/// <summary>
/// The participants of one arm who share a curve, and the short cells of time that cover their futures. Within a cell
/// a curve's hazard is taken at its average, so every model simulates alike, and the events and the exposure in each
/// cell are all that new data can say.
/// </summary>
internal sealed class Stratum
{
    // Starts, and delays, that fall in the same one of this many steps are taken at their mean.
    private const int Steps = 32;

    // The numbers of edges, which fill whole vectors.
    private const int FewEdges = 24;
    private const int UsualEdges = 32;
    private const int ManyEdges = 48;

    // Cells are even in √(t − this share of the first start), so that they are shortest where the hazard bends most.
    private const double OriginShare = 0.9;

    private readonly double[] breaks;
    private readonly bool isOneOfMany;

    /// <param name="arm">The arm's place in the trial.</param>
    /// <param name="group">The participants.</param>
    /// <param name="followUps">The lengths of further follow-up, rising.</param>
    /// <param name="breaks">Times at which a hazard may jump.</param>
    /// <param name="isOneOfMany">Whether so many strata share the work that each should have fewer cells.</param>
    public Stratum(int arm, RiskGroup group, double[] followUps, IEnumerable<double> breaks, bool isOneOfMany)
    {
        Arm = arm;
        Profile = group.Profile;
        FollowUps = followUps;
        this.breaks = [.. breaks];
        this.isOneOfMany = isOneOfMany;
        double latestStart = group.Members.Max(each => each.Start);
        double longestDelay = group.Members.Max(each => each.Delay);
        Participant[][] batches = [.. group.Members.GroupBy(StepOf).Select(batch => batch.ToArray())];
        Batches = Array.ConvertAll(batches, MeanOf);
        Members = [.. batches.SelectMany(batch => batch)];
        BatchOf = new int[SingleMath.Padded(Members.Length)];
        int next = 0;
        for (int b = 0; b < batches.Length; b++)
        {
            BatchOf.AsSpan(next, batches[b].Length).Fill(b);
            next += batches[b].Length;
        }

        Edges = NewEdges();

        int StepOf(Participant each)
        {
            int start = each.Start > 0 ? 1 + (int)(Steps * Math.Sqrt(each.Start / latestStart)) : 0;
            int delay = each.Delay > 0 ? 1 + (int)(Steps * each.Delay / longestDelay) : 0;
            return start - delay;
        }
    }

    private Stratum(Stratum same, Batch[] batches)
    {
        Arm = same.Arm;
        Profile = same.Profile;
        FollowUps = same.FollowUps;
        breaks = same.breaks;
        isOneOfMany = same.isOneOfMany;
        Members = same.Members;
        BatchOf = same.BatchOf;
        Batches = batches;
        Edges = NewEdges();
    }

    public int Arm { get; }

    /// <inheritdoc cref="RiskGroup.Profile"/>
    public Patient? Profile { get; }

    public double[] FollowUps { get; }

    public Participant[] Members { get; }

    public Batch[] Batches { get; }

    /// <summary>Each member's batch, padded to whole vectors.</summary>
    public int[] BatchOf { get; }

    public double[] Edges { get; }

    public int Cells => Edges.Length - 1;

    /// <summary>Whether all the members start at one time, and at once.</summary>
    public bool StandsTogether => Batches.Length == 1;

    /// <summary>The cell that holds a time; one on an edge belongs to the earlier cell.</summary>
    public int CellOf(double time) => Math.Clamp(Sorting.CountBelow(Edges, time) - 1, 0, Cells - 1);

    /// <summary>The same members, observed from a data cut so long ago, or from randomisation if later.</summary>
    public Stratum Since(double backlog)
    {
        Batch Earlier(Batch batch)
        {
            double unseen = Math.Min(backlog, batch.Start);
            return new(batch.Start - unseen, batch.Delay - unseen);
        }
        return backlog > 0 ? new(this, Array.ConvertAll(Batches, Earlier)) : this;
    }

    private static double TimeNow(Batch batch) => batch.Start - Math.Min(0, batch.Delay);

    private static Batch MeanOf(Participant[] members) =>
        new(members.Average(each => each.Start), members.Average(each => each.Delay));

    // The ends of the middle patient's follow-ups are edges. Where patients stand together, that makes the counts of
    // events exact. The widest cell is then halved until there are enough.
    private double[] NewEdges()
    {
        const int LeastHalvings = 8;
        int alone = StandsTogether && Batches[0].Start > 0 ? UsualEdges : ManyEdges;
        int usual = isOneOfMany ? FewEdges : alone;
        double first = Batches.Min(batch => batch.Start);
        double last = Batches.Max(TimeNow) + FollowUps[^1];
        double middle = Sorting.Sorted([.. Members.Select((_, i) => TimeNow(Batches[BatchOf[i]]))])[Members.Length / 2];
        double[] jumps = Sorting.Distinct([.. breaks.Where(time => time > first && time < last)]);
        IEnumerable<double> someJumps = jumps.Where((_, i) => i % (1 + jumps.Length / ManyEdges) == 0);
        IEnumerable<double> ends = FollowUps.Select(time => middle + time);
        double[] edges = Sorting.Distinct([first, last, middle, .. ends, .. someJumps]);

        double origin = OriginShare * first;
        int wanted = Math.Max(usual, SingleMath.Padded(edges.Length + LeastHalvings));
        while (edges.Length < wanted)
        {
            int widest = 0;
            for (int cell = 1; cell < edges.Length - 1; cell++)
            {
                if (Root(cell + 1) - Root(cell) > Root(widest + 1) - Root(widest))
                    widest = cell;
            }
            double root = (Root(widest) + Root(widest + 1)) / 2;
            edges = [.. edges.AsSpan(0, widest + 1), origin + root * root, .. edges.AsSpan(widest + 1)];
        }
        return edges;

        double Root(int edge) => Math.Sqrt(edges[edge] - origin);
    }
}

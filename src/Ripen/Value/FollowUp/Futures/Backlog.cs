using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>
/// What befell a cohort between its data cut and now, in one simulated future after another. That is already past, so
/// it is not tied to what other endpoints will show from now on. One thread at a time may use it.
/// </summary>
internal sealed class Backlog
{
    private readonly Stratum stratum;
    private readonly CurveReader reader;
    private readonly float[] ratios;
    private readonly float[] gains;
    private readonly float[] targets;

    // The members who make up the known share, whose times are spread evenly and so add no chance variation.
    private readonly int[] evenlySpread;

    private Backlog(Cohort cohort, KnownBacklog known)
    {
        ratios = known.Ratios;
        int[] atRisk = [.. Enumerable.Range(0, cohort.Delays.Length).Where(i => cohort.Delays[i] < 0)];
        evenlySpread = [.. atRisk.Where((_, k) => (int)((k + 1) * known.Share) > (int)(k * known.Share))];
        stratum = cohort.Stratum;
        reader = cohort.Readers();
        gains = new float[stratum.Batches.Length];
        Lengths = Array.ConvertAll(stratum.BatchOf, batch => (float)LengthOf(stratum.Batches[batch]));
        targets = new float[Lengths.Length];
    }

    /// <summary>How long before now each member's observation began.</summary>
    public float[] Lengths { get; }

    /// <summary>Null for a cohort that is up to date.</summary>
    public static Backlog? Of(Cohort cohort) => cohort.KnownBacklog is { } known ? new(cohort, known) : null;

    /// <summary>
    /// The cumulative hazard from the cut to each member's event. With G gained in the backlog, it is a fresh
    /// exponential if that is below G, and otherwise G plus the unit exponential that counts from now.
    /// </summary>
    public float[] FromTheCut(int draw, float[] fromNow, RandomLanes random)
    {
        reader.Read(draw);
        for (int b = 0; b < gains.Length; b++)
        {
            Batch batch = stratum.Batches[b];
            gains[b] = (float)Cohort.Gain(CumulativeAt(batch.Start), CumulativeAt(batch.Start + LengthOf(batch)));
        }
        random.Exponential(targets);
        SpreadEvenly();
        SingleMath.Scale(targets, 1 / ratios[draw]);
        for (int i = 0; i < targets.Length; i++)
        {
            float gain = gains[stratum.BatchOf[i]];
            if (targets[i] >= gain)
                targets[i] = gain + fromNow[i];
        }
        return targets;
    }

    private static double LengthOf(Batch batch) => Math.Max(0, -batch.Delay);

    // Steps of the golden ratio from a random start leave each member's chance of surviving uniform.
    private void SpreadEvenly()
    {
        const double LeastChance = 1e-9;
        if (evenlySpread.Length == 0)
            return;
        double chance = Math.Exp(-targets[evenlySpread[0]]);
        foreach (int member in evenlySpread)
        {
            chance = (chance + Special.GoldenStep) % 1;
            targets[member] = (float)-Math.Log(Math.Max(chance, LeastChance));
        }
    }

    private double CumulativeAt(double time)
    {
        ReadOnlySpan<double> cumulative = reader.Cumulative(0);
        int cell = stratum.CellOf(time);
        double share = (time - stratum.Edges[cell]) / (stratum.Edges[cell + 1] - stratum.Edges[cell]);
        return cumulative[cell] + share * Cohort.Gain(cumulative[cell], cumulative[cell + 1]);
    }
}

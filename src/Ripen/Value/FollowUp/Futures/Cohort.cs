using System.Runtime.CompilerServices;
using Ripen.Fitting;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>A run of cells in a study's data. It starts and ends on whole vectors.</summary>
internal sealed record CellRange(int Start, int Length)
{
    public int End => Start + Length;

    public Span<float> In(float[] values) => values.AsSpan(Start, Length);
}

/// <summary>One stratum, as it is observed for one endpoint.</summary>
internal sealed class Cohort
{
    // A cell in which the cumulative hazard gains this much leaves nobody alive.
    private const double MostGain = 500;
    private const double LeastGain = 1e-14;

    // Past this cumulative hazard, differences have lost their digits, and nobody is alive.
    private const double MostCumulative = 1e12;

    /// <param name="stratum">The participants.</param>
    /// <param name="endpoint">What is observed.</param>
    /// <param name="draws">That endpoint's draws.</param>
    /// <param name="isLinked">Whether the endpoint was recorded for these very patients, with their covariates.</param>
    /// <param name="firstCell">Where its cells begin in the study's data.</param>
    public Cohort(Stratum stratum, Endpoint endpoint, CurveDraws draws, bool isLinked, int firstCell)
    {
        Stratum = stratum;
        Endpoint = endpoint;
        Profile = isLinked ? stratum.Profile : null;
        Range = new(firstCell, stratum.Edges.Length);
        Readers = CurveIn(draws).Readers(stratum.Edges);
        Delays = new float[stratum.BatchOf.Length];
        Delays.AsSpan().Fill(float.PositiveInfinity);
        AtRisk = new int[stratum.Batches.Length];
        for (int i = 0; i < stratum.Members.Length; i++)
        {
            if (stratum.Members[i].StandingOn(endpoint) != Standing.AtRisk)
                continue;
            Delays[i] = (float)stratum.Batches[stratum.BatchOf[i]].Delay;
            AtRisk[stratum.BatchOf[i]]++;
        }
    }

    public Stratum Stratum { get; }

    public Endpoint Endpoint { get; }

    /// <summary>The patient whose curve it follows; null for the arm's.</summary>
    public Patient? Profile { get; }

    /// <summary>Its place in the study's data: its cells, and one spare.</summary>
    public CellRange Range { get; }

    /// <summary>Readers of the drawn cumulative hazard at the edges.</summary>
    public Func<CurveReader> Readers { get; }

    /// <summary>How long from now each member comes under observation; infinite for one who never does.</summary>
    public float[] Delays { get; }

    /// <summary>How many of each batch are at risk.</summary>
    public int[] AtRisk { get; }

    /// <summary>What is known of the time since its data cut; null if it is up to date.</summary>
    public KnownBacklog? KnownBacklog { get; init; }

    /// <summary>What the cumulative hazard gains between two edges, kept above zero and below overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Gain(double from, double to)
    {
        double gain = to - from;
        if (gain < MostGain && from < MostCumulative)
            return gain > LeastGain ? gain : LeastGain;
        return MostGain;
    }

    /// <inheritdoc cref="Gain(double, double)"/>
    public static Expr Gain(Expr from, Expr to) =>
        Expr.WherePositive(MostCumulative - from, Expr.Max(Expr.Min(to - from, MostGain), LeastGain), MostGain);

    /// <summary>Its own curve in some draws of its endpoint.</summary>
    public DrawBlock CurveIn(CurveDraws draws) =>
        Profile is null ? draws.Of(Stratum.Arm) : draws.Of(Stratum.Arm, Profile);

    /// <summary>Writes the average hazard in each cell, from the cumulative hazard at the edges.</summary>
    public void WriteRates(ReadOnlySpan<double> cumulative, Span<float> rates)
    {
        double[] edges = Stratum.Edges;
        for (int cell = 0; cell < edges.Length - 1; cell++)
            rates[cell] = (float)(Gain(cumulative[cell], cumulative[cell + 1]) / (edges[cell + 1] - edges[cell]));
        rates[edges.Length - 1] = 1;
    }
}

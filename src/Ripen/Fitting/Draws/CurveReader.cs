using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>Reads draws of curves at fixed times. One thread at a time may use it.</summary>
internal abstract class CurveReader
{
    /// <summary>Moves to a draw.</summary>
    public abstract void Read(int draw);

    /// <summary>The finite cumulative hazards of the arm at this place in the block.</summary>
    public abstract ReadOnlySpan<double> Cumulative(int place);

    /// <summary>The log hazards, if they were asked for.</summary>
    public abstract ReadOnlySpan<double> LogHazard(int place);

    /// <summary>Writes the survival probabilities into a span padded to whole vectors.</summary>
    public void Survival(int place, Span<double> survival)
    {
        Cumulative(place).CopyTo(survival);
        foreach (ref Lanes lanes in Simd.AsLanes(survival))
            lanes = Simd.Exp(-lanes);
    }
}

namespace Ripen.Curves;

/// <summary>A curve that many formulas read at the same times, and so is written out once. For one thread.</summary>
internal sealed class RememberedCurve(Curve curve) : Curve
{
    private readonly List<Reading> readings = [];

    public override IEnumerable<double> Breaks => curve.Breaks;

    public override Hazard At(double[] times)
    {
        if (readings.Find(reading => reading.Times.AsSpan().SequenceEqual(times)) is { } earlier)
            return earlier.Hazard;

        Hazard hazard = curve.At(times);
        readings.Add(new(times, hazard));
        return hazard;
    }

    private sealed record Reading(double[] Times, Hazard Hazard);
}

using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>A term of a log density, with its first two derivatives.</summary>
internal interface ICurvedTerm
{
    /// <summary>Its value at a point; −∞ where it has no density.</summary>
    double At(ReadOnlySpan<double> point);

    /// <summary>Adds its gradient, and its information, which is minus its second derivatives.</summary>
    void AddDerivatives(ReadOnlySpan<double> point, Span<double> gradient, Matrix information);
}

/// <summary>
/// Events and time at risk in cells. With a log hazard η in each, the patients' log likelihood is exactly the Poisson
/// one, Σ events·η − exposure·exp(η). A test holds this to <see cref="Evidence.TrialLikelihood"/>.
/// </summary>
/// <param name="Events">The events in each cell.</param>
/// <param name="Exposure">The time at risk in each cell.</param>
internal sealed record CellCounts(double[] Events, double[] Exposure) : ICurvedTerm
{
    /// <summary>Several arms' cells, one arm after another.</summary>
    public static CellCounts Join(IReadOnlyList<CellCounts> arms) =>
        new([.. arms.SelectMany(arm => arm.Events)], [.. arms.SelectMany(arm => arm.Exposure)]);

    /// <summary>Events for each unit of time at risk, over all cells. Half an event keeps it above zero.</summary>
    public double CrudeRate => Math.Max(Statistics.Sum(Events), 0.5) / Statistics.Sum(Exposure);

    public double At(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int cell = 0; cell < Events.Length; cell++)
            sum += Events[cell] * point[cell] - Expected(point, cell);
        return sum;
    }

    public void AddDerivatives(ReadOnlySpan<double> point, Span<double> gradient, Matrix information)
    {
        for (int cell = 0; cell < Events.Length; cell++)
        {
            double expected = Expected(point, cell);
            gradient[cell] += Events[cell] - expected;
            information[cell, cell] += expected;
        }
    }

    private double Expected(ReadOnlySpan<double> point, int cell) =>
        Exposure[cell] > 0 ? Exposure[cell] * Math.Exp(point[cell]) : 0;
}

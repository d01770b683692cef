using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Economics;

/// <summary>
/// One arm's patients' log likelihoods over the first draws, w·(died·log h(exit) − H(exit) + H(entry)). They are linear
/// in log h and H, which are read at a few knots and interpolated, so the cost does not grow with the patients.
/// </summary>
internal sealed class PatientLikelihoods
{
    private const int MostDraws = 4000;
    private const int MostKnots = 24;

    // A normal approximation yields a few absurd curves, which would swamp the covariances. A draw is left out if its
    // log likelihood is this far below the median.
    private const double Absurd = 15;

    private readonly Arm arm;
    private readonly double[] knots;

    // A row a draw: log h at each knot, and then H at each.
    private readonly Matrix features;
    private readonly int[] kept;

    public PatientLikelihoods(DrawBlock curves, Arm arm)
    {
        this.arm = arm;
        knots = Knots(arm);
        features = new(Math.Min(MostDraws, curves.Count), 2 * knots.Length);
        CurveReader reader = curves.Readers(knots, hazards: true)();
        for (int draw = 0; draw < features.Rows; draw++)
        {
            reader.Read(draw);
            Span<double> row = features.Row(draw);
            reader.LogHazard(0)[..knots.Length].CopyTo(row);
            reader.Cumulative(0)[..knots.Length].CopyTo(row[knots.Length..]);
        }
        kept = PlausibleDraws();
    }

    /// <summary>
    /// For each patient, the covariance of their log likelihood with a quantity that has a value a draw.
    /// </summary>
    public double[] Covariances(double[] quantity)
    {
        var ofPatients = new double[arm.Patients.Count];
        if (kept.Length == 0)
            return ofPatients;

        double mean = Statistics.Mean(Array.ConvertAll(kept, draw => quantity[draw]));
        var ofFeatures = new double[features.Columns];
        foreach (int draw in kept)
            Simd.AddScaled(ofFeatures, (quantity[draw] - mean) / kept.Length, features.Row(draw));

        var coefficients = new double[features.Columns];
        for (int patient = 0; patient < ofPatients.Length; patient++)
        {
            Array.Clear(coefficients);
            AddPatient(patient, coefficients);
            ofPatients[patient] = Simd.Dot(coefficients, ofFeatures);
        }
        return ofPatients;
    }

    // Spread evenly through the distinct times, from the first to the last.
    private static double[] Knots(Arm arm)
    {
        double[] all = [.. arm.Patients.SelectMany(patient => new[] { patient.Time, patient.Entry })];
        double[] times = Sorting.Distinct(Array.FindAll(all, time => time > 0));
        if (times.Length <= MostKnots)
            return times.Length == 0 ? [1] : times;
        double Knot(int place) => times[(int)((long)place * (times.Length - 1) / (MostKnots - 1))];
        return [.. Enumerable.Range(0, MostKnots).Select(Knot)];
    }

    private int[] PlausibleDraws()
    {
        var coefficients = new double[features.Columns];
        for (int patient = 0; patient < arm.Patients.Count; patient++)
            AddPatient(patient, coefficients);
        var totals = new double[features.Rows];
        features.Times(coefficients, totals);
        double[] finite = Array.FindAll(totals, double.IsFinite);
        if (finite.Length == 0)
            return [];
        double least = Statistics.Quantile(Sorting.Sorted(finite), 0.5) - Absurd;
        bool IsPlausible(int draw) => double.IsFinite(totals[draw]) && totals[draw] >= least;
        return [.. Enumerable.Range(0, totals.Length).Where(IsPlausible)];
    }

    // Adds the coefficients with which a patient's log likelihood follows from the features.
    private void AddPatient(int index, double[] coefficients)
    {
        Patient patient = arm.Patients[index];
        double weight = arm.Weights[index];
        Span<double> ofLogHazard = coefficients.AsSpan(0, knots.Length);
        Span<double> ofCumulative = coefficients.AsSpan(knots.Length);
        if (patient.Event)
            Spread(patient.Time, weight, ofLogHazard);
        Spread(patient.Time, -weight, ofCumulative);
        Spread(patient.Entry, weight, ofCumulative);
    }

    // Shares an amount between the two knots around a time. At time 0 there is no hazard to count.
    private void Spread(double time, double amount, Span<double> atKnots)
    {
        if (time <= 0)
            return;
        int above = Sorting.CountBelow(knots, time);
        double share = above == 0 ? 1 : (time - knots[above - 1]) / (knots[above] - knots[above - 1]);
        atKnots[above] += share * amount;
        if (above > 0)
            atKnots[above - 1] += (1 - share) * amount;
    }
}

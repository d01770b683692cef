using Ripen.Curves;
using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>The mean outcomes with one input at each end of its 95% range, and every other at its mean.</summary>
public sealed class OneWayResult
{
    private const double Tail = 0.025;

    private OneWayResult(string input, Distribution quantity, Func<double, Outcomes> at)
    {
        Input = input;
        Low = quantity.Quantile(Tail);
        High = quantity.Quantile(1 - Tail);
        AtLow = at(Low);
        AtHigh = at(High);
    }

    /// <summary>Its name, such as <c>drug.cost</c>, <c>utility.progressed</c> or <c>waning.from</c>.</summary>
    public string Input { get; }

    /// <summary>Its 2.5% point.</summary>
    public double Low { get; }

    /// <summary>Its 97.5% point.</summary>
    public double High { get; }

    /// <summary>The mean outcomes at <see cref="Low"/>, as a single draw.</summary>
    public Outcomes AtLow { get; }

    /// <summary>The mean outcomes at <see cref="High"/>, as a single draw.</summary>
    public Outcomes AtHigh { get; }

    /// <summary>The mean outcomes with every input at its mean, from which each result departs.</summary>
    internal Outcomes AtMeans { get; private init; } = null!;

    internal static OneWayResult[] AllOf(EconomicResults results)
    {
        List<CurveInput> ofCurves = results.Occupancy.Curves.Inputs;
        Dictionary<string, double> means = ofCurves.ToDictionary(input => input.Name, input => input.Quantity.Mean);
        MeanOutcomes centre = results.AtMeanCurveInputs.Means;
        Outcomes atMeans = centre.At(Ledger.AtMean);

        List<OneWayResult> all = [];
        foreach (EconomicInput varied in results.Ledger.UncertainInputs)
        {
            Outcomes At(double value) => centre.At(input => input == varied ? value : Ledger.AtMean(input));
            all.Add(new(varied.Name, varied.Quantity, At) { AtMeans = atMeans });
        }
        foreach (CurveInput varied in ofCurves)
        {
            Outcomes At(double value) => Holding(results, new(means) { [varied.Name] = value }).At(Ledger.AtMean);
            all.Add(new(varied.Name, varied.Quantity, At) { AtMeans = atMeans });
        }
        return [.. all];
    }

    // The same draws of the models, with the curves' inputs held at these values.
    private static MeanOutcomes Holding(EconomicResults results, Dictionary<string, double> values)
    {
        Occupancy given = results.Occupancy;
        EndpointDraws held = given.Curves.Select(draws => draws.WithInputs(values));
        return MeanOutcomes.Of(results.Ledger, new Occupancy(held, given.Horizon, given.Execution));
    }
}

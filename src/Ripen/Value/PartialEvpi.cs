using Ripen.Curves;
using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Smoothing;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>What an economic model's uncertainty comes from.</summary>
public enum UncertaintySource
{
    /// <summary>One endpoint's fitted curves in all the arms, which longer follow-up can inform.</summary>
    Curves,

    /// <summary>One utility, cost, share, ratio or time of waning, which it cannot.</summary>
    Input,

    /// <summary>All the utilities, costs and shares together.</summary>
    UtilitiesAndCosts,
}

/// <summary>The value per patient of knowing one part of an economic model for certain.</summary>
public sealed class PartialEvpi
{
    // What a normal score says of net benefit is taken as a polynomial of this degree.
    private const int ScoreDegree = 3;

    // A value below this share of net benefit is rounding, or comes from the far tail of a distribution.
    private const double Negligible = 1e-8;

    private PartialEvpi(string name, UncertaintySource source, InformationValue value)
    {
        Name = name;
        Source = source;
        Value = value;
    }

    /// <summary>An input's name, such as <c>drug.cost</c>, or an endpoint's, such as <c>overall survival</c>.</summary>
    public string Name { get; }

    /// <summary>What kind of part it is.</summary>
    public UncertaintySource Source { get; }

    /// <summary>Its partial expected value of perfect information.</summary>
    public InformationValue Value { get; }

    /// <summary>
    /// The values of each endpoint's curves, of each uncertain input, and of all the utilities and costs.
    /// </summary>
    public static IReadOnlyList<PartialEvpi> Of(EconomicResults results, double wtp)
    {
        double[][] benefits = results.Valuation.GivenCurves.NetBenefit(wtp);
        EndpointDraws curves = results.Occupancy.Curves;
        AtMeanCurveInputs held = results.AtMeanCurveInputs;

        List<Func<PartialEvpi>> jobs = [];
        foreach (Endpoint endpoint in Endpoints.All)
        {
            InformationValue Value() => OfEndpoint(results, held, endpoint, benefits, wtp);
            if (curves.Of(endpoint) is not null)
                jobs.Add(() => new(endpoint.Describe(), UncertaintySource.Curves, Value()));
        }
        foreach (CurveInput input in curves.Inputs)
        {
            double[] drawn = curves.InputValues(input.Name);
            jobs.Add(() => new(input.Name, UncertaintySource.Input, OfCurveInput(drawn, benefits)));
        }
        List<EconomicInput> inputs = results.Ledger.UncertainInputs;
        var linear = new LinearEvppi(results, wtp);
        foreach (EconomicInput input in inputs)
            jobs.Add(() => new(input.Name, UncertaintySource.Input, linear.Of(input)));
        const string AllInputs = "all utilities and costs";
        if (inputs.Count > 1)
            jobs.Add(() => new(AllInputs, UncertaintySource.UtilitiesAndCosts, OfAllInputs(results, benefits, wtp)));

        var values = new PartialEvpi[jobs.Count];
        Execution sideBySide = Simulation.SideBySide(results.Occupancy.Execution, results.Survival.Count);
        sideBySide.For(null, jobs.Count, job => values[job] = jobs[job]());
        double scale = benefits.Max(benefit => Math.Abs(Statistics.Mean(benefit)));
        return Array.ConvertAll(values, part => part.Value.Value > Negligible * scale ? part : part.Worthless());
    }

    private PartialEvpi Worthless() => new(Name, Source, new(0, Value.Value > 0 ? 0 : Value.StandardError));

    // Net benefit is a sum of each endpoint's own part. Knowing one endpoint gives its part, before the cap, and speaks
    // of the others' through the scores by which the draws were paired; so those are the regressors. It does not give
    // a comparator's ratio, the times of waning or the mortality ratio, so its part is taken with those at their means.
    private static InformationValue OfEndpoint(
        EconomicResults results, AtMeanCurveInputs held, Endpoint endpoint, double[][] benefits, double wtp)
    {
        EndpointDraws curves = results.Occupancy.Curves;
        if (curves.All.Length == 1 && curves.Inputs.Count == 0)
            return new Choice(benefits, areIndependent: false).PerfectValue();

        using var fit = new Projection(results.Survival.Count);
        for (int arm = 0; arm < benefits.Length; arm++)
        {
            using var spare = new SpareArrays();
            fit.Add(held.PartOfNetBenefit(arm, endpoint, wtp, spare));
        }
        foreach (DrawnValues scores in results.Coupling.ScoresOf(endpoint))
            fit.AddPowers(scores.AsArray(), ScoreDegree);
        return Regressed(fit, benefits);
    }

    private static InformationValue OfCurveInput(double[] values, double[][] benefits)
    {
        using var fit = new Projection(values.Length);
        fit.Add(values);
        fit.AddPowers(EndpointScores.NormalScores(values), ScoreDegree);
        return Regressed(fit, benefits);
    }

    // The inputs are independent of the curves, so E[net benefit | inputs] has the accruals at their means.
    private static InformationValue OfAllInputs(EconomicResults results, double[][] benefits, double wtp)
    {
        Outcomes expected = results.OutcomesOf(arm =>
        {
            DrawnValues Constant(Accrual accrual) =>
                DrawnValues.Always(results.Means.Accrued(arm)(accrual).Mean, results.Survival.Count);

            double weight = results.Shortfall.Weight;
            ArmOutcomes atMeans = results.Ledger.Total(arm, Constant, Ledger.AtMean, weight);
            return results.Inputs.Vary(arm, atMeans, Constant, weight);
        });
        return new Choice(benefits, areIndependent: false).ValueOf(expected.NetBenefit(wtp), sharesNoise: false);
    }

    private static InformationValue Regressed(Projection fit, double[][] benefits) =>
        new Choice(benefits, areIndependent: false).ValueOf(Array.ConvertAll(benefits, fit.Of), sharesNoise: true);
}

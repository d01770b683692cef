using Ripen.Fitting.ChangePoints;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Tests.Fitting.ChangePoints;

public class PiecewisePosteriorTests
{
    // Tied deaths, censoring between and after them, and late entry.
    private static readonly Patient[] Small =
    [
        .. new[] { 0.1, 0.1, 0.15, 0.2, 0.2, 0.2, 0.3, 0.35, 0.5, 0.9, 1.4, 2.2, 3.1, 4.5, 6, 8 }.Select(time => new Patient(time, true)),
        new(0.25, false), new(2, false) { Entry = 0.4 }, new(5, true) { Entry = 1 }, new(9, false), new(11, false),
    ];

    [Theory]
    [InlineData(TimeUnit.Years, 1)]
    [InlineData(TimeUnit.Months, 12)]
    [InlineData(TimeUnit.Days, 365)]
    public void Marginal_likelihoods_match_enumeration(TimeUnit unit, double year)
    {
        var posterior = PiecewisePosterior.Of(new(Small, unit), 6, Execution.Default);
        Assert.Equal(6, posterior.MostChanges);
        for (int k = 0; k <= 6; k++)
            Assert.Equal(Math.Log(Enumerate(k, year).Sum(placing => placing.Mass)), posterior.LogMarginals[k], 1e-6);
    }

    [Fact]
    public void Draws_place_the_changes_as_often_as_enumeration_says()
    {
        var posterior = PiecewisePosterior.Of(new(Small, TimeUnit.Years), 2, Execution.Default);
        (var draw, var random, double[] scratch) = (new Segmentation(2), new RandomSource(1), posterior.NewScratch());
        Dictionary<(int, int), int> counts = [];
        for (int i = 0; i < 40000; i++)
        {
            posterior.Draw(2, draw, random, scratch);
            counts[(draw.Places[1], draw.Places[2])] = counts.GetValueOrDefault((draw.Places[1], draw.Places[2])) + 1;
        }
        (int[] Places, double Mass)[] exact = [.. Enumerate(2, 1)];
        foreach ((int[] places, double mass) in exact)
            Assert.Equal(mass / exact.Sum(placing => placing.Mass), counts.GetValueOrDefault((places[1], places[2])) / 40000.0, 0.006);
    }

    [Fact]
    public void A_selection_of_places_gives_nearly_the_exact_marginal_likelihoods()
    {
        var steps = new EventSteps(Simulated.Trial(1500, 3, 1, Simulated.Rates(1, 0.5, 2)).Patients, TimeUnit.Years);
        PiecewisePosterior exact = PiecewisePosterior.Of(steps, 2, Execution.Default), selected = PiecewisePosterior.Of(steps, 2, Execution.Default, mostExact: 0);
        Assert.True(exact.Stops.AreComplete && !selected.Stops.AreComplete);
        for (int k = 0; k <= 2; k++)
            Assert.Equal(exact.LogMarginals[k], selected.LogMarginals[k], 0.03);
    }

    [Fact]
    public void A_count_of_changes_that_fits_far_worse_than_the_best_keeps_its_marginal_likelihood()
    {
        // Three bursts of tied deaths put one change thousands of log units below four.
        Patient[] patients = [.. new[] { 1, 1.001, 1.002, 5, 6, 9, 9.001, 9.002, 15, 20 }.SelectMany(time => Enumerable.Repeat(new Patient(time, true), 300))];
        var steps = new EventSteps(patients, TimeUnit.Years);
        PiecewisePosterior many = PiecewisePosterior.Of(steps, 4, Execution.Default), one = PiecewisePosterior.Of(steps, 1, Execution.Default);
        Assert.True(many.LogMarginals.Max() > many.LogMarginals[1] + 800);
        Assert.Equal(one.LogMarginals[1], many.LogMarginals[1], 1e-8);
    }

    [Fact]
    public void Local_moves_alone_sample_the_reweighted_posterior()
    {
        var posterior = PiecewisePosterior.Of(new(Small, TimeUnit.Years), 3, Execution.Default);
        Expr[] parameters = Expr.Parameters(7);
        var rest = new FormulaDensity(-2 * (parameters[3] + 1) * (parameters[3] + 1) - Expr.Exp(parameters[0]), 7);
        (var draw, var random, double[] scratch, var point) = (new Segmentation(3), new RandomSource(1), posterior.NewScratch(), new double[7]);
        double[] weighted = new double[3], sampled = new double[3], probabilities = posterior.Probabilities(0);
        const int Draws = 150000;
        double total = 0;
        var shared = new SharedPoint(rest);
        var chain = new PiecewiseChain(posterior, 0, shared, 0, new(2));
        chain.Restart(0);
        for (int i = 0; i < Draws; i++)
        {
            posterior.Draw(random.Choose(probabilities), draw, random, scratch);
            draw.Write(posterior.Steps, point);
            double weight = Math.Exp(rest.Evaluate(point, []));
            total += weight;
            Simd.AddScaled(weighted, weight, [draw.Changes, point[3], point[6]]);
            chain.Sweep();
            Simd.AddScaled(sampled, 1.0 / Draws, [shared.Values.Skip(4).Count(change => change > 0), shared.Values[3], shared.Values[6]]);
        }
        for (int i = 0; i < 3; i++)
            Assert.Equal(weighted[i] / total, sampled[i], 0.03);
    }

    // Every placing of k changes with its prior times marginal likelihood, from the patients themselves and a plain fine rule over β.
    private static IEnumerable<(int[] Places, double Mass)> Enumerate(int changes, double year)
    {
        double[] times = [0, .. Small.Where(patient => patient.Event).Select(patient => patient.Time).Distinct().Order()];
        int m = times.Length - 1;
        times[m] = double.PositiveInfinity;
        IEnumerable<int[]> placings = [[0]];
        for (int k = 0; k < changes; k++)
            placings = placings.SelectMany(start => Enumerable.Range(0, m - 1).Where(place => place > start[^1] + 1).Select(place => (int[])[.. start, place]));
        int[][] all = [.. placings.Select(start => (int[])[.. start, m])];
        double Prior(int[] places) => places.Zip(places.Skip(1), (from, to) => to - from - 1.0).Aggregate((a, b) => a * b);
        double priorTotal = all.Sum(Prior);
        foreach (int[] places in all)
        {
            (int Deaths, double Exposure)[] segments = [.. places.Zip(places.Skip(1), (from, to) => (
                Small.Count(patient => patient.Event && patient.Time > times[from] && patient.Time <= times[to]),
                Small.Sum(patient => Math.Max(0, Math.Min(patient.Time, times[to]) - Math.Max(patient.Entry, times[from])))))];
            double Integrand(double beta) => beta / year * Math.Exp(-beta / year)
                * segments.Aggregate(1.0, (product, s) => product * beta * MathNet.Numerics.SpecialFunctions.Factorial(s.Deaths) / Math.Pow(beta + s.Exposure, s.Deaths + 1));
            yield return (places, Prior(places) / priorTotal * Enumerable.Range(-150, 260).Sum(i => 0.1 * Integrand(Math.Exp(0.1 * i))));
        }
    }
}

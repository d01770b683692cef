using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Tests.Fitting.ChangePoints;

public class SharedHazardTests
{
    private static readonly Model Shared = Model.Piecewise() with { Effect = Effect.Rejoin };

    // Seven and six times of death, so up to two changes in each arm; with ties, late entry and case weights.
    private static readonly Trial Small = Trial.Of(
    [
        .. new[] { 0.1, 0.1, 0.15, 0.2, 0.2, 0.3, 1.4, 3.1, 6 }.Select(time => new Patient(time, true, "control")),
        new(2, false, "control") { Entry = 0.4 },
        new(9, false, "control"),
        .. new[] { 0.9, 2, 2.1, 2.2, 4.5, 8 }.Select(time => new Patient(time, true, "treated") { Weight = 1 + time % 1 }),
        new(11, false, "treated"),
    ], TimeUnit.Years);

    [Fact]
    public void The_posterior_is_the_one_that_enumeration_gives()
    {
        Placing[] all = [.. Enumerate()];
        double total = all.Sum(each => each.Mass);
        ModelFit fit = Extrapolation.Fit(Small, [Shared], null, new() { Draws = 20_000 }).Fits.Single();
        for (int arm = 0; arm < 2; arm++)
        {
            Assert.Equal(3, fit.ChangePoints[arm].Counts.Count);
            foreach (ChangeCount count in fit.ChangePoints[arm].Counts)
            {
                double mass = all.Where(each => each.Changes[arm].Length == count.Count).Sum(each => each.Mass);
                Assert.Equal(mass / total, count.Probability, 1e-6);
                Assert.Equal(Math.Log(mass / CountPrior(count.Count)), count.LogMarginalLikelihood, 1e-5);
            }
            foreach (double time in (double[])[0.2, 0.3, 2, 2.1])
            {
                double expected = all.Sum(each => each.Mass * each.Changes[arm].Count(change => change <= time)) / total;
                Assert.Equal(expected, fit.ChangePoints[arm].ExpectedBetween(0, time), 0.015);
            }
        }
        ParameterEstimate final = fit.Parameters.Single(each => each.Name == "finalRate");
        Assert.Null(final.Arm);
        Close.Relative(all.Sum(each => each.FinalRateMass) / total, final.Estimate.Mean, 0.01);
    }

    [Fact]
    public void The_arms_have_one_hazard_beyond_the_trial()
    {
        CurveDraws draws = Extrapolation.Fit(Small, [Shared], null, new() { Draws = 200 }).Average();
        foreach ((double[] control, double[] treated) in draws.Survival("control", 12, 15).Zip(draws.Survival("treated", 12, 15)))
            Close.Relative(control[1] / control[0], treated[1] / treated[0], 1e-9);
    }

    [Fact]
    public void The_segments_likelihood_is_that_of_the_weighted_patients()
    {
        var structure = new PiecewiseStructure(Shared, Small, [0, 1]);
        IExactPosterior posterior = structure.ExactPosterior(Execution.Default);
        Segmentation[] arms = structure.NewSegmentations();
        var point = new double[structure.Dimension];
        var random = new RandomSource(1);
        for (int draw = 0; draw < 20; draw++)
        {
            posterior.Draw(arms, random, posterior.NewScratch());
            structure.Write(arms, point);
            double bySegment = 0;
            foreach ((Segmentation arm, PiecewiseArm part) in arms.Zip(structure.Parts))
            {
                for (int j = 0; j <= arm.Changes; j++)
                {
                    double logPrior = part.Steps.LogGap(arm.Places[j], arm.Places[j + 1]) + Math.Log(arm.Beta) - arm.Beta * arm.Hazards[j];
                    bySegment += part.Steps.LogJoint(arm.Places[j], arm.Places[j + 1], arm.Beta, arm.Hazards[j]) - logPrior;
                }
            }
            Close.Relative(structure.Likelihood(Expr.Constants(point), null).Total.Values![0], bySegment, 1e-10);
        }
    }

    [Fact]
    public void Local_moves_alone_keep_the_shared_posterior()
    {
        const int Sweeps = 150_000;
        var structure = new PiecewiseStructure(Shared, Small, [0, 1]);
        Expr[] parameters = Expr.Parameters(structure.Dimension);
        var point = new SharedPoint(new FormulaDensity(parameters[0] - parameters[0], structure.Dimension));
        var chain = new PiecewiseChain(structure, structure.ExactPosterior(Execution.Default), point, 0, new(2));
        chain.Restart(0);
        var finalRates = new double[Sweeps];
        var treatedChanges = new double[Sweeps];
        for (int i = 0; i < Sweeps; i++)
        {
            chain.Sweep();
            finalRates[i] = Math.Exp(point.Values[2]);
            treatedChanges[i] = point.Values[^2..].Count(time => time > 0);
        }

        Placing[] all = [.. Enumerate()];
        double total = all.Sum(each => each.Mass);
        AssertMean(all.Sum(each => each.FinalRateMass) / total, finalRates);
        AssertMean(all.Sum(each => each.Mass * each.Changes[1].Length) / total, treatedChanges);

        static void AssertMean(double expected, double[] chain) =>
            Assert.Equal(expected, Statistics.Mean(chain), 3.5 * Convergence.StandardError(chain, 1));
    }

    private static double CountPrior(int changes) => (changes == 2 ? 0.5 : 1) / 2.5;

    // Every pair of the arms' placings, from the patients themselves. Each hazard is integrated in closed form, and β
    // by a plain fine rule.
    private static IEnumerable<Placing> Enumerate()
    {
        foreach (Cut control in CutsOf(Small.Arms[0]))
        {
            foreach (Cut treated in CutsOf(Small.Arms[1]))
            {
                Segment last = new(
                    control.Segments[^1].Deaths + treated.Segments[^1].Deaths,
                    control.Segments[^1].Exposure + treated.Segments[^1].Exposure);
                Segment[] segments = [.. control.Segments[..^1], .. treated.Segments[..^1], last];
                double mass = 0;
                double rateMass = 0;
                for (double logBeta = -15; logBeta < 5; logBeta += 0.1)
                {
                    double beta = Math.Exp(logBeta);
                    double part = 0.1 * control.Prior * treated.Prior * Math.Exp(logBeta - beta + segments.Sum(each =>
                        logBeta + Special.LogGamma(each.Deaths + 1) - (each.Deaths + 1) * Math.Log(beta + each.Exposure)));
                    mass += part;
                    rateMass += part * (last.Deaths + 1) / (beta + last.Exposure);
                }
                yield return new([control.Changes, treated.Changes], mass, rateMass);
            }
        }
    }

    private static IEnumerable<Cut> CutsOf(Arm arm)
    {
        double[] times = [0, .. arm.Patients.Where(each => each.Event).Select(each => each.Time).Distinct().Order()];
        int m = times.Length - 1;
        times[m] = double.PositiveInfinity;
        IEnumerable<int> inner = Enumerable.Range(1, m - 1);
        int[][][] byCount =
        [
            [[0, m]],
            [.. inner.Select(a => new[] { 0, a, m })],
            [.. inner.SelectMany(a => inner.Where(b => b > a).Select(b => new[] { 0, a, b, m }))],
        ];
        double Gaps(int[] places) => places.Zip(places.Skip(1), (from, to) => to - from - 1.0).Aggregate((a, b) => a * b);
        Segment Between(int from, int to) => new(
            arm.Patients.Zip(arm.Weights, (p, w) => p.Event && p.Time > times[from] && p.Time <= times[to] ? w : 0).Sum(),
            arm.Patients.Zip(arm.Weights, (p, w) => w * Math.Max(0, Math.Min(p.Time, times[to]) - Math.Max(p.Entry, times[from]))).Sum());
        return byCount.SelectMany((placings, k) => placings.Select(places => new Cut(
            [.. places[1..^1].Select(place => times[place])],
            [.. places.Zip(places.Skip(1), Between)],
            CountPrior(k) * Gaps(places) / placings.Sum(Gaps))));
    }

    private sealed record Segment(double Deaths, double Exposure);

    private sealed record Cut(double[] Changes, Segment[] Segments, double Prior);

    private sealed record Placing(double[][] Changes, double Mass, double FinalRateMass);
}

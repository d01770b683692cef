using Ripen.Fitting;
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
        var posterior = Exact(Small, 6, unit);
        for (int k = 0; k <= 6; k++)
            Assert.Equal(Math.Log(Enumerate(k, year).Sum(placing => placing.Mass)), posterior.LogMarginals[k], 1e-6);
    }

    [Fact]
    public void Draws_place_the_changes_as_often_as_enumeration_says()
    {
        var posterior = Exact(Small, 2);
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
        IReadOnlyList<Patient> patients = Simulated.Trial(1500, 3, 1, Simulated.Rates(1, 0.5, 2)).Patients;
        PiecewisePosterior exact = Exact(patients, 2);
        PiecewisePosterior selected = Exact(patients, 2, mostExact: 0);
        Assert.True(exact.Candidates.AreComplete && !selected.Candidates.AreComplete);
        for (int k = 0; k <= 2; k++)
            Assert.Equal(exact.LogMarginals[k], selected.LogMarginals[k], 0.03);
    }

    [Fact]
    public void A_count_of_changes_that_fits_far_worse_than_the_best_keeps_its_marginal_likelihood()
    {
        // Three bursts of tied deaths put one change thousands of log units below four.
        Patient[] patients = [.. new[] { 1, 1.001, 1.002, 5, 6, 9, 9.001, 9.002, 15, 20 }.SelectMany(time => Enumerable.Repeat(new Patient(time, true), 300))];
        PiecewisePosterior many = Exact(patients, 4);
        PiecewisePosterior one = Exact(patients, 1);
        Assert.True(many.LogMarginals.Max() > many.LogMarginals[1] + 800);
        Assert.Equal(one.LogMarginals[1], many.LogMarginals[1], 1e-8);
    }

    [Fact]
    public void Local_moves_alone_sample_the_reweighted_posterior()
    {
        var structure = new PiecewiseStructure(Model.Piecewise(), Trial.Of(Small, TimeUnit.Years), [0]);
        IExactPosterior posterior = structure.ExactPosterior(Execution.Default);
        Expr[] parameters = Expr.Parameters(13);
        var rest = new FormulaDensity(-2 * (parameters[6] + 1) * (parameters[6] + 1) - Expr.Exp(parameters[0]), 13);
        Segmentation[] draw = structure.NewSegmentations();
        var random = new RandomSource(1);
        double[] scratch = posterior.NewScratch();
        var point = new double[13];
        var weighted = new double[3];
        var sampled = new double[3];
        const int Draws = 150000;
        double total = 0;
        var shared = new SharedPoint(rest);
        var chain = new PiecewiseChain(structure, posterior, shared, 0, new(2));
        chain.Restart(0);
        for (int i = 0; i < Draws; i++)
        {
            posterior.Draw(draw, random, scratch);
            structure.Write(draw, point);
            double weight = Math.Exp(rest.Evaluate(point, []));
            total += weight;
            Simd.AddScaled(weighted, weight, [draw[0].Changes, point[6], point[12]]);
            chain.Sweep();
            Simd.AddScaled(sampled, 1.0 / Draws, [shared.Values.Skip(7).Count(change => change > 0), shared.Values[6], shared.Values[12]]);
        }
        for (int i = 0; i < 3; i++)
            Assert.Equal(weighted[i] / total, sampled[i], 0.03);
    }

    private static PiecewisePosterior Exact(
        IEnumerable<Patient> patients, int most, TimeUnit unit = TimeUnit.Years, int mostExact = PiecewisePosterior.MostExactPlaces)
    {
        var steps = new EventSteps(Trial.Of(patients, unit).Control, unit);
        return PiecewisePosterior.Of(new("all", steps, 0, most), Execution.Default, mostExact);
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
